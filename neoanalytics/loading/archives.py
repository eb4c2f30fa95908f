"""The files in a folder or an archive. Archives are read in memory: no path in one is followed."""

import io
import re
import tarfile
import zipfile
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from neoanalytics import limits
from neoanalytics.errors import InputError
from neoanalytics.loading.contents import SQLITE, check_size, measure, read_bytes, readable, unpack
from neoanalytics.loading.names import ending, family, title_of
from neoanalytics.loading.sheet import listed

_ENDINGS = re.compile(
    r"\.(csv|tsv|tab|psv|txt|dat|xlsx|xlsm|parquet|pq|json|jsonl|ndjson|graphml|xml|gml|gexf|net|"
    r"gdf|cyjs|sif|edges|edgelist|nodes|header)"
)
DATABASE_ENDINGS = (".sqlite", ".sqlite3", ".db", ".db3")
_SQLITE_HEADER = 100
_HIDDEN = re.compile(r"(^|/)(__MACOSX/|\.(?!\.?/)|~\$|_SUCCESS$|Thumbs\.db$)")
_ABOUT = re.compile(r"(readme|licen[cs]e|copying|notice|changelog)\b", re.IGNORECASE)

Opener = Callable[[], IO[bytes]]


@dataclass(frozen=True)
class File:
    origin: str
    """The path, for messages."""
    name: str
    """The path whose last part names the table."""
    data: bytes
    path: Path | None = None
    """Where a database lies that is read in place. `data` is then only its header."""


def read_files(path: Path, notes: list[str]) -> list[File]:
    """A file, or the files of tables in a folder, a zip or a tar archive."""
    if path.is_dir():
        with readable(str(path)):
            return _folder(path, notes)
    file = _file(path)
    data = file.data
    with readable(str(path)):
        if data.startswith(b"PK\x03\x04"):
            archive = zipfile.ZipFile(io.BytesIO(data))
            if not any(name.startswith("xl/") for name in archive.namelist()):
                members = [member for member in archive.infolist() if not member.is_dir()]
                check_size(sum(member.file_size for member in members), str(path))
                return _members(
                    path, {m.filename: partial(archive.open, m) for m in members}, notes
                )
        elif data[257:262] == b"ustar":
            return _members(path, _tar_members(data, str(path)), notes)
    return [file]


def _file(path: Path, used: int = 0) -> File:
    """A database stays on the disk, where its locks and its log are."""
    if path.is_file():
        with readable(str(path)), path.open("rb") as file:
            if (header := file.read(_SQLITE_HEADER)).startswith(SQLITE):
                check_size(path.stat().st_size, str(path))
                return File(str(path), str(path), header, path)
    return File(str(path), str(path), read_bytes(path, used))


def _tar_members(data: bytes, origin: str) -> dict[str, Opener]:
    found: dict[str, Opener] = {}
    with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
        for count, member in enumerate(archive, 1):
            _check_count(count, origin)
            if member.isreg() and not member.issparse():
                span = memoryview(data)[member.offset_data : member.offset_data + member.size]
                found[member.name] = partial(io.BytesIO, span)
    return found


def _members(path: Path, members: Mapping[str, Opener], notes: list[str]) -> list[File]:
    _check_count(len(members), str(path))
    names = [name for name in members if not _HIDDEN.search(name)]
    if outside := [n for n in members if re.search(r"^([/\\]|\w:)|(^|[/\\])\.\.([/\\]|$)", n)]:
        raise InputError(
            f"{path} has paths that lead out of it: {listed(outside, 3)}. "
            "Pack the files again, from inside their folder."
        )
    if len(names) == 1:
        return [File(str(path), names[0], unpack(members[names[0]](), str(path)))]
    origins = {name: f"{path}/{name}" for name in _tables(names, f"{path} is an archive", notes)}
    used = 0
    for name, origin in origins.items():
        if any(members[n]().read(1) for n in (f"{name}-wal", f"{name}-journal") if n in members):
            raise InputError(
                f"{origin} was packed while it was in use, and needs the log beside it. "
                "Unpack the archive, and load the database from there."
            )
        used += measure(members[name](), origin, used)
    return [File(origin, name, unpack(members[name](), origin)) for name, origin in origins.items()]


def _folder(path: Path, notes: list[str]) -> list[File]:
    """The tables in the folder itself or, if it has none, in the folders directly inside it."""
    entries = [entry for entry in path.iterdir() if not _HIDDEN.search(entry.name)]
    if not any(entry.is_file() and _is_table(entry.name) for entry in entries):
        entries = [e for entry in entries for e in (entry.iterdir() if entry.is_dir() else [entry])]
    _check_count(len(entries), str(path))
    names = [e.relative_to(path).as_posix() + "/" * (not e.is_file()) for e in entries]
    files: list[File] = []
    used = 0
    for name in _tables([n for n in names if not _HIDDEN.search(n)], f"{path} is a folder", notes):
        files.append(_file(path / name, used))
        used += len(files[-1].data)
    return files


def _tables(names: list[str], subject: str, notes: list[str]) -> list[str]:
    """The files that may hold tables, in order, with each header before its parts.

    A database beside other tables usually holds the same rows, so it only counts on its own.
    """
    kept = [name for name in names if _is_table(name)]
    kept = kept or [name for name in names if ending(name) in DATABASE_ENDINGS]
    if not kept:
        raise InputError(f"{subject} without tables. Name a file of nodes or relationships.")
    own = {name + part for name in kept for part in ("", "-wal", "-shm", "-journal")}
    if skipped := sorted(set(names) - own):
        notes.append(f"{subject}; skipped {listed(skipped)}. To read such a file, name it.")
    return sorted(kept, key=lambda n: (family(title_of(n)), "header" not in n.lower(), n))


def _is_table(name: str) -> bool:
    last = PurePosixPath(name).name
    known = _ENDINGS.fullmatch(ending(name)) or last.startswith("out.")
    return bool(known) and not (name.endswith("/") or _ABOUT.match(last))


def _check_count(count: int, origin: str) -> None:
    limits.FILES.check(count, f"{origin} holds at least", "Load it in parts")
