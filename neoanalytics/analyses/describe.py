"""`describe`."""

import csv
import io
import shlex
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, replace
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from neoanalytics import cypher
from neoanalytics.analyses.base import Analyses, first, require
from neoanalytics.analyses.groups import Given, Groups, Listing, as_parameter
from neoanalytics.errors import InputError, NodeLookupError
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.projection import Projection, ProjectionOptions
from neoanalytics.methods.describe import parser
from neoanalytics.methods.describe.outcome import Settings
from neoanalytics.results.describe import DescribedCommunities
from neoanalytics.words import counted, listing

if TYPE_CHECKING:
    from neoanalytics.methods.describe.search import Search

Starts = str | Iterable[str | Iterable[str]] | None

_MOSTLY = 0.9
_RANGES = {"beam": (1, 100), "itemset_size": (1, 10), "recursions": (1, 10), "rounds": (0, 100)}


class DescribeAnalyses(Analyses):
    def describe(
        self,
        *,
        start: Starts = None,
        communities: "Given | None" = None,
        by: str | None = None,
        from_run: str | None = None,
        query: str | None = None,
        top: int = 10,
        max_attributes: int = 5,
        as_published: bool = False,
        min_size: int = 3,
        overlap: float = 0.25,
        distance: int = 2,
        candidates: int = 500,
        rounds: int = 5,
        beam: int = 6,
        itemset_size: int = 4,
        recursions: int = 4,
        seed: int = 0,
        scheduler: str | None = None,
        **projection: Unpack[ProjectionOptions],
    ) -> DescribedCommunities:
        """The `top` cohesive groups that a short query on attributes selects exactly.

        The search begins at each `start` (a node, or a list of nodes), at `communities` or `by`
        as for `score`, at the communities that the run `from_run` wrote, and at the nodes that
        fit `query`. With none of these it begins at nodes `distance` apart, and describes the
        best `candidates` dense groups that they lead to. No two communities have a Jaccard index
        above `overlap`. With `rounds=0`, `query` is scored as it stands.

        A description has at most `max_attributes` attributes (0 is any number) and round
        thresholds. `as_published` has neither, and fits each group as closely as it can.
        """
        from neoanalytics.methods.describe.search import search

        settings = Settings(
            min_size, overlap, distance, candidates, rounds, beam, itemset_size, recursions, seed
        )
        settings = replace(settings, max_attributes=max_attributes, as_published=as_published)
        _check(settings, query)
        count, scope = first(top).stop, Projection.of(**projection)
        listed = None if communities is None else Listing.read(communities)
        graph = self._describable(scope)
        given = _Starts(graph.nodes)
        given.add_named(start)
        if listed:
            pairs = zip(listed.ids(), listed.keys(listed.nodes, graph.nodes), strict=True)
            given.add(Groups.of_pairs(pairs, listed.notes))
        if by is not None:
            given.add(Groups.by_property(self._source, graph.nodes, by))
        if from_run is not None:
            given.add(self._written(graph.nodes, from_run))
        require(rounds > 0 or not given.sets, "--rounds 0 scores a --query alone. Give no start.")
        expression = None if query is None else parser.parse(query, graph.attributes)
        found = search(graph, given.sets, expression, settings, count, scheduler)
        options = {"communities": as_parameter(communities), "by": by, "from_run": from_run}
        options |= {"query": query}
        parameters: dict[str, Any] = {"start": tuple(given.named)} if given.named else {}
        parameters |= {name: value for name, value in options.items() if value is not None}
        parameters |= {"top": top, **_changed(settings), "seed": seed, **scope.parameters()}
        notes = (*graph.notes, *given.notes, *_notes(graph, found, given), *self._advice(graph))
        return DescribedCommunities.of(graph, found.communities, parameters, notes)

    def _describable(self, scope: Projection) -> AttributedGraph:
        """The projection. If it has no attributes, those of a subject, or else counts of paths."""
        graph = self._source.attributed_graph(scope)
        if len(graph.attributes):
            return graph
        if not (scope.attribute or scope.attribute_via or scope.signatures):
            subjects = {} if scope.chooses_graph else self._source.structure(scope.lens).subjects
            described = next((label for label in subjects if subjects[label].described_by), None)
            other = replace(scope, about=described, label=(described,)) if described else None
            graph = self._source.attributed_graph(other or replace(scope, signatures=True))
            option = f"--about {shlex.quote(described)}" if described else "--signatures"
            note = f"The nodes have no properties to be described by, so this is {option}."
            graph = replace(graph, notes=(note, *graph.notes))
        require(
            graph.attributes.numeric_count > 0 or bool((graph.attributes.frequency < 1).any()),
            "The projection has no attributes to describe groups by. Take some from neighbours "
            "with --attribute-via. `neoanalytics schema` lists them.",
        )
        return graph

    def _advice(self, graph: AttributedGraph) -> list[str]:
        """How to project a graph such as people and films, which has next to no triangles."""
        kinds, links = graph.nodes.types()[1], graph.adjacency
        across = np.repeat(kinds, np.diff(links.indptr)) != kinds[links.indices]
        if graph.projection.via or across.mean() <= _MOSTLY:
            return []
        typed = self._source.typed_graph(graph.projection.lens)
        counts = np.bincount(typed.type_of(np.arange(len(typed.start))))
        step = (graph.projection.relationship or [typed.types[counts.argmax()]])[0]
        forwards, backwards = shlex.quote(f"{step},~{step}"), shlex.quote(f"~{step},{step}")
        return [
            f"{across.mean():.0%} of the edges join nodes of different types, so dense groups are "
            f"tiny and their descriptions may be chance. Link nodes of one type with --via "
            f"{forwards} or --via {backwards}."
        ]

    def _written(self, nodes: Nodes, run: str) -> Groups:
        """The communities of an earlier run, among the nodes that still exist."""
        name = cypher.property_name(run)
        try:
            groups = Groups.by_property(self._source, nodes, name)
        except InputError:
            raise InputError(
                f"No node of the projection is in a community of a run named {run!r} (the "
                f"property {name!r}). `neoanalytics runs list` shows the runs; --write makes one."
            ) from None
        return Groups(groups.ids, groups.keys)


@dataclass
class _Starts:
    """The sets of nodes that the user gave."""

    nodes: Nodes
    sets: list[Ints] = field(default_factory=list)
    named: list[str] = field(default_factory=list)
    """Those of `--start`, as it would take them."""
    singles: list[int] = field(default_factory=list)
    """The nodes that were a `--start` by themselves."""
    notes: list[str] = field(default_factory=list)

    def add(self, groups: Groups) -> None:
        self.sets += [self.nodes.find_all(keys) for keys in groups.keys]
        self.notes += groups.notes

    def add_named(self, start: Starts) -> None:
        for item in () if start is None else start if _is_list(start) else [start]:
            names = [str(name) for name in item] if _is_list(item) else self._split(str(item))
            require(bool(names), "A --start is empty. Give it a node, or several with commas.")
            self.sets.append(np.unique(self.nodes.find_all(names)))
            self.singles += self.sets[-1].tolist() * (len(self.sets[-1]) == 1)
            self.named.append(names[0] if len(names) == 1 else _comma_separated(names))

    def _split(self, text: str) -> list[str]:
        """The names between commas, unless all of `text` names a node."""
        try:
            self.nodes.find(text)
        except NodeLookupError:
            if "," not in text or text in self.nodes.names:
                raise
            rows = csv.reader(io.StringIO(text, newline=""), skipinitialspace=True)
            return [name for row in rows for name in row if name]
        return [text]


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str)


def _comma_separated(names: list[str]) -> str:
    line = io.StringIO()
    csv.writer(line).writerow(names)
    return line.getvalue().removesuffix("\r\n")


def _check(settings: Settings, query: str | None) -> None:
    for name, (low, high) in _RANGES.items():
        value, flag = getattr(settings, name), "--" + name.replace("_", "-")
        require(low <= value <= high, f"{flag} is {value}. Give a number from {low} to {high}.")
    overlap, distance, candidates = settings.overlap, settings.distance, settings.candidates
    require(0 <= overlap <= 1, f"--overlap is {overlap}. Give a share from 0 to 1, such as 0.25.")
    require(distance >= 1, f"--distance is {distance}. Give 1 for every node, or more for fewer.")
    require(candidates >= 0, f"--candidates is {candidates}. Give a number, or 0 for all.")
    most = settings.max_attributes
    require(most >= 0, f"--max-attributes is {most}. Give a number, or 0 for any.")
    require(
        not settings.as_published or most in (0, Settings.max_attributes),
        "--as-published puts no limit on attributes. Leave out either it or --max-attributes.",
    )
    require(settings.min_size >= 2, f"--min-size is {settings.min_size}. Give 2 or more.")
    require(settings.seed >= 0, f"--seed is {settings.seed}. Give a number from 0 up.")
    require(settings.rounds > 0 or query is not None, "--rounds 0 scores a --query. Give one.")
    parser.check_size(query or "")


def _changed(settings: Settings) -> dict[str, Any]:
    defaults = asdict(Settings())
    return {name: value for name, value in asdict(settings).items() if value != defaults[name]}


def _notes(graph: AttributedGraph, found: "Search", given: _Starts) -> list[str]:
    led = f"{counted(found.starts, 'start')} led to {counted(found.groups, 'dense group')}"
    notes = [f"{led}."]
    if found.described < found.groups:
        notes = [f"{led}. The best {found.described:,} were described; --candidates sets that."]
    if found.asked is not None:
        size = counted(len(found.asked.members), "node")
        notes = [f"The query selects {size}, with a community score of {found.asked.score:,}."]
    if found.exact and found.communities:
        notes.append("Round thresholds described no group, so these are exact ones.")
    if found.unlisted:
        more = counted(found.unlisted, "community", "communities")
        notes.append(f"Beyond chance, but ranked below these: {more}. --top 0 lists all.")
    if graph.projection.weight:
        notes.append("The community score counts edges, so it ignores --weight.")
    placed = {node for community in found.communities for node in community.members.tolist()}
    left = graph.nodes.shown(np.array([n for n in given.singles if n not in placed], np.int64))
    if left and found.communities:
        notes.append(f"The search from {listing(left)} ended in communities without that start.")
    return notes
