"""The values of the categories that some nodes have."""

import numpy as np
import pyarrow.compute as pc

from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.encoding import KIND_OF_FORM, Encoding, Stock, Tokens
from neoanalytics.graph.source import Properties
from neoanalytics.graph.spellings import is_list
from neoanalytics.graph.typed import TypedGraph

_ANY_FORM = dict.fromkeys(KIND_OF_FORM, Stock(1, 1, 1, 1))


def category_encodings(graph: TypedGraph) -> dict[str, list[Encoding]]:
    """Each main label's categories whose values the model saw recur, and copy no neighbour's."""
    return {
        name: [
            Encoding(
                prop,
                prop,
                "category",
                _ANY_FORM,
                coded=known.firm,
                spelling=known.spelling if is_list(known.spelling) else "",
            )
            for prop, known in label.properties.items()
            if known.kind == "category" and (known.firm or known.variety < 1)
            if prop not in graph.sieve.properties
        ]
        for name, label in graph.nodes.model.labels.items()
    }


def categories_of(
    properties: Properties, graph: TypedGraph, rows: Ints
) -> tuple[Ints, Ints, list[tuple[str, str]]]:
    """Distinct pairs of one of `rows` and a place in the list of properties and values."""
    nodes = graph.nodes.take(rows)
    present = {nodes.main_labels[entry] for entry in np.unique(nodes.label_set)}
    values: dict[tuple[str, str], int] = {}
    pairs = [np.empty((2, 0), np.int64)]
    for name, encodings in category_encodings(graph).items():
        if name not in present or not encodings:
            continue
        own = np.flatnonzero(nodes.of_main(name))
        found = properties.values(nodes.take(own), encodings)
        for encoding, tokens in zip(encodings, found, strict=True):
            assert isinstance(tokens, Tokens)
            texts = pc.unique(tokens.texts).sort()
            places = [values.setdefault((encoding.name, t), len(values)) for t in texts.to_pylist()]
            entry = pc.index_in(tokens.texts, texts).to_numpy()
            pairs.append(np.stack([rows[own[tokens.rows]], np.array(places, np.int64)[entry]]))
    holders, place = np.hstack(pairs)
    width = max(len(values), 1)
    holders, place = np.divmod(np.unique(holders * width + place), width)
    return holders, place, list(values)
