"""The route from a label's nodes to the owner of a measure."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from neoanalytics import limits
from neoanalytics.errors import InputError
from neoanalytics.graph.measures import Owner, Way
from neoanalytics.graph.routes import Path, spell_path
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.words import listing
from neoanalytics.methods.projection.edges import parse_path
from neoanalytics.model.joins import BOTH_WAYS, doubts_of, joins_of

_MOST_KEPT = 6
"""Of the equally short routes to a label, so many are followed further."""

Step = tuple[str, bool | None]
Rated = tuple[tuple[int, int], Path]
"""A route after its merit, of which less is better: the steps that it takes forwards between like
nodes, and the negated count of its thinnest step."""


class Routes:
    """The routes of one graph, which follow from what its types join."""

    def __init__(self, graph: TypedGraph) -> None:
        self._graph = graph
        lopsided = (kind for kind, why in doubts_of(graph).items() if why != BOTH_WAYS)
        self.either_way = {*graph.symmetric, *lopsided}
        """The types that are followed from both ends, since their direction is arbitrary."""
        self._hops: dict[str, list[tuple[Step, str, int]]] = defaultdict(list)
        for join in joins_of(graph):
            there, back = (None, None) if join.type in self.either_way else (True, False)
            self._hops[join.end].append(((join.type, back), join.start, join.count))
            self._hops[join.start].append(((join.type, there), join.end, join.count))

    def way(
        self, subject: str, owner: Owner, via: str | None = None, *, itself: bool = True
    ) -> Way:
        """The route `via`, or else the shortest. Raises `InputError`, with the routes that work.

        Unless a node may stand for `itself`, the route has at least one step.
        """
        found = self.shortest(subject, owner, itself=itself)
        if via is None:
            if not found:
                raise InputError(
                    f"No route leads from {subject} to {owner}. Change --about or the measure; "
                    "`neoanalytics schema` shows what the relationships join."
                )
            return Way(subject, found[0], owner, tuple(found[1:]))
        spelt = [spell_path(path) for path in self.shortest(subject, owner, itself=False)]
        remedy = f"From {subject} to {owner}, try {listing(spelt)}." if spelt else "No route does."
        try:
            path = self.parsed(via)
        except InputError as error:
            raise InputError(f"--via: {error} {remedy}" if spelt else f"--via: {error}") from None
        labels = self.ends(subject, path)
        if labels and self._arrives(path[-1], labels, owner):
            return Way(subject, path, owner)
        last = [
            step for at in sorted(labels) for step, *_ in self._hops[at] if step[0] == owner.name
        ]
        if owner.is_type and last:
            return Way(subject, (*path, last[0]), owner)
        raise InputError(f"--via {via} does not lead from {subject} to {owner}. {remedy}")

    def parsed(self, via: str) -> Path:
        return parse_path(via, self._graph.types, self.either_way)

    def steps_from(self, label: str) -> list[str]:
        """The steps that leave a label, as users write them."""
        steps = (step for at in sorted(self.mains(label)) for step, *_ in self._hops[at])
        return [spell_path((step,)) for step in dict.fromkeys(steps)]

    def shortest(self, subject: str, owner: Owner, *, itself: bool = True) -> list[Path]:
        """The shortest routes, best first. Between like nodes, what is received comes first."""
        starts = self.mains(subject)
        if itself and not owner.is_type and not starts.isdisjoint(self.mains(owner.name)):
            return [()]
        level: dict[str, list[Rated]] = {at: [((0, -(2**63)), ())] for at in sorted(starts)}
        seen = set(starts)
        for _ in range(limits.STEPS.value):
            following: dict[str, list[Rated]] = defaultdict(list)
            found = []
            for end, rated in self._onwards(level):
                if self._arrives(rated[1][-1], {end}, owner):
                    found.append(rated)
                elif end not in seen:
                    following[end].append(rated)
            if found:
                return list(dict.fromkeys(path for _, path in _best(found)))
            level = {end: _best(own) for end, own in following.items()}
            seen.update(level)
        return []

    def _onwards(self, level: dict[str, list[Rated]]) -> Iterator[tuple[str, Rated]]:
        for here, routes in level.items():
            for step, end, count in self._hops[here]:
                gives = end == here and step[1] is True
                for (given, thinnest), path in routes:
                    yield end, ((given + gives, max(thinnest, -count)), (*path, step))

    def ends(self, subject: str, path: Path) -> set[str]:
        """The main labels at which a path from a label may end."""
        labels = self.mains(subject)
        for wanted in path:
            labels = {end for at in labels for step, end, _ in self._hops[at] if step == wanted}
        return labels

    def _arrives(self, step: Step, labels: Collection[str], owner: Owner) -> bool:
        if owner.is_type:
            return step[0] == owner.name
        return not self.mains(owner.name).isdisjoint(labels)

    def mains(self, label: str) -> set[str]:
        """The main labels of the nodes that carry `label`."""
        nodes = self._graph.nodes
        pairs = zip(nodes.label_sets, nodes.main_labels, strict=True)
        return {main for labels, main in pairs if label in labels or label == main}


def _best(routes: Sequence[Rated]) -> list[Rated]:
    return sorted(routes, key=lambda rated: rated[0])[:_MOST_KEPT]
