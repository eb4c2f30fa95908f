"""Tables without a known header: two ends a row, then perhaps a weight and a type."""

import ast
import re
import warnings
from collections.abc import Callable
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.errors import InputError
from neoanalytics.language.words import counted
from neoanalytics.loading import numbers
from neoanalytics.loading.advice import UndecidedError, spelled
from neoanalytics.loading.fields import parse_field
from neoanalytics.loading.headers import Header, judge_header
from neoanalytics.loading.layout import NAMED
from neoanalytics.loading.options import Reading
from neoanalytics.loading.plan import logs
from neoanalytics.loading.plan.evidence import share
from neoanalytics.loading.plan.profiles import (
    Nature,
    Profile,
    contrasts,
    is_like_the_rest,
    looks_like_a_header,
)
from neoanalytics.loading.records import SPACE
from neoanalytics.loading.sheet import Sheet, joined, listed, quoted
from neoanalytics.loading.typed import mapping_columns, typed_sheet

IsKey = Callable[[str], bool]

_ENDS = ("source", "target")
_LONGEST_MAPPING = 10_000
_COMPARED = 5_000
_KEYS_TRIED = 5


def give_header(sheet: Sheet, reading: Reading, is_key: IsKey) -> None:
    """Make the first row the header, or else name the columns as those of an edge list."""
    sheet.drop_empty_last_columns()
    if len(sheet.columns) == 4 and pc.all(pc.equal(sheet.columns[3], ".")).as_py():
        sheet.columns.pop()  # N-Triples end each line so
    first = sheet.row(0)
    if reading.columns:
        _take_names(sheet, reading)
    elif len(first) < 2 or _starts_with_a_header(sheet, first, reading, is_key):
        sheet.take_header()
        sheet.drop_repeated_headers()
    else:
        _make_up_names(sheet, reading, is_key)


def _below(sheet: Sheet) -> list[Profile]:
    return [Profile(column[1:_COMPARED]) for column in sheet.columns]


def _take_names(sheet: Sheet, reading: Reading) -> None:
    """Give the columns the names that the user gave."""
    if len(reading.columns) != len(sheet.columns):
        raise InputError(
            f"{spelled('--columns')} has {counted(len(reading.columns), 'name')}, but "
            f"{sheet.origin} has {counted(len(sheet.columns), 'column')}, as in "
            f"{listed(sheet.row(0))}. Give a name for each, or an empty one to leave it out."
        )
    if not reading.no_header and contrasts(sheet.row(0), _below(sheet)):
        sheet.note(f"{sheet.line(0)} is a header, so the given names took its place.")
        sheet.take_header()
    sheet.names, sheet.headless = list(reading.columns), True


def _starts_with_a_header(sheet: Sheet, first: list[str], reading: Reading, is_key: IsKey) -> bool:
    if judge_header(first, reading) == NAMED:
        return True
    if reading.no_header:
        return False
    below = _below(sheet)
    if reading.places(first).keys() - {"type"}:
        return looks_like_a_header(first, below) and not is_like_the_rest(first, below)
    _refuse_a_possible_header(sheet, first, reading)
    if _starts_with_data(sheet, first, is_key):
        return False
    timed = any(column.nature == Nature.TIME for column in below)
    may_be_a_log = timed or len(first) > logs.WIDEST_EDGE_LIST
    return not (may_be_a_log and is_like_the_rest(first, below) and logs.find_ends(sheet.columns))


def _make_up_names(sheet: Sheet, reading: Reading, is_key: IsKey) -> None:
    """Name the ends, the columns that describe them, and what else the values tell."""
    roles = {place: role for role, place in reading.places(sheet.row(0)).items()}
    if "id" not in roles.values():
        roles = _with_ends(sheet, roles, reading, is_key)
    ends = [place for role in _ENDS for place, own in roles.items() if own == role]
    pairs = logs.describing_pairs(sheet.columns, (ends[0], ends[1])) if ends[1:] else []
    for count, pair in enumerate(pairs, 1):
        if roles.keys().isdisjoint(pair):
            group = "group" if count == 1 else f"group_{count}"
            roles |= {place: f"{end}_{group}" for place, end in zip(pair, _ENDS, strict=True)}
    narrow = bool(ends) and len(sheet.columns) <= logs.WIDEST_EDGE_LIST
    leading = bool(ends) and max(ends) <= 1 + (roles.get(1) == "type")
    is_edge_list = leading and (narrow or reading.no_header)
    columns, names, offered = sheet.columns, list[str](), list[str]()
    sheet.columns = []
    for place, column in enumerate(columns):
        if place not in roles and pc.all(pc.starts_with(column, "{")).as_py():
            data = _networkx_data(sheet, column)
            names += data.names or []
            sheet.columns += data.columns
            continue
        guess = roles.get(place) or _role_of(column, is_edge_list or (narrow and place > 0))
        taken = place not in roles and guess in (*names, *roles.values())
        late = is_edge_list and guess == "time" and place > 2  # after a weight, it is only offered
        names.append(guess if guess and not (taken or late) else f"column_{place + 1}")
        offered.append("time" if late and "time" not in offered else names[-1])
        sheet.columns.append(column)
    sheet.names, sheet.headless = names, True
    note = f"no header, so the columns were read as {listed(names)}."
    if len(offered) == len(names) and (pairs or any(n.startswith("column_") for n in names)):
        note += f" To name them, give {spelled('--columns', ','.join(offered))}"
    sheet.note(note)


def _with_ends(
    sheet: Sheet, roles: dict[int, str], reading: Reading, is_key: IsKey
) -> dict[int, str]:
    """The roles by place, with the ends that no option gave."""
    missing = [end for end in _ENDS if end not in roles.values()]
    ends = logs.find_ends(sheet.columns) if missing else None
    if (
        len(missing) == 2
        and ends in (None, (0, 1))
        and _has_its_type_between(sheet, reading, is_key)
    ):
        roles = {1: "type"} | roles
    free = [
        at for at in dict.fromkeys([*(ends or ()), *range(len(sheet.columns))]) if at not in roles
    ]
    if len(free) < len(missing):
        raise InputError(
            f"{sheet.origin} has too few columns for two ends beside the given ones. "
            "Check their numbers."
        )
    return roles | dict(zip(free, missing, strict=False))


def _role_of(column: pa.Array, follows_ends: bool) -> str | None:
    """What a further column is. Only in a narrow table does its place make it a weight or type."""
    profile = Profile(column)
    if profile.nature == Nature.TIME or profile.may_be_instants:
        return "time"
    if not follows_ends:
        return None
    return "weight" if _are_numbers(column.drop_null()[:1]) else "type"


def _refuse_a_possible_header(sheet: Sheet, first: list[str], reading: Reading) -> None:
    """A first row that has a header's names, and is linked to the other rows as data is."""
    if not judge_header(first, reading):
        return
    columns = [column[1:] for column in sheet.columns]
    ends = joined(columns[::2])
    places = zip(first, (ends, *columns[1:2], ends), strict=False)
    if len(first) == 3 and all(pc.index(column, cell).as_py() >= 0 for cell, column in places):
        return  # a triple whose three parts all recur
    header = Header([parse_field(cell) for cell in first])
    named, keys = header.ends(reading, sure=False), header.keys()
    option: tuple[str, ...] = ("--id-column", keys[0].name if keys else first[0])
    if named:
        option = ("--source-column", named[0].name, "--target-column", named[1].name)
    raise UndecidedError(
        f"{sheet.where(0)}: {listed(first)} can be read in two ways",
        {"The header": option, "The first relationship": ("--no-header",)},
    )


def _starts_with_data(sheet: Sheet, first: list[str], is_key: IsKey) -> bool:
    """Whether the first row's ends are keys, or recur, or look like the next row's."""
    if len(sheet.columns) > logs.WIDEST_EDGE_LIST:
        return False
    ends, below = first[:2], [column[1:] for column in sheet.columns]
    numeric = [_are_numbers(column[:1]) for column in sheet.columns]
    if any(_are_numbers(c[:20]) and not n for c, n in zip(below, numeric, strict=True)):
        return any(map(is_key, ends))
    recurs = any(pc.index(column, end).as_py() >= 0 for column in below[:3] for end in ends)
    recurs |= len(first) > 2 and pc.index(below[2], first[2]).as_py() >= 0
    second = sheet.row(min(1, len(sheet) - 1))
    alike = all(a != _shape(a) == _shape(b) for a, b in zip(ends, second, strict=False))
    spaced = sheet.delimiter == SPACE
    return recurs or alike or spaced or any(numeric[2:]) or any(map(is_key, ends))


def _has_its_type_between(sheet: Sheet, reading: Reading, is_key: IsKey) -> bool:
    """Whether the rows are triples of head, relation and tail."""
    if len(sheet.columns) < 3 or reading.type_column in ("2", "3"):
        return len(sheet.columns) > 2 and reading.type_column == "2"
    head, middle, last = (c[:_COMPARED].unique().drop_null() for c in sheet.columns[:3])
    if _are_numbers(middle) or sheet.columns[2].null_count or sheet.row(0)[2].startswith("{"):
        return False
    keyed = [sum(map(is_key, c[:_KEYS_TRIED].to_pylist())) > 0 for c in (middle, last)]
    if _are_numbers(last):
        return _are_numbers(head) and not keyed[0] and (keyed[1] or share(last, head) > 0)
    for of_middle, of_last in (
        keyed,
        [share(column, head) > 0 for column in (middle, last)],
        [len(middle) >= 2 * len(last), len(last) >= 2 * len(middle)],
        [_are_capitals(last), _are_capitals(middle)],
        [len(middle) > len(last), False],
    ):
        if of_middle != of_last:
            return of_last
    raise UndecidedError(
        f"{sheet.where(0)}: {listed(sheet.row(0))} can be read in two ways",
        {
            "Source, type, target": ("--type-column", "2"),
            "Source, target, type": ("--type-column", "3"),
        },
    )


def _are_capitals(texts: pa.Array) -> bool:
    """Whether texts are written as types are, and are not all short codes."""
    capitals = pc.all(pc.match_substring_regex(texts, r"^[A-Z][A-Z_]+$")).as_py()
    return bool(capitals and pc.max(pc.utf8_length(texts)).as_py() > 3)


def _shape(text: str) -> str:
    return re.sub(r"\d+", "#", text)


def _are_numbers(texts: pa.Array) -> bool:
    filled = texts.null_count < len(texts)
    return filled and any(numbers.fitting(texts, mark).all() for mark in numbers.MARKS)


def _networkx_data(sheet: Sheet, column: pa.Array) -> Sheet:
    """The dictionaries that `networkx.write_edgelist` puts after the ends."""
    rows = []
    for row, text in enumerate(column.fill_null("{}").to_pylist()):
        rows.append({} if text == "{}" else _literal(text))
        if not isinstance(rows[-1], dict):
            raise InputError(
                f"{sheet.where(row)}: {quoted(text)} is not a dictionary of plain values. "
                "Write the graph as GraphML instead."
            )
    columns = mapping_columns(rows, sheet.origin)
    return typed_sheet(sheet.origin, list(columns), columns.values())


def _literal(text: str) -> Any:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.literal_eval(text) if len(text) < _LONGEST_MAPPING else None
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        return None
