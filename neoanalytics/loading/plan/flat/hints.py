"""What a column's name hints at, where its values leave open whether it names things."""

import re
from collections.abc import Iterable

from neoanalytics.language.words import split_name
from neoanalytics.loading.names import is_identifier, is_role, label_from, stem


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_SIDES = _words(
    "origin orig home away winner loser winning losing payer payee buyer seller buying selling "
    "sending receiving lender borrower giver rater ratee pickup dropoff departure arrival old new "
    "by a b i j u v"
)
_THINGS = _words(
    "person user customer client member patient doctor employee student teacher player author "
    "driver agent account company supplier vendor merchant store shop branch clinic hospital "
    "school team club airline carrier airport station product item book movie film course project"
)
_CATEGORIES = _words(
    "type kind category class status state stage method mode channel level priority result "
    "outcome reason currency unit size color colour gender sex role position segment tier grade "
    "label flag first last given family middle surname zip postal postcode line row index seat "
    "note comment description remark memo message text"
)
_QUANTITIES = _words(
    "age count quantity qty total sum score rating rank weight height length distance duration "
    "min max goal point value percent number x y z"
)
_PRICES = _words("price cost fee fare rate amount charge")
_INSTANTS = _words("date time timestamp datetime")
_TIMES = _words("date time timestamp year quarter month week day weekday hour minute season period")


def noun(column: str) -> tuple[str, ...]:
    """What a column names, whatever part that plays in the row.

    >>> noun("from_club"), noun("team2Name"), noun("sender_id")
    (('club',), ('team',), ())
    """
    return tuple(word for word in without_sides(stem(column)) if word != "name")


def without_sides(words: Iterable[str]) -> list[str]:
    """Words without those, and the numbers, that tell one end of a tie from the other."""
    bare = (word.rstrip("0123456789") for word in words)
    return [word for word in bare if word and not _is_side(word)]


def label(column: str) -> str:
    """The label for what a column names alone, or nothing if its name does not tell."""
    return label_from(noun(column) or tuple(word for word in stem(column) if word != "name"))


def has_side(column: str) -> bool:
    """Whether a name tells one of several parts, as `home_team` and `team1` do."""
    return any(_is_side(word) or word[-1].isdigit() for word in stem(column))


def is_key(column: str) -> bool:
    """Whether it is called as the key of something is: `user_id`, `InvoiceNo`."""
    return bool(stem(column)) and (
        is_identifier(column) or list(stem(column)) != split_name(column)
    )


def is_thing(name: str) -> bool:
    """Whether a name ends in a common noun for people, firms or goods."""
    return _last(name) in _THINGS


def is_value(column: str) -> bool:
    """Whether it is called as a category, a quantity or a time is."""
    return any(_last(column) in words for words in (_CATEGORIES, _QUANTITIES, _PRICES, _TIMES))


def is_price(column: str) -> bool:
    return _last(column) in _PRICES


def is_time(column: str) -> bool:
    return _last(column) in _TIMES


def is_time_of(column: str, label: str) -> bool:
    """Whether it is called as the time of a row itself is: `date` or `visit_date`, not `hired`."""
    rest = [word for word in split_name(column) if word not in split_name(label)]
    return bool(rest) and _INSTANTS.issuperset(rest)


def describes(column: str, thing: str) -> bool:
    """Whether a column is named for another's things, as `customer_city` is for `customer_id`."""
    own = set(stem(thing)) - {"name"}
    return bool(own) and own <= set(split_name(column))


def attribute(column: str, thing: str) -> str:
    """The property that a column gives to another's things.

    >>> [attribute(name, "from_club_id") for name in ("from_city", "from_club", "founded")]
    ['city', 'name', 'founded']
    """
    words, own = split_name(column), set(stem(thing)) - {"name"}
    digits = "".join(re.findall(r"\d+$", "".join(stem(thing))))
    rest = [word.removesuffix(digits) for word in words if word not in own]
    if rest == words:
        return column
    return column if rest == ["id"] else "_".join(filter(None, rest)) or "name"


def _is_side(word: str) -> bool:
    return word in _SIDES or is_role(word)


def _last(name: str) -> str:
    return label_from(noun(name)[-1:]).lower()
