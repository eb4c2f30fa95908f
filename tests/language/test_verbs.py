"""Types as verbs, and those that make none."""

import pytest

from neoanalytics.language.verbs import verb_of


@pytest.mark.parametrize(
    ("kind", "verb"),
    [
        ("consists_of", "consists of"),
        ("assesses_effect_of", "assesses effect of"),
        ("PARENTS_OF", "is a parent of"),
        ("SIMILAR_TO", "is similar to"),
        ("FRIENDS_WITH", "is friends with"),
        ("MADE_OF", "is made of"),
        ("MADE_PAYMENT_TO", "made payment to"),
        ("MENTIONS", "mentions"),
        ("IMPLEMENTS", "implements"),
        ("OWNS_ACCOUNT", "owns"),
        ("USER_OWNS_ACCOUNTS", "owns"),
        ("IN_ACCOUNT", "is in"),
        ("HAS_ACCOUNT", "has account"),
    ],
)
def test_a_type_from_users_to_accounts_reads_as_a_verb(kind, verb):
    assert verb_of(kind, ["User"], ["Account"]) == verb


def test_a_type_that_no_object_can_follow_makes_no_verb():
    kinds = "RATINGS PAYMENTS FOLLOWERS KNOWS_PHONE USER_DETAILS USERS_ACCOUNTS ACCOUNTS IS_A FEED"
    for kind in [*kinds.split(), "LIVE_IN", "issue_in", "", "_", "R1", "<b>"]:
        assert verb_of(kind, ["User"], ["Account"]) is None, kind
