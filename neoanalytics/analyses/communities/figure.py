"""The map of communities, each of which opens into its most typical members."""

from collections.abc import Sequence

from scipy import sparse

from neoanalytics.analyses.communities.parts import Part
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.results.traits import in_cell
from neoanalytics.views.blocks import Figure

_COMMUNITIES, _MEMBERS, _LINKS = 60, 60, 400


def community_map(
    graph: AttributedGraph, parts: Sequence[Part], between: sparse.csr_array
) -> Figure:
    drawn = parts[:_COMMUNITIES]
    communities = []
    for part in drawn:
        rows = part.rows[:_MEMBERS]
        communities.append(
            {"name": part.name, "size": part.size, "members": graph.nodes.shown(rows)}
            | {"traits": [in_cell([trait]) for trait in part.traits]}
            | {"links": [edge[:2] for edge in _edges(graph.adjacency[rows][:, rows])]}
        )
    caption = "Communities by size, and the links between them. Click one to open it."
    caption += f" The {len(drawn)} largest are drawn." * (len(drawn) < len(parts))
    edges = _edges(between[: len(drawn), : len(drawn)])
    return Figure("partition", {"communities": communities, "edges": edges}, caption)


def _edges(matrix: sparse.csr_array) -> list[tuple[int, int, float]]:
    """The heaviest pairs, and their weights."""
    upper = sparse.triu(matrix, 1, format="coo")
    edges = zip(upper.row.tolist(), upper.col.tolist(), upper.data.tolist(), strict=True)
    return sorted(edges, key=lambda edge: -edge[2])[:_LINKS]
