"""What every analysis shares."""

from neoanalytics.graph.lens import Lens
from neoanalytics.graph.projection import Projection
from neoanalytics.options import Options, WithLens, WithProjection
from neoanalytics.options.declaration import require

__all__ = ["first", "lens_of", "projection_of", "require"]


def lens_of(asked: WithLens) -> Lens:
    return Lens.of(**{name: getattr(asked, name) for name in WithLens.declared()})


def projection_of(asked: Options) -> Projection:
    """The projection of those projection options that `asked` has."""
    names = WithProjection.declared().keys() & asked.declared().keys()
    return Projection.of(**{name: getattr(asked, name) for name in names})


def first(top: int) -> slice:
    """The part of a ranking that `--top` asks for, where 0 is all."""
    return slice(top or None)
