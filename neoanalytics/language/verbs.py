"""A relationship's type as a verb phrase, by rules of English that know no domain."""

import re

from neoanalytics.language.words import one, plural_of, split_name


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_PREPOSITIONS = _set("about after against at before by for from in into of on to under with")
_SHORT_WORDS = _PREPOSITIONS | _set("a an as is up")
_IRREGULAR_VERBS = _set(
    "ate began bought broke brought built came caught chose did drew drove flew found gave got had "
    "held is kept knew led left lent lost made met paid ran read rode sang said saw sent sold "
    "spent spoke stole taught threw told took went won wore wrote was"
)
_PARTICIPLES = _set(
    "born written known given taken seen shown driven drawn affiliated assigned associated based "
    "contained included interested involved located situated"
)
_JOINED = _set("attached connected linked married related")
_FOR_SEVERAL = {"is": "are", "has": "have", "was": "were", "does": "do", "goes": "go"}


def verb_of(kind: str) -> str | None:
    """What stands between two nodes in a sentence, if the type's name makes grammar.

    >>> [verb_of(kind) for kind in ("ACTED_IN", "SPOUSE_OF", "PARTY_TO", "soldBy", "route")]
    ['acted in', 'is a spouse of', 'is party to', 'is sold by', None]
    """
    words = split_name(kind)
    if not words or not all(w.isalpha() and (len(w) > 2 or w in _SHORT_WORDS) for w in words):
        return None
    first, last, phrase = words[0], words[-1], " ".join(words)
    if first in _JOINED:
        return f"is {phrase}" if len(words) > 1 else f"is {phrase} to"
    if len(words) > 1 and (last == "by" or first in _PARTICIPLES) and first not in ("is", "was"):
        return f"is {phrase}"
    if first in _IRREGULAR_VERBS or (len(first) > 3 and first.endswith("ed")):
        return phrase
    if first.endswith("s") and not first.endswith(("ss", "us", "is")) and last != "of":
        return phrase
    if last == "of" and len(words) > 1:
        return f"is {phrase}" if first == "part" else f"is {one(phrase)}"
    return f"is {phrase}" if last in _PREPOSITIONS or first in _PREPOSITIONS else None


def role_of(verb: str) -> str:
    """`customer` for `has customer`, which reads better backwards as what the other node is."""
    head, _, rest = verb.partition(" ")
    is_noun = rest.rpartition(" ")[2] not in _PREPOSITIONS and not rest.endswith("ed")
    return rest if head == "has" and is_noun else ""


def verb_before(things: str, verb: str) -> str:
    """The verb, without a noun that its object repeats.

    >>> verb_before("3 phones", "has phone"), verb_before("3 people", "has manager")
    ('has', 'has manager')
    """
    head, _, last = verb.partition(" ")
    said_twice = head == "has" and last and re.search(rf" ({last}|{plural_of(last)})\b", things)
    return head if said_twice else verb


def for_several(verb: str) -> str:
    """The verb after a plural subject.

    >>> [for_several(verb) for verb in ("is a spouse of", "has", "supplies", "watches", "acted in")]
    ['are each a spouse of', 'have', 'supply', 'watch', 'acted in']
    """
    first, space, rest = verb.partition(" ")
    if first == "is" and rest.startswith(("a ", "an ")):
        return f"are each {rest}"
    if first in _FOR_SEVERAL:
        first = _FOR_SEVERAL[first]
    elif first.endswith("ies") and len(first) > 4:
        first = first[:-3] + "y"
    elif first.endswith("s"):
        first = first[: -2 if first.endswith(("ches", "shes", "sses", "xes")) else -1]
    return first + space + rest
