"""What is worth saying about an ego's sequences."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from neoanalytics.analyses.profile.egonet import Egonet
from neoanalytics.analyses.profile.method import Entry
from neoanalytics.analyses.shared.ties import PATTERN, Tie, Ties, beyond_chance, median, runner_up
from neoanalytics.findings import Finding
from neoanalytics.language.words import counted, sentence
from neoanalytics.methods.signatures.peers import Spread, step_spread
from neoanalytics.results.claims import Claim
from neoanalytics.store.proofs import collect, how_many, rows

_OUTSTANDING = 0.1
"""A count is told if at most this share of the peers reach it."""
_RARE = 0.01
"""To have a sequence at all is news if at most this share of the peers do."""
_RARER, _OFTENER = 3, 2
"""A longer sequence is told if it is this much rarer than its first step, or follows it this much
more often than it does elsewhere."""
_REPEATED = 2
"""From this many relationships a neighbour, longer paths mostly count those repeats."""
_FEW = 3


@dataclass(frozen=True, eq=False)
class Standing:
    """The ego among its peers. An entry of one step counts either neighbours or relationships."""

    egonet: Egonet

    @cached_property
    def ties(self) -> Ties:
        return Ties(self.egonet.steps)

    @cached_property
    def own(self) -> list[Tie]:
        types = {self.egonet.steps.all[number].type for number in self._firsts}
        return self.ties.of(self.egonet.ego, types)

    @property
    def compared(self) -> bool:
        return self.egonet.whole and self.egonet.peer_count > 1

    def outstanding(self) -> Iterator[Finding]:
        """Where few of its peers match the ego: those in plain words first, and then the fewest."""
        for entry in sorted(self._chosen, key=lambda entry: not self._in_words(entry)):
            yield self._rare(entry) if _is_rare(entry) else self._many(entry)

    def usual(self, *, untold: bool = False) -> list[Finding]:
        """Its own ties, the commonest first. With `untold`, only the ordinary ones."""
        egonet, ties = self.egonet, self.ties
        claim = Claim("ties" if self.own else "no_ties", egonet.nodes)
        ego = claim.node("ego", egonet.ego)
        if not self.own:
            claim.figure("relationships", 0, rows(ties.seen.ties(ego, "m")))
            return [claim.said(f"{claim.name(egonet.ego)} has no relationships, and so no paths.")]
        told = {self._tie(entry).step for entry in self._chosen} if untold else set()
        facts = []
        for tie in [tie for tie in self.own if tie.step not in told][:_FEW]:
            facts.append(ties.fact(claim, tie, ego))
            if tie.count > len(tie.ends) and not ties.is_mutual(tie.step):
                count = claim.figure("relationships", tie.count, ties.paths(ego, (tie.step.leg,)))
                facts[-1] += f" ({count:,} relationships)"
        return [claim.said(sentence("; ".join(facts) + "."))] if facts else []

    def ordinary(self, also: str) -> Finding:
        """What was tried, if nothing stands out."""
        claim = Claim("ordinary", self.egonet.nodes)
        among = self._peers(claim, rows(f"MATCH (n) WHERE {self.is_peer('n')}"))
        return claim.said(
            f"That is ordinary among the {among}: of each type of tie, more than a tenth of them "
            f"have as many{also}."
        )

    def is_peer(self, variable: str) -> str:
        return self.ties.seen.of_sets(variable, self.egonet.peers.chosen)

    def topic(self, tie: Tie) -> tuple[str, str, str]:
        return "ties", self.egonet.nodes.keys[tie.node], tie.step.type

    @cached_property
    def _firsts(self) -> dict[int, Entry]:
        return {e.sequence[0]: e for e in self.egonet.entries if len(e.sequence) == 1}

    @cached_property
    def _by_leg(self) -> dict[tuple[str, bool | None], Tie]:
        return {tie.step.leg: tie for tie in self.own}

    def _tie(self, entry: Entry) -> Tie:
        """The ego's tie that a sequence starts with."""
        step = self.egonet.steps.all[entry.sequence[0]]
        return self._by_leg.get(step.leg) or self._by_leg[step.type, None]

    @cached_property
    def _chosen(self) -> list[Entry]:
        """Each first step speaks once by itself and once with what follows, and a path once."""
        if not self.compared:
            return []
        most = max(1, _OUTSTANDING * self.egonet.peer_count)
        singles = {self._tie(entry): entry for entry in self._firsts.values()}
        candidates = [self._single(entry, tie) for tie, entry in singles.items()]
        candidates = [entry for entry in candidates if entry.matched <= most]
        candidates += (e for e in self.egonet.entries if e.matched <= most and self._adds(e))
        candidates.sort(key=lambda entry: (_surprise(entry), -entry.count, entry.example))
        chosen: dict[tuple[object, bool], Entry] = {}
        for entry in candidates:
            topic, longer = self._opening(entry), len(entry.sequence) > 1
            if longer or entry.count > 1 or (topic, True) not in chosen:
                chosen.setdefault((topic, longer), entry)
        by_path: dict[tuple[int, ...], Entry] = {}
        for entry in sorted(chosen.values(), key=lambda e: -self._firsts[e.sequence[0]].total):
            by_path.setdefault(entry.example, entry)
        return [entry for entry in chosen.values() if entry in by_path.values()]

    def _single(self, entry: Entry, tie: Tie) -> Entry:
        """By its neighbours, unless it stands out more by its relationships."""
        steps, peers, step = self.egonet.steps, self.egonet.peers, tie.step
        doubted = step.type in self.ties.doubts
        if not doubted and steps.shapes[entry.sequence[0]].pairs == step.size:
            return entry

        def by(count: int, spread: Spread) -> Entry:
            matched, holders = (spread.with_at_least(least, peers) for least in (count, 1))
            return replace(entry, count=count, spread=spread, matched=matched, holders=holders)

        ways = [by(len(tie.ends), step_spread(step, peers, parallel=False))]
        if tie.count > len(tie.ends) and not self.ties.is_mutual(step):
            ways.append(by(tie.count, step_spread(step, peers)) if doubted else entry)
        return min(ways, key=lambda own: own.matched)

    def _opening(self, entry: Entry) -> object:
        """The first step, which among like nodes is the same topic in both directions."""
        egonet, step = self.egonet, self._tie(entry).step
        return step.type if egonet.nodes.label_of(entry.example[1]) == egonet.label else step

    def _adds(self, entry: Entry) -> bool:
        """Whether a longer sequence says more than its first step."""
        first, tie = self._firsts[entry.sequence[0]], self._tie(entry)
        if entry is first or entry.example[-1] == self.egonet.ego:
            return False
        if not self.ties.is_sure(entry.sequence) or first.count >= _REPEATED * len(tie.ends):
            return False
        often = entry.count * first.total >= _OFTENER * entry.total * first.count
        return _RARER * entry.matched <= first.matched or (often and entry.count >= _FEW)

    def _in_words(self, entry: Entry) -> bool:
        if len(entry.names) == 1:
            return True
        told = self.egonet.wording.clause(self.egonet.label, entry.names, "") is not None
        return told and (len(entry.names) == 2 or not _is_rare(entry))

    def _peers(self, claim: Claim, counting: str) -> str:
        size = claim.figure("peers", self.egonet.peer_count, counting)
        return counted(size, self.egonet.peer_noun)

    def _counts(self, claim: Claim, entry: Entry) -> str:
        """The list of every peer's count of what `entry` counts."""
        ties, tie = self.ties, self._tie(entry)
        if len(entry.names) > 1:
            each = ties.paths("n", ties.path(entry.sequence))
        elif entry.count > len(tie.ends):
            each = ties.paths("n", (tie.step.leg,))
        else:
            each = ties.neighbours("n", tie.step)
        return claim.let("counts", collect(f"MATCH (n) WHERE {self.is_peer('n')}", each))

    def _rare(self, entry: Entry) -> Finding:
        egonet, ties, tie = self.egonet, self.ties, self._tie(entry)
        single = len(entry.names) == 1
        kind = "rare_tie" if single else "rare_path" if self._in_words(entry) else PATTERN
        claim = Claim(kind, egonet.nodes)
        ego = claim.node("ego", egonet.ego)
        if single:
            fact = ties.fact(claim, tie, ego)
        else:
            claim.figure("paths", entry.count, ties.paths(ego, ties.path(entry.sequence)))
            fact = egonet.wording.story(entry.names, claim.names(entry.example))
        counts = self._counts(claim, entry)
        among = self._peers(claim, f"size({counts})")
        holders = claim.figure("holders", entry.holders, how_many(counts, "x > 0", "x"))
        such = "such a tie" if single else "ties like these"
        few = f"Only {holders:,} of {among} have" if holders > 1 else f"No other of the {among} has"
        return claim.said(
            sentence(f"{fact}. {few} {such}."),
            topic=self._topic_of(entry),
            news=holders <= _RARE * egonet.peer_count,
        )

    def _many(self, entry: Entry) -> Finding:
        egonet, peers, single = self.egonet, self.egonet.peers, len(entry.names) == 1
        kind = "many_ties" if single else "many_paths" if self._in_words(entry) else PATTERN
        claim = Claim(kind, egonet.nodes)
        fact, detail = self._fact(claim, entry)
        counts = self._counts(claim, entry)
        among = self._peers(claim, f"size({counts})")
        typical = claim.figure("median", entry.spread.typical(peers), median(counts))
        usual = f"a typical one has {f'{typical:,}' if typical else 'none'}"
        if entry.matched == 1:
            fact += f", more than any other {egonet.peer_noun}"
            second = claim.figure(
                "runner_up", entry.spread.below(entry.count, peers), runner_up(counts)
            )
            rank = f"the next has {second:,} and {usual}" if second else "no other has any"
        else:
            matching = f"{how_many(counts, f'x >= {entry.count}', 'x')} - 1"
            others = claim.figure("as_many", entry.matched - 1, matching)
            have = "has" if others == 1 else "have"
            rank = f"only {counted(others, 'other')} {have} as many, and {usual}"
        return claim.said(
            sentence(f"{fact}. Of {among}, {rank}.{detail}"),
            topic=self._topic_of(entry),
            news=beyond_chance(entry.count, entry.spread.mean(peers), peers.size),
        )

    def _fact(self, claim: Claim, entry: Entry) -> tuple[str, str]:
        """What the ego has, and a sentence that may follow the comparison."""
        egonet, ties, tie = self.egonet, self.ties, self._tie(entry)
        ego = claim.node("ego", egonet.ego)
        if len(entry.names) > 1:
            count = claim.figure("paths", entry.count, ties.paths(ego, ties.path(entry.sequence)))
            fact = egonet.wording.fact(egonet.label, entry.names, claim.name(egonet.ego), count)
            return fact, f" For example: {' → '.join(claim.names(entry.example[1:]))}."
        if entry.count == len(tie.ends):
            return ties.fact(claim, tie, ego, named=False), ""
        fact = f"{claim.name(egonet.ego)} has {ties.relationships(claim, tie, ego)}"
        size = claim.figure("neighbours", len(tie.ends), ties.neighbours(ego, tie.step))
        way = {1: "go to", -1: "come from", 0: "are with"}[tie.step.direction]
        return fact, f" These {tie.count:,} {way} {counted(size, egonet.nodes.noun(tie.ends))}."

    def _topic_of(self, entry: Entry) -> tuple[object, ...]:
        if len(entry.names) == 1:
            return self.topic(self._tie(entry))
        return "paths", self.egonet.nodes.keys[self.egonet.ego], entry.names


def _is_rare(entry: Entry) -> bool:
    """Whether it stands out by having the sequence at all."""
    return entry.count == 1 or entry.matched == entry.holders > 1


def _surprise(entry: Entry) -> int:
    """Lower is more. A shorter sequence is easier to read, and was one of fewer to try."""
    return int(entry.matched * _RARER ** (len(entry.sequence) - 1))
