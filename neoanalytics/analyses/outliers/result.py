"""The result of `outliers`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from neoanalytics.analyses.outliers.figure import spread_chart
from neoanalytics.analyses.outliers.findings import Lead, Teller
from neoanalytics.analyses.outliers.method.checks import FEWEST_PEERS, Check, Kind
from neoanalytics.analyses.outliers.method.ranking import Peers, bar
from neoanalytics.analyses.outliers.reasons import Phrasing
from neoanalytics.findings import Finding
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.run import Column, Run
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.words import counted, listing, noun_of, plural_of
from neoanalytics.results.base import Result
from neoanalytics.results.ranking import best_first
from neoanalytics.views.blocks import Block, Figure, Table, Text, more

EXPLAINED = 10_000
"""How many of the top nodes come with their reasons."""
_MOST_REASONS = 3
_FOLDED = 500
_ROWS = 100
_CHARTS = 4


@dataclass(frozen=True)
class Evidence:
    """The figures of one reason."""

    kind: Kind
    measure: str
    value: float | str
    usual: float | str
    chance: float
    """That an ordinary node of its type is as extreme in this."""


@dataclass(frozen=True)
class Outlier:
    id: str
    name: str
    label: str | None
    score: float
    significant: bool
    reasons: tuple[str, ...]
    """Each follows the node's name in a sentence, the weightiest first."""
    evidence: tuple[Evidence, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class Outliers(Result):
    """The nodes that fit least among their own type, worst first."""

    command = "outliers"

    nodes: tuple[Outlier, ...]
    standing_out: int
    """How many nodes, listed or not, score at least `threshold`."""
    threshold: float
    """The score that chance alone seldom gives any node."""
    _graph: TypedGraph = field(repr=False)
    _groups: Sequence[Peers] = field(repr=False)
    _members: Ints = field(repr=False)
    _scores: Floats = field(repr=False)
    _leads: Sequence[Lead] = field(repr=False)

    @classmethod
    def of(
        cls,
        graph: TypedGraph,
        groups: Sequence[Peers],
        top: slice,
        parameters: Mapping[str, Any],
        notes: Sequence[str],
    ) -> "Outliers":
        about, table = parameters.get("about"), graph.nodes
        phrasings = [
            Phrasing(
                table,
                peers.label,
                noun_of(about) if about and len(groups) == 1 else noun_of(peers.label),
                len(peers.nodes),
            )
            for peers in groups
        ]
        members = np.concatenate([np.empty(0, np.int64), *(peers.nodes for peers in groups)])
        scores = np.concatenate([np.empty(0), *(peers.scores for peers in groups)])
        group = np.repeat(np.arange(len(groups)), [len(peers.nodes) for peers in groups])
        threshold = bar(sum(bool(peers.checks) for peers in groups))
        order, count = best_first(scores), int((scores >= threshold).sum())
        listed = len(order[top])
        records: list[Outlier] = []
        leads: dict[Check, Lead] = {}
        for rank, at in enumerate(order[: max(listed, min(count, _FOLDED))].tolist()):
            peers, phrasing, node = groups[group[at]], phrasings[group[at]], int(members[at])
            found = peers.reasons(int(peers.nodes.searchsorted(node))) if rank < EXPLAINED else []
            if found and rank < count:
                check, place = found[0]
                if check not in leads:
                    leads[check] = Lead(phrasing, peers, check, check.facts(place), [])
                leads[check].nodes.append(node)
            if rank < listed:
                score = float(scores[at])
                records.append(_record(phrasing, node, score, score >= threshold, found))
        few = [phrasing.peer for phrasing in phrasings if phrasing.size < FEWEST_PEERS]
        if few:
            names = listing([plural_of(name) for name in few])
            notes = [*notes, f"Too few to show what is usual, and so not checked: {names}."]
        if listed > EXPLAINED:
            notes = [*notes, f"Only the top {EXPLAINED:,} nodes come with their reasons."]
        return cls(
            nodes=tuple(records),
            standing_out=count,
            threshold=threshold,
            parameters=parameters,
            notes=tuple(notes),
            _graph=graph,
            _groups=groups,
            _members=members,
            _scores=scores,
            _leads=tuple(leads.values()),
        )

    @property
    def significant(self) -> bool:
        """Whether any node stands out."""
        return self.standing_out > 0

    @property
    def title(self) -> str:
        return f"The {plural_of(self._noun)} that fit least among their own type"

    @property
    def _noun(self) -> str:
        about = self.parameters.get("about")
        return noun_of(about) if about else self._graph.nodes.noun(self._members)

    def found(self) -> list[Finding]:
        about, complete = self.parameters.get("about"), self.standing_out <= _FOLDED
        return Teller(self._graph, self._groups, about, self._noun, complete).findings(self._leads)

    def scores(self) -> pd.DataFrame:
        """Every node's score, not only the top ones', indexed by key.

        >>> import networkx as nx, neoanalytics as na
        >>> na.from_networkx(nx.cycle_graph(40)).outliers(top=3).scores().shape
        (40, 1)
        """
        keys = pd.Index(self._graph.nodes.keys[self._members], name="id")
        return pd.DataFrame({"score": self._scores}, keys)

    def fields(self) -> dict[str, Any]:
        return {
            "nodes": self.nodes,
            "significant": self.significant,
            "standing_out": self.standing_out,
            "threshold": self.threshold,
        }

    def to_frame(self) -> pd.DataFrame:
        rows = [
            (node.id, node.name, node.label, node.score, node.significant, "; ".join(node.reasons))
            for node in self.nodes
        ]
        return pd.DataFrame(
            rows, columns=["id", "name", "label", "score", "significant", "reasons"]
        )

    def blocks(self) -> list[Block]:
        told = [node for node in self.nodes if node.reasons]
        shown = told[:_ROWS]
        names = self._graph.nodes.shown(self._graph.nodes.find_all(node.id for node in shown))
        rows = [
            (
                name,
                f"{node.score:.2f}",
                "yes" if node.significant else "no",
                "; ".join(node.reasons),
            )
            for name, node in zip(names, shown, strict=True)
        ]
        if not rows:
            return []
        columns = (self._noun.capitalize(), "Score", "Stands out", "Why")
        summary = (
            f"{self.standing_out:,} of {counted(len(self._members), self._noun)} "
            f"{'reaches' if self.standing_out == 1 else 'reach'} the score of "
            f"{self.threshold:.1f}, from which a node stands out. At 2, chance would give its type "
            "one such node in 100 graphs, and at 3 one in 1,000. Typical means the median."
        )
        return [Table(columns, rows), *more(len(told) - len(shown)), Text(summary, faint=True)]

    def figures(self) -> list[Block]:
        charts = [
            spread_chart(lead.phrasing, lead.peers, lead.check, lead.nodes)
            for lead in self._leads[:_CHARTS]
        ]
        caption = "Each reason's measure over the nodes of that type, in order. Hover for names."
        panels = Figure("chart", {"type": "panels", "charts": charts}, caption)
        return [panels] if self.significant else []

    def to_run(self) -> Run:
        told = [node for node in self.nodes if node.reasons]
        places = self._graph.nodes.find_all(node.id for node in told)
        columns = [
            Column("", self._members, self._scores),
            Column("reasons", places, [list(node.reasons) for node in told]),
        ]
        return Run("outliers", self._graph.nodes, columns, "outliers")


def _record(
    phrasing: Phrasing, node: int, score: float, significant: bool, found: list[tuple[Check, int]]
) -> Outlier:
    """Of the reasons that count one tie or look at one property, the weightiest speaks for all."""
    once: dict[object, tuple[Check, int]] = {}
    for check, at in found:
        topic = check.name or (check.routes[0].path[0] if check.kind != "dense" else None)
        once.setdefault(topic, (check, at))
    reasons, evidence = [], []
    for check, at in list(once.values())[:_MOST_REASONS]:
        facts, chance = check.facts(at), float(check.chances[at])
        reasons.append(phrasing.reason(check, facts))
        value, usual = (v if isinstance(v, str) else float(v) for v in (facts.value, facts.usual))
        evidence.append(Evidence(check.kind, phrasing.measure(check), value, usual, chance))
    table = phrasing.nodes
    key, name, label = table.keys[node], table.names[node], table.label_of(node)
    return Outlier(key, name, label, score, significant, tuple(reasons), tuple(evidence))
