"""The findings of `centrality`: who leads, and the plain counts behind it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from neoanalytics import cypher
from neoanalytics.analyses.centrality.method.weights import Weights
from neoanalytics.analyses.shared.ties import PATTERN, Ties, beyond_chance, median, runner_up, total
from neoanalytics.findings import Finding
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.measures import Weight
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.spellings import SPELLINGS
from neoanalytics.language.words import counted, sentence
from neoanalytics.methods.signatures.steps import Step
from neoanalytics.model.wording import Wording
from neoanalytics.results.claims import Claim
from neoanalytics.results.phrases import some_of
from neoanalytics.results.ranking import RankedNode, best_first, tied
from neoanalytics.store import expressions
from neoanalytics.store.proofs import aggregated, collect, how_many, over, rows
from neoanalytics.views.text import command_line

_RARE = 20
"""A kind of path is rare if the whole graph has no more of them than this."""
_NAMED, _FOLLOWING = 3, 2
_TRIED = 20  # neighbours at each step; an example is not worth a search through a hub
_BY_DIRECTION = ("contribution", "diversity", "similarity", "pagerank")
_LEADS = {
    "contribution": "leads by contribution, which favours rare kinds of path",
    "diversity": "has the most kinds of path",
    "similarity": "is most surrounded by others like it",
    "betweenness": "lies on the most shortest paths between others",
    "eigenvector": "is best linked to the well linked",
    "pagerank": "has the highest PageRank",
}


@dataclass(frozen=True, eq=False)
class Ranking:
    """Some nodes by one measure."""

    measure: str
    members: Ints
    scores: Floats
    top: Sequence[RankedNode]
    test: str
    """Cypher: `n` is one of `members`."""

    @cached_property
    def firsts(self) -> int:
        """How many tie for first."""
        return tied(self.scores, self.top[0].score)


@dataclass(frozen=True, eq=False)
class Teller:
    ties: Ties
    wording: Wording
    weights: Weights | None
    parameters: dict[str, object]

    def of_one(self, rankings: Sequence[Ranking]) -> list[Finding]:
        """One measure's leader of each label, or its first few nodes if there is one ranking."""
        rankings = [own for own in rankings if self._tells(own)] or rankings[:1]
        first = rankings[0]
        following = self._following(first) if len(rankings) == 1 else []
        if first.measure != "contribution":
            return [*map(self._leader, rankings), *following]
        degrees = self.ties.scored.graph.degrees()
        varied = [own for own in rankings if np.ptp(degrees[own.members])] or [first]
        busiest = [self._degree(own, degrees[own.members]) for own in varied]
        told = first in varied and self._leads_too(first, degrees[first.members])
        explained = busiest[0].nodes == (first.top[0].id,)
        return [*busiest, *([] if told else [self._leader(first, explained=explained)]), *following]

    def of_all(self, rankings: Sequence[Ranking]) -> list[Finding]:
        """Each leader once, and first that by degree, which is the plainest."""
        once: dict[str, Ranking] = {}
        for ranking in sorted(rankings, key=lambda own: own.measure != "degree"):
            once.setdefault(ranking.top[0].id, ranking)
        return sorted(map(self._leader, once.values()), key=lambda own: own.kind == PATTERN)

    @property
    def _nodes(self) -> Nodes:
        return self.ties.scored.graph.nodes

    def _tells(self, ranking: Ranking) -> bool:
        """Not if all tie, or if a weighted degree's leader has no number to be weighted by."""
        if ranking.firsts == len(ranking.members):
            return False
        if ranking.measure != "degree" or self.weights is None or self.weights.missing is None:
            return True
        return not self.weights.missing[self._at(self._nodes.find(ranking.top[0].id))].all()

    def _at(self, place: int) -> Ints:
        """A node's relationships, each once."""
        graph = self.ties.scored.graph
        return np.flatnonzero((graph.start == place) | (graph.end == place))

    def _is_doubtful(self, measure: str) -> bool:
        return measure in _BY_DIRECTION and bool(self.ties.aimless)

    def _leader(self, ranking: Ranking, *, explained: bool = False) -> Finding:
        measure, best = ranking.measure, ranking.top[0]
        if measure == "degree":
            return self._degree(ranking, ranking.scores)
        place, claim = self._nodes.find(best.id), Claim("leader", self._nodes)
        among = self._among(claim, ranking, rows(f"MATCH (n) WHERE {ranking.test}"))
        claim.score(measure, best.score)
        if ranking.firsts > 1:
            claim.kind = "tie"
            if ranking.firsts == len(ranking.members):
                return claim.said(f"All {among} tie on {measure}, so their order means nothing.")
            firsts = ranking.members[best_first(ranking.scores, _NAMED)][: ranking.firsts]
            names = some_of(claim, firsts, ranking.firsts, None)
            return claim.said(f"Of {among}, {names} tie for first on {measure}, in no order.")
        lead = f"{self._name(claim, ranking, place)} {_LEADS[measure]}"
        if len(ranking.scores) > 1:
            claim.score("runner_up", np.partition(ranking.scores, -2)[-2])
        if measure == "pagerank":
            if self.weights is not None:
                ties = " over the positive ties" if self.weights.positive_only else ""
                lead += f"{ties}, weighted by {claim.quote(self.weights.name)}"
            times = best.score / claim.score("median", _lower_median(ranking.scores))
            lead += f", {claim.score('times', times):,.1f} times that of a typical one"
        why = self._rare_path(claim, best) if measure == "contribution" else ""
        why = why or ("" if explained else self._why(claim, place, measure))
        caveat = self.ties.caveat(claim) if self._is_doubtful(measure) else ""
        return claim.said(f"Of {among}, {lead}.{caveat}{why}", topic=("leader", best.id, measure))

    def _following(self, ranking: Ranking) -> list[Finding]:
        """The next few, while none ties with another."""
        if ranking.firsts > 1 or self._is_doubtful(ranking.measure):
            return []
        found = []
        for rank, node in enumerate(ranking.top[1 : 1 + _FOLLOWING]):
            if tied(ranking.scores, node.score) > 1:
                break
            place, claim = self._nodes.find(node.id), Claim("follower", self._nodes)
            claim.score(ranking.measure, node.score)
            name, why = self._name(claim, ranking, place), self._why(claim, place, ranking.measure)
            measure = "PageRank" if ranking.measure == "pagerank" else ranking.measure
            said = f"{('Second', 'Third')[rank]} by {measure} is {name}.{why}"
            found.append(claim.said(said))
        return found

    def _degree(self, ranking: Ranking, degrees: np.ndarray) -> Finding:
        """Who has the most relationships, or with weights, the highest degree."""
        claim, weights = Claim("busiest", self._nodes), self.weights
        order = best_first(degrees, _NAMED)
        place, firsts = int(ranking.members[order[0]]), tied(degrees, degrees[order[0]])
        each = total(self._weighed_ties(), "x_weight * (1 + toInteger(m = n))")
        every = claim.let("degrees", collect(f"MATCH (n) WHERE {ranking.test}", each))
        among = self._among(claim, ranking, f"size({every})")
        most = claim.figure("most", degrees[order[0]].item(), over(every, "max(x)"))
        if firsts == len(degrees) > 1:
            claim.figure("least", degrees.min().item(), over(every, "min(x)"))
            said = f"All {among} tie on degree, with {_number(most)} each."
            return claim.said(said, command=self._by_degree(ranking))
        what = self._quantity(claim)
        typical = claim.figure("median", _lower_median(degrees), median(every))
        usual = f"a typical one has {_number(typical)}"
        if firsts > 1:
            equal = how_many(every, "abs(x - most) <= 1e-9 * abs(most)", "x")
            names = some_of(claim, ranking.members[order[:firsts]], firsts, equal)
            said = f"{names} tie for the {what}: {_number(most)} each, where {usual}."
        else:
            if len(degrees) > 1:
                second = claim.figure("runner_up", degrees[order[1]].item(), runner_up(every))
                usual = f"the next has {_number(second)} and {usual}"
            also = "leads by contribution and " if self._leads_too(ranking, degrees) else ""
            why = self._amount(claim, place) if weights else self._why(claim, place, "degree")
            name = self._name(claim, ranking, place)
            said = f"{name} {also}has the {what}: {_number(most)}, where {usual}.{why}"
        return claim.said(
            f"Of {among}, {said}",
            command=self._by_degree(ranking),
            topic=("leader", self._nodes.keys[place], "degree"),
            news=not weights and beyond_chance(most, float(degrees.mean()), len(degrees)),
        )

    def _leads_too(self, ranking: Ranking, degrees: np.ndarray) -> bool:
        """Whether one node alone leads both by contribution and by `degrees`."""
        alone = ranking.firsts == 1 == tied(degrees, degrees.max())
        same = ranking.scores.argmax() == degrees.argmax()
        sure = ranking.measure == "contribution" and not self._is_doubtful(ranking.measure)
        return bool(sure and alone and same)

    def _by_degree(self, ranking: Ranking) -> str | None:
        if ranking.measure == "degree":
            return None
        return command_line("centrality", self.parameters | {"measure": "degree"})

    def _quantity(self, claim: Claim) -> str:
        """A weighted degree is a sum only if it adds each stored number once, and nothing else."""
        graph, weights = self.ties.scored.graph, self.weights
        if weights is None:
            return "most relationships"
        if weights.weight.measure is not None:
            return f"highest degree weighted by {claim.quote(weights.name)}"
        if weights.missing is None and not (graph.start == graph.end).any():
            return f"largest sum of {claim.quote(weights.name)} over its relationships"
        return f"highest score for degree weighted by {claim.quote(weights.name)}"

    def _amount(self, claim: Claim, place: int) -> str:
        """What a node's relationships do add up to."""
        weights, own = self.weights, self._at(place)
        assert weights is not None
        if weights.weight.measure is not None:
            return ""
        known = own if weights.missing is None else own[~weights.missing[own]]
        ties = self.ties.seen.ties(claim.node("leader", place), "m")
        stored = claim.let("stored", collect(ties, _stored(weights.weight)))
        count = claim.figure("relationships", len(own), f"size({stored})")
        summed = claim.figure("total", weights.values[known].sum().item(), over(stored, "sum(x)"))
        adding = f"{weights.name} adds up to {_number(summed)}"
        if len(known) == count:
            return f" Over its {counted(count, 'relationship')}, {adding}."
        lacking = claim.figure("missing", count - len(known), how_many(stored, "x IS NULL", "x"))
        return (
            f" Over its {counted(count, 'relationship')}, {adding}; the score counts "
            f"{claim.score('stand_in', 1)} for each of the {lacking:,} without a number."
        )

    def _weighed_ties(self) -> str:
        """Clauses with a row for each weight, `x_weight`, between `n` and an `m`."""
        ties, weight = self.ties.seen.ties("n", "m"), self.weights.weight if self.weights else None
        if weight is None or (measure := weight.measure) is None:
            value = "1" if weight is None else f"coalesce({_stored(weight)}, 1.0)"
            return f"{ties} WITH n, m, {value} AS x_weight"
        label = cypher.name(measure.owner.name)
        owners = f"[x IN [{'r' if measure.owner.is_type else 'n, m'}] WHERE x:{label}]"
        held = (
            f"{ties} WITH DISTINCT {owners} AS x_held WHERE size(x_held) = 1 UNWIND x_held AS x_one"
        )
        value = aggregated(measure.function, held, expressions.value_of(measure, "x_one"))
        return f"{ties} WITH DISTINCT n, m WITH n, m, coalesce({value}, 0.0) AS x_weight"

    def _why(self, claim: Claim, place: int, measure: str) -> str:
        """Its tie with the most neighbours, if several. PageRank comes from those that arrive."""
        ties = [tie for tie in self.ties.of(place) if len(tie.ends) > 1]
        if measure == "pagerank" and "about" not in self.parameters:
            ties = [tie for tie in ties if tie.step.direction <= 0]
        if not ties:
            return ""
        return f" {sentence(self.ties.fact(claim, ties[0], claim.node('leader', place)))}."

    def _rare_path(self, claim: Claim, node: RankedNode) -> str:
        """A path of the sequence that earns it most, if that is a rare one."""
        ties, place = self.ties, self._nodes.find(node.id)
        best = max(node.sequences, key=lambda own: (round(own.weight, 9), own.count), default=None)
        if best is None or (paths := round(best.count / best.weight)) > _RARE:
            return ""
        sequence = ties.numbered(best.sequence)
        example = _example([ties.scored.all[number] for number in sequence], [place])
        if example is None or not ties.is_sure(sequence):
            return ""
        path = ties.path(sequence)
        count = claim.figure("paths", best.count, ties.paths(claim.node("leader", place), path))
        starts = f"MATCH (n) WHERE {expressions.starts('n', path)} AND {ties.seen.node('n')}"
        claim.figure("all_paths", paths, total(starts, ties.paths("n", path)))
        if len(path) > 2 or self.wording.clause(node.label, best.sequence, "") is None:
            claim.kind = PATTERN
        story = self.wording.story(best.sequence, claim.names(example))
        if paths == 1:
            return f" {story}. The graph has no other path of that kind."
        part = "all" if count == paths else f"{count:,}"
        return f" {story}. The graph has {paths:,} such paths, {part} from {claim.name(place)}."

    def _among(self, claim: Claim, ranking: Ranking, counting: str) -> str:
        size = claim.figure("nodes", len(ranking.members), counting)
        return counted(size, self._nodes.noun(ranking.members))

    def _name(self, claim: Claim, ranking: Ranking, place: int) -> str:
        """With its label, if the ranking has others."""
        mixed = self._nodes.noun(ranking.members) != self._nodes.noun(np.array([place]))
        return claim.name(place, labelled=mixed)


def _example(steps: Sequence[Step], nodes: list[int]) -> list[int] | None:
    """`nodes` continued along `steps`, if that can be done without meeting a node again."""
    if not steps:
        return nodes
    ends = (end for end in steps[0].ends_of(nodes[-1])[:_TRIED].tolist() if end not in nodes)
    return next(filter(None, (_example(steps[1:], [*nodes, end]) for end in ends)), None)


def _stored(weight: Weight) -> str:
    """Cypher: the finite number that `r` holds, perhaps as text, or else null."""
    value = f"r.{cypher.name(weight.name)}"
    text = f"trim(toStringOrNull({value}))"
    number = (
        f"CASE WHEN {value} IS :: INTEGER | FLOAT THEN toFloatOrNull({value}) "
        f"WHEN {text} =~ {cypher.literal(SPELLINGS['number'].pattern)} THEN toFloat({text}) END"
    )
    plain = f"[x IN [{number}] WHERE {expressions.finite('x')}][0]"
    return expressions.spelled_weight(weight, "r", plain)


def _lower_median(values: Floats) -> float:
    middle = (len(values) - 1) // 2
    return np.partition(values, middle)[middle].item()  # type: ignore[no-any-return]


def _number(value: float) -> str:
    return f"{value:,.10g}"
