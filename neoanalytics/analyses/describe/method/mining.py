"""Algorithm 1: alternate between climbing and describing."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate

import numpy as np
from scipy import sparse

from neoanalytics import limits, parallel
from neoanalytics.analyses.describe.method.bitsets import bits_of
from neoanalytics.analyses.describe.method.brevity import brief_rules
from neoanalytics.analyses.describe.method.climbing import Climber, community_score
from neoanalytics.analyses.describe.method.exchange import exchange
from neoanalytics.analyses.describe.method.items import Items, Vocabulary
from neoanalytics.analyses.describe.method.outcome import Described, Settings
from neoanalytics.analyses.describe.method.parser import spell
from neoanalytics.analyses.describe.method.remine import remine
from neoanalytics.analyses.describe.method.seeds import nearest_neighbours
from neoanalytics.analyses.describe.method.simplify import Rule, expression_of, rules_for
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.query.expression import Expression, Matcher, Or, joined

_CLIMBS_A_BATCH = 128  # the dearer the step, the smaller its batches, to keep all cores busy
_DESCRIPTIONS_A_BATCH = 16
_POLISHES_A_BATCH = 4

Group = tuple[int, ...]
"""Nodes, ascending."""


@dataclass(frozen=True, eq=False)
class Terrain:
    """What every batch of one search needs."""

    adjacency: sparse.csr_array
    scaled: sparse.csr_array
    vocabulary: Vocabulary
    matcher: Matcher
    priority: Ints
    """A random permutation, which settles ties between nodes."""
    settings: Settings
    longest_text: int = field(default_factory=lambda: limits.QUERY_SIZE.value)

    @classmethod
    def of(cls, graph: AttributedGraph, settings: Settings) -> "Terrain":
        priority = np.random.default_rng(settings.seed).permutation(len(graph.nodes))
        attributes = graph.attributes
        vocabulary, matcher = Vocabulary(attributes, not settings.as_published), Matcher(attributes)
        return cls(graph.adjacency, attributes.scaled, vocabulary, matcher, priority, settings)

    def among(self, nodes: Ints) -> "Terrain":
        """The subgraph of `nodes`, in which any pair may be what is left of a community."""
        attributes = self.vocabulary.attributes.take(nodes)
        return replace(
            self,
            adjacency=self.adjacency[nodes][:, nodes],
            scaled=self.scaled[nodes],
            vocabulary=Vocabulary(attributes, self.vocabulary.rounded),
            matcher=Matcher(attributes),
            priority=np.argsort(np.argsort(self.priority[nodes])),
            settings=replace(self.settings, min_size=2),
        )

    def assess(self, query: Expression, group: Ints) -> Described:
        members = np.flatnonzero(self.matcher.matches(query))
        return Described(query, members, group, community_score(self.adjacency, members))


def dense_groups(
    terrain: Terrain, starts: Sequence[Ints], scheduler: str | None = None
) -> list[Group]:
    """The distinct groups that `starts` climb to, best first.

    A start of one node is first paired with its nearest neighbour.
    """
    batches = [starts[span] for span in parallel.spans(len(starts), _CLIMBS_A_BATCH)]
    outcomes = parallel.map_batches(
        _climb_all, terrain, batches, description="Finding dense groups", scheduler=scheduler
    )
    scores = {group: score for batch in outcomes for group, score in batch if score > 0}
    return sorted(scores, key=lambda group: (-scores[group], group))


def describe_group(terrain: Terrain, group: Ints, polished: bool = False) -> Described | None:
    """The query for `group`, if there is any, with the nodes that it selects.

    If `polished`, its items are exchanged for as many that fit better.
    """
    items = terrain.vocabulary.items_for(group)
    members, settings = bits_of(group, len(terrain.priority)), terrain.settings
    if settings.as_published:
        conjunctions = _deepest_rules(items, members, settings, polished)
    else:
        conjunctions = brief_rules(terrain.adjacency, items, members, settings, polished)
    rules = [expression_of(rule, items, not settings.as_published) for rule in conjunctions]
    # A description must fit in a `--query`. The last rules add the fewest nodes.
    texts = (spell(rule, terrain.vocabulary.attributes, inner=True) + " OR " for rule in rules)
    fitting = bisect_right(list(accumulate(map(len, texts))), terrain.longest_text)
    found = terrain.assess(joined(Or, rules[:fitting]), group) if fitting else None
    return found if found and len(found.members) else None


def alternate(
    terrain: Terrain, groups: Sequence[Group], scheduler: str | None = None
) -> list[Described]:
    """For each dense group, the best community of those that its alternation passes through.

    Alternations that meet in a group share the rest of their work.
    """
    steps: dict[Group, tuple[Described | None, Group]] = {}
    trails = [[group] for group in groups]
    for _ in range(terrain.settings.rounds):
        new = list(dict.fromkeys(trail[-1] for trail in trails if trail[-1] not in steps))
        if not new:
            break
        batches = [new[span] for span in parallel.spans(len(new), _DESCRIPTIONS_A_BATCH)]
        outcomes = parallel.map_batches(
            _step_all, terrain, batches, description="Describing groups", scheduler=scheduler
        )
        steps.update(zip(new, (step for batch in outcomes for step in batch), strict=True))
        for trail in trails:
            trail.append(steps[trail[-1]][1])
    passed = ([steps[group][0] for group in trail[:-1]] for trail in trails)
    worthy = (list(filter(terrain.settings.accepts, filter(None, found))) for found in passed)
    return [min(options, key=Described.order) for options in worthy if options]


def polish(
    terrain: Terrain, found: Sequence[Described], scheduler: str | None = None
) -> list[Described]:
    """For the group of each of `found`, the polished description.

    As published, it must rank better. Otherwise the rough one has competed with it already.
    """
    batches = [found[span] for span in parallel.spans(len(found), _POLISHES_A_BATCH)]
    outcomes = parallel.map_batches(
        _polish_all, terrain, batches, description="Polishing", scheduler=scheduler
    )
    return [better for batch in outcomes for better in batch]


def _deepest_rules(items: Items, group: int, settings: Settings, polished: bool) -> list[Rule]:
    """The rules of ReMine's last split, however many attributes they take."""
    size = items.vocabulary.size
    split = remine(items, group, settings.beam, settings.itemset_size, settings.recursions)
    rules = rules_for(split, size)
    if polished:
        used = {item for rule in rules for literal in rule for item in literal.items}
        better = exchange(items, group, sorted(used))
        if (better.nodes ^ group).bit_count() < (split.nodes ^ group).bit_count():
            return rules_for(better, size)
    return rules


def _polish_all(terrain: Terrain, found: Sequence[Described]) -> list[Described]:
    settings = terrain.settings

    def better(rough: Described) -> Described:
        fine = describe_group(terrain, rough.group, polished=True)
        if not (fine and settings.accepts(fine)):
            return rough
        return min(rough, fine, key=Described.order) if settings.as_published else fine

    return list(map(better, found))


def _climb_all(terrain: Terrain, starts: Sequence[Ints]) -> list[tuple[Group, int]]:
    climber = Climber(terrain.adjacency, terrain.priority)
    singles = np.array([start[0] for start in starts if len(start) == 1], np.int64)
    partners = iter(
        nearest_neighbours(terrain.adjacency, terrain.scaled, terrain.priority, singles)
    )
    paired = (np.union1d(start, [next(partners)]) if len(start) == 1 else start for start in starts)
    return [(tuple(group.tolist()), score) for group, score in map(climber.climb, paired)]


def _step_all(terrain: Terrain, groups: Sequence[Group]) -> list[tuple[Described | None, Group]]:
    """Each group's description, and the group that its nodes climb to: itself at a dead end."""
    climber = Climber(terrain.adjacency, terrain.priority)
    steps = []
    for group in groups:
        found = describe_group(terrain, np.array(group))
        following, score = climber.climb(found.members) if found else (np.array(group), 0)
        steps.append((found, tuple(following.tolist()) if score > 0 else group))
    return steps
