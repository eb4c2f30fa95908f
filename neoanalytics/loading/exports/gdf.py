"""GDF, the format of GUESS: a table of nodes and then one of edges, each with a typed header."""

import re
from collections.abc import Iterator

import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Bools
from neoanalytics.language.words import counted
from neoanalytics.loading.contents import check_columns, check_memory
from neoanalytics.loading.exports.graphs import note_drawing
from neoanalytics.loading.fields import Role
from neoanalytics.loading.records import is_comment
from neoanalytics.loading.sheet import TEXT, Problems, Sheet, flags, quoted, trimmed

Rows = list[tuple[int, list[str]]]

_HEADING = re.compile(r"(?i)\s*(node|edge)def\s*>(.*)")
_CELL = re.compile(r"""[ \t]*+(?:(["'])(.*?)(?<!\\)\1[ \t]*+|(?!["'])([^,]*+))(,|$)""")
_TYPES = {
    **dict.fromkeys(("varchar", "char", "text", "string"), "string"),
    **dict.fromkeys(("int", "integer", "tinyint", "smallint", "bigint", "long"), "long"),
    **dict.fromkeys(("float", "double", "real"), "double"),
    **dict.fromkeys(("bool", "boolean"), "boolean"),
}
_COLUMN = re.compile(
    rf"(?i)(?P<name>.*?)(?:\s(?P<type>{'|'.join(_TYPES)})(?:\(\d+\))?)?"
    r"""(?:\sdefault\s["']?(?P<default>.*?)["']?)?"""
)
_DRAWING = {"x", "y", "z", "width", "height", "color", "strokecolor", "labelcolor", "image"}
_DRAWING |= {"style", "visible", "labelvisible", "fixed"}
_MEMORY_A_BYTE = 50


def read_gdf(data: bytes, origin: str) -> list[Sheet]:
    """A drawing's columns are only left out if the nodes have places, as `height` is common."""
    check_memory(_MEMORY_A_BYTE * len(data), origin)
    sections = list(_sections(data.decode(), origin))
    first = {_declared(cell)["name"].lower() for cell in sections[0][1][0][1]}
    drawing = _DRAWING if {"x", "y"} <= first else set()
    return [_sheet(origin, holds, rows, drawing) for holds, rows in sections]


def _sections(text: str, origin: str) -> Iterator[tuple[Role, Rows]]:
    """Each table's rows with their lines, the header first."""
    holds, rows = Role.ID, Rows()
    for number, line in enumerate(re.split(r"\r\n?|\n", text), 1):
        if heading := _HEADING.match(line):
            if rows:
                yield holds, rows
            holds, rows, line = (
                Role.ID if heading[1].lower() == "node" else Role.START,
                [],
                heading[2],
            )
        if heading or (rows and line.strip(", \t") and not is_comment(line)):
            rows.append((number, _cells(line, f"{origin}, line {number}")))
    if not rows:
        raise InputError(f"{origin} has no line that starts with nodedef>. Export it again as GDF.")
    yield holds, rows


def _cells(line: str, where: str) -> list[str]:
    """Either quote may enclose a value. Gephi does not escape one inside it."""
    if "'" not in line and '"' not in line:
        return line.split(",")
    cells, place = [], 0
    while found := _CELL.match(line, place):
        mark, inner, bare, comma = found.groups()
        cells.append(re.sub(rf"[\\{mark}]{mark}", mark, inner) if mark else bare)
        if not comma:
            return cells
        place = found.end()
    raise InputError(
        f"{where}: a quote opens in field {len(cells) + 1} and does not close. Close it."
    )


def _declared(cell: str) -> dict[str, str]:
    found = _COLUMN.fullmatch(" ".join(cell.split()))
    return found.groupdict("") if found else {}


def _sheet(origin: str, holds: Role, rows: Rows, drawing: set[str]) -> Sheet:
    (line, header), *rows = rows
    own = ["id"] if holds == Role.ID else ["source", "target"]
    check_columns(len(header), origin)
    check_memory(16 * len(header) * len(rows), origin)
    if len(header) < len(own) or re.search(r"\S[;\t]+\S+ ", header[0]):
        raise InputError(
            f"{origin}, line {line}: GDF has commas between its columns, and edges need both "
            "their ends. Correct the header."
        )
    short = [line for line, cells in rows if len(cells) < len(header)]
    for line, cells in rows:
        if "".join(cells[len(header) :]).strip():
            raise InputError(
                f"{origin}, line {line}: {counted(len(cells), 'field')} where the table has "
                f"{len(header)}. Put quotes around a value that holds a comma."
            )
        cells += [""] * (len(header) - len(cells))
    names, columns, drawn = list[str](), list[pa.Array](), list[str]()
    sheet = Sheet(origin, names, columns, lambda row: f"line {rows[row][0]}", holds=holds)
    sheet.types_optional = sheet.undirected = True
    if short:
        sheet.note(f"rows that lack their last fields, as on line {short[0]}, have them empty.")
    declared = list(map(_declared, header))
    shown = "name" if holds == Role.ID else "type"
    taken = any(entry["name"].lower() == shown for entry in declared[len(own) :])
    for place, entry in enumerate(declared):
        column = trimmed(pa.array([cells[place] for _, cells in rows], TEXT))
        column = column.fill_null(entry["default"]) if entry["default"] else column
        name, kind = entry["name"], _TYPES.get(entry["type"].lower())
        if place < len(own):
            name, kind = own[place], None
        elif name.lower() in drawing:
            drawn.append(name)
            continue
        elif name.lower() == "directed" and holds == Role.START:
            sheet.undirected = ~_is_directed(sheet, column)
            continue
        elif name.lower() == "label":
            name, kind = "caption" if taken else shown, "string"
        names.append(f"{name}:{kind}" if kind else name)
        columns.append(column)
    if holds == Role.START and rows and sheet.undirected is True:
        sheet.note("the edges have no column 'directed', so they were read as undirected.")
    note_drawing(sheet, drawn)
    return sheet


def _is_directed(sheet: Sheet, column: pa.Array) -> Bools:
    words = pc.utf8_lower(column.fill_null("false"))
    yes, no = (flags(pc.is_in(words, pa.array(w, TEXT))) for w in (["true", "1"], ["false", "0"]))
    problems = Problems()
    problems.add(
        sheet,
        ~(yes | no),
        lambda row: f"{quoted(column[row])} in the column 'directed' is not true or false.",
        "Correct or empty such values.",
    )
    problems.report()
    return yes
