"""The result of `influence`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from neoanalytics import limits
from neoanalytics.analyses.influence.arcs import Arcs
from neoanalytics.analyses.influence.findings import Teller
from neoanalytics.analyses.influence.parts import Baseline, Seed
from neoanalytics.findings import Finding
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.run import Column, Run
from neoanalytics.language.words import counted
from neoanalytics.results.base import Result
from neoanalytics.results.node_words import introduced, some
from neoanalytics.views.blocks import Block, Figure, Table, Text

_DRAWN = 150
_WHOLE = 2
"""Gains that are all this large are shown as whole numbers of nodes."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Influence(Result):
    """Seeds, and how far simulated cascades from them spread on the original graph."""

    command = "influence"

    seeds: tuple[str, ...]
    """In the order chosen."""
    spread: float
    """The mean number of nodes reached, seeds included."""
    standard_error: float
    gains: tuple[float, ...]
    """What each seed adds to the spread of those before it."""
    nodes: tuple[Seed, ...]
    """The seeds again, with their names and ties."""
    baselines: Mapping[str, Baseline]
    """What as many nodes reach that have the `top_degree`, and that are `random`."""
    _arcs: Arcs = field(repr=False)
    _reach: Floats = field(repr=False)

    @property
    def title(self) -> str:
        return f"The {counted(len(self.seeds), 'seed')} from which content spreads furthest"

    def fields(self) -> dict[str, Any]:
        names = ("seeds", "spread", "standard_error", "gains", "nodes", "baselines")
        return {name: getattr(self, name) for name in names}

    def to_frame(self) -> pd.DataFrame:
        """One row for each seed, with the spread of the seeds up to it."""
        names, labels = zip(*((seed.name, seed.label) for seed in self.nodes), strict=True)
        return pd.DataFrame(
            {"id": self.seeds, "name": names, "gain": self.gains, "spread": np.cumsum(self.gains)}
            | {"label": labels}
        )

    def found(self) -> list[Finding]:
        teller = Teller(self._arcs, self.nodes, Baseline(self.spread, self.standard_error))
        assumed = not self.parameters.keys() & {"topics", "probability"}
        return teller.findings(self.baselines, assumed, self.parameters)

    def blocks(self) -> list[Block]:
        nodes, spreads = self._nodes, np.cumsum(self.gains).tolist()
        shown = round if min(self.gains) >= _WHOLE else float
        rows = [
            [
                *(place + 1, introduced(nodes, node), shown(seed.gain)),
                *(shown(spreads[place]), seed.successors),
                some(nodes, nodes.find_all(seed.tied_with), seed.ties, 1),
            ]
            for place, (node, seed) in enumerate(zip(self._seeds, self.nodes, strict=True))
        ]
        columns = ["#", "Seed", "Adds", "Spread", "Links"]
        columns += ["Ties with"] * any(seed.ties for seed in self.nodes)
        verdict = (
            f"The spread of {self.spread:,.2f} ± {self.standard_error:.2f}, seeds included, is the "
            f"mean and standard error of {self.parameters['simulations']:,} cascades on the graph."
        )
        return [Table(columns, [row[: len(columns)] for row in rows]), Text(verdict, faint=True)]

    def figures(self) -> list[Block]:
        merit = self._reach.copy()
        merit[self._seeds] = 2
        most = min(_DRAWN + len(self.seeds), limits.DRAWN_NODES.value, np.count_nonzero(merit))
        drawn = np.argsort(-merit, kind="stable")[:most]
        nodes = [
            {
                "label": name,
                "group": "seed" if place < len(self.seeds) else "reached",
                "ring": place < len(self.seeds),
                "radius": 3 + 8 * reach**0.5,
                "details": [f"reached in {reach:.0%} of the cascades"],
            }
            for place, (name, reach) in enumerate(
                zip(
                    self._nodes.shown(drawn, labelled=False),
                    self._reach[drawn].tolist(),
                    strict=True,
                )
            )
        ]
        data = {"nodes": nodes, "edges": self._main_arcs(drawn), "nodeGroups": ["reached", "seed"]}
        caption = (
            "The seeds and the nodes that they reach most often, sized by how often. "
            "Each has an arrow from the drawn node most likely to activate it."
        )
        return [Figure("network", data | {"height": 620}, caption)]

    def to_run(self) -> Run:
        reached = np.flatnonzero(self._reach)
        columns = [
            Column("", self._seeds, np.arange(len(self.seeds)) + 1),
            Column("gain", self._seeds, np.array(self.gains)),
            Column("reach", reached, self._reach[reached]),
        ]
        return Run("influence", self._nodes, columns, "influence")

    @property
    def _nodes(self) -> Nodes:
        return self._arcs.graph.nodes

    @property
    def _seeds(self) -> Ints:
        return self._nodes.find_all(self.seeds)

    def _main_arcs(self, drawn: Ints) -> list[dict[str, Any]]:
        """For each drawn node but the seeds, its likeliest activation by a likelier node."""
        chances = self._arcs.graph.arcs[drawn][:, drawn].toarray()
        flow = np.triu(chances * self._reach[drawn, None], k=1)
        return [
            {
                "source": source,
                "target": target,
                "directed": True,
                "details": [f"probability {chances[source, target]:.2g}"],
            }
            for target, source in enumerate(flow.argmax(axis=0).tolist())
            if target >= len(self.seeds) and flow[source, target] > 0
        ]
