"""Numbers as people spell them: with either decimal mark, and with grouped digits."""

import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.graph.arrays import Bools
from neoanalytics.loading.sheet import TEXT, blanked, flags

MARKS = ".,"

_GAPS = "\xa0\u202f\u2009'’"
_SPECIAL = r"(?i:inf|infinity|nan)"
_CODE = r"^[+-]?0\d|^\+\d{7}|^-?\d{19,}$|^\d+E\d+$"


def other_mark(mark: str) -> str:
    """The mark that groups digits where `mark` is the decimal one."""
    return MARKS.replace(mark, "")


def fitting(texts: pa.Array, mark: str, *, spaces: bool = False) -> Bools:
    """Which texts are numbers with the decimal `mark`. Gaps count as fitting.

    With `spaces`, a plain space may group digits, as it also does in telephone numbers.
    """
    groups = rf"[1-9]\d{{0,2}}(?:[{other_mark(mark)}{_GAPS}{' ' * spaces}]\d{{3}})+"
    number = rf"(?:(?:\d+|{groups})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?"
    matches = pc.match_substring_regex(texts, rf"^[+\-−]?(?:{number}|{_SPECIAL})$")
    return flags(matches.fill_null(True))


def has_codes(texts: pa.Array) -> bool:
    """Whether a number would lose something, as with `007`, `+4930123456` or twenty digits."""
    return bool(pc.any(pc.match_substring_regex(texts, _CODE)).as_py())


def holding(texts: pa.Array, mark: str) -> Bools:
    """Which texts have `mark` in them."""
    return flags(pc.match_substring(texts, mark))


def canonical(texts: pa.Array, mark: str) -> pa.Array:
    """Fitting texts as Arrow reads them.

    >>> canonical(pa.array(["1.234,5", "−2"]), ",").to_pylist()
    ['1234.5', '-2']
    """
    noise = f"^[+]|[{other_mark(mark)}{_GAPS} ]"
    if pc.any(pc.match_substring_regex(texts, noise)).as_py():
        texts = pc.replace_substring_regex(texts, noise, "")
    return pc.replace_substring(pc.replace_substring(texts, ",", "."), "−", "-")


def floats(texts: pa.Array) -> pa.Array:
    """Canonical texts as floats. NaN is a gap."""
    values = texts.cast(pa.float64())
    return blanked(values, pc.is_nan(values))


def integers(texts: pa.Array) -> pa.Array:
    """Canonical texts as 64-bit integers, null where they are none. `7.0` is one."""
    try:
        return texts.cast(pa.int64())
    except pa.ArrowInvalid:
        encoded = pc.replace_substring_regex(texts, r"(\d)\.0*$", r"\1").dictionary_encode()
    values = [_integer(text) for text in encoded.dictionary.to_pylist()]
    return pa.array(values, pa.int64()).take(encoded.indices)


def without_point_zero(texts: pa.Array) -> pa.Array:
    """`7` for `7.0`, if all are written so, as pandas writes the keys in a column with gaps."""
    if not pc.all(pc.match_substring_regex(texts, r"^\d+\.0$")).as_py():
        return texts
    return pc.utf8_slice_codeunits(texts, 0, -2)


def are_whole(texts: pa.Array) -> bool:
    """Whether all canonical texts are written as integers."""
    return bool(pc.all(pc.match_substring_regex(texts.cast(TEXT), r"^-?\d+$")).as_py())


def _integer(text: str) -> int | None:
    try:
        value = int(text)
    except ValueError:
        return None
    return value if -(2**63) <= value < 2**63 else None
