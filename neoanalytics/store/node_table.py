"""Reading nodes' keys, names and labels."""

from dataclasses import dataclass
from typing import NamedTuple

import neo4j
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics import cypher
from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Bools, Ints
from neoanalytics.graph.nodes import Nodes, Origin
from neoanalytics.graph.scratch import Scratch
from neoanalytics.graph.texts import BLOCK, Texts
from neoanalytics.parallel import spans
from neoanalytics.store.connection import Connection
from neoanalytics.store.scan import Spans, integers, read_spans, scan, spans_of


@dataclass(frozen=True)
class Naming:
    """Which properties identify and name nodes: `--key` and `--name-property`."""

    key: str | None = None
    name_property: str | None = None

    @property
    def key_property(self) -> str:
        return self.key or "id"

    @property
    def name_properties(self) -> tuple[str, ...]:
        return (self.name_property,) if self.name_property else ("name", "title")

    def fragments(self) -> dict[str, str]:
        """Cypher for the stored key of `n`, and for its display name or null."""
        names = (cypher.as_name(f"n.{cypher.name(name)}") for name in self.name_properties)
        return {
            "key": f"n.{cypher.name(self.key_property)}",
            "name": f"coalesce({', '.join(names)})",
        }


class _Group(NamedTuple):
    """Some nodes with the same labels, packed as soon as they arrive."""

    labels: tuple[str, ...]
    ids: Ints
    keyed: Bools
    keys: Texts
    names: Texts
    coerced: bool


def read_nodes(
    connection: Connection,
    naming: Naming,
    state: tuple[str, str],
    ids: Ints | None = None,
    scratch: Scratch | None = None,
) -> Nodes:
    """The user's nodes among `ids`, or all of them. `state` is `connection.state()` beforehand.

    A node whose key is missing, or shared with another node read, goes by its element id.
    Only with `scratch` may their texts stay packed.
    """
    room, query = scratch or Scratch(), cypher.query("extract/nodes", **naming.fragments())

    def read(chunk: Spans) -> list[_Group]:
        return [_group(row, room) for row in connection.read(query, spans=chunk)]

    if ids is None:
        count = connection.counts().nodes
        groups = scan(connection, "node", count, read, lambda group: len(group.ids))
    else:
        groups = read_spans(read, spans_of(ids), "node")
    groups = [group for group in groups if set(group.labels).isdisjoint(cypher.OWN_LABELS)]
    label_sets = sorted({group.labels for group in groups})
    entry = {labels: place for place, labels in enumerate(label_sets)}
    label_set = np.repeat(
        np.array([entry[group.labels] for group in groups], np.int32),
        [len(group.ids) for group in groups],
    )
    node_ids = room.joined([group.ids for group in groups], np.int64)
    keyed = room.joined([group.keyed for group in groups], bool)
    keys = Texts.joined([group.keys for group in groups], room)
    names = Texts.joined([group.names for group in groups], room)
    text_keys = not any(group.coerced for group in groups)
    del groups
    order, ranked, shared = _sort(keys, room)
    if shared.any():
        element_ids = pa.array(_element_ids(connection, node_ids[shared]), pa.large_string())
        keyed[shared] = False
        keys = Texts.of(pc.replace_with_mask(keys.arrow(), pa.array(shared), element_ids))
        order, ranked, _ = _sort(keys, room)
    names = _or_else(names.reordered(order, room), ranked, room)
    nodes = Nodes(
        ranked.column(),
        names.column(),
        tuple(label_sets),
        label_set[order],
        node_ids[order],
        keyed[order],
        Origin(*state, naming.key_property, naming.name_properties, text_keys),
    )
    return nodes if scratch else nodes.unpacked()


def check_naming(naming: Naming, nodes: Nodes) -> None:
    """Refuse a `--key` or `--name-property` that serves none of a whole graph's nodes."""
    assert nodes.keyed is not None
    if naming.key and not nodes.keyed.any():
        raise InputError(
            f"No node has a unique value of the property {naming.key!r}. Give --key one that "
            "identifies nodes; `neoanalytics schema` lists the properties."
        )
    named_by = naming.name_property
    if named_by not in (None, naming.key_property) and (nodes.names == nodes.keys).all():
        raise InputError(
            f"No node has a name in the property {named_by!r}. Change --name-property; "
            "`neoanalytics schema` lists the properties."
        )


def naming_notes(nodes: Nodes) -> tuple[str, ...]:
    """A note if some nodes have a key of their own and others have none."""
    if others := nodes.model.with_role("bookkeeping"):
        nodes = nodes.take(np.flatnonzero(~nodes.carrying(others)))
    if nodes.keyed is None or nodes.origin is None or nodes.keyed.all() or not nodes.keyed.any():
        return ()
    return (
        f"{int((~nodes.keyed).sum()):,} of {len(nodes):,} nodes go by their element id in JSON, as "
        f"their {nodes.origin.key_property!r} is missing or not unique. --key chooses another "
        "property.",
    )


def indexer(nodes: Nodes) -> "IdIndex":
    assert nodes.ids is not None
    return IdIndex(nodes.ids)


class IdIndex:
    """Turns internal ids, however sparse, into node indices; -1 for a node that was not read."""

    def __init__(self, ids: Ints) -> None:
        self._largest = int(ids.max(initial=-1))
        if self._largest < 8 * len(ids) + 2**20:
            self._sorted = None
            self._places = np.full(self._largest + 2, -1, np.int32)
            self._places[ids] = np.arange(len(ids))
        else:
            self._places = np.argsort(ids).astype(np.int32)
            self._sorted = ids[self._places]

    def __call__(self, ids: Ints) -> Ints:
        if self._sorted is None:
            return self._places.take(ids, mode="clip")
        at = np.searchsorted(self._sorted, ids).clip(max=len(self._sorted) - 1)
        return np.where(self._sorted[at] == ids, self._places[at], np.int32(-1))


def _group(row: neo4j.Record, scratch: Scratch) -> _Group:
    ids = integers(row, "ids")
    return _Group(
        tuple(sorted(row["labels"])),
        scratch.hold(ids),
        ~np.isin(ids, integers(row, "keyless")),
        Texts.of(row["keys"]).held_in(scratch),
        Texts.of(row["names"]).held_in(scratch),
        bool(row["coerced"]),
    )


def _sort(keys: Texts, scratch: Scratch) -> tuple[Ints, Texts, Bools]:
    """The order that sorts `keys`, the keys in it, and which of `keys` occur more than once."""
    order = pc.sort_indices(keys.arrow()).to_numpy().view(np.int64)
    ranked, shared = keys.reordered(order, scratch), np.zeros(len(keys), bool)
    repeats = np.flatnonzero(pc.equal(ranked.arrow()[1:], ranked.arrow()[:-1]))
    shared[order[repeats]] = shared[order[repeats + 1]] = True
    return order, ranked, shared


def _or_else(texts: Texts, others: Texts, scratch: Scratch) -> Texts:
    """`texts`, with the empty ones from `others`."""
    if not (texts == "").any():
        return texts
    pairs = ((texts.arrow(span), others.arrow(span)) for span in spans(len(texts), BLOCK))
    filled = (Texts.of(pc.if_else(pc.equal(own, ""), other, own)) for own, other in pairs)
    return Texts.joined([block.held_in(scratch) for block in filled], scratch)


def _element_ids(connection: Connection, ids: Ints) -> list[str]:
    query = cypher.query("extract/element_ids")
    found: dict[int, str] = {}
    for row in read_spans(lambda chunk: connection.read(query, spans=chunk), spans_of(ids), "node"):
        found.update(zip(row["ids"], row["element_ids"], strict=True))
    return [found.get(node, f"deleted:{node}") for node in ids.tolist()]
