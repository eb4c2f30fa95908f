"""A plain projection for a report's further analyses, used where it agrees with the model."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from neoanalytics.analyses.schema.result import Schema
from neoanalytics.graph.model import Subject
from neoanalytics.graph.nodes import NO_LABEL
from neoanalytics.graph.routes import spell_path
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.model.joins import main_labels

_MOST_PAIRS = 5_000_000
"""Linking nodes through a shared neighbour may make this many pairs."""


@dataclass(frozen=True)
class Plan:
    label: str | None
    """The nodes that the report is about; None for all."""
    projection: dict[str, Any]
    reason: str

    def suits(self, subject: Subject, graph: TypedGraph) -> bool:
        """Whether it takes that subject, and links it by something that the model links it by."""
        if self.label is None:
            return bool(graph.nodes.with_label(subject.label).all())
        there = str(self.projection.get("via") or "").partition(",")[0]
        steps = {spell_path(route.path) for route in subject.links}
        return self.label == subject.label and (not there or there in steps)


def plan(graph: TypedGraph, schema: Schema) -> Plan:
    """Follow the commonest kind of relationship: as it is within a type, else there and back."""
    names, type_of = main_labels(graph)
    if len(np.unique(type_of)) == 1 or not graph.types:
        reason = "The nodes are all of one type, so the graph is taken as it is."
        return _with_attributes(Plan(None, {}, reason), schema, graph)
    kind, start, end = _commonest(graph, type_of, len(names))
    near, far = names[start], names[end]
    if NO_LABEL in (near, far):
        reason = f"Most {kind} relationships have an end without a label, so all nodes are taken."
        return _with_attributes(Plan(None, {}, reason), schema, graph)
    if start == end:
        reason = f"The commonest relationships, {kind}, join {near} nodes, so those are taken."
        return _with_attributes(Plan(near, {"label": near}, reason), schema, graph)
    span = graph.span(kind)
    lead = f"The commonest relationships, {kind}, join {near} to {far} nodes"
    for subject, other, shared, there, back in (
        (near, far, graph.end[span], kind, f"~{kind}"),
        (far, near, graph.start[span], f"~{kind}", kind),
    ):
        if (np.bincount(shared).astype(float) ** 2).sum() <= _MOST_PAIRS:
            reason = f"{lead}, so {subject} nodes are linked where they share a {other}."
            linked = Plan(subject, {"label": subject, "via": f"{there},{back}"}, reason)
            return _with_attributes(linked, schema, graph, (there, other))
    reason = f"{lead}. Linking either side through the other would be too dense, so both are kept."
    return _with_attributes(Plan(None, {"relationship": kind}, reason), schema, graph)


def _commonest(graph: TypedGraph, type_of: np.ndarray, count: int) -> tuple[str, int, int]:
    """The relationship type, start type and end type that the most relationships have."""
    candidates = []
    for kind in graph.types:
        span = graph.span(kind)
        pairs = type_of[graph.start[span]].astype(np.int64) * count + type_of[graph.end[span]]
        distinct, sizes = np.unique(pairs, return_counts=True)
        candidates.append((-sizes.max(), kind, *divmod(int(distinct[sizes.argmax()]), count)))
    return min(candidates)[1:]


def _with_attributes(
    chosen: Plan, schema: Schema, graph: TypedGraph, across: tuple[str, str] | None = None
) -> Plan:
    """Add the properties of the nodes `across` a step, or profiles if there are no properties."""

    def carried_by(label: str | None) -> list[str]:
        usable = schema.attributes.items()
        return [
            name
            for name, found in usable
            if (label is None or label in found.labels) and name not in graph.sieve.properties
        ]

    own, options = carried_by(chosen.label), chosen.projection.copy()
    if across and (theirs := carried_by(across[1])):
        options["attribute"] = own
        options["attribute_via"] = [f"{across[0]}.{name}" for name in theirs]
        source = f"{'their own properties and ' * bool(own)}those {across[1]} nodes' properties"
    elif own:
        source = "their properties"
    else:
        options["signatures"] = True
        source = "their signature profiles, as they have no usable properties"
    return Plan(chosen.label, options, f"{chosen.reason} The attributes are {source}.")
