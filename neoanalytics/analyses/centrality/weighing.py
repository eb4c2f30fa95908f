"""What `--weight` makes of the relationships in `centrality`, with notes that say so."""

import shlex
from dataclasses import replace

import numpy as np

from neoanalytics.analyses.centrality.method.measures import WEIGHTED
from neoanalytics.analyses.centrality.method.weights import Weights
from neoanalytics.analyses.centrality.options import CentralityOptions
from neoanalytics.analyses.shared.base import require
from neoanalytics.analyses.shared.typing import Typing
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.lens import Lens
from neoanalytics.graph.scope import Scope
from neoanalytics.graph.source import Source
from neoanalytics.language.words import counted
from neoanalytics.methods.weights import ByMeasure, ByProperty, weigh


def read(source: Source, asked: CentralityOptions, text: str, lens: Lens) -> ByProperty | ByMeasure:
    from neoanalytics.methods.projection.about import linked
    from neoanalytics.methods.projection.edges import shared_steps

    require(
        asked.measure in WEIGHTED,
        f"--weight does not apply to {asked.measure}. Give --measure degree or --measure pagerank.",
    )
    require(text not in lens.without, f"{text!r} is both --weight and in --without. Drop one.")
    steps = None
    if asked.about is not None and asked.measure == "pagerank":
        steps = shared_steps(linked(Scope((asked.about,)), source.subject(asked.about, lens)))
    return weigh(source, text, lens, "sum", steps=steps)


def of_relationships(
    by: ByProperty | ByMeasure, typing: Typing, asked: CentralityOptions, members: Ints
) -> tuple[Weights, tuple[str, ...]]:
    """The weights, of which PageRank gets no negative one, and the notes."""
    graph, walks, notes = typing.graph, asked.measure == "pagerank", []
    if isinstance(by, ByProperty):
        weights = Weights(by.weight, by.values, by.missing if by.weighing.missing else None)
        if by.weighing.missing:
            notes.append(
                f"{by.weighing.missing:,} of the {len(by.values):,} relationships have no number "
                f"in {weights.name}, and weigh 1."
            )
    else:
        aimless = {*typing.symmetric, *graph.symmetric} if walks else None
        weights = Weights.of_measure(by, graph.of_types(aimless))
        notes.append(_measure_note(by, weights, along_links=walks and asked.about is not None))
        if not (walks and asked.about):
            _require_bearers(by, weights, members, asked.about or asked.label)
    if walks and (negative := int(np.count_nonzero(weights.values < 0))):
        require(
            bool((weights.values > 0).any()),
            f"No tie weighs more than zero by {weights.name}, and PageRank follows only those "
            "that do. Change --weight, or use --measure degree.",
        )
        notes.append(
            f"PageRank follows only the positive ties. It leaves out {counted(negative, 'tie')} "
            f"with a negative {weights.name}; --measure degree counts those too."
        )
        weights = replace(weights, values=weights.values.clip(min=0), positive_only=True)
    return weights, tuple(notes)


def _measure_note(by: ByMeasure, weights: Weights, *, along_links: bool) -> str:
    owner = by.measure.owner
    if owner.is_type or along_links:
        things = f"{owner} {'relationships' if owner.is_type else 'nodes'}"
        note = f"A tie weighs {by.measure} over the {things} that join its two ends, each once."
    else:
        note = f"A tie with one of the {owner} nodes weighs {by.measure} of that node."
    if not along_links and weights.missing is not None and (none := int(weights.missing.sum())):
        note += f" {none:,} of the {len(weights.values):,} relationships have no value to add."
    return note


def _require_bearers(by: ByMeasure, weights: Weights, members: Ints, label: str | None) -> None:
    assert weights.missing is not None
    graph, owner = by.graph, by.measure.owner
    ends = np.concatenate([graph.start[~weights.missing], graph.end[~weights.missing]])
    about = f" --about {shlex.quote(label)}" if label else ""
    require(
        bool(np.isin(members, ends).any()),
        f"No relationship of the {label or 'ranked'} nodes has a value of {by.measure}. "
        f"`neoanalytics rank{about} --by {shlex.quote(str(by.measure))}` follows a longer route "
        f"to {owner}.",
    )
