"""Where snapshots lie on disk, and how much of it they may take. It imports no numeric library.

There is one folder for each server, database, user and naming. `store/snapshot/` fills it.
"""

import errno
import hashlib
import json
import os
import shutil
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import platformdirs

from neoanalytics import limits
from neoanalytics.language.words import counted

SMALLEST = 10_000
"""A graph with fewer nodes and relationships is read again in no time."""
_MOST = 8
_LEFT_FREE = 2**29
"""The database may need the same disk."""
_PREFIX = "snapshot-"
_FIRST_RELEASE = "graph-*.npz"


@dataclass(frozen=True)
class Summary:
    folder: Path | None
    count: int
    size: int
    budget: int

    def sentence(self) -> str:
        if self.folder is None:
            return "Snapshots are off, by NEOANALYTICS_GRAPH_CACHE."
        if not self.size:
            return f"There are no snapshots in {self.folder}."
        size, budget = map(limits.DISK.spell, (self.size, self.budget))
        return (
            f"Snapshots of {counted(self.count, 'graph')} take {size} of at most "
            f"{budget}, in {self.folder}. `neoanalytics db clear-snapshots` deletes them."
        )


def folder() -> Path | None:
    """`NEOANALYTICS_GRAPH_CACHE` (or None for `off`), else a folder under the home."""
    if chosen := os.environ.get("NEOANALYTICS_GRAPH_CACHE"):
        return None if chosen.lower() == "off" else Path(chosen)
    home = os.environ.get("NEOANALYTICS_HOME")
    return Path(home or platformdirs.user_cache_dir("neoanalytics")) / "graphs"


def place_of(*identity: object) -> Path | None:
    """The folder of one snapshot, which need not exist."""
    root, digest = folder(), hashlib.sha256(json.dumps(identity).encode()).hexdigest()
    return root and root / f"{_PREFIX}{digest[:32]}"


def is_ours(place: Path) -> bool:
    """Whether it exists, and nobody else can have put a file there."""
    try:
        found = place.lstat()
    except OSError:
        return False
    return not hasattr(os, "getuid") or (found.st_uid, found.st_mode & 0o077) == (os.getuid(), 0)


def prepare(place: Path) -> None:
    """Make the folder, for this user alone, and delete the first release's cache files."""
    place.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    if place.exists() and not is_ours(place):  # others may have put files there
        shutil.rmtree(place, ignore_errors=True)
    place.mkdir(exist_ok=True, mode=0o700)
    if not is_ours(place):
        raise OSError(errno.EACCES, "The folder is not private")
    _delete_files(place.parent, _FIRST_RELEASE)


def make_room(place: Path, size: int) -> int:
    """Let `place` grow by `size` bytes, at the cost of the snapshots used longest ago.

    Returns how many more bytes would fit. Raises `OSError`, deleting none, if that cannot help.
    """
    others = [(other, _size(other)) for other in _places(place.parent) if other != place]
    theirs = sum(size for _, size in others)
    allowed = limits.DISK.value - _size(place) - size
    free = shutil.disk_usage(place).free + theirs - _LEFT_FREE - size
    if allowed < 0:
        budget = limits.DISK.spell(limits.DISK.value)
        raise OSError(errno.EDQUOT, f"It would pass {limits.DISK.variable}, which is {budget}")
    if free < 0:
        raise OSError(errno.ENOSPC, "The disk is nearly full")
    while theirs > min(allowed, free) or len(others) >= _MOST:
        oldest, freed = others.pop(0)
        shutil.rmtree(oldest, ignore_errors=True)
        theirs -= freed
    return min(allowed, free) - theirs


def summary() -> Summary:
    root = folder()
    sizes = [_size(place) for place in _places(root)] if root else []
    old = _size(root, _FIRST_RELEASE) if root else 0
    return Summary(root, sum(map(bool, sizes)), sum(sizes) + old, limits.DISK.value)


def clear() -> int:
    """Delete every snapshot. Returns the bytes freed. Commands that are using one go on."""
    before = summary()
    if before.folder is not None:
        _delete_files(before.folder, _FIRST_RELEASE)
        for place in _places(before.folder):
            shutil.rmtree(place, ignore_errors=True)
    return before.size - summary().size


def _places(root: Path) -> list[Path]:
    """This user's snapshots, those used longest ago first."""
    used = {}
    for place in filter(is_ours, root.glob(f"{_PREFIX}{'[0-9a-f]' * 32}")):
        with suppress(OSError):
            used[place] = place.stat().st_mtime
    return sorted(used, key=used.__getitem__)


def _size(place: Path, pattern: str = "*") -> int:
    total = 0
    for file in place.glob(pattern):
        with suppress(OSError):
            total += file.stat().st_size
    return total


def _delete_files(place: Path, pattern: str) -> None:
    for file in place.glob(pattern):
        with suppress(OSError):
            file.unlink()
