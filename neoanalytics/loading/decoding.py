"""Text in any encoding as UTF-8. A code page is taken only where its words make sense."""

import codecs
import re

import pyarrow as pa

from neoanalytics.errors import InputError
from neoanalytics.loading.advice import spelled
from neoanalytics.loading.sheet import TEXT, listed, quoted

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_WESTERN_ALPHABETS = ("äöüßé", "àâçéèêëîïôùûüœ", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "æøåéäö")
_WORD = re.compile(rb"(?<![A-Za-z\x80-\xff])[A-Za-z]*+[\x80-\xff][A-Za-z\x80-\xff]*")
_PUNCTUATION = "‘’“”„«»–—…•·€£°§©®™±×½¼¾²³¿¡µºª\xa0"
_INNER_PUNCTUATION = re.compile("[’–—\xa0]")
_CODE_PAGES = ("cp1250", "cp1251", "cp1254", "mac_roman", "cp850", "gbk", "cp932", "cp949")
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")
_WORDS_JUDGED = 5_000


def as_utf8(data: bytes, origin: str, encoding: str | None, notes: list[str]) -> bytes:
    """`data` in UTF-8, without a byte-order mark. A mark overrides `encoding`."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    encoding = marked or encoding or _unmarked_utf16(data)
    if encoding in (None, "utf-8") and _is_utf8(data):
        text = data
    else:
        encoding = encoding or _code_page(data, origin, notes)
        try:
            text = data.decode(encoding).encode()
        except UnicodeError as error:
            where = _where(origin, data, getattr(error, "start", 0))
            raise InputError(
                f"{where}: the text is not valid {encoding}. "
                f"Save the file as UTF-8, or load it with the right {spelled('--encoding')}."
            ) from None
    if b"\0" in text:
        raise InputError(
            f"{_where(origin, text, text.index(0))}: a NUL byte, so this is not a text file. "
            "Remove it, or save the file as CSV, xlsx, Parquet or GraphML."
        )
    return text.removeprefix(codecs.BOM_UTF8)


def xml_as_utf8(data: bytes, origin: str, encoding: str | None, notes: list[str]) -> bytes:
    """XML in UTF-8, whatever it declares: an editor that recodes leaves the declaration."""
    declared = _DECLARED.match(data)
    if not encoding and declared and not declared[1].lower().startswith(b"utf"):
        encoding = declared[1].decode()
    try:
        text = as_utf8(data, origin, encoding, notes)
    except LookupError:
        raise InputError(
            f"{origin} declares an unknown encoding. Give {spelled('--encoding')}."
        ) from None
    declared = _DECLARED.match(text)
    if not declared or (declared[1].lower() == b"utf-8" and text.startswith(b"<")):
        return text.lstrip() if re.match(rb"\s+<\?xml", text) else text
    return text[text.find(b">") + 1 :]


def _where(origin: str, data: bytes, place: int) -> str:
    line = data.count(b"\n", 0, place) + 1
    return f"{origin}, line {line}"


def _is_utf8(data: bytes) -> bool:
    try:
        whole(data).cast(TEXT)
    except pa.ArrowInvalid:
        return False
    return True


def whole(data: bytes) -> pa.Array:
    """`data` as the one value of an Arrow array, without a copy."""
    offsets = pa.array([0, len(data)], pa.int64()).buffers()[1]
    return pa.Array.from_buffers(pa.large_binary(), 1, [None, offsets, pa.py_buffer(data)])


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + len(data[:400]) // 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _code_page(data: bytes, origin: str, notes: list[str]) -> str:
    """Windows-1252 if every accented word reads as Western European. Otherwise it asks."""
    if b"\0" in data:
        return "latin-1"
    words: dict[bytes, int] = {}
    for _, match in zip(range(_WORDS_JUDGED), _WORD.finditer(data), strict=False):
        words.setdefault(match[0], match.start())
    if 2 * sum(map(_is_utf8, words)) > len(words):
        return "utf-8"  # with a stray byte, which decoding will point at
    odd = [word for word in words if not _is_western(word.decode("cp1252", "replace"))]
    if not odd:
        examples = listed([word.decode("cp1252") for word in words], 3)
        notes.append(
            f"{origin}: not UTF-8, so read as Windows-1252, which gives {examples}. "
            f"If that is wrong, save it as UTF-8 or load it with {spelled('--encoding')}."
        )
        return "cp1252"
    raise InputError(
        f"{_where(origin, data, words[odd[0]])}: the file is not UTF-8, and its encoding is "
        f"unclear. Save it as UTF-8, or load it with the right {spelled('--encoding')}. "
        f"One word reads {_readings(odd[0], data)}."
    )


def _is_western(word: str) -> bool:
    if not word.strip(_PUNCTUATION):
        return len(word) <= 2
    return all(_is_western_part(p.strip(_PUNCTUATION)) for p in _INNER_PUNCTUATION.split(word))


def _is_western_part(word: str) -> bool:
    accented = [letter for letter in word.lower() if not letter.isascii()]
    return not accented or (
        any(set(accented) <= set(alphabet) for alphabet in _WESTERN_ALPHABETS)
        and (word.isupper() or not re.search("[a-zß-ÿ][À-Þ]|[ß-ÿ][A-Z]", word))
        and (len(accented) < len(word) or word.lower() in ("à", "é", "è"))
    )


def _readings(word: bytes, data: bytes) -> str:
    from charset_normalizer import from_bytes

    likely = [match.encoding for match in from_bytes(data[: 2**20])][:2]
    readings: dict[str, str] = {}
    for encoding in ("cp1252", *_CODE_PAGES, *likely):
        text = word.decode(encoding, "replace").rstrip("\ufffd")
        if text.isalpha() or not readings:
            readings.setdefault(text, encoding)
    return ", ".join(f"{quoted(text, 16)} in {encoding}" for text, encoding in readings.items())
