"""The result of `influence`."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from neoanalytics import limits
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.run import Column, Run
from neoanalytics.results.base import Result
from neoanalytics.views.blocks import Block, Figure, Table, Text
from neoanalytics.words import counted, listing

_DRAWN = 150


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
    _nodes: Nodes = field(repr=False)
    _chances: sparse.csr_array = field(repr=False)
    _reach: Floats = field(repr=False)

    @property
    def title(self) -> str:
        return f"The {counted(len(self.seeds), 'seed')} from which content spreads furthest"

    def fields(self) -> dict[str, Any]:
        return {
            name: getattr(self, name) for name in ("seeds", "spread", "standard_error", "gains")
        }

    def to_frame(self) -> pd.DataFrame:
        """One row for each seed, with the spread of the seeds up to it."""
        names = self._nodes.names[self._seeds]
        return pd.DataFrame(
            {"id": self.seeds, "name": names, "gain": self.gains, "spread": np.cumsum(self.gains)}
        )

    def findings(self) -> list[Block]:
        frame, size = self.to_frame(), len(self._nodes)
        rows = [
            (place + 1, name, gain, spread, self._likeliest(node))
            for place, (node, name, gain, spread) in enumerate(
                zip(self._seeds, frame["name"], frame["gain"], frame["spread"], strict=True)
            )
        ]
        verdict = (
            f"They reach {self.spread:,.2f} ± {self.standard_error:.2f} of {counted(size, 'node')} "
            f"({self.spread / size:.1%}): the mean and standard error of "
            f"{self.parameters['simulations']:,} cascades on the original graph."
        )
        return [Text(verdict), Table(("#", "Seed", "Adds", "Spread", "Passes it on to"), rows)]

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
                zip(self._nodes.names[drawn], self._reach[drawn].tolist(), strict=True)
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
    def _seeds(self) -> Ints:
        return self._nodes.find_all(self.seeds)

    def _likeliest(self, node: int) -> str:
        arcs = slice(*self._chances.indptr[node : node + 2])
        order = np.argsort(-self._chances.data[arcs], kind="stable")
        return listing(list(self._nodes.names[self._chances.indices[arcs][order]]), 2)

    def _main_arcs(self, drawn: Ints) -> list[dict[str, Any]]:
        """For each drawn node but the seeds, its likeliest activation by a likelier node."""
        chances = self._chances[drawn][:, drawn].toarray()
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
