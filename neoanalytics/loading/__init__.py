"""Users' files and frames as nodes and relationships; the demo graph and generators."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from neoanalytics.loading.columns import read_columns
    from neoanalytics.loading.files import read_tables

__all__ = ["read_columns", "read_tables"]

_MODULES = {"read_columns": "columns", "read_tables": "files"}


def __getattr__(name: str) -> Any:
    """Import a reader on first use, so that `loading.options` needs no numeric library."""
    if name in _MODULES:
        return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
