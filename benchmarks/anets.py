"""`summarize`: the distance of its summaries, beside baselines and controls."""

from functools import cache

from benchmarks.anets_baselines import (
    at_random,
    halves,
    metis,
    papers_start,
    shuffled,
    structure_only,
)
from benchmarks.anets_graphs import count_at, real_objective, real_projection, titled
from benchmarks.harness import Section
from neoanalytics.analyses.summarize.method import Coarsening, summarize
from neoanalytics.analyses.summarize.method.explanation import entropies
from neoanalytics.analyses.summarize.method.vectors import Vectors

TARGETS = {"disney": (0.26, 0.30), "citeseer": (0.285, 0.32), "facebook": (0.165, 0.24)}
"""Our target for D at a reduction of 0.7, and the paper's result."""
GRAPHS = (*TARGETS, "air-routes")
REDUCTIONS = (0.3, 0.5, 0.7, 0.9)
OTHERS = {
    "The paper's start": papers_start,
    "Structure only": structure_only,
    "METIS": metis,
    "Random merges": at_random,
}


def run() -> list[Section]:
    return [targets(), distances(), held_out()]


def targets() -> Section:
    rows = []
    for name, (target, paper) in TARGETS.items():
        ours, *_, control = _summaries(name, 0.7)
        objective, count = real_objective(name, 0.1), ours.links.node_count
        others = [summarize(objective, count, seed=seed).summary.distance for seed in range(1, 6)]
        rows.append(
            [
                *(name, ours.structural_distance, ours.attribute_distance, f"{ours.distance:.4f}"),
                *(f"{min(others):.4f} to {max(others):.4f}", paper, control.distance),
                summarize(shuffled(objective), count).summary.distance,
                *(target, ours.distance <= target),
            ]
        )
    return Section(
        "Summaries against the paper",
        "`summarize --reduction 0.7 --probability 0.1 --largest-component`, otherwise with the "
        "defaults, which were chosen on these graphs and lastfm. Lower is better. D is what the "
        "search minimises, so it has two controls: edges merged in a random order, and the same "
        "search on attributes that are shuffled among the nodes.",
        (
            *("Graph", "Structural", "Attribute", "D", "Seeds 1 to 5", "The paper's D"),
            *("Random merges", "Shuffled attributes", "Target", "Met"),
        ),
        rows,
    )


def distances() -> Section:
    rows = []
    for name in GRAPHS:
        vectors = real_objective(name, 0.1).vectors
        for reduction in REDUCTIONS:
            cells = [_with_entropy(found, vectors) for found in _summaries(name, reduction)]
            rows.append([titled(name, "air-routes"), f"{reduction:g}", *cells])
    return Section(
        "Summaries against other methods",
        "Each cell has the distance D, with the same settings as above. In brackets are two means "
        "of the attribute entropy, in bits. The first is the paper's mean over supernodes, which "
        "favours one giant among many lone nodes. The second is the mean over nodes. The paper's "
        "start and structure-only coarsening (CoarseNet) merge edges in the order of a score that "
        "is computed once. METIS's parts are merged whether they are connected or not. No default "
        "was chosen on the graph that is held out, of which only the airports are used.",
        ("Graph", "Reduction", "Ours", *OTHERS),
        rows,
    )


def held_out() -> Section:
    rows = []
    for name in GRAPHS:
        graph = real_projection(name)
        fitted, unseen = halves(graph.adjacency * 0.1, graph.attributes)
        count = count_at(len(graph.nodes), 0.7)
        ours, control = (summarize(seen, count).summary for seen in (fitted, shuffled(fitted)))
        found = [ours, *(method(fitted, count) for method in OTHERS.values()), control]
        lost = [unseen.remeasure(summary).attribute_distance for summary in found]
        rows.append([titled(name, "air-routes"), ours.attribute_distance, *lost])
    return Section(
        "Summaries on attributes that they never saw",
        "Each method summarises with a random half of the attributes, at a reduction of 0.7. The "
        "figures are the attribute distance on the other half, where 0.7 is what groups without "
        "regard to edges would get. Lower is better.",
        ("Graph", "Ours, as fitted", "Ours", *OTHERS, "Ours, fitted to shuffled attributes"),
        rows,
    )


def _with_entropy(summary: Coarsening, vectors: Vectors) -> str:
    bits = entropies(vectors, summary.supernode)
    return f"{summary.distance:.3f} ({bits.mean():.1f}, {bits[summary.supernode].mean():.1f})"


@cache
def _summaries(name: str, reduction: float) -> list[Coarsening]:
    """Our summary, and one by each of `OTHERS`."""
    objective = real_objective(name, 0.1)
    count = count_at(objective.links.node_count, reduction)
    others = (method(objective, count) for method in OTHERS.values())
    return [summarize(objective, count).summary, *others]
