"""Explained analytics for typed, attributed graphs in Neo4j.

>>> import neoanalytics as na
>>> na.demo().abstract("Meg Ryan").name
'Meg Ryan'
"""

from importlib import import_module
from typing import Any

from neoanalytics.errors import (
    GraphChangedError,
    InputError,
    LimitError,
    NeoAnalyticsError,
    NodeLookupError,
    StoreError,
)

__version__ = "0.1.0"

__all__ = [
    "Database",
    "Graph",
    "GraphChangedError",
    "InputError",
    "LimitError",
    "NeoAnalyticsError",
    "NodeLookupError",
    "Result",
    "StoreError",
    "connect",
    "demo",
    "from_files",
    "from_frames",
    "from_networkx",
    "from_scipy",
    "planted_partition",
    "planted_roles",
    "power_law",
]

_ELSEWHERE = {
    "planted_partition": "loading.planted",
    "planted_roles": "loading.generators",
    "power_law": "loading.generators",
}


def __getattr__(name: str) -> Any:
    """Import the API on first use, so that `--help` needs no numeric library.

    Editors and type checkers find these names in `__init__.pyi`.
    """
    if name in __all__:
        return getattr(import_module(f"neoanalytics.{_ELSEWHERE.get(name, 'api')}"), name)
    raise AttributeError(f"module 'neoanalytics' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
