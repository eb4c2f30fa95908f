"""Similarity centrality (Li and Lin, Algorithm 2): being surrounded by nodes like oneself."""

import numpy as np
from scipy import sparse

from neoanalytics import limits
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.kernels.compiled import kernel
from neoanalytics.parallel import map_batches, spans

_BATCH = 512  # nodes; each batch allocates scratch for the whole graph, so it is not small
_DEEPEST = 32  # steps of the estimate of work, which a huge --radius must not make slow itself


def similarity(
    adjacency: sparse.csr_array, unit: sparse.csr_array, types: Ints, nodes: Ints, radius: int
) -> Floats:
    """C_sim of `nodes`: Σ cosine / distance² over other nodes of the same type within `radius`.

    `unit` holds every node's profile, scaled to length 1.
    """
    _check_work(adjacency, unit, nodes, radius)

    def score(_: None, part: slice) -> Floats:
        return _terms(radius, *_arrays(adjacency, unit, types, nodes[part]))[1]

    parts = map_batches(score, None, spans(len(nodes), _BATCH), description="Comparing profiles")
    return np.concatenate(parts)


def similarity_by_sequence(
    adjacency: sparse.csr_array, unit: sparse.csr_array, types: Ints, nodes: Ints, radius: int
) -> sparse.csr_array:
    """(nodes, sequences) what each sequence adds to each node's score."""
    terms = sparse.csr_array(unit[nodes])
    terms.data = _terms(radius, *_arrays(adjacency, unit, types, nodes))[0]
    return terms


def _check_work(
    adjacency: sparse.csr_array, unit: sparse.csr_array, nodes: Ints, radius: int
) -> None:
    """Walks of up to `radius` edges bound both the search and the profiles that it adds up."""
    walks, reach = np.ones(adjacency.shape[0]), np.zeros(adjacency.shape[0])
    for _ in range(min(radius, _DEEPEST)):
        walks = np.minimum(adjacency @ walks, adjacency.nnz)
        reach += walks
    compared = np.minimum(reach[nodes], adjacency.shape[0]).sum() * unit.nnz / adjacency.shape[0]
    limits.PATH_WORK.check(
        np.minimum(reach[nodes], adjacency.nnz).sum() + compared / 4,
        f"Similarity within radius {radius} takes about",
        "Use a smaller --radius, one --label or another --measure",
    )


def _arrays(
    adjacency: sparse.csr_array, unit: sparse.csr_array, types: Ints, nodes: Ints
) -> tuple[np.ndarray, ...]:
    indices = (adjacency.indptr, adjacency.indices, unit.indptr, unit.indices, types, nodes)
    return (*(np.asarray(array, np.int32) for array in indices), unit.data, np.zeros(unit.shape[1]))


@kernel
def _terms(
    radius: int,
    offsets: Ints,
    neighbours: Ints,
    rows: Ints,
    columns: Ints,
    types: Ints,
    nodes: Ints,
    values: Floats,
    around: Floats,
) -> tuple[Floats, Floats]:
    """The term of each entry of the nodes' profiles, and each node's sum. `around` is scratch."""
    terms = np.empty((rows[nodes + 1] - rows[nodes]).sum())
    scores = np.zeros(len(nodes))
    distance = np.zeros(len(types), np.int32)
    queue = np.empty(len(types), np.int32)
    filled = 0
    for at, centre in enumerate(nodes):
        queue[0], done, found = centre, 0, 1
        while done < found and distance[queue[done]] < radius:
            node = queue[done]
            done += 1
            for other in neighbours[offsets[node] : offsets[node + 1]]:
                if distance[other] == 0 and other != centre:
                    distance[other], queue[found] = distance[node] + 1, other
                    found += 1
        for entry in range(rows[centre], rows[centre + 1]):
            around[columns[entry]] = 0.0
        for other in queue[1:found]:
            if types[other] == types[centre]:
                weight = 1.0 / distance[other] ** 2
                for entry in range(rows[other], rows[other + 1]):
                    around[columns[entry]] += weight * values[entry]
            distance[other] = 0
        for entry in range(rows[centre], rows[centre + 1]):
            terms[filled] = values[entry] * around[columns[entry]]
            scores[at] += terms[filled]
            filled += 1
    return terms, scores
