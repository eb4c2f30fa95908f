"""Choosing the findings of a report from those of its sections, by their fields."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from neoanalytics.analyses.communities.result import Communities
from neoanalytics.analyses.rank.result import Rank
from neoanalytics.analyses.report.result import Section, SubjectReport
from neoanalytics.analyses.shared.ties import PATTERN
from neoanalytics.findings import Finding
from neoanalytics.results.base import MOST_HEADLINES

MOST, _ENOUGH = 10, 7
"""With fewer than enough, each kind is asked for more, though less telling, findings."""
_ON_MEASURE, _OTHER_LEADERS, _CHANGED = 7, 3, 3
"""The main measure may take so many places, which leaves room for the graph's structure."""
_CLEAR = 0.3
"""Communities of a lower modularity may be real, but are too faint for a finding."""


def top_findings(
    measures: Sequence[Section],
    subjects: Sequence[SubjectReport],
    others: Sequence[Section],
    described: Section,
    faults: Section,
) -> tuple[Finding, ...]:
    """The main measure, then the first of each other kind of finding, then the second of each.

    The first subject comes first.
    """
    first, *later = map(_kinds, subjects)
    elsewhere = list(map(_news, others))
    best = _once(
        [
            *_on_measure(measures),
            *_turn(first, 0),
            *_turn(first[:2], 1),
            *_news(faults)[:1],
            *_turn(elsewhere[:2], 0),
            *(finding for own in later for finding in _turn(own, 0)[:1]),
            *_turn(first[:1], 2),
            *_turn(first[:1], 3),
            *_news(described)[:1],
            *(finding for own in (*later, elsewhere) for finding in _turn(own, 0)),
        ]
    )[:MOST]
    kinds = [kind for own in (first, *later, elsewhere, [_news(faults)]) for kind in own]
    weaker = [finding for turn in range(MOST) for finding in _turn(kinds, turn)]
    return best if len(best) >= _ENOUGH else _once([*best, *weaker])[:_ENOUGH]


def _on_measure(sections: Sequence[Section]) -> list[Finding]:
    """Who leads and how the whole moves, then the other ends of the ranking, then what changed."""
    if not sections:
        return []
    found = [own for section in sections if section.result for own in section.result.findings]

    def news(*kinds: str) -> list[Finding]:
        return [own for own in found if own.news and own.kind in kinds]

    ranking, leaders = sections[0].result, news("leader")
    assert isinstance(ranking, Rank)
    first = [own for own in ranking.findings[:1] if own.news]
    of_others = [own for own in leaders if own.command != ranking.findings[0].command]
    ends = news("last") if ranking.is_signed else []
    moves = [*news("negative_share"), *news("change")[:_CHANGED]]
    return [*first, *ends, *news("course"), *of_others[:_OTHER_LEADERS], *moves][:_ON_MEASURE]


def _once(findings: Sequence[Finding]) -> tuple[Finding, ...]:
    """A leader is often an outlier for the same reason, which gives both one topic."""
    once: dict[object, Finding] = {}
    for own in findings:
        once.setdefault(own.topic or (own.command, own.kind, own.nodes), own)
    return tuple(once.values())


def _kinds(subject: SubjectReport) -> list[list[Finding]]:
    """A subject's findings about its leaders, its communities and its outliers, each best first."""
    turns = zip_longest(*map(_news, subject.leaders))
    grouping = subject.communities.result
    faint = isinstance(grouping, Communities) and (grouping.modularity or 1) < _CLEAR
    return [
        [finding for turn in turns for finding in turn if finding],
        [] if faint else _news(subject.communities),
        _news(subject.outliers),
    ]


def _news(section: Section) -> list[Finding]:
    """Its headlines that say more than the schema and chance would, and in plain words."""
    headlines = section.result.findings[:MOST_HEADLINES] if section.result else ()
    told = [own for own in headlines if own.news and own.kind != PATTERN]
    return [replace(own, command=section.command) for own in told]


def _turn(kinds: Sequence[Sequence[Finding]], turn: int) -> list[Finding]:
    return [own[turn] for own in kinds if turn < len(own)]
