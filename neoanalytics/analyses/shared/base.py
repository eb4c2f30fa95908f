"""What every analysis shares."""

from dataclasses import replace

from neoanalytics.graph.lens import Lens
from neoanalytics.graph.projection import Projection
from neoanalytics.options import Options, WithLens, WithProjection
from neoanalytics.options.declaration import require

__all__ = ["first", "lens_of", "projection_of", "require"]


def lens_of(asked: WithLens) -> Lens:
    return Lens.of(**{name: getattr(asked, name) for name in WithLens.declared()})


def projection_of(asked: Options, *, counts_links: bool = False) -> Projection:
    """The projection of those projection options that `asked` has.

    For a method that `counts_links` and cannot weigh them, a weight chooses the strong ones.
    """
    names = WithProjection.declared().keys() & asked.declared().keys()
    chosen = Projection.of(**{name: getattr(asked, name) for name in names})
    return replace(chosen, strong_links=counts_links and chosen.weight is not None)


def first(top: int) -> slice:
    """The part of a ranking that `--top` asks for, where 0 is all."""
    return slice(top or None)
