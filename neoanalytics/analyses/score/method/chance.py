"""What chance alone would give: a graph with the same degrees, and random connected groups."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil

import numpy as np
import scipy
from scipy import sparse

from neoanalytics.analyses.score.method.normality import Norm, ratio
from neoanalytics.analyses.score.method.ranking import Scores
from neoanalytics.graph.arrays import Bools, Floats, Ints, ranges
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.methods.groups.arrays import Communities, GraphArrays
from neoanalytics.methods.traits import find_traits
from neoanalytics.stats import FEWEST_DRAWS, LEVEL, MOST_DRAWS, ROUNDING, STRICT_LEVEL
from neoanalytics.stats.chance import binomial_surprise, more_than_luck

_EDGE_ENDS = 300_000
"""The random groups of one size have about this many between them, unless they are the fewest."""
_EXACT_SIZES, _SIZE_STEP = 20, 1.2
"""Larger communities share their random groups with those within a tenth of their size."""
_SMALLEST = 2  # a lone node has no edge inside to compare
_DENSITIES = ("density", "average_degree")

FALSE_ALARMS = LEVEL + 2 * STRICT_LEVEL
"""At most this share of random connected groups has one of the three `Chance.grounds`."""


def linkage_chance(edges: Ints, sizes: Ints, ends: Floats | Ints, edge_count: int) -> Floats:
    """The log of the chance of so many inner edges, if the members' edge `ends` fell at random.

    Every pair gets the mean probability, which overstates a binomial tail.
    """
    pairs = sizes * (sizes - 1) // 2
    each = np.minimum((ends / np.maximum(sizes, 1)) ** 2 / max(2 * edge_count, 1), 1)
    tail = scipy.special.bdtrc(edges - 1, pairs, each)
    # Where that underflows, Chernoff's bound takes over.
    bound = binomial_surprise(edges / np.maximum(pairs, 1), each)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(tail > 1e-300, np.log(tail), -pairs * bound)


def closely_linked(scores: Scores, edge_count: int, connected: bool) -> Bools:
    """The communities with more inner edges than their members' degrees explain.

    If they were chosen to be `connected`, as egonets are, the edges which that takes do not count.
    """
    size, edges, ends = scores["size"], scores["edges"], 2 * scores["edges"] + scores["cut"]
    if connected:
        tree = np.minimum(size - 1, edges)
        size, edges, ends = size - 1, edges - tree, ends - 2 * tree
    return linkage_chance(edges, size, ends, edge_count) <= np.log(LEVEL)


def tighter_than_chance(scores: Scores, edge_count: int, egonets: bool) -> bool:
    """Whether more of these communities are closely linked than a random graph would have.

    A triangle lies in three egonets, which count as one.
    """
    tight = closely_linked(scores, edge_count, connected=egonets)
    each = 3 if egonets else 1
    return more_than_luck(ceil(tight.sum() / each), ceil(len(tight) / each))


@dataclass(frozen=True)
class Chance:
    """A community beside random connected groups, and the one verdict on it."""

    size: int
    groups: int
    """Their size, which is within a tenth of its own, and their number."""
    inside: float
    beaten: int
    """Their median share of edge ends that stay inside, and those with a lower one than its own."""
    normality: float | None
    less_normal: int | None
    """Their median normality, and those with a lower one than its own, or none."""
    significant: bool = False
    """Whether it has `grounds`, and also has a trait or is closely linked. Merely to hold no hub
    is enough to lead."""
    density: float = 0.0
    less_dense: int = 0
    """Their median share of pairs that are linked, and those less closely linked than it."""
    grounds: tuple[str, ...] = ()
    """In which of `inside`, `density` and `normality` it stands out from them. The last two are
    further tries, and so must pass the strict level."""

    @property
    def leads(self) -> bool:
        """Whether at most one random group in twenty keeps as many of its edges inside."""
        return _passes(self.beaten, self.groups, LEVEL)

    @property
    def verdict(self) -> str:
        """As every table has it."""
        if self.significant:
            return "real community"
        return "could be chance" if self.grounds else "does not stand out"


def beside_random_groups(
    graph: GraphArrays, scores: Scores, marked: Bools, norm: Norm = "l2", k: int = 3
) -> list[Chance | None]:
    """For each community of a whole graph. None for a lone node, or if no component is larger.

    `marked` are those with a trait. The groups are the same on every run, and whichever other
    communities are scored.
    """
    from neoanalytics.analyses.score.method.scores import score

    entries = np.ones(len(graph.neighbours), np.int8), graph.neighbours, graph.starts
    adjacency = sparse.csr_array(entries, shape=(len(graph.degrees),) * 2)
    component = sparse.csgraph.connected_components(adjacency, directed=False)[1]
    largest = np.flatnonzero(component == np.bincount(component).argmax())
    wanted = [
        min(_rounded(size), len(largest) - 1) if _SMALLEST <= size < len(largest) else 0
        for size in scores["size"].tolist()
    ]
    each = _EDGE_ENDS / max(graph.degrees[largest].mean(), 1)
    draws = {size: int(np.clip(each / size, FEWEST_DRAWS, MOST_DRAWS)) for size in {*wanted} - {0}}
    orders = [
        grow(graph, largest, max(size for size in draws if draws[size] > draw), draw)
        for draw in range(max(draws.values(), default=0))
    ]
    random = {
        size: score(graph, Communities.of([np.sort(o[:size]) for o in orders[:count]]), norm, k)[0]
        for size, count in draws.items()
    }
    close = closely_linked(scores, int(graph.volume) // 2, connected=True)
    return [
        _compared(scores, place, random[size], marked[place], close[place]) if size else None
        for place, size in enumerate(wanted)
    ]


def chances_of(graph: AttributedGraph, groups: Sequence[Ints]) -> list[Chance | None]:
    """What `score` would say of groups of a whole graph, for a command that found them."""
    if not groups:
        return []
    from neoanalytics.analyses.score.method.scores import score

    arrays = GraphArrays.of(graph)
    marked = np.array([bool(own) for own in find_traits(graph.attributes, groups, most=1)])
    return beside_random_groups(arrays, score(arrays, Communities.of(groups))[0], marked)


def grow(graph: GraphArrays, component: Ints, size: int, seed: int) -> Ints:
    """Nodes from a random start along random outward edges, so that every prefix is connected."""
    random = np.random.default_rng(seed)
    members = component[random.integers(len(component), size=1)]
    inside, ends = np.zeros(len(graph.degrees), bool), np.empty(0, np.int64)
    new = members
    while len(members) < size:
        inside[new] = True
        ends = np.append(ends, graph.neighbours[ranges(graph.starts[new], graph.starts[new + 1])])
        ends = ends[~inside[ends]]
        drawn = ends[random.integers(len(ends), size=1 + len(members) // 2)]
        new = drawn[np.sort(np.unique(drawn, return_index=True)[1])]
        members = np.append(members, new)
    return members[:size]


def inside_share(scores: Scores) -> Floats:
    return ratio(2.0 * scores["edges"], 2 * scores["edges"] + scores["cut"])


def _rounded(size: int) -> int:
    if size <= _EXACT_SIZES:
        return size
    return round(
        _EXACT_SIZES * _SIZE_STEP ** round(np.log(size / _EXACT_SIZES) / np.log(_SIZE_STEP))
    )


def _compared(scores: Scores, place: int, random: Scores, marked: bool, close: bool) -> Chance:
    inside, normality = inside_share(random), scores["normality"][place]
    own = inside_share({name: scores[name][place : place + 1] for name in ("edges", "cut")})
    known = random["normality"][~np.isnan(random["normality"])]
    groups, edges = len(inside), scores["edges"][place]
    beaten = int(np.sum(inside < own - ROUNDING))
    less_normal = groups - int(np.sum(known > normality - ROUNDING))
    # Their size may differ a little, which would favour one side in either measure alone.
    sparser = (random[name] < scores[name][place] - ROUNDING for name in _DENSITIES)
    less_dense = int(np.sum(np.logical_and(*sparser)))
    shared = marked and edges > 0 and normality > 0  # else it has nothing to show for its score
    passed = {
        "inside": _passes(beaten, groups, LEVEL),
        "density": _passes(less_dense, groups, STRICT_LEVEL),
        "normality": shared and _passes(less_normal, groups, STRICT_LEVEL),
    }
    grounds = tuple(name for name, holds in passed.items() if holds)
    return Chance(
        size=int(random["size"][0]),
        groups=groups,
        inside=float(np.median(inside)),
        beaten=beaten,
        normality=float(np.median(known)) if len(known) else None,
        less_normal=None if np.isnan(normality) else less_normal,
        significant=bool(grounds and (marked or close)),
        density=float(np.median(random["density"])),
        less_dense=less_dense,
        grounds=grounds,
    )


def _passes(beaten: int, groups: int, level: float) -> bool:
    return (groups - beaten + 1) / (groups + 1) <= level
