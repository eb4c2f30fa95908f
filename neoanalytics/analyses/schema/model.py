"""A model as `schema` shows it: each inference beside its reason."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from neoanalytics.analyses.schema.measures import measure_fields
from neoanalytics.graph.measures import Quantities
from neoanalytics.graph.model import NO_LABEL, Join, Label, Model, Structure, Subject
from neoanalytics.graph.routes import Route
from neoanalytics.graph.scope import Scope
from neoanalytics.language.words import listing, noun_of
from neoanalytics.methods.projection.about import link_words, linked
from neoanalytics.views.blocks import Block, Figure, Heading, Table, Text

_MOST_DRAWN = 60
_NOTHING = "–"
_PLAIN_REASONS = {"category": "its values recur", "vector": "short lists of numbers"}


@dataclass(frozen=True, eq=False)
class ModelReport:
    model: Model
    structure: Structure
    quantities: Quantities = field(default_factory=Quantities)

    def fields(self) -> dict[str, Any]:
        subjects = self.structure.subjects
        return {
            "labels": {name: _fields(label) for name, label in self.model.labels.items()},
            "symmetric": list(self.model.symmetric),
            "perhaps_symmetric": dict(self.structure.doubts),
            "subjects": list(subjects),
            "links": {name: list(map(str, own.links)) for name, own in subjects.items()},
            "described_by": {
                name: list(map(str, own.described_by)) for name, own in subjects.items()
            },
            **measure_fields(self.quantities),
        }

    def label_blocks(self) -> list[Block]:
        rows = [
            (name, label.count, *_label_cells(label)) for name, label in self.model.labels.items()
        ]
        return [Heading("Labels"), Table(("Label", "Nodes", "Is a", "Key", "Caption"), rows)]

    def type_blocks(self, properties: Mapping[str, Mapping[str, str]]) -> list[Block]:
        width = 5 if properties else 4
        rows = [
            (
                self.pattern(join),
                join.count,
                join.shape,
                self._direction(join.type),
                ", ".join(
                    f"{name} ({form})" for name, form in properties.get(join.type, {}).items()
                ),
            )[:width]
            for join in self.structure.joins
        ]
        columns = ("Type", "Relationships", "Shape", "Direction", "Properties")[:width]
        return [Heading("Relationship types"), Table(columns, rows)] if rows else []

    def subject_blocks(self) -> list[Block]:
        rows = [
            (name, self.links(subject), listing(self._traits(subject), 8) or _NOTHING)
            for name, subject in self.structure.subjects.items()
        ]
        order = (
            "A label comes first for many links, many kinds of link and trait, and readable names."
        )
        table = Table(("Subject", "Two are linked", "One is described by its"), rows)
        return [Heading("Subjects, for --about"), table, Text(order, faint=True)] if rows else []

    def property_blocks(self, labels: Sequence[str]) -> list[Block]:
        rows = []
        for name in labels or self.model.with_role("type"):
            alike = defaultdict(list)
            for prop, own in self.model.labels[name].properties.items():
                reason = own.reason or _PLAIN_REASONS.get(own.kind, "stored as such")
                alike[own.kind, reason].append(prop)
            rows += [
                (name * (not place), ", ".join(names), kind, reason)
                for place, ((kind, reason), names) in enumerate(sorted(alike.items()))
            ]
        table = Table(("Label", "Properties", "Kind", "Why"), rows)
        return [Heading("Properties"), table] if rows else []

    def diagram(self) -> list[Block]:
        """The labels as nodes, and one line for all the types from one label to another."""
        names = list(self.model.with_role("type"))[:_MOST_DRAWN]
        pairs: dict[tuple[str, str], list[Join]] = defaultdict(list)
        for join in self.structure.joins:
            if join.start in names and join.end in names:
                pairs[join.start, join.end].append(join)
        edges = [
            {
                "source": names.index(start),
                "target": names.index(end),
                "label": listing([join.type for join in joins], 2 if len(joins) == 2 else 1),
                "details": [f"{join.type}: {join.count:,}, {join.shape}" for join in joins],
                "directed": any(join.type not in self.model.symmetric for join in joins),
                "width": 1 + math.log10(sum(join.count for join in joins)) / 2,
            }
            for (start, end), joins in pairs.items()
        ]
        nodes = [self._mark(name) for name in names]
        height = min(260 + 30 * len(names), 620)
        data = {"nodes": nodes, "edges": edges, "legend": False, "height": height, "stretch": True}
        caption = "Labels and relationship types. A ring marks a subject. Hover for details."
        return [Figure("network", data, caption)] if nodes else []

    def _mark(self, name: str) -> dict[str, Any]:
        label = self.model.labels[name]
        subtypes = [other for other, own in self.model.labels.items() if own.parent == name]
        details = [f"Named by {' + '.join(label.caption)}"] * bool(label.caption)
        details += [f"Subtypes: {listing(subtypes)}"] * bool(subtypes)
        return {
            "label": f"{name} ({label.count:,})",
            "group": name,
            "radius": 8 + 3 * math.log10(label.count),
            "ring": name in self.structure.subjects,
            "details": [*details, listing(list(label.properties), 12)],
        }

    def pattern(self, join: Join) -> str:
        head = "–" if join.type in self.model.symmetric else "→"
        return f"{join.start} –{join.type}{head} {join.end}"

    def _direction(self, kind: str) -> str:
        if kind in self.model.symmetric:
            return _because("none", self.model.symmetric[kind])
        return (
            _because("perhaps none", self.structure.doubts[kind])
            if kind in self.structure.doubts
            else "as stored"
        )

    def links(self, subject: Subject, *, routes: bool = True) -> str:
        if not subject.links:
            return "by nothing"
        return link_words(linked(Scope((subject.label,)), subject), routes=routes)

    def _traits(self, subject: Subject) -> list[str]:
        own = self.model.labels[subject.label].properties
        usable = [
            name for name in own if own[name].kind not in ("identifier", "text", "bytes", "other")
        ]
        return [*dict.fromkeys(map(_trait, subject.described_by)), *usable]


def _fields(label: Label) -> dict[str, Any]:
    return {
        "role": label.role,
        "parent": label.parent,
        "key": label.key,
        "caption": list(label.caption),
        "properties": {name: own.kind for name, own in label.properties.items()},
        "reasons": {
            "role": label.reason,
            "key": label.key_reason,
            "caption": label.caption_reason,
            "properties": {
                name: own.reason for name, own in label.properties.items() if own.reason
            },
        },
    }


def _label_cells(label: Label) -> tuple[str, str, str]:
    """Its role, key and caption, each with its reason."""
    if label.role in ("marker", "bookkeeping"):
        return _because(label.role, label.reason), "", ""
    return (
        _because(label.role, label.reason),
        _because(label.key or _NOTHING, label.key_reason),
        _because(" + ".join(label.caption) or _NOTHING, label.caption_reason),
    )


def _because(what: str, reason: str) -> str:
    return f"{what}: {reason}" if reason else what


def label_noun(label: str) -> str:
    return "unlabelled node" if label == NO_LABEL else noun_of(label)


def _trait(route: Route) -> str:
    return " ".join(filter(None, [label_noun(route.end), route.property]))
