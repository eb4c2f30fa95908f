"""What is worth saying about an ego's sequences, in sentences."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from neoanalytics.analyses.profile.egonet import Egonet
from neoanalytics.analyses.profile.method import Entry
from neoanalytics.language.words import counted, sentence

_OUTSTANDING = 0.1
"""A count stands out if at most this share of the peers reach it."""
_RARER, _OFTENER = 3, 2
"""A longer sequence is news if it is this much rarer than its first step, or follows it this much
more often than it does elsewhere."""
_FEW = 3


@dataclass(frozen=True, eq=False)
class Standing:
    egonet: Egonet

    def outstanding(self) -> Iterator[str]:
        """Where few of its peers match the ego, the fewest first."""
        for entry in self._chosen:
            rare = entry.count == 1 or entry.matched == entry.holders > 1
            yield sentence(self._rare(entry) if rare else self._many(entry))

    def usual(self, *, untold: bool = False) -> list[str]:
        """Its own relationships, the commonest first. With `untold`, only the ordinary ones."""
        egonet = self.egonet
        if not egonet.entries:
            return [f"{egonet.shown} has no relationships, and so no paths."]
        told = {self._topic(entry)[0] for entry in self._chosen if untold}
        own = [e for e in self._firsts.values() if self._topic(e)[0] not in told]
        own.sort(key=lambda entry: (-entry.count, entry.example))
        return [sentence("; ".join(map(self._fact, own[:_FEW])) + ".")] if own else []

    @cached_property
    def _firsts(self) -> dict[int, Entry]:
        return {e.sequence[0]: e for e in self.egonet.entries if len(e.sequence) == 1}

    @cached_property
    def _chosen(self) -> list[Entry]:
        """Each first step speaks once by itself and once with what follows, and a path once."""
        egonet = self.egonet
        most = (
            max(1, _OUTSTANDING * egonet.peer_count)
            if egonet.whole and egonet.peer_count > 1
            else 0
        )
        candidates = [entry for entry in egonet.entries if entry.matched <= most]
        candidates.sort(key=lambda entry: (_surprise(entry), -entry.count, entry.example))
        chosen: dict[tuple[object, bool], Entry] = {}
        for entry in filter(self._is_news, candidates):
            topic, longer = self._topic(entry)
            if longer or entry.count > 1 or (topic, True) not in chosen:
                chosen.setdefault((topic, longer), entry)
        by_path: dict[tuple[int, ...], Entry] = {}
        for entry in sorted(chosen.values(), key=lambda e: -self._firsts[e.sequence[0]].total):
            by_path.setdefault(entry.example, entry)
        return [entry for entry in chosen.values() if entry in by_path.values()]

    def _topic(self, entry: Entry) -> tuple[object, bool]:
        """The first step, which among like nodes is the same topic in both directions."""
        egonet, step = self.egonet, self.egonet.steps.all[entry.sequence[0]]
        among_like = egonet.nodes.label_of(entry.example[1]) == egonet.label
        return step.type if among_like else step.number, len(entry.sequence) > 1

    def _is_news(self, entry: Entry) -> bool:
        first = self._firsts[entry.sequence[0]]
        if entry is first or entry.example[-1] == self.egonet.ego:
            return entry is first
        often = entry.count * first.total >= _OFTENER * entry.total * first.count
        return _RARER * entry.matched <= first.matched or (often and entry.count >= _FEW)

    def _rare(self, entry: Entry) -> str:
        egonet = self.egonet
        story = egonet.wording.story(entry.names, egonet.nodes.shown(entry.example, labelled=False))
        such = "such a tie" if len(entry.names) == 1 else "ties like these"
        if entry.holders == 1:
            return f"{story}. No other of the {egonet.peers_in_words} has {such}."
        return f"{story}. Only {entry.holders:,} of {egonet.peers_in_words} have {such}."

    def _many(self, entry: Entry) -> str:
        egonet, more, typical = self.egonet, entry.exceeded, entry.typical
        usual = f"a typical one has {typical:,}" if typical else "most have none"
        if entry.matched == 1:
            rank = f"more than any other {egonet.peer_noun}. Of {egonet.peers_in_words}, {usual}"
        else:
            others = f"only {more:,} {'has' if more == 1 else 'have'}" if more else "none has"
            rank = f"unusually many. Of {egonet.peers_in_words}, {others} more, and {usual}"
        example = f" For example: {egonet.path(entry.example[1:])}." * (len(entry.names) > 1)
        return f"{self._fact(entry)}, {rank}.{example}"

    def _fact(self, entry: Entry) -> str:
        egonet, step = self.egonet, self.egonet.steps.all[entry.sequence[0]]
        wording, nodes = egonet.wording, egonet.nodes
        if len(entry.names) > 1:
            return wording.fact(egonet.label, entry.names, egonet.shown, entry.count)
        ends = step.ends_of(egonet.ego)
        times = f" ({counted(entry.count, 'time')} in all)" * (len(ends) < entry.count)
        said = counted(len(ends), nodes.noun(ends))
        if len(ends) == 1 or (len(ends) == 2 and nodes.noun(ends) == "node"):
            said = " and ".join(nodes.shown(ends, labelled=False))
        return wording.ties(step.name, egonet.shown, said, several=len(ends) > 1) + times


def _surprise(entry: Entry) -> int:
    """Lower is more. A shorter sequence is easier to read, and was one of fewer to try."""
    return int(entry.matched * _RARER ** (len(entry.sequence) - 1))
