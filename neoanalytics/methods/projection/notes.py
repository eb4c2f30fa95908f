"""What a projection did, in words."""

from collections.abc import Mapping

import numpy as np

from neoanalytics.graph.encoding import (
    NOT_FINITE,
    TOO_LARGE,
    UNUSABLE_DATES,
    UNUSABLE_NUMBERS,
    Encoding,
    NumberTally,
    Tally,
)
from neoanalytics.graph.inventory import Census
from neoanalytics.graph.scope import Scope, spell_path
from neoanalytics.language.words import counted, listing
from neoanalytics.methods.projection.choice import ONE_DATE_LEFT, SHAPELESS
from neoanalytics.methods.weights import ByMeasure, Weighing

_LISTED = 6  # names; a note should fit a few lines


def projection_notes(
    scope: Scope, edges: int, weighed: str, census: Census, *opening: str
) -> tuple[str, ...]:
    notes = list(opening) or [_structure(scope, census, edges)]
    if scope.dropped is not None and len(scope.dropped):
        notes.append(f"Nodes outside the largest component are left out: {len(scope.dropped):,}.")
    if weighed:
        notes.append(weighed)
    return (*notes, *value_notes(census))


def value_notes(census: Census) -> tuple[str, ...]:
    """How many values are missing, not finite or of another type, and what became of them."""
    pairs = list(zip(census.encodings, census.tallies, strict=True))
    lacking = {
        e.name: size - t.holders for (e, t), size in zip(pairs, census.comparable, strict=True)
    }
    counts = {
        "NaN and infinite values count as missing": {
            e.name: e.holders_of({NOT_FINITE}) for e, _ in pairs
        },
        "Numbers beyond ±1e100 are too large to compute with, and count as missing": {
            e.name: e.holders_of({TOO_LARGE}) for e, _ in pairs
        },
        "Entries of lists that are NaN, infinite or beyond ±1e100 count as missing": {
            e.name: _unread(e, t) for e, t in pairs if not e.spelling
        },
        "Dates outside the years 1 to 9999 count as missing": {
            e.name: e.holders_of(UNUSABLE_DATES) for e, _ in pairs
        },
        "Texts that do not read as a number or date count as missing": {
            e.name: _unread(e, t) for e, t in pairs if e.spelling
        },
        "Values not of their property's commonest type count as missing": {
            e.name: other_types(e) for e, _ in pairs
        },
        "Nodes that lack a number of their type get its mean, and meet no threshold": {
            e.name: lacking[e.name] for e, _ in pairs if not e.is_binary()
        },
        "Nodes that lack a category of their type have none of its values": {
            e.name: lacking[e.name] for e, _ in pairs if e.kind == "category" and not e.end
        },
    }
    embeddings = [
        f"{e.name} counts as one attribute: which of {len(t.counts)} typical nodes is nearest."
        for e, t in pairs
        if e.kind == "embedding" and len(t.counts)
    ]
    others = [
        f"{name} is left out: {reason}."
        for name, reason in census.left_out.items()
        if reason in (SHAPELESS, ONE_DATE_LEFT)
    ]
    rules = [f"{rule}: {_listed(by)}." for rule, by in counts.items() if any(by.values())]
    return (*rules, *embeddings, *others)


def _unread(encoding: Encoding, tally: Tally) -> int:
    """The items of a usable form that gave no number."""
    if isinstance(tally, NumberTally) and not encoding.path and not encoding.skipped:
        return encoding.stock().items - int(tally.counts.sum())
    return 0


def other_types(encoding: Encoding) -> int:
    accounted = {*UNUSABLE_NUMBERS, *UNUSABLE_DATES, *encoding.used_forms()}
    return sum(stock.nodes for form, stock in encoding.forms.items() if form not in accounted)


def _structure(scope: Scope, census: Census, edges: int) -> str:
    links = [*(scope.types or ()), *([f"paths {spell_path(scope.via)}"] if scope.via else [])]
    nodes = f"{' or '.join(scope.labels)} nodes".lstrip()
    names = listing([encoding.name for encoding in census.encodings], _LISTED)
    attributes = f"attributes from {names}" if names else "no usable attributes"
    return (
        f"Projected {census.size:,} {nodes} and {counted(edges, 'edge')} "
        f"({listing(links, _LISTED) or 'all types'}), with {attributes}. "
        "Parallel relationships count once, loops are dropped, and direction is ignored unless a "
        "note says otherwise."
    )


def measure_note(weights: ByMeasure, dropped: int) -> str:
    owner = weights.measure.owner
    note = (
        f"A link weighs {weights.measure} over the {owner} "
        f"{'relationships' if owner.is_type else 'nodes'} that join its two ends, each once."
    )
    if missing := int(np.isnan(weights.values).sum()):
        note += f" Those without a number add nothing: {missing:,}."
    if dropped:
        note += f" Links that have no value, or weigh zero or less, are dropped: {dropped:,}."
    return note


def strong_note(kept: int, edges: int) -> str:
    return (
        " This method counts links, so the weights choose the strong ones, which weigh at least "
        f"the mean link of one of their ends: {kept:,} of {edges:,}."
    )


def property_note(weighing: Weighing, scope: Scope) -> str:
    note = f"Weights come from {weighing.name}; parallel relationships give their largest."
    if scope.via:
        note += " A path weighs the product of its steps, and an edge the sum of its paths."
    if any(route.end not in scope.labels for route in scope.routes):
        note += (
            " Links through shared neighbours all get the mean; a measure such as "
            f"sum({weighing.name}) tells them apart."
        )
    if weighing.missing:
        note += (
            f" Relationships without a finite number get the mean, {weighing.stand_in:.4g}: "
            f"{weighing.missing:,}."
        )
    if weighing.others:
        note += f" Relationships that weigh zero or less make no edge: {weighing.others:,}."
    return note


def _listed(counts: Mapping[str, int]) -> str:
    ranked = sorted(counts.items(), key=lambda item: -item[1])
    return listing([f"{count:,} in {name}" for name, count in ranked if count], _LISTED)
