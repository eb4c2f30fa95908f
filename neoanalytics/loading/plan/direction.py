"""Which way the relationships of a join table point."""

from neoanalytics.language.words import singular_of
from neoanalytics.loading.advice import spelled
from neoanalytics.loading.fields import Field
from neoanalytics.loading.names import family, stem
from neoanalytics.loading.parts import Part

_FIRST = {"source", "src", "from", "start", "origin", "sender", "caller", "follower", "citing"}
_LAST = {"target", "tgt", "dst", "dest", "destination", "to", "end", "receiver", "recipient"}
_LAST |= {"callee", "followee", "followed", "cited"}


def directed(part: Part, one: Field, other: Field) -> tuple[Field, Field]:
    """The source and the target: by the columns' roles, the table's name, or else their order."""
    if order := stated_order(part, one, other):
        return order
    option = spelled("--source-column", other.name, "--target-column", one.name)
    part.sheet.note(
        f"the relationships point from the earlier column to the later. To reverse, give {option}"
    )
    return one, other


def stated_order(part: Part, one: Field, other: Field) -> tuple[Field, Field] | None:
    """The source and the target, if the columns' roles or the table's name tell them."""
    for first, second in ((_role(one), _role(other)), (_place(part, one), _place(part, other))):
        if first is not None and second is not None and first != second:
            return (one, other) if first < second else (other, one)
    return None


def _role(end: Field) -> int:
    """Below 0 for a name such as `sender_id`, and above for `to_user`."""
    words = set(stem(end.name))
    return bool(words & _LAST) - bool(words & _FIRST)


def _place(part: Part, end: Field) -> int | None:
    """Where the table's name has the column's noun: `user_id` is first in `user_likes_books`."""
    words = [singular_of(word) for word in family(part.sheet.title)]
    nouns = map(singular_of, stem(end.name)[-1:])
    return next((words.index(noun) for noun in nouns if noun in words), None)
