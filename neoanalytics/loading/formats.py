"""Any file as sheets. The contents tell the format, so the name may be anything but for SIF."""

import re
import unicodedata

import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics import limits
from neoanalytics.errors import InputError
from neoanalytics.loading.archives import DATABASE_ENDINGS, File
from neoanalytics.loading.contents import SQLITE, check_field
from neoanalytics.loading.decoding import as_utf8, xml_as_utf8
from neoanalytics.loading.delimited import read_delimited
from neoanalytics.loading.exports.gdf import read_gdf
from neoanalytics.loading.exports.gexf import read_gexf
from neoanalytics.loading.exports.gml import read_gml
from neoanalytics.loading.exports.json_files import read_json
from neoanalytics.loading.exports.pajek import read_pajek
from neoanalytics.loading.exports.shell import read_shell
from neoanalytics.loading.exports.sif import read_sif
from neoanalytics.loading.graphml import read_graphml
from neoanalytics.loading.layout import Judge
from neoanalytics.loading.names import ending, title_of
from neoanalytics.loading.options import Reading
from neoanalytics.loading.scripts import is_script
from neoanalytics.loading.sheet import Sheet, flags, is_list, is_text, owners
from neoanalytics.loading.sqlite.reader import read_sqlite
from neoanalytics.loading.typed import read_parquet
from neoanalytics.loading.workbooks import read_workbook

_BYTES_SNIFFED = 4_000
_XML = re.compile(rb"\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml|html|gexf)", re.IGNORECASE)
_GEXF = re.compile(rb"<gexf[\s/>]")
_NOT_TEXT = re.compile(rb"[\x01-\x08]")
_LOOSE_ACCENT = r"[\x{300}-\x{36f}\x{3099}\x{309a}\x{1161}-\x{11c2}]"
_TEXT_FORMATS = {
    rb'\s*(\[\s*)?\{\s*"[^"\n]*"\s*:': read_json,
    rb'(\s*+(#[^\n]*+\n|\w++[ \t]++("[^"]*+"|[\d.]++)))*+\s*graph\s*\[': read_gml,
    rb"(?i)(\s*+%[^\n]*+\n)*+\s*\*(network|vertices)\b": read_pajek,
    rb"(?i)(\s*+#[^\r\n]*+)*+\s*(node|edge)def\s*>": read_gdf,
}
_UNREAD = {
    rb"\xd0\xcf\x11\xe0": "an old or password-protected Excel file",
    rb"%PDF-": "a PDF file",
    rb"\s*\+-[-+]++[\r\n]++\| ": "a table drawn for a terminal, as without `--format plain`",
}


def read_sheets(
    file: File, reading: Reading, judge: Judge, heading: Sheet | None = None
) -> list[Sheet]:
    """The tables in a file, where `judge` recognises a header. One without may take `heading`."""
    sheets = _read(file, reading, judge, heading)
    for sheet in sheets:
        if sheet.holds is None:
            sheet.title = sheet.title or title_of(file.name)
        _check_fields(sheet)
    return [sheet if sheet.typed or sheet.holds else _tidied(sheet) for sheet in sheets]


def _check_fields(sheet: Sheet) -> None:
    """Refuse a value that is past the limit on size."""
    most = limits.FIELD_SIZE.value
    for column in sheet.columns:
        texts = column.flatten() if is_list(column.type) else column
        if is_text(texts.type) and texts.nbytes > most:
            lengths = pc.binary_length(texts)
            if (long := flags(pc.greater(lengths, most))).any():
                place = int(long.argmax())
                row = owners(column)[place] if is_list(column.type) else place
                check_field(lengths[place].as_py(), sheet.where(row))


def _read(file: File, reading: Reading, judge: Judge, heading: Sheet | None) -> list[Sheet]:
    data, origin = file.data, file.origin
    start = data[:_BYTES_SNIFFED].translate(None, b"\0").lstrip(b"\xef\xbb\xbf\xff\xfe")
    for pattern, kind in _UNREAD.items():
        if re.match(pattern, start):
            raise InputError(f"{origin} is {kind}. Save it as CSV, xlsx, Parquet or GraphML.")
    if data.startswith(SQLITE):
        return read_sqlite(file, reading)
    if data.startswith(b"PK\x03\x04"):
        return read_workbook(data, origin, judge)
    if re.match(rb"PAR1[\x15P]", data):
        return [read_parquet(data, origin)]
    if ending(file.name) in DATABASE_ENDINGS and _NOT_TEXT.search(start):
        raise InputError(
            f"{origin} does not start as an SQLite database does, so it is damaged, encrypted or "
            "another program's. Save or copy it again, without a password."
        )
    if is_script(file.name, data):
        raise InputError(
            f"{origin} is a Cypher script, which only Neo4j can run. "
            "Give it to `load`, apart from any tables."
        )
    readers = [read for pattern, read in _TEXT_FORMATS.items() if re.match(pattern, start)]
    decode = as_utf8
    if _XML.match(start):
        readers, decode = [read_gexf if _GEXF.search(start) else read_graphml], xml_as_utf8
    elif ending(file.name) == ".sif":
        readers = [read_sif]
    if not readers:
        printed = read_shell(data, origin, reading)
        return [printed or read_delimited(data, origin, reading, judge, heading)]
    notes: list[str] = []
    sheets = readers[0](decode(data, origin, reading.encoding, notes), origin)
    sheets[0].notes += notes
    for sheet in sheets:
        _compose_accents(sheet)
    return sheets


def _tidied(sheet: Sheet) -> Sheet:
    _compose_accents(sheet)
    sheet.drop_repeated_headers()
    _note_totals(sheet)
    return sheet


def _compose_accents(sheet: Sheet) -> None:
    """Some programs write é as e and an accent. Keys must match whichever wrote them."""
    sheet.names = sheet.names and [unicodedata.normalize("NFC", name) for name in sheet.names]
    for place, column in enumerate(sheet.columns):
        if not is_text(column.type) or pc.all(pc.string_is_ascii(column)).as_py():
            continue
        if (loose := flags(pc.match_substring_regex(column, _LOOSE_ACCENT))).any():
            texts = [unicodedata.normalize("NFC", t) for t in column.filter(loose).to_pylist()]
            sheet.columns[place] = pc.replace_with_mask(column, loose, pa.array(texts, column.type))


def _note_totals(sheet: Sheet) -> None:
    """A spreadsheet's row of sums would pass for a node."""
    first = sheet.row(len(sheet) - 1)[0] if len(sheet) > 1 else ""
    if first.casefold().rstrip(":") in ("total", "totals", "grand total", "sum"):
        sheet.note(f"the last row, {first!r}, was read as data. Remove it if it only holds sums.")
