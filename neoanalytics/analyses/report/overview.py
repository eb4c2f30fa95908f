"""The two sentences that open a report."""

from collections.abc import Sequence

import numpy as np

from neoanalytics import cypher
from neoanalytics.findings import Finding
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.words import counted, joined, noun_of, plural_of
from neoanalytics.results.claims import Claim
from neoanalytics.store.proofs import Seen, collect, every, how_many, over, rows

_NAMED = 4


def overview(graph: TypedGraph, subjects: Sequence[str | None], links: str) -> tuple[Finding, ...]:
    """What the graph holds, and what the report is about. `links` join the first subject."""
    claim, about = Claim("overview", graph.nodes), Claim("subjects")
    holds = f"This graph holds {_nodes(claim, graph, subjects)}"
    if not graph.types:
        return claim.said(f"{holds}."), about.said("No relationship joins them.")
    first, *rest = [about.quote(plural_of(noun_of(label))) for label in subjects]
    linked = f", which are linked {about.quote(links)}" if links else ""
    also = f", and then about its {joined(rest)}" if rest else ""
    return (
        claim.said(f"{holds}, joined by {_relationships(claim, graph)}."),
        about.said(f"The report is about its {first}{linked}{also}."),
    )


def _nodes(claim: Claim, graph: TypedGraph, subjects: Sequence[str | None]) -> str:
    nodes, seen = graph.nodes, Seen.of(graph)
    sizes = {label: int(nodes.of_main(label).sum()) for label in nodes.main_labels}
    order = sorted(filter(sizes.get, sizes), key=lambda own: (own not in subjects, -sizes[own]))
    named = order if len(order) <= _NAMED + 1 else order[:_NAMED]
    parts = []
    for label in named:
        counting = rows(f"MATCH (n) WHERE {seen.of_main('n', label)}")
        size = claim.figure(f"label_{label}", sizes[label], counting)
        claim.quote(plural_of(noun_of(label)))
        parts.append(counted(size, claim.quote(noun_of(label))))
    if others := order[len(named) :]:
        chosen = np.array([own in others for own in nodes.main_labels])
        counting = rows(f"MATCH (n) WHERE {seen.of_sets('n', chosen)}")
        size = claim.figure("others", sum(sizes[label] for label in others), counting)
        each = (f"EXISTS {{ MATCH (n) WHERE {seen.of_main('n', label)} }}" for label in others)
        kinds = claim.figure("other_kinds", len(others), how_many(f"[{', '.join(each)}]", "m", "m"))
        parts.append(f"{size:,} nodes of {kinds} other kinds")
    return joined(parts)


def _relationships(claim: Claim, graph: TypedGraph) -> str:
    seen, sizes = Seen.of(graph), np.diff(graph.offsets)
    each = every(seen.node("n"), "startNode(r) = n")
    every_one = f"MATCH (n) {seen.ties('n', 'm', each)}"
    counts = claim.let("type_sizes", collect(f"{every_one} WITH type(r) AS x, count(*) AS m", "m"))
    count = claim.figure("relationships", len(graph.start), over(counts, "sum(x)"))
    commonest = claim.quote(graph.types[int(sizes.argmax())])
    if len(graph.types) == 1:
        return f"{counted(count, 'relationship')} of the type {commonest}"
    kinds = claim.figure("types", len(graph.types), f"size({counts})")
    own = rows(f"{every_one} AND r:{cypher.name(commonest)}")
    claim.figure("commonest", sizes.max(), own)
    runner_up = collect(f"UNWIND {counts} AS x WITH x ORDER BY x DESC", "x") + "[1]"
    claim.figure("runner_up", np.sort(sizes)[-2], runner_up)
    return f"{counted(count, 'relationship')} of {kinds} types, most often {commonest}"
