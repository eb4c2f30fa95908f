"""Choosing the findings of a report from the sentences of its sections."""

import re
from collections.abc import Sequence
from functools import reduce
from itertools import zip_longest

import numpy as np

from neoanalytics.analyses.abstract.result import Abstraction
from neoanalytics.analyses.communities.result import Communities
from neoanalytics.analyses.faults.result import Faults
from neoanalytics.analyses.report.result import Finding, Section, SubjectReport
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.words import counted, joined, noun_of, plural_of

MOST, _ENOUGH = 10, 7
_CLEAR = 0.3
"""Communities of a lower modularity may be real, but are too faint for a finding."""
_NAMED = 4
_LABEL, _OPENING = re.compile(r" \([^()]*\)"), 60
"""Two sections may say one thing, but for a name, the label after it, and later sentences."""


def overview(graph: TypedGraph, subjects: Sequence[str | None], links: str) -> tuple[str, str]:
    """What the graph holds, and what the report is about. `links` join the first subject."""
    nodes = graph.nodes
    sizes = {label: int(nodes.of_main(label).sum()) for label in nodes.main_labels}
    order = sorted(
        filter(sizes.get, sizes), key=lambda label: (label not in subjects, -sizes[label])
    )
    parts = [counted(sizes[x], noun_of(x)) for x in order]
    if len(parts) > _NAMED + 1:
        others = sum(sizes[label] for label in order[_NAMED:])
        parts[_NAMED:] = [f"{others:,} nodes of {len(order) - _NAMED} other kinds"]
    holds = f"This graph holds {joined(parts)}"
    if not graph.types:
        return f"{holds}.", "No relationship joins them."
    commonest = graph.types[int(np.diff(graph.offsets).argmax())]
    kinds = (
        f"{len(graph.types)} types, most often {commonest}"
        if len(graph.types) > 1
        else f"the type {commonest}"
    )
    holds += f", joined by {counted(len(graph.start), 'relationship')} of {kinds}."
    first, *rest = [plural_of(noun_of(label)) for label in subjects]
    also = f", and then about its {joined(rest)}" if rest else ""
    return (
        holds,
        f"The report is about its {first}{f', which are linked {links}' * bool(links)}{also}.",
    )


def top_findings(
    subjects: Sequence[SubjectReport],
    others: Sequence[Section],
    described: Section,
    faults: Section,
) -> tuple[Finding, ...]:
    """The first of each kind of finding, then the second of each, and the first subject first.

    Only what a section found beyond chance counts, so nothing here follows from the schema alone.
    """
    sections = [*others, *(section for subject in subjects for section in subject.leaders)]
    leaders = [own.result.name for own in sections if isinstance(own.result, Abstraction)]
    first, *later = (_kinds(subject, leaders) for subject in subjects)
    elsewhere = [_found(section, leaders) for section in others]
    findings = [
        *_turn(first, 0),
        *_turn(first[:2], 1),
        *_faults(faults, "duplicates"),
        *_turn(elsewhere[:2], 0),
        *(finding for own in later for finding in _turn(own, 0)[:1]),
        *_turn(first[:1], 2),
        *_turn(first[:1], 3),
        *_found(described)[:1],
        *(finding for own in (*later, elsewhere) for finding in _turn(own, 0)),
        *_faults(faults, "isolated"),
    ]
    kinds = [kind for own in (first, *later, elsewhere) for kind in own]
    weaker = [*(f for turn in range(MOST) for f in _turn(kinds, turn)), *_faults(faults, "missing")]
    best = _once(findings, leaders)[:MOST]
    return best if len(best) >= _ENOUGH else _once([*best, *weaker], leaders)[:_ENOUGH]


def _once(findings: Sequence[Finding], leaders: Sequence[str]) -> tuple[Finding, ...]:
    once: dict[str, Finding] = {}
    for finding in findings:
        gist = reduce(lambda text, name: text.replace(name, ""), leaders, finding.text)
        once.setdefault(_LABEL.sub("", gist)[:_OPENING], finding)
    return tuple(once.values())


def _kinds(subject: SubjectReport, leaders: Sequence[str]) -> list[list[Finding]]:
    """A subject's findings about its leaders, its communities and its outliers, each best first."""
    by_leader = [found for found in map(_found, subject.leaders) if found]
    further = [finding for turn in zip_longest(*by_leader) for finding in turn if finding]
    in_words = sorted(further[len(by_leader) :], key=lambda finding: " paths –" in finding.text)
    special = further[: len(by_leader)] + in_words
    grouping = subject.communities.result
    faint = isinstance(grouping, Communities) and (grouping.modularity or 1) < _CLEAR
    return [
        special,
        [] if faint else _found(subject.communities),
        _found(subject.outliers, leaders),
    ]


def _found(section: Section, leaders: Sequence[str] = ()) -> list[Finding]:
    """A leader is an outlier for the same reason, so what opens with such a name is left out."""
    result = section.result
    if isinstance(result, Abstraction):
        return [Finding(text, section.command) for text in result.special()]
    texts = section.sentences() if getattr(result, "significant", False) else []
    openings = tuple(f"{name} " for name in leaders)
    return [Finding(text, section.command) for text in texts if not text.startswith(openings)]


def _faults(section: Section, kind: str) -> list[Finding]:
    """The largest fault of a kind. Of missing values, the most surprising are the fewest."""
    faults = section.result.faults if isinstance(section.result, Faults) else ()
    own = [fault for fault in faults if fault.kind == kind]
    own.sort(key=lambda fault: fault.count / fault.of if kind == "missing" else 0)
    return [Finding(fault.sentence, section.command) for fault in own[:1]]


def _turn(kinds: Sequence[Sequence[Finding]], turn: int) -> list[Finding]:
    return [own[turn] for own in kinds if turn < len(own)]
