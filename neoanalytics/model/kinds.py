"""What a property holds, by its sampled values and, where they leave room, by its name."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

from neoanalytics.graph import spellings, units
from neoanalytics.graph.encoding import KIND_OF_FORM
from neoanalytics.graph.model import Property, PropertyKind
from neoanalytics.graph.sample import Cell
from neoanalytics.graph.spellings import SPELLINGS, matcher
from neoanalytics.language.words import is_named_identifier, last_word
from neoanalytics.model import readings

NEARLY_UNIQUE = "nearly every value is unique"
MOSTLY_DISTINCT = 0.9
LONG_TEXT = 200
SHORTEST_EMBEDDING = 16

_BLANKS = {"", "null", "none", "nan", "na", "n/a", "-", "?", "unknown", "\\n"}
_NEARLY_ALL = 0.95
_FEWEST_TO_JUDGE = 5
_SENTENCE = 8
_LONGEST_EXAMPLE = 30
_CODED = {"code", "key", "no", "nr", "zip", "zipcode", "postcode", "phone", "fax"}
_OPAQUE = re.compile(r"(?=.*[0-9])[0-9a-fA-F-]{20,}")
_KINDS: dict[str, PropertyKind] = {**KIND_OF_FORM, "bytes": "bytes"}  # type: ignore[dict-item]


def property_of(name: str, cells: Sequence[Cell], nodes: int) -> Property:
    """The kind of the property `name`, which has these values on `nodes` sampled nodes."""
    texts = [cell.value for cell in cells if cell.form == "text"]
    spelling = spelling_of(texts)
    mostly_text = 2 * len(texts) > len(cells)
    if mostly_text and not spelling and (written := _written(name, cells, nodes)):
        return written
    as_text = SPELLINGS[spelling].kind if spelling and not _is_code(name, texts) else "category"
    counts = Counter(as_text if c.form == "text" else _KINDS.get(c.form) for c in cells)
    kind = max(dict.fromkeys(_KINDS.values()), key=counts.__getitem__)
    if not counts[kind]:
        return Property("other", "its values are of a type that has no encoding")
    if kind == "bytes":
        return Property(kind, "bytes", firm=True)
    if kind in ("number", "category") and is_named_identifier(name):
        return Property("identifier", "by its name, an identifier", spelling, firm=True)
    if kind == "category":
        return _text(cells, nodes, spelling)
    if kind == "vector":
        return _list([cell for cell in cells if cell.form == "number list"])
    if as_text == kind:
        order = f", {spelling}" if kind == "date" else ""
        return Property(kind, f"{kind}s stored as text{order}", spelling)
    return Property(kind, "")


def _written(name: str, cells: Sequence[Cell], nodes: int) -> Property | None:
    """Texts that are all lists, or all numbers with a unit. An id is always one value."""
    given = [c for c in cells if c.form == "text" and c.value.strip().lower() not in _BLANKS]
    if is_named_identifier(name) or not given:
        return None
    texts = [readings.closed(cell) for cell in given]
    spelling = readings.list_spelling(given)
    if spelling == spellings.NUMBERS:
        width = readings.usual_length(given)
        own = _list([Cell("number list", spellings.numbers(text), width) for text in texts])
        reason = f"lists of {width:,} numbers stored as text"
        return replace(own, reason=reason, spelling=spelling)
    if spelling:
        lists = [spellings.items(spelling, text) for text in texts]
        items = [item for own in lists for item in own]
        if not items or fmean(item.count(" ") + 1 for item in items) >= _SENTENCE:
            return None
        several = [text for text, own in zip(texts, lists, strict=True) if len(own) > 1]
        reason = f"lists stored as text, such as {_clipped(min(several or texts, key=_brief))}"
        variety, width = _variety(items, len(cells), nodes), -(-len(items) // len(lists))
        return Property("category", reason, spelling, variety=variety, width=width)
    if last_word(name) not in _CODED and (spelling := readings.unit_spelling(texts)):
        unit = spellings.unit_of(spelling)
        example = max((text for text in texts if unit in text), key=_brief)
        number = units.spell("number", spellings.read(spelling, example) or 0)
        reason = f"numbers in {unit} stored as text, such as {_clipped(example)} for {number}"
        return Property("number", reason, spelling)
    return None


def _brief(text: str) -> tuple[int, str]:
    return len(text), text


def _clipped(text: str) -> str:
    return text if len(text) <= _LONGEST_EXAMPLE else f"{text[:_LONGEST_EXAMPLE]}…"


def is_opaque(texts: Sequence[str]) -> bool:
    """Whether these are hashes or UUIDs, which tell a reader nothing."""
    return bool(texts) and all(map(_OPAQUE.fullmatch, texts[:20]))


def spelling_of(texts: Sequence[str]) -> str:
    """How nearly all of `texts` read, or ''. Dates that read either way round are not guessed.

    >>> spelling_of(["1.5", "NULL", "2"]), spelling_of(["24/08/2017"]), spelling_of(["01/02/2017"])
    ('number', 'day first', '')
    """
    fitting = _fitting(texts)
    if fitting == ["day first", "month first"]:
        return "day first" if all("." in text[:3] for text in texts if text[:1].isdigit()) else ""
    return next(iter(fitting), "")


def _fitting(texts: Sequence[str]) -> list[str]:
    """The spellings that read the most texts, if that is nearly all."""
    given = [text for text in texts if text.strip().lower() not in _BLANKS]
    if sum(text[0] in "-.0123456789" for text in given) <= (_NEARLY_ALL - 1e-9) * len(given):
        return []
    counts = {name: sum(map(bool, map(matcher(name).fullmatch, given))) for name in SPELLINGS}
    best = max(counts.values())
    return [name for name, count in counts.items() if count == best >= _NEARLY_ALL * len(given)]


def _is_code(name: str, texts: Sequence[str]) -> bool:
    """Digits that are no quantity: a leading zero, a fixed width, or a name that says so."""
    digits = [text for text in texts if text.isdigit()]
    if 2 * len(digits) <= len(texts):
        return False
    padded = any(len(text) > 1 and text[0] == "0" for text in digits)
    widths = {len(text) for text in digits}
    serial = len(widths) == 1 and min(widths) >= 10 and len(digits) >= _FEWEST_TO_JUDGE
    return padded or serial or last_word(name) in _CODED


def _text(cells: Sequence[Cell], nodes: int, spelling: str) -> Property:
    single = [cell for cell in cells if cell.form == "text"]
    if 2 * len(single) < len(cells):
        items = [item for cell in cells for item in _items(cell)]
        return Property("category", "", variety=_variety(items, len(cells), nodes))
    texts = [cell.value for cell in single]
    words = fmean(text.count(" ") + 1 for text in texts)
    distinct = len(set(texts)) / len(texts)
    if fmean(cell.size for cell in single) > LONG_TEXT:
        return Property("text", "long text", firm=True)
    if words >= _SENTENCE and distinct > 0.5:
        return Property("text", "free text", firm=True)
    if is_opaque(texts):
        return Property("identifier", "its values are hashes or UUIDs", firm=True)
    if _fitting(texts) == ["day first", "month first"]:
        return Property("category", "dates, but nothing shows whether the day or month is first")
    if distinct > MOSTLY_DISTINCT and len(texts) >= _FEWEST_TO_JUDGE:
        return Property("text" if is_wordy(texts) else "identifier", NEARLY_UNIQUE, spelling)
    return Property("category", "", spelling, variety=_variety(texts, len(cells), nodes))


def is_wordy(texts: Sequence[str]) -> bool:
    """Whether most texts hold a word as prose writes it, which codes and addresses do not.

    >>> is_wordy(["Frankfurt am Main"]), is_wordy(["FRA"]), is_wordy(["ann@example.com"])
    (True, False, False)
    """

    def has_word(text: str) -> bool:
        words = [word.strip(".,;:!?()'\"") for word in text.split()]
        return any(len(word) > 2 and word.isalpha() and not word.isupper() for word in words)

    return 2 * sum(map(has_word, texts[:60])) > len(texts[:60])


def _list(cells: Sequence[Cell]) -> Property:
    width = max(cell.size for cell in cells)
    usual, count = Counter(cell.size for cell in cells).most_common(1)[0]
    fractions = any(item % 1 for cell in cells for item in cell.value)
    if usual >= SHORTEST_EMBEDDING and count >= _NEARLY_ALL * len(cells) and fractions:
        return Property("embedding", f"lists of {usual:,} fractions", width=usual)
    return Property("vector", "", width=width)


def _items(cell: Cell) -> list[object]:
    return cell.value if isinstance(cell.value, list) else [cell.value]


def _variety(items: Sequence[object], holders: int, nodes: int) -> float:
    distinct = len(set(items))
    return distinct / len(items) if distinct > 1 and 2 * holders >= nodes else 1.0
