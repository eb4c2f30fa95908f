"""What an analysis may ask of the place where its graph lives: Neo4j, or memory."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol

from neoanalytics.graph.arrays import Floats, Ints, Objects
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.encoding import Encoding, Survey, Values
from neoanalytics.graph.inventory import Inventory
from neoanalytics.graph.lens import Lens
from neoanalytics.graph.model import Model, Structure, Subject
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.projection import Projection
from neoanalytics.graph.typed import TypedGraph

if TYPE_CHECKING:
    from neoanalytics.graph.columns import Column
    from neoanalytics.graph.measures import Measure, Quantities

Read = Callable[[str, Mapping[str, Any]], Sequence[Mapping[str, Any]]]
"""The rows of a read-only query with these parameters."""
ReadColumn = Callable[[str, str], "Column"]
"""For a type and a property, the column of just that type's relationships."""


class Surroundings(Protocol):
    """Reads parts of one projected graph. It pickles without credentials, for Dask workers."""

    def nodes(self) -> Nodes:
        """Every node of the projection, without its edges or attributes."""

    def locate(self, names: Sequence[str]) -> list[str]:
        """The keys of the projection's nodes with these keys or names."""

    def read(self, keys: Sequence[str], hops: int) -> AttributedGraph:
        """The nodes within `hops` edges of `keys`, and every edge of those nearer than `hops`.

        Degrees, counts and attribute statistics are the whole graph's. Attribute columns keep
        the whole graph's order, but binary ones that none of these nodes has may be absent.
        """


class Properties(Protocol):
    """Reads nodes' properties for a projection."""

    def reserved(self) -> dict[str, str]:
        """The properties that are no attributes unless asked for, each with the reason to show."""

    def survey(self, nodes: Nodes, names: Sequence[str] = ()) -> Survey:
        """The forms and amounts of the properties `names` of `nodes`.

        Without names it covers all that they have, though it may skip the reserved ones.
        """

    def texts(self, nodes: Nodes, names: Sequence[str]) -> list[Objects]:
        """For each of the properties `names`, each node's value as text, or ''."""

    def search(self, nodes: Nodes, names: Sequence[str], text: str) -> dict[str, Ints]:
        """For each of the properties `names`, those of `nodes` in which it reads `text`."""

    def values(self, nodes: Nodes, encodings: Sequence[Encoding]) -> list[Values]:
        """For each encoding, the values of its kind that `nodes` hold themselves."""


class Source(Protocol):
    """A typed property graph. What our own runs wrote is invisible unless asked for by name."""

    def model(self, lens: Lens | None = None) -> Model:
        """What is known of the labels and their properties. It does not need the whole graph."""

    def structure(self, lens: Lens | None = None, *, unread: bool = False) -> Structure:
        """The relationships' shapes and the subjects. With `unread`, a server counts them."""

    def subject(self, label: str, lens: Lens | None = None) -> Subject:
        """What links and what describes the nodes of `label`."""

    def typed_graph(self, lens: Lens | None = None, labels: tuple[str, ...] = ()) -> TypedGraph:
        """All that `lens` lets through. Raises `InputError` if that is no node of `labels`."""

    def mapped_graph(self, lens: Lens | None = None, labels: tuple[str, ...] = ()) -> TypedGraph:
        """The same, though it be larger than memory, for work that checks its own needs."""

    def neighbourhood(
        self, ego: str, steps: int, lens: Lens | None = None
    ) -> tuple[TypedGraph, int]:
        """A graph with every path of up to `steps` from the node named `ego`, and its index."""

    def properties(self) -> Properties:
        """A reader of the nodes' properties."""

    def reader(self) -> Read:
        """What runs Cypher on this graph. Raises `InputError` if it is in memory."""

    def node_values(self, nodes: Nodes, name: str) -> Objects:
        """One property of each of `nodes` as Python values, None where missing."""

    def relationship_survey(self, lens: Lens | None = None) -> dict[str, Survey]:
        """For each type that `lens` shows, the properties of its first `SURVEYED` relationships."""

    def relationship_columns(
        self, names: Sequence[str], lens: Lens | None = None, types: Collection[str] | None = None
    ) -> tuple[TypedGraph, list["Column"]]:
        """`mapped_graph`, and a column of its relationships for each of the properties `names`.

        With `types`, only those are read, and the others' values count as missing.
        """

    def graph_with_columns(
        self, lens: Lens | None = None, labels: tuple[str, ...] = ()
    ) -> tuple[TypedGraph, ReadColumn]:
        """`mapped_graph`, and what reads the columns of that very graph when they are needed."""

    def quantities(self, lens: Lens | None = None) -> "Quantities":
        """The amounts, ratings and event times. No filter changes what a property means."""

    def measured(self, measure: "Measure", lens: Lens | None = None) -> tuple[TypedGraph, Floats]:
        """`mapped_graph`, and what each owner brings to a measure, or NaN. Never write to it."""

    def attributed_graph(self, projection: Projection) -> AttributedGraph:
        """The whole projected graph."""

    def spreads_whole(self, projection: Projection) -> bool:
        """Whether a cluster's workers get the whole projection, rather than read parts of it."""

    def surroundings(self, projection: Projection) -> Surroundings:
        """A reader of parts of the projected graph."""

    def inventory(self, labels: Sequence[str], lens: Lens | None = None) -> Inventory:
        """What the graph holds, with the properties of the nodes that have any of `labels`."""
