"""Arrays that are mapped from files, and pickles that refer to those files instead of copying."""

import io
import mmap
import pickle
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple, Self
from weakref import WeakValueDictionary

import numpy as np


class Identity(NamedTuple):
    """What tells a file from any that replaces it, and from another machine's at that path."""

    path: Path
    size: int
    opening: bytes


class OutOfReachError(Exception):
    """A pickle refers to a file that this process cannot map."""


class MappedFile(mmap.mmap):
    """A whole file, read-only. Its first bytes must differ from those of any other content."""

    identity: Identity

    @classmethod
    def of(cls, file: BinaryIO, path: Path) -> Self:
        mapped = cls(file.fileno(), 0, access=mmap.ACCESS_READ)
        mapped.identity = Identity(path.absolute(), len(mapped), mapped[:_OPENING])
        return mapped


_OPENING = 256
_OPEN: WeakValueDictionary[Identity, MappedFile] = WeakValueDictionary()


def dumps(content: object) -> bytes:
    """A pickle in which each mapped array is only its place in its file."""
    _Referring(stream := io.BytesIO(), pickle.HIGHEST_PROTOCOL).dump(content)
    return stream.getvalue()


class _Referring(pickle.Pickler):
    def reducer_override(self, own: Any) -> Any:
        if type(own) is not np.ndarray or own.ndim != 1 or not own.flags.c_contiguous:
            return NotImplemented
        base: Any = own
        while isinstance(base, np.ndarray | memoryview):
            base = base.base if isinstance(base, np.ndarray) else base.obj
        if not isinstance(base, MappedFile) or not len(own):
            return NotImplemented
        first = own.ctypes.data - np.frombuffer(base, np.uint8).ctypes.data
        return _array, (base.identity, own.dtype.str, len(own), first)


def _array(identity: Identity, kind: str, count: int, first: int) -> np.ndarray:
    mapped = _OPEN.get(identity)
    if mapped is None:
        with suppress(OSError, ValueError), identity.path.open("rb") as file:
            mapped = MappedFile.of(file, identity.path)
        if mapped is None or mapped.identity != identity:
            raise OutOfReachError(str(identity.path))
        _OPEN[identity] = mapped
    return np.frombuffer(mapped, kind, count, first)
