"""Cells that the header or an option declares to be lists."""

import json
from contextlib import suppress

import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.graph import spellings
from neoanalytics.loading.options import Reading
from neoanalytics.loading.sheet import relisted, trimmed

_USUAL_MARK = ";"
_BRACKETED = r"\[[^\[\]]*\]"


def split_lists(texts: pa.Array, reading: Reading, given: pa.Array) -> pa.Array:
    """Texts as lists, trimmed and without empty items.

    If all that are `given` stand in square brackets, as pandas and JSON write lists, the brackets
    and quotes are no part of the items.
    """
    mark = reading.array_delimiter or _USUAL_MARK
    if _all_fit(given, spellings.spelling_of(spellings.QUOTED).pattern) and not _holds(
        given, f"]{mark}["
    ):
        coded = given.dictionary_encode()
        distinct = map(_quoted_items, coded.dictionary.to_pylist())
        lists = pa.array(distinct, pa.list_(texts.type)).take(coded.indices)
    elif _all_fit(given, _BRACKETED):
        inner = pc.utf8_slice_codeunits(given, 1, -1)
        if _holds(inner, mark):
            lists = pc.split_pattern(inner, mark)
        elif _all_fit(given, spellings.matcher(spellings.NUMBERS).pattern):
            lists = pc.split_pattern_regex(inner, r"[,\s]+")
        else:
            lists = pc.split_pattern(inner, ",")
    else:
        lists = pc.split_pattern(texts, mark)
    return relisted(lists, trimmed(lists.flatten()))


def _all_fit(texts: pa.Array, pattern: str) -> bool:
    return bool(pc.all(pc.match_substring_regex(texts, f"^{pattern}$")).as_py())


def _holds(texts: pa.Array, mark: str) -> bool:
    return bool(pc.any(pc.match_substring(texts, mark)).as_py())


def _quoted_items(text: str) -> list[str]:
    with suppress(ValueError, RecursionError):
        items = json.loads(text)
        if all(isinstance(item, str) for item in items):
            "".join(items).encode()  # JSON can spell half a character, which cannot be stored
            return list(items)
    return spellings.items(spellings.QUOTED, text)
