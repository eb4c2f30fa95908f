"""A file's bytes, decompressed, within the limits on size."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import numpy as np

from neoanalytics import limits
from neoanalytics.errors import InputError

_BLOCK = 2**20
_KEPT_UNMEASURED = 64 * 2**20
_MEMORY_A_BYTE, _MEMORY_A_LINE = 4, 48
_MEMORY_A_VALUE = 100
_DEPTH_CARRIED = 20
"""A tag that two blocks share is miscounted, so a long file must not add up such errors."""
_LINE_BREAKS = (b"\n", b"\r")
_BREAKS = {b"<": (b"<",), b"{": (b",", b"\n"), b"[": (b",", b"\n")}
"""By a file's first character, what ends a field. Other text has lines."""
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
_SPLIT = "Split the file"
_STREAMS: dict[bytes, Callable[[Any], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d(1AY|\x17rE)": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
SQLITE = b"SQLite format 3\0"
_BINARY = re.compile(rb"PAR1[\x15P]|PK\x03\x04|\xd0\xcf\x11\xe0|" + SQLITE)


def read_bytes(path: Path, used: int = 0) -> bytes:
    """The contents of a file, a pipe, or a compressed file, after `used` bytes of others."""
    with readable(str(path)), path.open("rb") as file:
        limits.FILE_SIZE.check(path.stat().st_size, f"{path} has", _SPLIT)
        source = file if path.is_file() else io.BytesIO(b"".join(_blocks(file, str(path))))
        return unpack(source, str(path), used)


def unpack(source: IO[bytes], origin: str, used: int = 0) -> bytes:
    """A stream's contents, decompressed. A large one is measured before it is kept."""
    kept: list[bytes] | None = []
    for count, block in enumerate(_blocks(_unpacked(source), origin, used)):
        if kept is not None and count * _BLOCK < _KEPT_UNMEASURED:
            kept.append(block)
        else:
            kept = None
    return bytes(_unpacked(source).read()) if kept is None else b"".join(kept)


def measure(source: IO[bytes], origin: str, used: int) -> int:
    """The size of a stream once decompressed, checked against the limits without keeping it."""
    return sum(map(len, _blocks(_unpacked(source), origin, used)))


def check_workbook(data: bytes, origin: str) -> None:
    """Refuse an xlsx file that unpacks past a limit."""
    with readable(origin), zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(sum(member.file_size for member in archive.infolist()), origin)
        for member in archive.infolist():
            if member.filename.endswith((".xml", ".rels")):
                depth = 0
                for block in _blocks(archive.open(member), origin):
                    depth = _check_tags(block, depth, origin)


def check_size(size: int, origin: str) -> None:
    """Refuse an archive whose files have `size` bytes, if that is past a limit."""
    limits.FILE_SIZE.check(size, f"{origin} unpacks to", _SPLIT)
    check_memory(_MEMORY_A_BYTE * size, origin)


def check_columns(count: int, origin: str) -> None:
    """Refuse a table of `count` columns, if that is past the limit."""
    advice = "Put such values in a list column, such as tags:string[]"
    limits.COLUMNS.check(count, f"{origin} has", advice)


def check_nesting(depth: int, where: str) -> None:
    """Refuse brackets or elements that are nested `depth` deep, if that is past the limit."""
    limits.NESTING.check(depth, f"{where} is nested to at least", "Flatten it")


def check_brackets(data: bytes, origin: str, text: re.Pattern[bytes]) -> None:
    """Refuse JSON or GML that nests too deep or has too many values. `text` matches its strings."""
    if len(data) > _BLOCK:
        check_brackets(data[:_BLOCK], origin, text)  # a bomb shows in its first block
    marks = np.frombuffer(text.sub(b"", data).translate(None, _NOT_BRACKETS), np.uint8)
    check_memory(_MEMORY_A_VALUE * (len(marks) + data.count(b",")), origin)
    steps = np.where((marks == ord("[")) | (marks == ord("{")), np.int8(1), np.int8(-1))
    check_nesting(int(steps.cumsum(dtype=np.int32).max(initial=0)), origin)


def check_memory(size: float, origin: str) -> None:
    """Refuse a table that would take `size` bytes, if that is past the limit."""
    limits.MEMORY.check(size, f"Reading {origin} would take at least", "Load it in parts")


def check_field(size: int, where: str) -> None:
    """Refuse a field or a line of `size` bytes, if that is past the limit."""
    limits.FIELD_SIZE.check(size, f"{where} has a field or line of at least", "Shorten it")


@contextmanager
def readable(origin: str) -> Iterator[None]:
    """Turn a failure to open or unpack a file into an `InputError`."""
    try:
        yield
    except InputError:
        raise
    except IsADirectoryError:
        raise InputError(f"{origin} is a folder. Name one file in it.") from None
    except FileNotFoundError:
        raise InputError(f"{origin} does not exist. Check the path.") from None
    except PermissionError:
        raise InputError(f"{origin} may not be read. Check its permissions.") from None
    except (
        OSError,
        EOFError,
        ValueError,
        RuntimeError,
        zlib.error,
        lzma.LZMAError,
        tarfile.TarError,
        zipfile.BadZipFile,
    ) as error:
        raise damaged(origin, error) from error


def damaged(origin: str, error: Exception) -> InputError:
    """The error for a file that its format's library gave up on."""
    cause = " ".join(str(error).split())[:200] or type(error).__name__
    return InputError(f"{origin} is damaged or cut off ({cause!r}). Save or copy it again.")


def _unpacked(source: IO[bytes]) -> IO[bytes]:
    source.seek(0)
    start = source.read(8)
    source.seek(0)
    return next((how(source) for magic, how in _STREAMS.items() if re.match(magic, start)), source)


def _check_tags(block: bytes, depth: int, origin: str) -> int:
    """The depth after a block of a workbook's XML, which has neither comments nor CDATA."""
    codes = np.frombuffer(block + b" ", np.uint8)
    after, opens = codes[1:], codes[:-1] == ord("<")
    closes = (opens & (after == ord("/"))) | ((codes[:-1] == ord("/")) & (after == ord(">")))
    opens &= ~np.isin(after, list(b"/?!"))
    depths = depth + np.where(opens[opens | closes], 1, -1).cumsum()
    check_nesting(int(depths.max(initial=0)), origin)
    return min(int(depths[-1]), _DEPTH_CARRIED) if len(depths) else depth


def _blocks(stream: IO[bytes], origin: str, used: int = 0) -> Iterator[bytes]:
    """A stream in blocks, refused as soon as it passes a limit."""
    size, lines, unbroken = used, 0, 0
    breaks: tuple[bytes, ...] = ()
    while block := stream.read(_BLOCK):
        if size == used and not _BINARY.match(block) and block[257:262] != b"ustar":
            first = block.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")[:1]
            breaks = _BREAKS.get(first, _LINE_BREAKS)
        size += len(block)
        limits.FILE_SIZE.check(size, f"{origin} unpacks to at least", _SPLIT)
        if breaks:
            last = max(map(block.rfind, breaks))
            unbroken = unbroken + len(block) if last < 0 else len(block) - last - 1
            check_field(unbroken, f"{origin}, line {lines + 1}" if b"\r" in breaks else origin)
            lines += int(np.count_nonzero(np.frombuffer(block, np.uint8) == breaks[0][0]))
        check_memory(_MEMORY_A_BYTE * size + _MEMORY_A_LINE * lines, origin)
        yield block
