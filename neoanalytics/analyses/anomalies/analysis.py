"""`anomalies`."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from neoanalytics.analyses.anomalies.anomaly import Anomaly
from neoanalytics.analyses.anomalies.findings import told
from neoanalytics.analyses.anomalies.method.standing import Standing
from neoanalytics.analyses.anomalies.options import AnomaliesOptions
from neoanalytics.analyses.anomalies.reasons import Reasons
from neoanalytics.analyses.anomalies.result import Anomalies
from neoanalytics.analyses.score.figure import MOST_DRAWN
from neoanalytics.analyses.score.request import Request
from neoanalytics.analyses.shared.advice import led_by_subject
from neoanalytics.analyses.shared.base import first, require
from neoanalytics.analyses.shared.explaining import Explainer
from neoanalytics.analyses.shared.groups import Groups
from neoanalytics.graph.arrays import Ints, objects
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.source import Source
from neoanalytics.language.words import counted
from neoanalytics.stats.folding import distinct

_SMALLEST_EGONET = 3


@led_by_subject
def anomalies(source: Source, asked: AnomaliesOptions) -> Anomalies:
    measure, wanted = asked.rank.replace("-", "_"), first(asked.top).stop
    request = Request(source, asked, asked.scheduler)
    groups, scoring = request.prepare()
    smallest = (
        asked.min_size if asked.min_size is not None else 1 if request.named else _SMALLEST_EGONET
    )
    scoring = scoring.with_likeness(groups.keys)
    columns = scoring.scores(groups.keys)
    kept = np.flatnonzero(columns["size"] >= smallest)
    require(len(kept) > 0, f"No community has {smallest:,} members. Lower --min-size.")
    some = scoring.reader.around(groups.keys[0][:1], 0).graph
    nodes = request.nodes if request.in_parts else some.nodes
    kinds = _kinds(nodes, groups.ids)[kept] if groups.egonets else None
    columns = {name: values[kept] for name, values in columns.items()}
    standing = Standing.of(columns, measure, some.edge_count, kinds)
    ranked = [groups.keys[place] for place in kept[standing.order]]
    ids = [groups.ids[place] for place in kept[standing.order]]
    folded: dict[int, list[int]] = {place: [] for place in range(len(ids))}
    if wanted:
        folded = distinct(lambda span: scoring.members(ranked[span]), len(ids), wanted)
    places = np.array(list(folded))
    listed = Groups([ids[at] for at in places], [ranked[at] for at in places], groups.egonets)
    _, explanations = scoring.explained(listed.keys)
    explainer = Explainer.of(scoring.reader, lambda: request.surroundings, some, asked.scheduler)
    anomalies = Anomaly.many(
        listed.ids,
        request.names(listed, nodes),
        {name: values[places] for name, values in standing.scores.items()} | {"rank": places + 1},
        explanations,
        label=request.labels(listed, nodes),
        traits=explainer.traits([e.members for e in explanations]),
        similar=[tuple(ids[at] for at in others) for others in folded.values()],
        unusual=standing.unusual[places].tolist(),
    )
    shown = [*listed.keys[:MOST_DRAWN], *(ranked[x.rank - 1] for x in told(anomalies, measure))]
    graph = scoring.part(shown).graph
    alike_in = scoring.likeness.properties if scoring.likeness else ()
    reasons = Reasons(standing, nodes, groups.egonets, alike_in)
    small = f"Left out for having fewer than {smallest:,} members: "
    small += f"{counted(len(groups.ids) - len(kept), 'community', 'communities')}."
    return Anomalies(
        communities=tuple(replace(each, reason=reasons.of(each)) for each in anomalies),
        rank=measure,
        ranked=len(kept),
        parameters=request.parameters(min_size=smallest),
        notes=request.notes(groups, graph) + (small,) * (len(kept) < len(groups.ids)),
        _egonets=groups.egonets,
        _graph=graph,
        _nodes=nodes,
        _ids=ids,
        _keys=ranked,
        _standing=standing,
        _reasons=reasons,
    )


def _kinds(nodes: Nodes, keys: Sequence[str]) -> Ints:
    """A number for each node's main label."""
    kinds = np.unique(nodes.main_labels, return_inverse=True)[1]
    return kinds[nodes.label_set[np.searchsorted(nodes.keys, objects(keys))]]
