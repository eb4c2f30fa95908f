"""The result of `roles`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from neoanalytics.analyses.roles.findings import Teller, Told, better_subject
from neoanalytics.analyses.roles.method.clustering import Clustering
from neoanalytics.analyses.roles.words import RoleWords
from neoanalytics.findings import Finding
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.run import Column, Run
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.words import counted, one, percent
from neoanalytics.methods.signatures import Steps
from neoanalytics.methods.traits import Found
from neoanalytics.results.base import MOST_HEADLINES, Result
from neoanalytics.results.claims import Claim
from neoanalytics.results.traits import Trait as Mark
from neoanalytics.results.traits import group_name
from neoanalytics.views.blocks import Block, Figure, Table, Text
from neoanalytics.views.text import command_line

_TRAITS = 4
_TYPICAL = 5
_PICTURED_ROLES = 12
_PICTURED_TIES = 10
_SCALINGS = {
    "shape": "log(1 + count) × rarity, with the sequences of k steps scaled to length 1/k",
    "size": "log(1 + count)",
}


@dataclass(frozen=True)
class Trait:
    """A sequence among a role's members, and among the other nodes."""

    sequence: tuple[str, ...]
    share: float
    """Of the members, those that have it."""
    share_elsewhere: float
    mean: float
    """Paths a member."""
    mean_elsewhere: float


@dataclass(frozen=True)
class Role:
    id: int
    size: int
    members: tuple[str, ...]
    typical: tuple[str, ...]
    """The members nearest to its centre."""
    sequences: tuple[tuple[str, ...], ...]
    """What sets it apart, the strongest first."""
    traits: tuple[Trait, ...]
    """The figures behind `sequences`."""
    lacks: tuple[Trait, ...]
    """What it has much less of than the other nodes."""
    explanation: tuple[Mark, ...] = ()
    """Path counts that are common among its members and rare among the other nodes."""
    name: str = ""
    """From `explanation`, or else its most typical member."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Roles(Result):
    """The roles of one kind of node, the largest first."""

    command = "roles"

    label: str
    roles: tuple[Role, ...]
    silhouette: float | None
    """From −1 to 1: how much nearer nodes are to their own role than to the next."""
    significant: bool = False
    """Whether roles found from half of the nodes' ties foretell the other half beyond chance."""
    _words: RoleWords = field(repr=False)
    _teller: Teller = field(repr=False)
    _better: str | None = field(repr=False)
    """The label to advise instead."""
    _graph: TypedGraph = field(repr=False)
    _members: Ints = field(repr=False)
    _clustering: "Clustering" = field(repr=False)
    _shares: Mapping[tuple[str, ...], Floats] = field(repr=False)

    @classmethod
    def of(
        cls,
        graph: TypedGraph,
        words: RoleWords,
        clustering: "Clustering",
        explanations: Sequence[Sequence[Found]],
        significant: bool,
        parameters: Mapping[str, Any],
        trusted: Steps,
        better: str | None,
    ) -> "Roles":
        members, profiles = words.members, words.profiles
        count = len(clustering.contrast)
        insides = [np.flatnonzero(clustering.role == number) for number in range(count)]
        holders = np.array([(profiles.counts[rows] > 0).sum(axis=0) for rows in insides])
        paths = np.array([profiles.counts[rows].sum(axis=0, dtype=float) for rows in insides])

        def trait(number: int, column: int) -> Trait:
            size = len(insides[number])
            rest = max(len(members) - size, 1)
            figures = [
                float(value)
                for sums in (holders[:, column], paths[:, column])
                for value in (sums[number] / size, (sums.sum() - sums[number]) / rest)
            ]
            return Trait(profiles.sequences[column], *figures)

        roles, told = [], []
        for number, rows in enumerate(insides):
            contrast = clustering.contrast[number]
            order = np.argsort(-contrast.round(12), kind="stable")
            notable = order[np.abs(contrast[order]) > 0.15 * np.abs(contrast).max()]
            has = tuple(trait(number, c) for c in notable[contrast[notable] > 0][:_TRAITS])
            lacks = tuple(trait(number, c) for c in notable[contrast[notable] < 0][::-1][:2])
            typical = rows[np.argsort(clustering.distance[rows].round(6), kind="stable")[:_TYPICAL]]
            keys = graph.nodes.keys_at(members[rows]), graph.nodes.keys_at(members[typical])
            sequences = tuple(found.sequence for found in has)
            marks = tuple(map(words.trait, explanations[number]))
            name = group_name(marks, f"like {graph.nodes.shown_of(keys[1][0])}")
            roles.append(Role(number, len(rows), *keys, sequences, has, lacks, marks, name))
            told.append(Told(number, members[rows], members[typical], explanations[number]))
        shares = holders / np.array([role.size for role in roles])[:, None]
        return cls(
            label=words.label,
            significant=significant,
            roles=tuple(roles),
            silhouette=clustering.silhouette,
            parameters=parameters,
            notes=(*graph.notes, *_notes(clustering, count, parameters)),
            _words=words,
            _teller=Teller(words, trusted, told),
            _better=better,
            _graph=graph,
            _members=members,
            _clustering=clustering,
            _shares=dict(zip(profiles.sequences, shares.T, strict=True)),
        )

    @property
    def title(self) -> str:
        nodes = counted(len(self._members), self._words.noun)
        return f"{counted(len(self.roles), 'role')} among {nodes}"

    def fields(self) -> dict[str, Any]:
        verdict = {"silhouette": self.silhouette, "significant": self.significant}
        return {"label": self.label, **verdict, "roles": self.roles}

    def found(self) -> list[Finding]:
        hints = [] if self._better is None else [better_subject(self._better)]
        if self.significant:
            return [*self._teller.of_real_roles(MOST_HEADLINES - len(hints)), *hints]
        if self.parameters["scaling"] == "shape" and self._words.activity_differs():
            line = command_line(self.command, {**self.parameters, "scaling": "size"})
            advice = "To tell the busy from the quiet, add --scaling size."
            hints.append(Claim("advice").said(advice, command=line))
        verdict = self._teller.without_roles(self.parameters["count"])
        return [verdict, *self._teller.usual(MOST_HEADLINES - 1 - len(hints)), *hints]

    def to_frame(self) -> pd.DataFrame:
        nodes, clustering = self._graph.nodes, self._clustering
        columns = {"id": nodes.keys[self._members], "name": nodes.names[self._members]}
        frame = pd.DataFrame(columns | {"role": clustering.role, "distance": clustering.distance})
        return frame.sort_values(["role", "distance"], kind="stable", ignore_index=True)

    def blocks(self) -> list[Block]:
        rows = [
            (
                role.id,
                role.size,
                self._marks(role),
                "\n".join(map(self._graph.nodes.shown_of, role.typical[:3])),
            )
            for role in self.roles
        ]
        doubt = [Text("These groups may be chance.")] * (len(rows) > 1 and not self.significant)
        return [*doubt, Table(("Role", "Members", "What marks it", "Typical"), rows)]

    def figures(self) -> list[Block]:
        roles = self.roles[:_PICTURED_ROLES]
        sequences = list(dict.fromkeys(s for role in roles for s in role.sequences[:3]))
        heatmap = {
            "type": "heatmap",
            "rows": list(map(self._words.pattern, sequences)),
            "columns": [f"Role {role.id}" for role in roles],
            "values": [self._shares[sequence][: len(roles)] for sequence in sequences],
        }
        shares = Figure("chart", heatmap, "The share of each role's members that have such a path.")
        portraits = {"type": "panels", "narrow": True, "charts": self._portraits(roles)}
        caption = "Each role's most typical member, with some of its ties."
        return [Figure("chart", portraits, caption), *[shares] * bool(sequences)]

    def to_run(self) -> Run:
        columns = [
            Column("", self._members, self._clustering.role),
            Column("distance", self._members, self._clustering.distance),
        ]
        return Run("role", self._graph.nodes, columns, "roles")

    def _marks(self, role: Role) -> str:
        lines = [
            f"{self._words.clause(own, f'such {one(self._words.noun)}')} "
            f"({percent(own.share)}, elsewhere {percent(own.elsewhere)})"
            for own in self._teller.roles[role.id].marks
        ]
        return "\n".join(lines) or "nothing in particular"

    def _portraits(self, roles: tuple[Role, ...]) -> list[dict[str, Any]]:
        graph = self._graph
        type_names, type_of = graph.nodes.types()
        portraits = []
        for role in roles:
            centre = graph.nodes.find(role.typical[0])
            ties = np.flatnonzero((graph.start == centre) | (graph.end == centre))
            turn = np.arange(len(ties)) - np.searchsorted(graph.type_of(ties), graph.type_of(ties))
            ties = ties[np.argsort(turn, kind="stable")[:_PICTURED_TIES]]  # the types take turns
            drawn = np.union1d(graph.start[ties], np.append(graph.end[ties], centre))
            ends = (np.searchsorted(drawn, end[ties]).tolist() for end in (graph.start, graph.end))
            nodes = [
                {
                    "label": graph.nodes.shown([n])[0],
                    "group": type_names[type_of[n]],
                    "ring": n == centre,
                }
                for n in drawn.tolist()
            ]
            edges = [
                {"source": start, "target": end, "group": graph.types[kind], "directed": True}
                for start, end, kind in zip(*ends, graph.type_of(ties), strict=True)
            ]
            title = f"Role {role.id}: {counted(role.size, 'member')}"
            portraits.append(
                {"type": "network", "title": title, "height": 230, "nodes": nodes, "edges": edges}
            )
        return portraits


def _notes(clustering: "Clustering", count: int, parameters: Mapping[str, Any]) -> list[str]:
    notes = [f"Profiles are scaled as {_SCALINGS[parameters['scaling']]}."]
    if parameters["count"] is None and clustering.silhouette is not None:
        notes.append(
            f"The count was chosen by silhouette ({clustering.silhouette:.2f}). --count sets it."
        )
    elif count < (parameters["count"] or 2):
        notes.append(f"The profiles differ only enough for {counted(count, 'role')}.")
    if clustering.fitted < len(clustering.role):
        notes.append(
            f"A sample of {clustering.fitted:,} nodes was clustered, "
            "and each other node joined the nearest centre."
        )
    return notes
