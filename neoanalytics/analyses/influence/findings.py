"""The findings of `influence`."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from neoanalytics.analyses.influence.arcs import Arcs
from neoanalytics.analyses.influence.parts import Baseline, Seed
from neoanalytics.findings import Finding
from neoanalytics.graph.arrays import Ints
from neoanalytics.language.words import counted, joined, percent, plural_of
from neoanalytics.results.claims import Claim
from neoanalytics.results.contrasts import Several
from neoanalytics.results.node_words import is_mixed
from neoanalytics.store.proofs import collect, how_many, over, rows
from neoanalytics.views.text import command_line

_NAMED, _RIVALS = 5, 2
_AS_GOOD, _NEVER_AS_GOOD = 0.98, 0.8
"""A baseline with this share of the spread equals it. Between the two, the errors decide."""


@dataclass(frozen=True, eq=False)
class Teller:
    arcs: Arcs
    seeds: Sequence[Seed]
    found: Baseline
    """What the seeds reach."""

    def findings(
        self, baselines: Mapping[str, Baseline], assumed: bool, parameters: Mapping[str, Any]
    ) -> list[Finding]:
        """The probabilities are `assumed` if none were given."""
        busiest, drawn = baselines["top_degree"], baselines["random"]
        return [
            self._reach(news=not _as_good(drawn, self.found)),
            self._doubt(parameters) if self.arcs.doubted else self._leader(),
            self._comparison(busiest, drawn),
            *self._tie(),
            *([self._assumption()] if assumed else []),
        ]

    @property
    def _rows(self) -> Ints:
        return self.arcs.graph.nodes.find_all(seed.id for seed in self.seeds)

    def _reach(self, news: bool) -> Finding:
        nodes = self.arcs.graph.nodes
        claim = Claim("reach", nodes)
        names = claim.names(self._rows[:_NAMED], labelled=is_mixed(nodes))
        if len(self.seeds) > _NAMED:
            names.append(f"{claim.score('more', len(self.seeds) - _NAMED):,} more")
        size = claim.figure("nodes", len(nodes), rows(f"MATCH (n) WHERE {self.arcs.node('n')}"))
        spread = claim.score("spread", self.found.spread)
        return claim.said(
            f"In simulations, something that starts from {joined(names)} reaches about "
            f"{_amount(spread)} of the {counted(size, nodes.noun())} "
            f"({percent(claim.score('share', spread / size))}).",
            news=news,
        )

    def _leader(self) -> Finding:
        """The first seed, and its number of neighbours beside that of all others."""
        arcs, graph, node = self.arcs, self.arcs.graph, int(self._rows[0])
        claim, near = Claim("first_seed", graph.nodes), graph.neighbours(node)
        alone = _amount(claim.score("spread", self.seeds[0].gain))
        text = f"{claim.name(node)} alone reaches about {alone}"
        if not len(near):
            return claim.said(f"{text}.")
        if not arcs.provable:
            chosen = counted(claim.score("neighbours", len(near)), graph.nodes.noun(near))
            return claim.said(f"{text}, by way of links to {chosen}.")
        seed = claim.node("seed", node)
        others = Several(claim, graph, near, claim.let("near", arcs.neighbours(seed)))
        text += f", by way of {counted(others.size('neighbours'), self._neighbour)}"
        if is_mixed(graph.nodes):
            kind = graph.nodes.noun(near)
            several = kind == "node" or len(near) == 1
            text += f" ({others.make_up()})" if several else f" (all {plural_of(kind)})"
        if not len(rest := np.delete(graph.degrees, node)):
            return claim.said(f"{text}.")
        counts = claim.let("counts", self._degrees(f"n <> {seed}"))
        most, noun = int(rest.max()), graph.nodes.noun()
        claim.figure("most_of_others", most, over(counts, "max(x)"))
        if most < len(near):
            versus = f"more than {most:,}" if most else "any"
            return claim.said(f"{text}; no other {noun} has {versus}.", news=True)
        count = int((rest >= len(near)).sum())
        claim.figure("as_many", count, how_many(counts, "x >= size(near)", "x"))
        rivals = f"{counted(count, f'other {noun}')} {'has' if count == 1 else 'have'}"
        if most == len(near):
            return claim.said(f"{text}; {rivals} as many.")
        versus = f"{most:,}" if count == 1 else f"as many or more, up to {most:,}"
        return claim.said(f"{text}; {rivals} {versus}.", news=True)

    def _doubt(self, parameters: Mapping[str, Any]) -> Finding:
        """In place of counts that depend on which end of a relationship was stored first."""
        claim = Claim("doubted_direction")
        kinds = joined([claim.quote(kind) for kind in self.arcs.doubted])
        return claim.said(
            f"That follows {kinds} only in the stored direction, which seems to mean nothing. "
            "Try --direction both.",
            command=command_line("influence", {**parameters, "direction": "both"}),
        )

    def _comparison(self, busiest: Baseline, drawn: Baseline) -> Finding:
        """The spread beside those of the best-connected nodes and of random ones."""
        graph, chosen = self.arcs.graph, self._rows
        claim, noun = Claim("baselines", graph.nodes), graph.nodes.noun()
        count = claim.score("seeds", len(chosen))
        any_few = f"{counted(count, noun)} picked at random would reach"
        by_chance = _amount(claim.score("at_random", drawn.spread))
        if _as_good(drawn, self.found):
            return claim.said(f"No {noun} stands out: {any_few} as many ({by_chance}).")
        rest = f"{any_few} {by_chance}."
        best = f"best-connected {noun if count == 1 else plural_of(noun)}"
        best = best if count == 1 else f"{count:,} {best}"
        fewest, runner_up = graph.degrees[chosen].min(), np.delete(graph.degrees, chosen).max()
        if fewest > runner_up and count == 1:
            return claim.said(f"It is simply the {best}; {rest}")
        if fewest > runner_up and self.arcs.provable and not self.arcs.doubted:
            among = claim.group("chosen", chosen).has("n")
            claim.figure("fewest", fewest, over(self._degrees(among), "min(x)"))
            claim.figure("runner_up", runner_up, over(self._degrees(f"NOT {among}"), "max(x)"))
            counts = f"{counted(fewest, self._neighbour)} or more, where the next has {runner_up:,}"
            return claim.said(f"These are simply the {best} ({counts}); {rest}")
        theirs = _amount(claim.score("best_connected", busiest.spread))
        if not _as_good(busiest, self.found):
            far = busiest.spread < _NEVER_AS_GOOD * self.found.spread
            fewer = f"only {theirs}" if far else f"fewer ({theirs})"
            return claim.said(f"The {best} would reach {fewer}, and {rest}", news=True)
        how = "as well" if _as_good(self.found, busiest) else "better"
        return claim.said(f"The {best} would do {how} ({theirs}); {rest}")

    def _tie(self) -> list[Finding]:
        """The first place that a node which was not chosen would fill as well."""
        nodes, chosen = self.arcs.graph.nodes, {seed.id for seed in self.seeds}
        for place, seed in enumerate(self.seeds, 1):
            if rivals := [key for key in seed.tied_with if key not in chosen][:_RIVALS]:
                claim = Claim("tie", nodes)
                own, *others = claim.names(nodes.find_all([seed.id, *rivals]))
                text = (
                    f"Place {claim.score('place', place)} is a tie, within the error of the "
                    f"simulations: {' or '.join(others)} would do as well as {own}."
                )
                return [claim.said(text)]
        return []

    def _assumption(self) -> Finding:
        everyone = plural_of(self.arcs.graph.nodes.noun())
        return Claim("assumption").said(
            f"No probabilities were given, so this assumes that {everyone} heed all their "
            "neighbours equally. --probability or --topics sets your own."
        )

    @property
    def _neighbour(self) -> str:
        return "neighbour" if self.arcs.both_ways else "onward neighbour"

    def _degrees(self, test: str) -> str:
        """Cypher: the number of neighbours of each `n` that meets `test`."""
        everyone = f"MATCH (n) WHERE {self.arcs.node('n')} AND {test}"
        return collect(everyone, f"size({self.arcs.neighbours('n')})")


def _as_good(plain: Baseline, found: Baseline) -> bool:
    error = 2 * math.hypot(plain.standard_error, found.standard_error)
    least = min(_AS_GOOD * found.spread, max(found.spread - error, _NEVER_AS_GOOD * found.spread))
    return plain.spread >= least


def _amount(count: float) -> str:
    return f"{count:,.0f}" if count >= 20 else f"{count:.1f}".removesuffix(".0")
