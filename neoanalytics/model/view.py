"""A stored graph as a lens shows it: without other tools' nodes, and without what it filters."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.lens import Lens, Sieve, several
from neoanalytics.graph.lookup import unknown
from neoanalytics.graph.memo import Memo
from neoanalytics.graph.model import Model
from neoanalytics.graph.scope import KeptNodes
from neoanalytics.graph.source import Properties
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.words import counted, listing

if TYPE_CHECKING:
    from neoanalytics.model.where import Where


class NoNodesError(InputError):
    """Every node is left out."""


@dataclass(frozen=True, eq=False)
class View:
    graph: TypedGraph
    relationships: Ints | None = None
    """The place in the stored graph of each of its relationships, unless it has them all."""
    where: "Where | None" = None

    def require_nodes(self, labels: Sequence[str]) -> None:
        """Say which filter it was, if one has left no node of a label that is asked for."""
        for label in labels:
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
    stored: TypedGraph, lens: Lens, properties: Properties, *, whole: bool, memo: Memo | None = None
) -> View:
    """`stored` through `lens`. Only the `whole` graph can show that a filter leaves nothing.

    `memo` serves this view alone.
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
    if lens.where is not None:
        from neoanalytics.model.where import Where

        where = Where(lens.where, nodes.take(np.flatnonzero(kept)), properties)
        if whole:
            where.require_some()
            notes += where.notes()
        kept[kept] = where.kept
        sieve = replace(sieve, rules=where.rules)
    graph, places = stored.among(kept, set(stored.types) - set(lens.without), memo)
    if whole and len(stored.start) and not len(places) and lens.filters:
        filters = [f"--{name} {one}" for name, own in lens.filters.items() for one in several(own)]
        raise InputError(f"No relationship is left after {listing(filters)}. Filter less.")
    left = KeptNodes.split(nodes, kept, " or ".join(f"--{n}" for n in lens.filters or ["model"]))
    left, notes = replace(left, memo=memo.within("nodes")), stored.notes + notes
    return View(replace(graph, nodes=left, notes=notes, sieve=sieve, memo=memo), places, where)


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
