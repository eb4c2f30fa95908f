"""`describe`."""

import csv
import io
import shlex
from collections.abc import Iterable
from dataclasses import dataclass, field, fields, replace

import numpy as np

from neoanalytics import cypher
from neoanalytics.analyses.describe.method import parser
from neoanalytics.analyses.describe.method.outcome import Settings
from neoanalytics.analyses.describe.method.search import Search, search
from neoanalytics.analyses.describe.options import DescribeOptions, Starts
from neoanalytics.analyses.describe.result import DescribedCommunities
from neoanalytics.analyses.shared.advice import led_by_subject
from neoanalytics.analyses.shared.base import first, projection_of, require
from neoanalytics.analyses.shared.groups import Groups, Listing, as_parameter
from neoanalytics.errors import InputError, NodeLookupError
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.exact import with_rests
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.projection import Projection
from neoanalytics.graph.source import Source
from neoanalytics.language.words import counted, listing

_MOSTLY = 0.9


@led_by_subject
def describe(source: Source, asked: DescribeOptions) -> DescribedCommunities:
    parser.check_size(asked.query or "")
    settings = Settings(**{own.name: getattr(asked, own.name) for own in fields(Settings)})
    count, scope = first(asked.top).stop, projection_of(asked, counts_links=True)
    listed = None if asked.communities is None else Listing.read(asked.communities)
    graph = with_rests(_describable(source, scope), source.properties())
    given = _Starts(graph.nodes)
    given.add_named(asked.start)
    if listed:
        pairs = zip(listed.ids(), listed.keys(listed.nodes, graph.nodes), strict=True)
        given.add(Groups.of_pairs(pairs, listed.notes))
    if asked.by is not None:
        given.add(Groups.by_property(source, graph.nodes, asked.by))
    if asked.from_run is not None:
        given.add(_written(source, graph.nodes, asked.from_run))
    require(asked.rounds > 0 or not given.sets, "--rounds 0 scores a --query alone. Give no start.")
    expression = None if asked.query is None else parser.parse(asked.query, graph.attributes)
    found = search(graph, given.sets, expression, settings, count, asked.scheduler)
    named = {"start": tuple(given.named), "communities": as_parameter(asked.communities)}
    parameters = asked.parameters(**named) | scope.parameters()
    notes = (*graph.notes, *given.notes, *_notes(graph, found, given), *_advice(source, graph))
    return DescribedCommunities.of(graph, found.communities, parameters, notes)


def _describable(source: Source, scope: Projection) -> AttributedGraph:
    """The projection. If it has no attributes, those of a subject, or else counts of paths."""
    graph = source.attributed_graph(scope)
    if len(graph.attributes):
        return graph
    if not (scope.attribute or scope.attribute_via or scope.signatures):
        subjects = {} if scope.chooses_graph else source.structure(scope.lens).subjects
        described = next((label for label in subjects if subjects[label].described_by), None)
        other = replace(scope, about=described, label=(described,)) if described else None
        graph = source.attributed_graph(other or replace(scope, signatures=True))
        option = f"--about {shlex.quote(described)}" if described else "--signatures"
        note = f"The nodes have no properties to be described by, so this is {option}."
        graph = replace(graph, notes=(note, *graph.notes))
    require(
        graph.attributes.numeric_count > 0 or bool((graph.attributes.frequency < 1).any()),
        "The projection has no attributes to describe groups by. Take some from neighbours "
        "with --attribute-via. `neoanalytics schema` lists them.",
    )
    return graph


def _advice(source: Source, graph: AttributedGraph) -> list[str]:
    """How to project a graph such as people and films, which has next to no triangles."""
    kinds, links = graph.nodes.types()[1], graph.adjacency
    across = np.repeat(kinds, np.diff(links.indptr)) != kinds[links.indices]
    if graph.projection.via or across.mean() <= _MOSTLY:
        return []
    typed = source.typed_graph(graph.projection.lens)
    counts = np.bincount(typed.type_of(np.arange(len(typed.start))))
    step = (graph.projection.relationship or [typed.types[counts.argmax()]])[0]
    forwards, backwards = shlex.quote(f"{step},~{step}"), shlex.quote(f"~{step},{step}")
    return [
        f"{across.mean():.0%} of the edges join nodes of different types, so dense groups are "
        f"tiny and their descriptions may be chance. Link nodes of one type with --via "
        f"{forwards} or --via {backwards}."
    ]


def _written(source: Source, nodes: Nodes, run: str) -> Groups:
    """The communities of an earlier run, among the nodes that still exist."""
    name = cypher.property_name(run)
    try:
        groups = Groups.by_property(source, nodes, name)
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


def _notes(graph: AttributedGraph, found: Search, given: _Starts) -> list[str]:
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
    placed = {node for community in found.communities for node in community.members.tolist()}
    left = graph.nodes.shown(np.array([n for n in given.singles if n not in placed], np.int64))
    if left and found.communities:
        notes.append(f"The search from {listing(left)} ended in communities without that start.")
    return notes
