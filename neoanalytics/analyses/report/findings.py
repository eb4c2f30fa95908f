"""Choosing the findings of a report from those of its sections, by their fields."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from neoanalytics.analyses.communities.result import Communities
from neoanalytics.analyses.report.result import Section, SubjectReport
from neoanalytics.analyses.shared.ties import PATTERN
from neoanalytics.findings import Finding
from neoanalytics.results.base import MOST_HEADLINES

MOST, _ENOUGH = 10, 7
"""With fewer than enough, each kind is asked for more, though less telling, findings."""
_CLEAR = 0.3
"""Communities of a lower modularity may be real, but are too faint for a finding."""


def top_findings(
    subjects: Sequence[SubjectReport],
    others: Sequence[Section],
    described: Section,
    faults: Section,
) -> tuple[Finding, ...]:
    """The first of each kind of finding, then the second of each, and the first subject first."""
    first, *later = map(_kinds, subjects)
    elsewhere = list(map(_news, others))
    best = _once(
        [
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
