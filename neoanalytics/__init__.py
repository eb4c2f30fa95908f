"""Explained analytics for typed, attributed graphs in Neo4j.

>>> import neoanalytics as na
>>> na.demo().abstract("Meg Ryan").name
'Meg Ryan'
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

_PUBLIC = {
    "api": "Database Graph Result connect demo from_files from_frames from_networkx from_scipy",
    "errors": "NeoAnalyticsError InputError NodeLookupError LimitError StoreError "
    "GraphChangedError",
    "loading.generators": "planted_roles power_law",
    "loading.planted": "planted_partition",
}
_MODULES = {name: module for module, names in _PUBLIC.items() for name in names.split()}
__all__ = sorted(_MODULES)


def __getattr__(name: str) -> Any:
    """Import the API on first use, so that `--help` needs no numeric library.

    Editors and type checkers find these names in `__init__.pyi`.
    """
    if name in __all__:
        return getattr(import_module(f"neoanalytics.{_MODULES[name]}"), name)
    raise AttributeError(f"module 'neoanalytics' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
