"""What every `Source` does alike: applying a lens to its stored graph, and projecting that."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from neoanalytics import cypher
from neoanalytics.graph.encoding import Survey
from neoanalytics.graph.lens import Lens
from neoanalytics.graph.memo import Memo
from neoanalytics.graph.model import Model, Structure, Subject
from neoanalytics.graph.projection import Projection
from neoanalytics.graph.source import Properties, ReadColumn
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.model.joins import doubts_of, joins_of
from neoanalytics.model.naming import recaptioned
from neoanalytics.model.view import Readers, View, view_of

if TYPE_CHECKING:
    from neoanalytics.graph.arrays import Floats
    from neoanalytics.graph.attributed import AttributedGraph
    from neoanalytics.graph.columns import Column, Layers
    from neoanalytics.graph.measures import Measure, Quantities
    from neoanalytics.graph.model import Join
    from neoanalytics.graph.sample import Drawn


class ModelledSource(ABC):
    """A subclass reads the graph as it is stored, with the model that was inferred from it."""

    _viewed: tuple[TypedGraph, Lens, View] | None = None

    @abstractmethod
    def properties(self) -> Properties: ...

    @abstractmethod
    def typed_graph(self, lens: Lens | None = None, labels: tuple[str, ...] = ()) -> TypedGraph:
        """`mapped_graph`, for work whose memory grows with the relationships."""

    @abstractmethod
    def _inferred(self) -> Model: ...

    @abstractmethod
    def _stored(self) -> TypedGraph:
        """The same object for as long as the graph is unchanged."""

    @abstractmethod
    def _layers(self, stored: TypedGraph, name: str, types: Collection[str]) -> "dict[str, Layers]":
        """One property of the relationships, for those of `types` that have it."""

    @abstractmethod
    def _surveys(self, stored: TypedGraph) -> dict[str, Survey]: ...

    @abstractmethod
    def _drawn(self, stored: TypedGraph) -> "Drawn": ...

    def model(self, lens: Lens | None = None) -> Model:
        return overruled(self._inferred(), lens or Lens())

    def structure(self, lens: Lens | None = None, *, unread: bool = False) -> Structure:
        graph = self.mapped_graph(lens)
        return structure_of(graph.nodes.model, joins_of(graph), doubts_of(graph), lens or Lens())

    def mapped_graph(self, lens: Lens | None = None, labels: tuple[str, ...] = ()) -> TypedGraph:
        return self._through(self._stored(), lens, labels).graph

    def spreads_whole(self, projection: Projection) -> bool:
        return True

    def _through(self, stored: TypedGraph, lens: Lens | None, labels: tuple[str, ...] = ()) -> View:
        lens = lens or Lens()
        if not (self._viewed and self._viewed[0] is stored and self._viewed[1] == lens):
            self._viewed = stored, lens, self._view(stored, lens)
        self._viewed[2].require_nodes(labels)
        return self._viewed[2]

    def relationship_survey(self, lens: Lens | None = None) -> dict[str, Survey]:
        stored, hidden = self._stored(), lens.without if lens else ()
        surveys = self._surveys(stored)
        return {
            kind: {
                name: forms for name, forms in sorted(surveys[kind].items()) if name not in hidden
            }
            for kind in self._through(stored, lens).graph.types
        }

    def relationship_columns(
        self, names: Sequence[str], lens: Lens | None = None, types: Collection[str] | None = None
    ) -> tuple[TypedGraph, list["Column"]]:
        from neoanalytics.graph.columns import Column

        view = self._through(stored := self._stored(), lens)
        wanted = [kind for kind in view.graph.types if types is None or kind in types]
        columns = [Column.of(name, stored, self._layers(stored, name, wanted)) for name in names]
        if view.relationships is not None:
            columns = [column[view.relationships] for column in columns]
        return view.graph, columns

    def graph_with_columns(
        self, lens: Lens | None = None, labels: tuple[str, ...] = ()
    ) -> tuple[TypedGraph, ReadColumn]:
        view = self._through(stored := self._stored(), lens, labels)
        return view.graph, partial(self._of_type, stored, view)

    def quantities(self, lens: Lens | None = None) -> "Quantities":
        return self._quantities(self._stored(), lens or Lens())

    def measured(self, measure: "Measure", lens: Lens | None = None) -> tuple[TypedGraph, "Floats"]:
        from neoanalytics.model.measures.readings import Readings

        graph, column = self.graph_with_columns(lens)
        return graph, Readings(graph, self.properties(), column).brought(measure)

    def _quantities(self, stored: TypedGraph, lens: Lens) -> "Quantities":
        from neoanalytics.model.measures.inference import quantities_of

        model, drawn = overruled(stored.nodes.model, lens), partial(self._drawn, stored)
        return quantities_of(stored, model, lens, self.properties(), drawn)

    def _of_type(self, stored: TypedGraph, view: View, kind: str, name: str) -> "Column":
        from neoanalytics.graph.columns import Column

        column, span = (
            Column.of(name, stored, self._layers(stored, name, [kind])),
            view.graph.span(kind),
        )
        return column[span if view.relationships is None else view.relationships[span]]

    def subject(self, label: str, lens: Lens | None = None) -> Subject:
        graph = self.mapped_graph(lens, (label,))
        graph.nodes.with_label(label)
        return _subject(label, graph.nodes.model, joins_of(graph), lens or Lens())

    def _project(self, projection: Projection) -> "AttributedGraph":
        from neoanalytics.methods.projection.whole import project

        return project(self, projection)  # type: ignore[arg-type]

    def _view(self, stored: TypedGraph, lens: Lens, *, whole: bool = True) -> View:
        """What is worked out from a view is kept, unless our own writes could change the view."""
        fleeting = cypher.may_be_written(f"{lens.filters} {lens.model_text}")
        memo = Memo() if fleeting else stored.memo
        readers = Readers(
            self.properties(),
            partial(self._surveys, stored),
            partial(self._of_type, stored, View(stored)),
            partial(self._quantities, stored, lens),
        )
        if whole and lens.model is not None:
            memo = memo.within(["model", lens.model_text])
            nodes = recaptioned(
                stored.nodes, overruled(stored.nodes.model, lens), self.properties()
            )
            if nodes.names is not stored.nodes.names:
                nodes = replace(nodes, memo=memo.within("nodes"))
            stored = replace(stored, nodes=nodes, memo=memo)
        memo = memo.within(["view", lens.filters])
        return view_of(stored, lens, readers, whole=whole, memo=memo)


def overruled(model: Model, lens: Lens) -> Model:
    """`model` under the lens's model file."""
    if lens.model is None:
        return model
    from neoanalytics.model.overrides import Overrides

    return Overrides(lens).model(model)


def structure_of(
    model: Model, joins: tuple["Join", ...], doubts: dict[str, str], lens: Lens
) -> Structure:
    """The subjects that follow from `joins`, under the lens's model file."""
    from neoanalytics.model.overrides import Overrides
    from neoanalytics.model.subjects import subjects_of

    listed = Overrides(lens).subjects(model)
    labels = subjects_of(model, joins) if listed is None else listed
    subjects = [
        _subject(label, model, joins, lens) for label in labels if label not in lens.without
    ]
    return Structure(joins, doubts, {subject.label: subject for subject in subjects})


def _subject(label: str, model: Model, joins: tuple["Join", ...], lens: Lens) -> Subject:
    from neoanalytics.model.overrides import Overrides
    from neoanalytics.model.subjects import subject_of

    return Overrides(lens).subject(model, subject_of(label, model, joins))
