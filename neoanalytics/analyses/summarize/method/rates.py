"""The rates between supernodes, and cascades that count each supernode's active members.

The paper's superedges keep about a quarter of the probability at each merge, so cascades on them
die early. A *rate* keeps it all: it is the sum of the probabilities of the arcs from the members
of one supernode to those of another, or of the same.
"""

import numpy as np
from scipy import sparse

from neoanalytics.analyses.summarize.method.links import Links
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.kernels.compiled import kernel

_STEPS = 6  # more than a few, so that it tells a node near a hub from one far away
_FLOOR = 0.1  # of a usual arc; keeps the logarithm finite for a node that reaches nobody
_HUBS = 0.25
"""The share of the features' variance that tells hubs apart, which a logarithm hardly does."""


def reach(links: Links) -> Floats:
    """Features of each node's reach: its expected successful walks of up to `_STEPS` steps.

    They are its logarithm and itself, and for arcs with a direction the same of the walks to it.
    Members of like reach can stand in for each other in a cascade.
    """
    arcs = links.matrix
    floor = _FLOOR * float(np.median(arcs.data))
    columns = []
    for step in (arcs,) if links.symmetric else (arcs, arcs.T):
        walks = np.zeros(links.node_count)
        for _ in range(_STEPS):
            walks = step @ (1 + walks)
        for column, share in ((np.log(walks + floor), 1 - _HUBS), (walks / walks.max(), _HUBS)):
            varied = column.std() > 1e-9
            columns.append(column * (np.sqrt(share) / column.std() if varied else 0.0))
    return np.column_stack(columns)


def rates(links: Links, supernode: Ints) -> sparse.csr_array:
    """(k, k) how many members of the second all members of the first are expected to activate.

    >>> path = Links.of(sparse.csr_array([[0, 0.5, 0], [0.5, 0, 0.25], [0, 0.25, 0]]))
    >>> rates(path, np.array([0, 0, 1])).toarray().tolist()
    [[1.0, 0.25], [0.25, 0.0]]
    """
    arcs, count = links.matrix, int(supernode.max()) + 1
    return sparse.csr_array((arcs.data, (supernode[arcs.row], supernode[arcs.col])), (count, count))


def spreads(rates: sparse.csr_array, sizes: Ints, starts: Ints, runs: int, seed: int) -> Floats:
    """For each row of `starts`, the mean number of active nodes at the end of `runs` cascades.

    A row names a supernode for each member that is active at first. Each rate is shared equally
    among its pairs of members, so only the number of active members matters.

    >>> certain = sparse.csr_array([[0, 3.0], [0, 0]])
    >>> spreads(certain, np.array([1, 3]), np.array([[0], [1]]), runs=2, seed=0).tolist()
    [4.0, 1.0]
    """
    tails, heads = np.repeat(np.arange(len(sizes)), np.diff(rates.indptr)), rates.indices
    pairs = sizes[tails] * (sizes[heads] - (tails == heads))
    with np.errstate(divide="ignore"):
        hazards = -np.log1p(-np.minimum(rates.data / pairs, 1.0))
    arcs = rates.indptr.astype(np.int64), heads.astype(np.int64), hazards
    sizes, random = sizes.astype(np.int64), np.random.default_rng(seed)
    return np.array([_active(arcs, sizes, row.astype(np.int64), runs, random) for row in starts])


@kernel
def _active(
    arcs: tuple[Ints, Ints, Floats],
    sizes: Ints,
    start: Ints,
    runs: int,
    random: np.random.Generator,
) -> float:
    """The members of a supernode that became active since its last turn act together.

    The idle members whom they miss between two hits are geometric, and are skipped at once.
    """
    indptr, heads, hazards = arcs
    count, total = len(sizes), 0
    waiting, queue = np.zeros(count, np.int64), np.zeros(count, np.int64)
    for _ in range(runs):
        idle, turn, queued = sizes.copy(), 0, 0
        for tail in start:
            if waiting[tail] == 0:
                queue[queued], queued = tail, queued + 1
            idle[tail], waiting[tail] = idle[tail] - 1, waiting[tail] + 1
        while turn < queued:
            tail, turn = queue[turn % count], turn + 1
            acting, waiting[tail] = waiting[tail], 0
            total += acting
            for arc in range(indptr[tail], indptr[tail + 1]):
                head, hazard = heads[arc], acting * hazards[arc]
                untried = float(idle[head])
                while untried > 0:
                    untried -= np.floor(random.standard_exponential() / hazard) + 1
                    if untried >= 0:
                        if waiting[head] == 0:
                            queue[queued % count], queued = head, queued + 1
                        idle[head], waiting[head] = idle[head] - 1, waiting[head] + 1
    return total / runs
