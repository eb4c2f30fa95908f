"""A stored graph as a lens shows it: without other tools' nodes, and without what it filters."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.encoding import Survey
from neoanalytics.graph.lens import Lens, Sieve, several
from neoanalytics.graph.lookup import unknown
from neoanalytics.graph.memo import Memo
from neoanalytics.graph.model import Model
from neoanalytics.graph.scope import KeptNodes
from neoanalytics.graph.source import Properties, ReadColumn
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.words import counted, listing

if TYPE_CHECKING:
    from neoanalytics.graph.measures import Quantities
    from neoanalytics.model.where import Where


class NoNodesError(InputError):
    """Every node is left out."""


@dataclass(frozen=True, eq=False)
class Readers:
    """What reads a stored graph's values, each only when a filter needs it."""

    properties: Properties
    surveys: Callable[[], dict[str, Survey]]
    column: ReadColumn
    quantities: Callable[[], "Quantities"]


@dataclass(frozen=True, eq=False)
class View:
    graph: TypedGraph
    relationships: Ints | None = None
    """The place in the stored graph of each of its relationships, unless it has them all."""
    where: "Where | None" = None
    emptied: Mapping[str, str] = field(default_factory=dict)
    """For each label of which `--since` and `--until` leave no node, why."""

    def require_nodes(self, labels: Sequence[str]) -> None:
        """Say which filter it was, if one has left no node of a label that is asked for."""
        for label in labels:
            if label in self.emptied:
                raise InputError(self.emptied[label])
            if label in self.graph.sieve.labels:
                known = self.graph.nodes.model.labels[label]
                if known.role != "bookkeeping":
                    raise InputError(f"--without leaves out the {label} nodes. Drop one option.")
                raise InputError(
                    f"The {label} nodes are left out, as {known.reason}. To analyse them, give "
                    'that label role = "data" in a --model file.'
                )
        if labels and self.where is not None:
            self.where.require_some(labels)


def view_of(
    stored: TypedGraph, lens: Lens, readers: Readers, *, whole: bool, memo: Memo | None = None
) -> View:
    """`stored` through `lens`. Only the `whole` graph can show that a filter leaves nothing.

    A part of one will do only for a lens that `suits_parts`. `memo` serves this view alone.
    """
    nodes, model, memo = stored.nodes, stored.nodes.model, memo or Memo()
    sieve = sieve_of(model, lens)
    if not (lens.filters or sieve.labels):
        return View(stored)
    kept, where, notes = ~nodes.carrying(sieve.labels), None, bookkeeping_notes(model)
    if whole and not kept.any():
        cause = f"--without {listing(lens.without)} leaves" if lens.without else "The database has"
        raise NoNodesError(f"{cause} no nodes of yours to analyse. {' '.join(notes)}".strip())
    if lens.without:
        notes += (f"Left out by --without: {listing(lens.without, 8)}.",)
    types, ties = tuple(kind for kind in stored.types if kind not in lens.without), None
    if lens.where is not None:
        from neoanalytics.model.where import Where
        from neoanalytics.model.where_types import OnTypes

        on_types = OnTypes(
            stored, types, readers.properties, readers.surveys, readers.column, readers.quantities
        )
        where = Where(lens.where, nodes.take(np.flatnonzero(kept)), readers.properties, on_types)
        if whole:
            where.require_some()
            notes += where.notes()
        kept[kept] = where.kept
        sieve = replace(sieve, rules=where.rules)
        if len(where.on_nodes) < len(where.asked):
            ties, rules, said = on_types.kept(where)
            sieve, notes = replace(sieve, type_rules=rules), notes + said
    emptied = {}
    if lens.is_timed:
        from neoanalytics.model.measures.readings import Readings
        from neoanalytics.model.window import During

        readings = Readings(stored, readers.properties, readers.column)
        during = During.of(readings, readers.quantities(), lens)
        kept &= during.nodes
        ties = during.relationships if ties is None else ties & during.relationships
        sieve, notes = replace(sieve, window=during.window), notes + during.notes
        emptied = during.emptied
    elif lens.time is not None:
        readers.quantities()  # which refuses a wrong one
    graph, places = stored.among(kept, types, memo, ties)
    if whole and len(stored.start) and not len(places) and lens.filters:
        filters = [f"--{name} {one}" for name, own in lens.filters.items() for one in several(own)]
        raise InputError(f"No relationship is left after {listing(filters)}. Filter less.")
    left = KeptNodes.split(nodes, kept, " or ".join(f"--{n}" for n in lens.filters or ["model"]))
    left, notes = replace(left, memo=memo.within("nodes")), stored.notes + notes
    graph = replace(graph, nodes=left, notes=notes, sieve=sieve, memo=memo)
    return View(graph, places, where, emptied)


def suits_parts(lens: Lens, model: Model) -> bool:
    """Whether a part of a graph can be filtered by itself, which takes only its nodes."""
    if lens.is_timed or lens.time is not None:
        return False
    if lens.where is None:
        return True
    from neoanalytics.model.where import is_about_nodes

    return is_about_nodes(lens.where, model)


def sieve_of(model: Model, lens: Lens) -> Sieve:
    """The labels and properties that are left out. Raises `InputError` for an unknown name."""
    known = dict.fromkeys([*model.labels, *model.types, *model.property_names])
    for name in lens.without:
        if name not in known:
            raise unknown("label, type or property", name, known)
    labels = [name for name in lens.without if name in model.labels]
    properties = tuple(name for name in lens.without if name in model.property_names)
    hidden = tuple(dict.fromkeys([*model.with_role("bookkeeping"), *labels]))
    return Sieve(hidden, properties, types=tuple(x for x in lens.without if x in model.types))


def bookkeeping_notes(model: Model) -> tuple[str, ...]:
    own = [model.labels[name] for name in model.with_role("bookkeeping")]
    if not own:
        return ()
    count = counted(sum(label.count for label in own if label.parent is None), "node")
    names = listing(model.with_role("bookkeeping"))
    return (f"Left out as another tool's bookkeeping: {count} ({names}; {own[0].reason}).",)
