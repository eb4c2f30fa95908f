"""What each label is: a type, a subtype, a marker on unlike things, or another tool's own."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace

from neoanalytics.graph.model import NO_LABEL, Label
from neoanalytics.graph.sample import Sample

_TOOLS = {
    "Neo4j Bloom": r"_Bloom_.*",
    "NeoDash": r"_Neo[dD]ash_.*",
    "neosemantics": r"_(GraphConfig|NsPrefDef|MapDef|MapNs|n10s.*)",
    "a migration tool": r"__(Neo4jMigration|Liquibase|Liquigraph).*|_?_?(Schema|Flyway)Migration",
}
_NEARLY_ALL = 0.95
_ALIKE = 0.5

Traits = tuple[set[str], set[str]]
"""The properties and the steps that some nodes have."""


def labels_of(sample: Sample) -> dict[str, Label]:
    """Every label with its count and role, commonest first."""
    totals: Counter[str] = Counter()
    for labels, count in sample.counts.items():
        totals.update(dict.fromkeys(labels or (NO_LABEL,), count))
    order = sorted(totals, key=lambda name: (-totals[name], not _is_technical(name), name))
    tools = {name: tool for name in order if (tool := _tool(name))}
    data = {labels: count for labels, count in sample.counts.items() if not tools.keys() & labels}
    found: dict[str, Label] = {}
    markers: set[str] = set()
    for name in order:
        shared = Counter(dict.fromkeys(found, 0))
        for labels, count in sample.counts.items():
            shared.update(dict.fromkeys(labels if name in labels else (), count))
        within = tuple(other for other in found if shared[other] >= _NEARLY_ALL * totals[name])
        if name in tools:
            found[name] = Label(totals[name], "bookkeeping", f"it belongs to {tools[name]}")
        elif reason := _why_marker(sample, data, name, markers):
            markers.add(name)
            found[name] = Label(totals[name], "marker", reason, within)
        else:
            found[name] = Label(totals[name], "type", "", within)
    return with_subtypes(found)


def with_subtypes(labels: Mapping[str, Label]) -> dict[str, Label]:
    """A label of data is a subtype if its nodes all carry a commoner one, and else a type."""
    settled: dict[str, Label] = {}
    for name, label in labels.items():
        if label.role in ("type", "subtype"):
            parent = next((other for other in label.within if settled[other].role == "type"), None)
            reason = f"its nodes are also {parent}" if parent else ""
            label = replace(
                label, role="subtype" if parent else "type", parent=parent, reason=reason
            )
        settled[name] = label
    return settled


def _tool(name: str) -> str | None:
    return next((tool for tool, pattern in _TOOLS.items() if re.fullmatch(pattern, name)), None)


def _is_technical(name: str) -> bool:
    return name.startswith("_")


def _why_marker(
    sample: Sample, data: Mapping[tuple[str, ...], int], name: str, markers: set[str]
) -> str | None:
    """A marker's nodes have labels of their own, and those stand for unlike things."""
    parts: Counter[frozenset[str]] = Counter()
    for labels, count in data.items():
        if name in labels:
            parts[frozenset(labels) - markers - {name}] += count
    carriers = parts.total()
    if not carriers or parts.pop(frozenset(), 0) > (1 - _NEARLY_ALL) * carriers:
        return None
    everywhere = carriers == sum(data.values())
    reason = f"{'every node carries it' if everywhere else 'it is'} beside a label of their own"
    if _is_technical(name):
        return reason
    (first, _), *others = parts.most_common()
    second = next((part for part, _ in others if part.isdisjoint(first)), None)
    if second is None:
        return None
    traits = _traits(sample, name, markers)
    properties, steps = map(_overlap, traits[first], traits[second])
    unlike = (properties < _ALIKE or not steps) if everywhere else max(properties, steps) < _ALIKE
    return f"{reason}, and those differ in kind" if unlike else None


def _traits(sample: Sample, name: str, markers: set[str]) -> dict[frozenset[str], Traits]:
    traits: dict[frozenset[str], Traits] = defaultdict(lambda: (set(), set()))
    for record in sample.records:
        if name in record.labels:
            traits[frozenset(record.labels) - markers - {name}][0].update(record.cells)
    for record, step, _ in sample.ties:
        if name in record.labels:
            traits[frozenset(record.labels) - markers - {name}][1].add(step)
    return traits


def _overlap(some: set[str], others: set[str]) -> float:
    return len(some & others) / len(some | others) if some or others else 1.0
