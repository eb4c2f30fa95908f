"""Whether a whole column of texts reads as lists, or as numbers with a unit."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from neoanalytics.graph import spellings
from neoanalytics.graph.arrays import Objects
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.sample import Cell
from neoanalytics.graph.spellings import BRACKETED, DECIMAL_COMMA, NUMBERS, QUOTED, SPACES, matcher

BARRED = "list by |"

_FEWEST_BARRED = 0.05
"""With a bar in fewer of the texts than this, it is part of an odd value."""
_NEARLY_ALL = 0.95
_CURRENCY = r"[A-Z]{0,2}[$€£¥₹₩₽₺₪₫₱฿]|USD|EUR|GBP|JPY|CHF|CAD|AUD|CNY|INR"
"""Only these may stand before a number, since `Room 12` is a name."""
_UNIT = r"(?:[^\W\d_]|[%°/²³]){1,10}"
_DIGITS = f"-?(?!0[0-9])[0-9.,][0-9.,{SPACES}]*?"
_AMOUNT = re.compile(
    f"-?(?P<before>{_CURRENCY})[{SPACES}]?{_DIGITS}|{_DIGITS}(?P<after>{_CURRENCY}|{_UNIT})"
)
_NO_UNIT = re.compile(f"(?i:.*(?:[0-9](?:st|nd|rd|th)|[0-9{SPACES}][ap]m))|.*[0-9][A-Z]|[0-9]*0s")
"""Such as `4th`, `9 am`, `12B` and `1990s`."""


def unit_spelling(texts: Sequence[str]) -> str:
    """The spelling of texts that are all numbers, and mostly carry one and the same unit, or ''.

    >>> unit_spelling(["$23.50", "-$1,200", "0"]), unit_spelling(["1,5 kg", "12 kg"])
    ('number in $', 'number in kg with a decimal comma')
    >>> unit_spelling(["12 kg", "500 g"]), unit_spelling(["Room 1", "Room 2"])
    ('', '')
    """
    found = [own for own in map(_AMOUNT.fullmatch, texts) if own and not _NO_UNIT.fullmatch(own[0])]
    if 2 * len(found) <= len(texts) or len({own[0] for own in found}) < 2:
        return ""
    name = f"number in {found[0]['before'] or found[0]['after']}"
    names = [name, name + DECIMAL_COMMA]
    if found[0]["after"] == "€":  # who writes 1.200 € means more than a thousand
        names.reverse()
    return next((own for own in names if all(map(matcher(own).fullmatch, texts))), "")


def list_spelling(cells: Sequence[Cell]) -> str:
    """The spelling of texts that are all lists, or ''."""
    if cells and all(cell.value.startswith("[") for cell in cells):
        return _in_brackets(cells)
    barred = [cell.value for cell in cells if "|" in cell.value]
    if not barred or len(barred) < _FEWEST_BARRED * len(cells):
        return ""
    holders = Counter(item for cell in cells for item in {*spellings.items(BARRED, cell.value)})
    lists = [spellings.items(BARRED, text) for text in barred]
    recurring = [holders[item] > 1 for own in lists for item in own]
    uneven = len({*map(len, lists)}) > 1 and not any(" | " in text for text in barred)
    # `Storm warning | News` and `auth0|5f7c` are single values, of which half recurs.
    return BARRED if uneven or 2 * sum(recurring) > len(recurring) else ""


def as_lists(values: Objects, nodes: Nodes, name: str) -> Iterator[object]:
    """Each node's value of the property `name`, as a list where the model reads a text as one."""
    kinds = [nodes.model.property_of(labels, name) for labels in nodes.label_sets]
    names = [own.spelling if own and own.kind == "category" else "" for own in kinds]
    for value, entry in zip(values, nodes.label_set.tolist(), strict=True):
        listed = isinstance(value, str) and spellings.is_list(names[entry])
        yield spellings.items(names[entry], value) if listed else value


def closed(cell: Cell) -> str:
    """A text, or if the sample holds only the start of a list in brackets, its first items."""
    if cell.size == len(cell.value) or not cell.value.startswith("["):
        return str(cell.value)
    if quoted := re.match(r"""\[ *(['"])""", cell.value):
        return f"{cell.value}{quoted[1]}]"
    return f"[{re.sub('[^, ]*$', '', cell.value[1:])}]"


def usual_length(cells: Sequence[Cell]) -> int:
    """How many entries nearly all of these lists in brackets have, or 0 if they differ."""
    lengths = [cell.entries for cell in cells if cell.entries]
    length, count = Counter(lengths).most_common(1)[0] if lengths else (0, 0)
    return length if count >= _NEARLY_ALL * len(lengths) else 0


def _in_brackets(cells: Sequence[Cell]) -> str:
    texts = [text for text in map(closed, cells) if text != "[]"]
    if not texts or not all(text.endswith("]") for text in texts):
        return ""
    if all(map(matcher(QUOTED).fullmatch, texts)):
        return QUOTED
    if any(mark in text[1:-1] for text in texts for mark in "[]{}()"):
        return ""
    if all(map(matcher(NUMBERS).fullmatch, texts)) and any(map(str.isdigit, "".join(texts))):
        if usual_length(cells) > 1:
            return NUMBERS
        if any("." in text for text in texts):
            return ""
    return BRACKETED if any("," in text for text in texts) else ""
