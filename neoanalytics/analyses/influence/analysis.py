"""`influence`."""

from collections.abc import Collection
from typing import Any

import numpy as np
from scipy import sparse

from neoanalytics.analyses.influence.arcs import Arcs
from neoanalytics.analyses.influence.method import Selection, TopicGraph, select_seeds, simulate
from neoanalytics.analyses.influence.method.baselines import plain_spreads
from neoanalytics.analyses.influence.options import InfluenceOptions
from neoanalytics.analyses.influence.parts import Baseline, Seed
from neoanalytics.analyses.influence.reading import parse_mix, read_channels
from neoanalytics.analyses.influence.result import Influence
from neoanalytics.analyses.shared.advice import advised
from neoanalytics.analyses.shared.base import projection_of, require
from neoanalytics.graph.arrays import Floats
from neoanalytics.graph.source import Source
from neoanalytics.language.words import counted, listing

_BUDGET = 5


@advised
def influence(source: Source, asked: InfluenceOptions) -> Influence:
    shares, chosen = parse_mix(asked.mix), projection_of(asked)
    direction = asked.direction or ("stored" if asked.topics else "both")
    by_degree = asked.topics is None and asked.probability is None
    chance = 1.0 if by_degree else asked.probability
    channels = read_channels(source, asked.topics, chance, chosen, direction == "both")
    size, notes = len(channels.nodes), list(channels.notes)
    budget = asked.budget or (_BUDGET if size >= _BUDGET else 1)
    require(budget <= size, f"--budget is {budget:,}, but the graph has only {size:,} nodes.")
    shares = _normalised(shares, channels.topics.shape[1], notes)

    graph = TopicGraph(size, channels.start, channels.end, channels.topics)
    graph = graph.both_ways() if direction == "both" else graph
    graph = graph.by_degree() if by_degree else graph
    notes.append(_direction_note(graph, direction, by_degree, channels.nodes.model.symmetric))
    chances = graph.chances(shares)
    require(chances.nnz > 0, "With this --mix every probability is 0, so nothing spreads.")
    selection = _select(graph, chances, budget, asked, notes)
    if not selection.settled:
        notes.append(
            f"Sampling stopped at {selection.samples:,} samples to bound memory, so slightly "
            "better seeds may exist."
        )
    parameters = asked.parameters(
        mix=",".join(f"{share:.12g}" for share in shares) if asked.topics else None,
        budget=budget,
        direction=direction,
        pull_back=(asked.pull_back or "best") if asked.reduction else None,
    )
    arcs = Arcs.of(channels, chances, direction == "both", asked.topics, shares, bool(chance))
    return _result(arcs, selection, parameters | chosen.parameters(), notes)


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
    graph: TopicGraph, direction: str, by_degree: bool, symmetric: Collection[str]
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
    graph: TopicGraph,
    chances: sparse.csr_array,
    budget: int,
    asked: InfluenceOptions,
    notes: list[str],
) -> Selection:
    if asked.reduction is None:
        return select_seeds(chances, budget, asked.seed)

    from neoanalytics.analyses.influence.method.shortcut import seeds_through, topic_summary

    supernode = topic_summary(graph, asked.reduction, budget)
    count, best = int(supernode.max()) + 1, asked.pull_back != "random"
    notes.append(
        f"Each seed is {'a leading' if best else 'a random'} member of one of "
        f"{counted(count, 'supernode')}."
    )
    return seeds_through(chances, supernode, budget, asked.seed, best)


def _result(
    arcs: Arcs, selection: Selection, parameters: dict[str, Any], notes: list[str]
) -> Influence:
    nodes, chances = arcs.graph.nodes, arcs.graph.arcs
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
        _arcs=arcs,
        _reach=spread.reach,
    )
