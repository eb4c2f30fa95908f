"""How an analysis declares its options. Nothing here imports a numeric library.

The command, the Python method, a result's `parameters` and the web form follow from a declaration.
"""

from neoanalytics.options.declaration import Options
from neoanalytics.options.option import Option
from neoanalytics.options.shared import WithLens, WithProjection

__all__ = ["Option", "Options", "WithLens", "WithProjection"]
