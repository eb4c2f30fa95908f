"""The filters are declared once, and all that must know them follows from that."""

from dataclasses import dataclass, fields

import neoanalytics as na
from neoanalytics.graph import lens as lenses
from neoanalytics.graph.lens import Lens
from neoanalytics.graph.projection import Projection
from neoanalytics.options import WithLens, WithProjection
from neoanalytics.options.shared import FILTERS
from neoanalytics.store.snapshot.shelf import Shelf


def test_a_lens_and_a_projection_hold_just_the_declared_options():
    assert {field.name for field in fields(Lens)} == {*WithLens.declared(), "model_text"}
    own = WithProjection.declared().keys() - WithLens.declared().keys()
    assert {field.name for field in fields(Projection)} == {*own, "lens", "strong_links"}


def test_a_new_filter_is_recorded_and_is_never_served_the_view_of_another(monkeypatch, tmp_path):
    @dataclass(frozen=True)
    class Tinted(Lens):
        tint: str | None = None

    monkeypatch.setattr(lenses, "FILTERS", (*FILTERS, "tint"))
    source = na.demo()._source
    object.__setattr__(source._stored(), "memo", Shelf(tmp_path, "edition"))
    kept = []
    for tint in (None, "red", "blue", "red", None):
        source.mapped_graph(Tinted(without=("DIRECTED",), tint=tint))
        kept.append(len(list(tmp_path.iterdir())))
    assert kept == [1, 2, 3, 3, 3]
    assert Tinted(tint="red").parameters() == {"tint": "red"}
