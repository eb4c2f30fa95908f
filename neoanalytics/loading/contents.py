"""A file's bytes, decompressed, within the limits on size."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from neoanalytics import limits
from neoanalytics.errors import InputError

_BLOCK = 2**20
_KEPT_UNMEASURED = 64 * 2**20
_MEMORY_A_BYTE, _MEMORY_A_LINE = 4, 48
_SPLIT = "Split the file"
_STREAMS: dict[bytes, Callable[[Any], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d(1AY|\x17rE)": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
_BINARY = re.compile(rb"PAR1[\x15P]|PK\x03\x04|\xd0\xcf\x11\xe0")


def read_bytes(path: Path) -> bytes:
    """The contents of a file, a pipe, or a compressed file. A large one is measured first."""
    with readable(str(path)), path.open("rb") as file:
        limits.FILE_SIZE.check(path.stat().st_size, f"{path} has", _SPLIT)
        source = file if path.is_file() else io.BytesIO(b"".join(_blocks(file, str(path))))
        kept: list[bytes] | None = []
        for count, block in enumerate(_blocks(_unpacked(source, path), str(path))):
            if kept is not None and count * _BLOCK < _KEPT_UNMEASURED:
                kept.append(block)
            else:
                kept = None
        return bytes(_unpacked(source, path).read()) if kept is None else b"".join(kept)


def check_workbook(data: bytes, origin: str) -> None:
    """Refuse an xlsx file that unpacks past a limit."""
    with readable(origin), zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        limits.FILE_SIZE.check(size, f"{origin} unpacks to", _SPLIT)
        check_memory(_MEMORY_A_BYTE * size, origin)
        for member in archive.infolist():
            if member.filename.endswith(".xml"):
                for _ in _blocks(archive.open(member), origin):
                    pass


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
        raise InputError(f"{origin} is a folder. Name the files in it.") from None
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
        zipfile.BadZipFile,
    ) as error:
        raise damaged(origin, error) from error


def damaged(origin: str, error: Exception) -> InputError:
    """The error for a file that its format's library gave up on."""
    cause = " ".join(str(error).split())[:200] or type(error).__name__
    return InputError(f"{origin} is damaged or cut off ({cause!r}). Save or copy it again.")


def _unpacked(source: IO[bytes], path: Path) -> IO[bytes]:
    source.seek(0)
    start = source.read(8)
    source.seek(0)
    if start.startswith(b"PK\x03\x04"):
        archive = zipfile.ZipFile(source)
        names = [n for n in archive.namelist() if not re.search(r"^__MACOSX/|/$", n)]
        if len(names) == 1:
            return archive.open(names[0])
        if not any(name.startswith("xl/") for name in names):
            raise InputError(
                f"{path} is an archive of {len(names)} files, and not an xlsx workbook. "
                "Unpack it, or save it as xlsx or CSV."
            )
        source.seek(0)
    return next((how(source) for magic, how in _STREAMS.items() if re.match(magic, start)), source)


def _blocks(stream: IO[bytes], origin: str) -> Iterator[bytes]:
    """A stream in blocks, refused as soon as it passes a limit."""
    size = lines = unbroken = 0
    breaks: tuple[bytes, ...] = ()
    while block := stream.read(_BLOCK):
        if not size and not _BINARY.match(block):
            markup = block.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<")
            breaks = (b"<",) if markup else (b"\n", b"\r")
        size += len(block)
        limits.FILE_SIZE.check(size, f"{origin} unpacks to at least", _SPLIT)
        if breaks:
            last = max(map(block.rfind, breaks))
            unbroken = unbroken + len(block) if last < 0 else len(block) - last - 1
            check_field(unbroken, origin if b"<" in breaks else f"{origin}, line {lines + 1}")
            lines += block.count(b"\n")
        check_memory(_MEMORY_A_BYTE * size + _MEMORY_A_LINE * lines, origin)
        yield block
