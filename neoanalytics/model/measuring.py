"""Measures on one graph, for every command that takes one.

>>> import neoanalytics as na
>>> from neoanalytics.graph.lens import Lens
>>> on = Measuring.of(na.demo()._source, Lens())
>>> measure = on.measure("count(Movie)")
>>> way = on.way("Person", measure, via="DIRECTED")
>>> films = on.reach(way).tally(measure.function, on.values(measure))
>>> len(films.values) == len(on.members("Person")), str(way)
(True, 'DIRECTED')

`values` and `seconds` have an entry for each owner, and a `Reach` says which owners count for which
subjects, each once. `store/measures.py` says the same in Cypher.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.lens import Lens
from neoanalytics.graph.measures import EventTime, Measure, Owner, Quantities, Way
from neoanalytics.graph.model import NEARLY_ONE
from neoanalytics.graph.source import Source
from neoanalytics.language.words import listing
from neoanalytics.methods.measures import Reach, reach_of
from neoanalytics.model.joins import joins_of
from neoanalytics.model.measures.events import is_part
from neoanalytics.model.measures.readings import Readings
from neoanalytics.model.measures.routes import Routes
from neoanalytics.model.source import structure_of
from neoanalytics.query.measures import parse_measure

_ENOUGH_EACH = 3
"""With fewer owners a node than this, a ranking is mostly ties."""
_FEWEST_NODES = 5


@dataclass(frozen=True, eq=False)
class Measuring(Readings):
    """A graph as a lens shows it, with what the model knows of its numbers."""

    known: Quantities
    lens: Lens

    @classmethod
    def of(cls, source: Source, lens: Lens, labels: tuple[str, ...] = ()) -> "Measuring":
        graph, column = source.graph_with_columns(lens, labels)
        return cls(graph, source.properties(), column, source.quantities(lens), lens)

    @cached_property
    def routes(self) -> Routes:
        return Routes(self.graph)

    def measure(
        self, text: str | Measure | None, about: str | None = None, option: str = "--by"
    ) -> Measure:
        """The measure that `text` spells, or else the usual one for the label `about`.

        That is the main amount or rating, then any other that a route leads to, then a count.
        """
        if isinstance(text, Measure):
            return text
        if text is not None:
            measure = parse_measure(text, self.known, option)
            if not self.size(measure.owner):
                raise InputError(
                    f"The filters leave no {measure.owner} for {measure}. Filter less."
                )
            return measure
        leading = [own for own in self.known.measures() if own.factors and own.factors[0].standing]
        for measure in [self.known.main, *leading] if self.known.main else []:
            if self.size(measure.owner) and (
                not about or self.routes.shortest(about, measure.owner)
            ):
                return measure
        held = [own for own in self.known.measures() if self.size(own.owner)]
        if held and not self.graph.types:
            return held[0]
        return Measure("count", self._counted(about))

    def way(
        self, subject: str, measure: Measure, via: str | None = None, *, grouped: bool = False
    ) -> Way:
        """The route to the measure's owner. A node counts itself only if nodes are `grouped`."""
        return self.routes.way(subject, measure.owner, via, itself=grouped or bool(measure.factors))

    def question(
        self,
        by: str | Measure | None,
        about: str | None,
        via: str | None,
        grouped: Sequence[str] = (),
    ) -> tuple[Measure, Way]:
        """The measure and the route that these options ask for, with the best for what is None.

        If nodes are to be grouped, `grouped` has the labels that can be, commonest first.
        """
        if about is not None:
            self.graph.nodes.with_label(about)
        allowed = [about] if about else list(grouped)
        measure = self.measure(by, allowed[0] if len(allowed) == 1 else None)
        if grouped and by is via is None and not measure.factors:
            measure = Measure("count", Owner(allowed[0]))
        errors = []
        for label in self._candidates(measure, allowed) if by or measure.factors or not via else ():
            try:
                way = self.way(label, measure, via, grouped=bool(grouped))
            except InputError as error:
                errors.append(error)
                continue
            if by or not via or way.path == self.routes.parsed(via):
                return measure, way
        if via and not by:
            return self._count_along(via, allowed)
        lost = InputError(f"No route leads from any label to {measure.owner}. Change --by.")
        raise errors[0] if errors else lost

    def reach(self, way: Way, subjects: Ints | None = None) -> Reach:
        """What the nodes `subjects` reach, or all `members` of the route's label."""
        return reach_of(
            self.graph, way, self.members(way.subject) if subjects is None else subjects
        )

    def subjects(self, measure: Measure) -> list[str]:
        """The labels worth ranking by a measure, best first.

        First come those of several nodes, each with several owners that are mostly its alone. Of
        those, labels with names come first, in the model's order of subjects.
        """
        model, counts = self.graph.nodes.model, self.graph.nodes.label_counts()
        order = list(structure_of(model, joins_of(self.graph), {}, self.lens).subjects)
        owners, merits = self.size(measure.owner), {}
        for label in (name for name in model.with_role("type") if self.size(Owner(name))):
            if paths := self.routes.shortest(label, measure.owner, itself=bool(measure.factors)):
                size, events = (
                    counts.get(label, len(self.graph.nodes)),
                    Owner(label) in self.known.times or is_part(label, model, joins_of(self.graph)),
                )
                itself = not paths[0] and not events
                merits[label] = (
                    not itself,
                    measure.function == "count" and len(paths[0]) > 1,
                    self.fans_in(Way(label, paths[0], measure.owner)),
                    size < _FEWEST_NODES or events,
                    bool(measure.factors) and owners < _ENOUGH_EACH * size,
                    not model.labels[label].is_named,
                    order.index(label) if label in order else len(order),
                    len(paths[0]),
                )
        return sorted(merits, key=merits.__getitem__)

    def fans_in(self, way: Way) -> bool:
        """Whether many subjects reach one owner, as playlists do a track's sales."""
        label = way.subject
        for kind, forwards in way.path[:-1] if way.owner.is_type else way.path:
            for join in joins_of(self.graph):
                if join.type == kind and label == (join.start if forwards else join.end):
                    if join.pairs > NEARLY_ONE * (join.ends if forwards else join.starts):
                        return True
                    label = join.end if forwards else join.start
                    break
        return False

    def time(self, owner: Owner) -> EventTime:
        """Where an owner's event time is. Raises `InputError`, with the owners that have one."""
        if time := self.known.time_of(owner):
            return time
        dated = [f"{name} ({own})" for name, own in self.known.times.items() if not own.path]
        others = f"These have one: {listing(dated, 8)}." if dated else "Nothing in the graph has."
        raise InputError(f"{owner} has no event time. {others} --time OWNER.property names one.")

    def size(self, owner: Owner) -> int:
        """How many of an owner's nodes or relationships the graph has."""
        if not owner.is_type:
            nodes = self.graph.nodes
            sets = zip(nodes.label_sets, nodes.main_labels, nodes.set_sizes.tolist(), strict=True)
            return sum(size for labels, main, size in sets if owner.name in (*labels, main))
        span = self.graph.span(owner.name) if owner.name in self.graph.types else slice(0, 0)
        return int(span.stop - span.start)

    def _candidates(self, measure: Measure, allowed: list[str]) -> list[str]:
        """The subjects to try, of the `allowed` ones if there are any."""
        if len(allowed) == 1:
            return allowed
        if not measure.owner.is_type and measure.owner.name in allowed:
            return [measure.owner.name]
        return [own for own in self.subjects(measure) if own in allowed or not allowed] or allowed

    def _count_along(self, via: str, labels: list[str]) -> tuple[Measure, Way]:
        """A count of what `via` leads to: one step's relationships, or the nodes at its end."""
        path = self.routes.parsed(via)
        for label in labels or self.graph.nodes.model.with_role("type"):
            if ends := self.routes.ends(label, path):
                owner = Owner(min(ends)) if len(ends) == 1 < len(path) else Owner(path[-1][0], True)
                return Measure("count", owner), Way(label, path, owner)
        start = labels[0] if labels else "any label"
        steps = self.routes.steps_from(labels[0]) if labels else []
        remedy = f"Its first step may be {listing(steps, 8)}." if steps else "~ goes backwards."
        raise InputError(f"--via {via} leads nowhere from {start}. {remedy}")

    def _counted(self, about: str | None) -> Owner:
        """The largest type of which the label's nodes, or any nodes, have several each."""
        joins, model = joins_of(self.graph), self.graph.nodes.model
        if not joins:
            raise InputError("The graph has no relationship, amount or rating to measure.")
        subjects = [] if about else list(structure_of(model, joins, {}, self.lens).subjects)
        label = about or next(iter(subjects), joins[0].end)
        mains = self.routes.mains(label)
        sides = [(j, j.starts) for j in joins if j.start in mains]
        sides += [(j, j.ends) for j in joins if j.end in mains]
        if not sides:
            raise InputError(f"No {label} has a relationship to count. Change --about.")
        join, _ = max(sides, key=lambda side: (side[0].count > NEARLY_ONE * side[1], side[0].count))
        return Owner(join.type, True)
