"""The findings of `circles`."""

from collections.abc import Sequence
from dataclasses import dataclass

from neoanalytics.findings import Finding
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.nodes import Nodes
from neoanalytics.language.words import counted, plural_of
from neoanalytics.results.claims import Claim
from neoanalytics.results.phrases import marked_by, some_of
from neoanalytics.results.traits import Trait
from neoanalytics.stats.chance import more_than_luck
from neoanalytics.store.proofs import Links

_NAMED = 2


@dataclass(frozen=True, eq=False)
class Teller:
    graph: AttributedGraph
    """A part will do, if it holds the circles that are told of."""
    nodes: Nodes

    def too_few(self, ego: str, friends: int) -> Finding:
        claim = Claim("no_circles", self.nodes)
        name, friends = self._ego(claim, ego, friends)
        return claim.said(f"A circle needs two neighbours, and {name} has {friends or 'none'}.")

    def of_one_ego(self, ego: str, friends: int, found: int, real: int) -> Finding:
        claim = Claim("circles" if real else "no_circles", self.nodes)
        name, friends = self._ego(claim, ego, friends)
        neighbours = f"{counted(friends, 'neighbour')} of {name}"
        if not real:
            return claim.said(
                f"Nothing beyond chance was found among the {neighbours}: random nodes would give "
                f"{'a circle' if found == 1 else 'circles'} as closely linked and as alike."
            )
        text = f"The {neighbours} form {counted(claim.score('circles', found), 'circle')}"
        if real < found:
            text += f", of which {claim.score('doubtful', found - real):,} could be chance"
        return claim.said(f"{text}.", news=True)

    def of_many_egos(self, egos: int, with_real: int, found: int) -> Finding:
        news, noun = more_than_luck(with_real, egos), self.nodes.noun()
        claim = Claim("circles" if news else "no_circles")
        circles = counted(claim.score("circles", found), "circle")
        circles += f" around {counted(claim.score('egos', egos), noun)}"
        some = f"{claim.score('with_real', with_real):,} of the {plural_of(noun)}"
        have = "have" if with_real > 1 else "has"
        if news:
            text = f"There are {circles}, and {some} {have} one that is more than chance."
            return claim.said(text, news=True)
        lucky = f"{some}, as luck would have it," if with_real else "none"
        return claim.said(
            f"Nothing beyond chance was found in {circles}: {lucky} {have} one that random nodes "
            "would not give."
        )

    def of_circle(
        self, number: int, ego: str, friends: Ints, ties: int, traits: Sequence[Trait]
    ) -> Finding:
        claim, noun = Claim("circle", self.nodes), self.nodes.noun(friends)
        group = claim.group("friends", friends)
        size, counting = claim.size("size", group), f"size({group.variable})"
        start = (
            f"Circle {claim.score('circle', number)} joins {claim.name(self.nodes.find(ego))} to "
            f"{counted(size, noun)} ({some_of(claim, friends, size, counting, _NAMED)})"
        )
        if traits:
            marks = marked_by(claim, self.graph, group, traits, noun)
            return claim.said(f"{start}, marked by {marks}.", news=True)
        ends = Links(self.graph).ends(group.variable, group.has("m"))
        claim.figure("ties", ties, ends and f"{ends} / 2")
        pairs = claim.figure("pairs", size * (size - 1) // 2, f"{counting} * ({counting} - 1) / 2")
        linked = "each is linked to every other"
        if ties < pairs:
            linked = f"{ties:,} of their {pairs:,} pairs {'is' if ties == 1 else 'are'} linked"
        return claim.said(f"{start}; {linked}.", news=True)

    def _ego(self, claim: Claim, ego: str, friends: int) -> tuple[str, int]:
        index, links = self.nodes.find(ego), Links(self.graph)
        counting = f"size({links.neighbours(claim.node('ego', index))})" if links.provable else None
        return claim.name(index), claim.figure("neighbours", friends, counting)
