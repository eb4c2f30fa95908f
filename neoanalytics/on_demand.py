"""Modules that are imported only when one of their names is used.

Annotations name slow libraries through these, so that `typing.get_type_hints` can resolve them and
nothing else waits for them.
"""

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any

__all__ = ["OnDemand", "pd"]


class OnDemand:
    """Stands for a module, and for the modules inside it.

    >>> OnDemand("xml").dom.minidom.Document.__name__
    'Document'
    """

    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):  # as when doctest searches a module
            raise AttributeError(name)
        found = getattr(import_module(self._module), name, None)
        if found is None or isinstance(found, ModuleType):
            return OnDemand(import_module(f"{self._module}.{name}").__name__)
        return found


if TYPE_CHECKING:
    import pandas as pd
else:
    pd = OnDemand("pandas")
