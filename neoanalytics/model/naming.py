"""Giving nodes the captions and keys that a model says they have."""

import re
from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from neoanalytics.graph.arrays import Ints, Objects
from neoanalytics.graph.model import NO_LABEL, Label, Model
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.source import Properties

_CLOCK = re.compile(r"(?<=[0-9])[ T][0-9]{1,2}:[0-9]{2}.*")


def captioned(nodes: Nodes, model: Model, properties: Properties, *, whole: bool) -> Nodes:
    """`nodes` under `model`. Only what `name`, `title` and the key leave open is read.

    Unless these are the `whole` graph's nodes, a label's key is used only if it is proven.
    """
    stored = nodes.plain_names
    keyless = np.zeros(len(nodes), bool) if nodes.keyed is None else ~nodes.keyed
    names, label_keys = stored.copy(), np.full(len(nodes), "", object)
    for (main, caption, key), sets in _plans(nodes, model, whole).items():
        own = np.isin(nodes.label_set, sets)
        lacking = np.flatnonzero(own & keyless)
        if key is not None and len(lacking):
            label_keys[lacking] = _unique(properties.texts(nodes.take(lacking), [key])[0])
        if caption:
            rows = np.flatnonzero(own)
            texts = _joined(nodes, rows, caption, model.labels[main], properties)
            names[rows[texts != ""]] = texts[texts != ""]
        if len(nameless := lacking[names[lacking] == nodes.keys[lacking]]):
            noun, ids = "node" if main == NO_LABEL else main, np.asarray(nodes.ids)
            names[nameless] = [label_keys[row] or f"{noun} #{ids[row]}" for row in nameless]
    renamed = bool((names != stored).any())
    return replace(
        nodes,
        names=names if renamed else stored,
        stored_names=stored if renamed else None,
        label_keys=label_keys if keyless.any() else None,
        model=model,
        search=properties.search,
    )


def _plans(
    nodes: Nodes, model: Model, whole: bool
) -> dict[tuple[str, tuple[str, ...], str | None], list[int]]:
    """The entries of `label_sets` by their main label, and the caption and key to read."""
    origin = nodes.origin
    usual_names = origin.name_properties if origin else ("name", "title")
    usual_key = origin.key_property if origin else "id"
    plans: dict[tuple[str, tuple[str, ...], str | None], list[int]] = defaultdict(list)
    for entry, labels in enumerate(nodes.label_sets):
        lineage = model.lineage(labels)
        if not lineage:
            plans[model.main(labels), (), None].append(entry)
            continue
        label = next((own for own in lineage if own.caption), lineage[-1])
        first = next((name for name in usual_names if name in label.properties), usual_key)
        held = label.caption == (first,) and (first != usual_key or _all_keyed(nodes, entry))
        key = lineage[-1].key if whole or lineage[-1].proven else None
        plans[model.main(labels), () if held else label.caption, key].append(entry)
    return plans


def _all_keyed(nodes: Nodes, entry: int) -> bool:
    return nodes.keyed is None or bool(nodes.keyed[nodes.label_set == entry].all())


def _joined(
    nodes: Nodes, rows: Ints, caption: tuple[str, ...], label: Label, properties: Properties
) -> Objects:
    """The parts of each node's caption in one text. A date loses its time of day."""
    parts = properties.texts(nodes.take(rows), caption)
    for place, name in enumerate(caption):
        if name in label.properties and label.properties[name].kind == "date":
            days = {text: _CLOCK.sub("", text) for text in set(parts[place])}
            parts[place] = np.array([days[text] for text in parts[place]], object)
    if len(parts) == 1:
        return parts[0]
    return np.array([" ".join(filter(None, own)) for own in zip(*parts, strict=True)], object)


def _unique(texts: Objects) -> Objects:
    counts = Counter(texts)
    return np.array([text if counts[text] == 1 else "" for text in texts], object)
