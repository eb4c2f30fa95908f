"""From the sources to communities: weigh, place, cluster, and choose the count."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from neoanalytics.analyses.communities.method.algebra import Columns
from neoanalytics.analyses.communities.method.evidence import Evidence, weigh
from neoanalytics.analyses.communities.method.relations import Relation
from neoanalytics.analyses.communities.method.space import places
from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.stats import clustering
from neoanalytics.stats.groups import by_size

_COUNTS = (2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 24, 32)  # sparser where one more matters less
_MANY = 16
"""From this count on, Louvain's communities compete, since there may be hundreds."""
_RESOLUTIONS = (1.0, 3.0)
"""The second parts the small communities that modularity would merge."""
_SAMPLE, _SAMPLE_EACH = 5_000, 20  # rows that k-means is fitted to, and the fewest a group
_STARTS_IF_GIVEN = 10  # one count is tried in place of twelve, which pays for more starts
_SMALLEST_MEAN = 3  # members; pairs and lone nodes are no communities
_FINAL_ROUNDS = 5  # on all rows, which start from the sample's centres and so move little


@dataclass(frozen=True, eq=False)
class Found:
    labels: Ints
    """(n,) each node's community, the largest first."""
    typicality: Floats
    """(n,) the cosine between a node and the centre of its community."""
    known: Bools
    """The nodes that have a link, or an attribute that counts."""
    rest: int | None
    """The last community, if it only gathers the nodes that are not `known`."""
    evidence: Evidence


def find_communities(
    adjacency: sparse.csr_array,
    relations: Sequence[Relation],
    properties: Sequence[sparse.csr_array],
    circular: Bools,
    count: int | None,
    seed: int,
) -> Found:
    """Partition the nodes. `adjacency` holds their strongest links, for Louvain's method."""
    random, size = np.random.default_rng(seed), adjacency.shape[0]
    evidence = weigh(size, relations, properties, circular, random)
    rows = places(evidence, properties, random)
    known = np.asarray(rows.any(axis=1))
    search = _Search(rows[known], known, evidence, adjacency, random)
    labels: Ints = np.zeros(size, np.int64)
    if known.any():
        labels[known] = by_size(search.chosen() if count is None else search.given(count))
    rest = None
    if count is not None:
        labels = by_size(_filled(labels, count, known))
    elif not known.all():
        rest = labels[~known] = int(labels[known].max(initial=-1)) + 1
    centres = clustering.centres_of(rows, labels)
    return Found(labels, np.einsum("ij,ij->i", rows, centres[labels]), known, rest, evidence)


@dataclass(frozen=True, eq=False)
class _Search:
    """Its labels are those of the known nodes, whose places `rows` holds."""

    rows: Columns
    known: Bools
    evidence: Evidence
    adjacency: sparse.csr_array
    random: np.random.Generator

    def given(self, count: int) -> Ints:
        count = min(count, len(self.rows))
        sample = self.rows[self._sample(count)]
        starts = _STARTS_IF_GIVEN if count < _MANY else 1
        found = [clustering.k_means(sample, count, self.random, starts)]
        if count >= _MANY and self._follows_links:
            centres = clustering.centres_of(self.rows, self._louvain())[:count]
            found += [centres] * (len(centres) == count)
        found = [clustering.settle(self.rows, centres, _FINAL_ROUNDS) for centres in found]
        best = max(found, key=lambda centres: clustering.fit(self.rows, centres))
        return clustering.nearest(self.rows, best)

    def chosen(self) -> Ints:
        """The partition with the best product of silhouette and modularity."""
        judged = self._sample(1)
        best: Ints = np.zeros(len(self.rows), np.int64)
        most = 0.0
        for labels in self._ladder(judged):
            if (merit := self._merit(labels, judged)) > most + 1e-6:
                best, most = labels, merit
        if best.max() + 1 >= _MANY and self._follows_links:
            rivals = [best, *map(self._louvain, _RESOLUTIONS)]
            best = max(rivals, key=lambda labels: self._merit(labels, judged))
        return best if self.evidence.properties.any() else self._connected(best)

    @property
    def _follows_links(self) -> bool:
        return bool(self.adjacency.nnz) and not self.evidence.in_properties

    def _ladder(self, sample: Ints) -> Iterator[Ints]:
        for count in _COUNTS:
            if count <= max(len(self.rows) / _SMALLEST_MEAN, 2):
                centres = clustering.k_means(self.rows[sample], count, self.random)
                yield clustering.nearest(self.rows, centres)

    def _merit(self, labels: Ints, judged: Ints) -> float:
        width = max(clustering.silhouette(self.rows, labels, judged), 0.0)
        if not self._follows_links:
            return width
        everyone = np.full(len(self.known), -1)
        everyone[self.known] = labels
        return width * self.evidence.links.modularity(everyone)

    def _sample(self, count: int) -> Ints:
        wanted = max(_SAMPLE, _SAMPLE_EACH * count)
        return np.sort(self.random.permutation(len(self.rows))[:wanted])

    def _louvain(self, resolution: float = 1.0) -> Ints:
        from neoanalytics.methods.louvain import louvain

        first, second = (ends.astype(np.int64) for ends in self.adjacency.nonzero())
        weights = self.adjacency.data
        groups = louvain(len(self.known), first, second, resolution, self.random, weights)
        return by_size(groups[self.known])

    def _connected(self, labels: Ints) -> Ints:
        """Where only links count, nothing puts two islands in one community."""
        from scipy.sparse.csgraph import connected_components

        links = self.evidence.links
        joined = sparse.hstack([links.ties, links.shared], format="csr")
        size = joined.shape[1]
        joined = sparse.csr_array((joined.data, joined.nonzero()), (size, size))
        island = connected_components(joined, directed=False)[1][: len(links)][self.known]
        return island.astype(np.int64) * (labels.max() + 1) + labels


def _filled(labels: Ints, count: int, known: Bools) -> Ints:
    """Exactly `count` groups, though fewer nodes differ: the others get one spare node each."""
    spare = np.setdiff1d(np.arange(len(labels)), np.unique(labels, return_index=True)[1])
    missing = np.arange(int(labels.max()) + 1, count)
    labels[spare[np.argsort(known[spare], kind="stable")][: len(missing)]] = missing
    return labels
