"""`influence`."""

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, Any, Literal, Unpack

import numpy as np
from scipy import sparse

from neoanalytics.analyses.base import Analyses, require
from neoanalytics.analyses.summary import (
    Direction,
    check_direction,
    check_probability,
    check_reduction,
)
from neoanalytics.analyses.topics import parse_mix, read_channels
from neoanalytics.graph.arrays import Floats
from neoanalytics.graph.lens import LensOptions
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.projection import Projection
from neoanalytics.results.influence import Influence
from neoanalytics.results.influence_parts import Baseline, Seed
from neoanalytics.words import counted, listing

if TYPE_CHECKING:
    from neoanalytics.methods.influence import Selection, TopicGraph

_BUDGET = 5


class InfluenceAnalyses(Analyses):
    def influence(
        self,
        *,
        topics: str | None = None,
        mix: str | Sequence[float] | None = None,
        budget: int | None = None,
        probability: float | None = None,
        direction: Direction | None = None,
        reduction: float | None = None,
        pull_back: Literal["best", "random"] | None = None,
        simulations: int = 2_000,
        label: str | Sequence[str] | None = None,
        relationship: str | Sequence[str] | None = None,
        largest_component: bool = False,
        seed: int = 0,
        about: str | None = None,
        **lens: Unpack[LensOptions],
    ) -> Influence:
        """The `budget` (default 5) nodes from which content of the topic `mix` spreads furthest.

        `topics` is a list property of relationships with a probability for each topic. Those
        without it pass nothing on, or have `probability` if that is given. With neither, a link's
        probability is 1 over the in-degree of its end. Influence follows the stored `direction`,
        or without `topics` both. With `reduction`, seeds are chosen on a summary and pulled back
        to the best or a random member of each supernode. The spread is always that of
        `simulations` cascades on the whole graph. `about` keeps one label, linked by the model.
        """
        _check(topics, probability, budget, reduction, pull_back, simulations)
        check_direction(direction)
        shares, direction = parse_mix(mix), direction or ("stored" if topics else "both")
        chosen = Projection.of(
            about=about,
            label=label,
            relationship=relationship,
            largest_component=largest_component,
            **lens,
        )
        by_degree = topics is None and probability is None
        chance = 1.0 if by_degree else probability
        channels = read_channels(self._source, topics, chance, chosen, direction == "both")
        size, notes = len(channels.nodes), list(channels.notes)
        budget = budget or (_BUDGET if size >= _BUDGET else 1)
        require(budget <= size, f"--budget is {budget:,}, but the graph has only {size:,} nodes.")
        shares = _normalised(shares, channels.topics.shape[1], notes)

        from neoanalytics.methods.influence import TopicGraph

        graph = TopicGraph(size, channels.start, channels.end, channels.topics)
        graph = graph.both_ways() if direction == "both" else graph
        graph = graph.by_degree() if by_degree else graph
        notes.append(_direction_note(graph, direction, by_degree, channels.nodes.model.symmetric))
        chances = graph.chances(shares)
        require(chances.nnz > 0, "With this --mix every probability is 0, so nothing spreads.")
        selection = _select(graph, chances, budget, reduction, pull_back, seed, notes)
        if not selection.settled:
            notes.append(
                f"Sampling stopped at {selection.samples:,} samples to bound memory, so slightly "
                "better seeds may exist."
            )
        parameters: dict[str, Any] = {
            "topics": topics,
            "mix": ",".join(f"{share:.12g}" for share in shares) if topics else None,
            "budget": budget,
            "probability": probability,
            "direction": direction,
            "reduction": reduction,
            "pull_back": (pull_back or "best") if reduction else None,
            "simulations": simulations,
            "seed": seed,
        }
        given = {k: v for k, v in parameters.items() if v is not None} | chosen.parameters()
        return _result(channels.nodes, chances, selection, given, notes)


def _check(
    topics: str | None,
    probability: float | None,
    budget: int | None,
    reduction: float | None,
    pull_back: str | None,
    simulations: int,
) -> None:
    require(topics != "", "--topics is empty. Name a list property of relationships.")
    check_probability(probability)
    check_reduction(reduction)
    require(budget is None or budget >= 1, f"--budget is {budget}. Give 1 or more.")
    require(simulations >= 2, f"--simulations is {simulations}. Give 2 or more.")
    require(
        pull_back in (None, "best", "random"), f"--pull-back is best or random, not {pull_back!r}."
    )
    require(
        pull_back is None or reduction is not None, "--pull-back needs a summary. Add --reduction."
    )


def _normalised(shares: Floats | None, count: int, notes: list[str]) -> Floats:
    if shares is None:
        if count > 1:
            notes.append(f"The {count} topics have equal shares. Choose others with --mix.")
        return np.full(count, 1 / count)
    require(
        len(shares) == count,
        f"--mix has {counted(len(shares), 'share')}, but relationships have "
        f"{counted(count, 'topic')}. Give one share for each.",
    )
    if abs(shares.sum() - 1) > 1e-6:
        notes.append(f"The shares of --mix were divided by their sum, {shares.sum():g}.")
    return shares / shares.sum()


def _direction_note(
    graph: "TopicGraph", direction: str, by_degree: bool, symmetric: Collection[str]
) -> str:
    way = "both ways" if direction == "both" else "in the stored direction"
    if direction == "stored" and symmetric:
        way += f" (both ways along {listing(sorted(symmetric))})"
    note = f"Influence travels {way}, and parallel relationships are independent chances."
    if by_degree:
        note = (
            f"Influence travels {way}, and a link's probability is 1 over the in-degree of its "
            "end. Give your own with --probability or --topics."
        )
    if not np.isin(graph.end, graph.start).any():
        note += " Here no cascade can go past its first step: try --direction both."
    return note


def _select(
    graph: "TopicGraph",
    chances: sparse.csr_array,
    budget: int,
    reduction: float | None,
    pull_back: str | None,
    seed: int,
    notes: list[str],
) -> "Selection":
    from neoanalytics.methods.influence import select_seeds

    if reduction is None:
        return select_seeds(chances, budget, seed)

    from neoanalytics.methods.influence.shortcut import seeds_through, topic_summary

    supernode = topic_summary(graph, reduction, budget)
    count, best = int(supernode.max()) + 1, pull_back != "random"
    notes.append(
        f"Each seed is {'a leading' if best else 'a random'} member of one of "
        f"{counted(count, 'supernode')}."
    )
    return seeds_through(chances, supernode, budget, seed, best)


def _result(
    nodes: Nodes,
    chances: sparse.csr_array,
    selection: "Selection",
    parameters: dict[str, Any],
    notes: list[str],
) -> Influence:
    from neoanalytics.methods.influence import simulate
    from neoanalytics.methods.influence.baselines import plain_spreads

    seeds, runs, seed = selection.seeds, parameters["simulations"], parameters["seed"]
    spread, degrees = simulate(chances, seeds, runs, seed), np.diff(chances.indptr)
    busiest, drawn = (
        Baseline(plain.mean, plain.standard_error)
        for plain in plain_spreads(chances, seeds, spread, runs, seed)
    )
    return Influence(
        seeds=nodes.keys_at(seeds),
        spread=spread.mean,
        standard_error=spread.standard_error,
        gains=tuple(spread.gains.tolist()),
        nodes=tuple(
            Seed(
                id=nodes.keys[node],
                name=nodes.names[node],
                label=nodes.label_of(node),
                gain=float(gain),
                successors=int(degrees[node]),
                ties=ties.count,
                tied_with=nodes.keys_at(ties.best),
            )
            for node, gain, ties in zip(seeds, spread.gains, selection.ties, strict=True)
        ),
        baselines={"top_degree": busiest, "random": drawn},
        parameters=parameters,
        notes=tuple(notes),
        _nodes=nodes,
        _chances=chances,
        _reach=spread.reach,
    )
