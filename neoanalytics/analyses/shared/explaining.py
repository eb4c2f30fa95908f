"""The traits of groups that are given by their keys, wherever their graph is held."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from neoanalytics.graph.arrays import Bools, Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.attributes import Attributes
from neoanalytics.graph.source import Surroundings
from neoanalytics.methods.groups.parts import Part, Reader
from neoanalytics.methods.projection.parts import HeldSurroundings
from neoanalytics.methods.traits import (
    Background,
    Found,
    Ladders,
    find_traits,
    from_property,
    ladders_of,
)
from neoanalytics.parallel import map_batches, spans
from neoanalytics.results.traits import Trait

_GROUPS_AT_ONCE = 2_048
_NODES_AT_ONCE = 50_000

Keys = Sequence[str]


@dataclass(frozen=True, eq=False)
class Explainer:
    reader: Reader
    ladders: Ladders
    scheduler: str | None = None

    @classmethod
    def of(
        cls,
        reader: Reader,
        surroundings: Callable[[], Surroundings],
        some: AttributedGraph,
        scheduler: str | None = None,
    ) -> "Explainer":
        """`some` is any part. If there are numbers, all nodes' are read, without their edges."""

        def parts() -> Iterator[Attributes]:
            if isinstance(reader, Part) and reader.is_whole:
                yield reader.graph.attributes
            elif isinstance(rest := surroundings(), HeldSurroundings):
                yield rest.graph.attributes
            else:
                keys = rest.nodes().keys
                for span in spans(len(keys), _NODES_AT_ONCE):
                    yield rest.read(keys[span].tolist(), 0).attributes

        return cls(reader, ladders_of(some.attributes, parts), scheduler)

    def traits(self, groups: Sequence[Keys]) -> list[tuple[Trait, ...]]:
        batches = [groups[span] for span in spans(len(groups), _GROUPS_AT_ONCE)]
        scheduler = self.scheduler if len(batches) > 1 else None
        found = map_batches(_explain, self, batches, description="Explaining", scheduler=scheduler)
        return [traits for batch in found for traits in batch]


def _explain(explainer: Explainer, groups: Sequence[Keys]) -> list[tuple[Trait, ...]]:
    keys = [key for group in groups for key in group]
    distinct = sorted(set(keys))
    part = explainer.reader.around(distinct, 0)
    graph, rows = part.graph, dict(zip(distinct, part.indices(distinct).tolist(), strict=True))
    members = [np.array([rows[key] for key in group], np.int64) for group in groups]
    found = find_traits(
        graph.attributes,
        members,
        ignored=from_property(graph.attributes, part.ignored),
        background=Background.around(graph.attributes, graph.node_count, explainer.ladders),
    )

    applicable: dict[str, Bools] = {}
    spelt: dict[tuple[int, float, float], Trait] = {}

    def named(trait: Found, group: Ints) -> Trait:
        if (condition := (trait.attribute, trait.low, trait.high)) not in spelt:
            spelt[condition] = Trait.of(graph.attributes, trait)
        record = replace(
            spelt[condition], share=trait.share, elsewhere=trait.elsewhere, chance=trait.chance
        )
        if trait.members == len(group):
            return record
        name = graph.attributes.encoding_of(trait.attribute).name
        if name not in applicable:
            applicable[name] = graph.attributes.applies(trait.attribute)
        return replace(record, among=graph.nodes.noun(group[applicable[name][group]]))

    return [
        tuple(named(trait, group) for trait in traits)
        for group, traits in zip(members, found, strict=True)
    ]
