"""Cascades: on a summary beside its graph, and from the seeds that `influence` chooses."""

from time import perf_counter

import numpy as np

from benchmarks.anets_baselines import Cascades, at_random, metis
from benchmarks.anets_graphs import count_at, real_objective, real_projection, titled
from benchmarks.harness import Section
from neoanalytics.analyses.influence.method import TopicGraph, select_seeds, simulate
from neoanalytics.analyses.influence.method.baselines import top_degree
from neoanalytics.analyses.influence.method.cascades import simulate_random
from neoanalytics.analyses.influence.method.shortcut import seeds_through, topic_summary
from neoanalytics.analyses.summarize.method import summarize
from neoanalytics.analyses.summarize.method.search import CASCADE_BALANCE

CASES = (
    ("disney", 0.1, 1_000),
    ("citeseer", 0.1, 1_000),
    ("facebook", 0.02, 200),
    ("facebook", 0.1, 40),
    ("air-routes", 0.02, 400),
    ("asoiaf", 0.1, 400),
    ("lastfm", 0.05, 400),
    ("acm", 0.05, 100),
    ("demo", 0.1, 1_000),
)
"""A graph, the probability of its edges, and the cascades from each start."""
BUDGET, REDUCTION = 50, 0.95


def run() -> list[Section]:
    return [likeness(), influence()]


def likeness() -> Section:
    return Section(
        "Cascades on a summary and on its graph",
        "Independent cascades start from each of up to 150 random nodes, and from one member of "
        "its supernode at a reduction of 0.7. A pair of figures is the rank correlation of the two "
        "spreads, and the summary's mean spread over the graph's; 1 is ideal for both. The target "
        "for `--keep-cascades`, on each of three seeds, is 0.8 and from 0.75× to 1.35×. A spread "
        "leaves out its start. Summaries are simulated on their `rates`, except in the column for "
        "the default's `superedges`, where a supernode is active as a whole. The last column "
        "ranks the starts by their degree, which needs no summary but gives no spread.",
        (
            *("Graph", "Probability", "`--keep-cascades`", "Seeds 0 to 2", "Met", "Its D"),
            *("Default", "Its D", "On superedges", "METIS", "Random merges", "Degree"),
        ),
        [_likeness_row(*case) for case in CASES],
    )


def influence() -> Section:
    rows = [
        _influence_row(name, model)
        for name in ("citeseer", "lastfm", "facebook", "air-routes")
        for model in ("uniform", "by degree")
    ]
    return Section(
        "Influence, directly and through a summary",
        f"{BUDGET} seeds for a random mix of ten topics, on the largest component. Each direction "
        "of an edge has a random probability for each topic: uniform up to 0.1, or up to 2 over "
        "the degree of its end. Every spread is simulated afresh on the original graph, and "
        f"stands as a share of the direct one. The summary has a reduction of {REDUCTION}, and "
        "each chosen supernode gives either its best member or a random one as the seed. The "
        "random partition has as many groups, of equal size, and is used as the summary is for "
        "its best members. A speed-up is the time of the direct selection over that through the "
        "summary. At 5 seeds and a reduction of 0.7 the likely seeds stay unmerged, so that such "
        "a comparison tells nothing.",
        (
            *("Graph", "Probabilities", "Direct spread", "Top degree", "Random seeds"),
            *("Summary, best member", "Random member", "Random partition"),
            *("Speed-up, summary given", "Speed-up, with summarising"),
        ),
        rows,
    )


def _likeness_row(name: str, probability: float, runs: int) -> list[object]:
    objective = real_objective(name, probability)
    count, cascades = count_at(objective.links.node_count, 0.7), Cascades.of(objective, 150, runs)
    kept = [
        summarize(objective, count, balance=CASCADE_BALANCE, seed=seed, keep_cascades=True).summary
        for seed in range(3)
    ]
    figures = np.array([cascades.on_rates(summary) for summary in kept])
    (worst, least), (best, most) = figures.min(axis=0), figures.max(axis=0)
    default = summarize(objective, count).summary
    others = (cascades.on_rates(method(objective, count)) for method in (metis, at_random))
    return [
        *(titled(name, "lastfm", "acm", "demo"), f"{probability:g}", _pair(*figures[0])),
        f"{worst:.2f} to {best:.2f}, {least:.2f}× to {most:.2f}×",
        *(worst >= 0.8 and least >= 0.75 and most <= 1.35, kept[0].distance),
        *(_pair(*cascades.on_rates(default)), default.distance, _pair(*cascades.likeness(default))),
        *(_pair(*found) for found in others),
        f"{cascades.by_degree():.2f}",
    ]


def _pair(correlation: float, ratio: float) -> str:
    return f"{correlation:.2f}, {ratio:.2f}×"


def _influence_row(name: str, model: str) -> list[object]:
    projected, random = real_projection(name), np.random.default_rng(0)
    arcs, size = projected.adjacency.tocoo(), len(projected.nodes)
    ceiling = 0.1 if model == "uniform" else np.minimum(2 / projected.degrees[arcs.col, None], 1)
    graph = TopicGraph(size, arcs.row, arcs.col, random.random((arcs.nnz, 10)) * ceiling)
    chances = graph.chances(random.dirichlet(np.ones(10)))
    select_seeds(chances[:10, :10], 1, 0)  # loads the kernel
    times = [perf_counter()]
    direct = select_seeds(chances, BUDGET, 0).seeds
    times.append(perf_counter())
    supernode = topic_summary(graph, REDUCTION, BUDGET)
    times.append(perf_counter())
    best = seeds_through(chances, supernode, BUDGET, 0, best=True).seeds
    times.append(perf_counter())
    drawn = seeds_through(chances, supernode, BUDGET, 0, best=False).seeds
    partition = random.permutation(size) % (supernode.max() + 1)
    control = seeds_through(chances, partition, BUDGET, 0, best=True).seeds
    runs = min(2_000, 50_000_000 // arcs.nnz)
    base, busiest, *through = (
        simulate(chances, seeds, runs, 0)
        for seeds in (direct, top_degree(chances, BUDGET), best, drawn, control)
    )
    others = (busiest, simulate_random(chances, BUDGET, runs, 0), *through)
    directly, summarising, choosing = np.diff(times)
    return [
        *(titled(name, "air-routes"), model, f"{base.mean:,.1f} ± {base.standard_error:.1f}"),
        *(f"{spread.mean / base.mean:.2f}" for spread in others),
        *(f"{directly / choosing:.2f}×", f"{directly / (summarising + choosing):.2f}×"),
    ]
