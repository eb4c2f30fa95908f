"""What a property's name suggests of its numbers or dates, in general English."""

from typing import Literal

from neoanalytics.language.words import split_name

Hint = Literal[
    "money", "charge", "price", "quantity", "tally", "extent", "rating", "score", "time",
    "ratio", "level", "place", "calendar", "code", "",
]  # fmt: skip


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_NUMBERS: dict[Hint, frozenset[str]] = {
    "money": _set(
        "amount amt total subtotal sale revenue turnover payment paid spend spent spending fare "
        "income earning gross donation"
    ),
    "charge": _set(
        "fee freight tax tip toll cost charge profit salary wage pay budget commission expense "
        "refund bonus premium rent shipping"
    ),
    "price": _set("price unitprice msrp"),
    "quantity": _set("quantity qty unit piece share"),
    "tally": _set(
        "count cnt num frequency freq volume vote view click play like visit call passenger "
        "point goal population interaction message"
    ),
    "extent": _set(
        "duration second sec minute min millisecond distance dist length km mile byte size kg "
        "hour runtime"
    ),
    "rating": _set("rating star trust sentiment satisfaction"),
    "score": _set("score grade mark"),
    "time": _set("time timestamp ts date datetime epoch unixtime when at created updated"),
    "ratio": _set(
        "rate ratio percent percentage pct fraction probability prob discount avg average mean "
        "median max per similarity confidence speed span range"
    ),
    "level": _set("level stock balance limit capacity age temperature temp height width depth"),
    "place": _set("lat latitude lon lng long longitude x y z elev elevation altitude"),
    "calendar": _set("year yr born birth dob month day week weekday quarter season since"),
    "code": _set(
        "id code key no nr number index idx row seq sequence rank position pos order line step "
        "status type class category group version port zip postcode phone extension flag"
    ),
}
_OVERRULING = _NUMBERS["ratio"] - {"discount", "span", "range"}
"""Wherever one of these stands in a name, the number does not add up: `avg_amount`."""
_LIFE = _set(
    "birth born dob birthday birthdate death died dod hire hired join joined registered "
    "registration signup founded established incorporated opened member"
)
_ASIDE = _set(
    "updated update modified edited changed last due required expected expiry expires expiration "
    "deadline valid until loaded imported ingested synced deleted"
)
_LATER = _set("end ended finish finished stop closed shipped ship delivered delivery to dropoff")
_HAPPENING = _NUMBERS["time"] | _set("published posted occurred sent start started held filed")


def hint_of(name: str) -> Hint:
    """What the name's head word says, or else its last word that says anything.

    >>> [hint_of(name) for name in ("unitPrice", "amount_usd", "number_of_calls", "avgFee", "w")]
    ['price', 'money', 'tally', 'ratio', '']
    """
    words = [word.rstrip("0123456789") for word in split_name(name)]
    if words[:2] in (["number", "of"], ["no", "of"]) or (
        len(words) > 1 and words[0] in ("n", "num")
    ):
        return "tally"
    if "of" in words[1:]:
        words = words[: words.index("of", 1)]
    hints = [hint for word in words if (hint := _hint(word))]
    if not hints:
        return ""
    if hints[-1] == "rating":
        return "rating"
    if _OVERRULING.intersection(words) or (words[0] == "min" and len(words) > 1):
        return "ratio"
    if hints[-1] in ("price", "charge") and len(hints) > 1:  # `unit_cost`, `total_price`
        return {"quantity": "price", "money": "money"}.get(hints[-2], hints[-1])  # type: ignore[return-value]
    if "time" in hints and hints[-1] == "extent":  # `time_in_seconds`
        return "time"
    if hints[0] == "quantity" and words[-1] == "order":  # `units_on_order`
        return "level"
    return hints[-1]


def is_of_a_life(name: str) -> bool:
    """Whether a date says when something lasting began or ended, as a date of birth does."""
    return not _LIFE.isdisjoint(split_name(name))


def is_aside(name: str) -> bool:
    """Whether a date is a deadline, or says when a record was touched."""
    return not _ASIDE.isdisjoint(split_name(name))


def is_later(name: str) -> bool:
    """Whether a date is that of a later stage of its event."""
    return not _LATER.isdisjoint(split_name(name))


def is_of_a_happening(name: str) -> bool:
    return not _HAPPENING.isdisjoint(split_name(name))


def _hint(word: str) -> Hint:
    forms = {word, word.removesuffix("s")}
    return next((hint for hint, words in _NUMBERS.items() if not words.isdisjoint(forms)), "")
