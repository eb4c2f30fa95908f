"""`score`."""

import numpy as np

from neoanalytics.analyses.score.method import ranking
from neoanalytics.analyses.score.method.chance import Chance, beside_random_groups
from neoanalytics.analyses.score.options import ScoreOptions
from neoanalytics.analyses.score.request import Request
from neoanalytics.analyses.score.result import Community, Partition, Scores
from neoanalytics.analyses.shared.advice import advised
from neoanalytics.analyses.shared.base import require
from neoanalytics.analyses.shared.explaining import Explainer
from neoanalytics.analyses.shared.groups import Groups
from neoanalytics.graph.source import Source
from neoanalytics.stats.groups import modularity


@advised
def score(source: Source, asked: ScoreOptions) -> Scores:
    request = Request(source, asked)
    require(request.named > 0, "Say what to score: --communities FILE, --by PROP or --ego NODE.")
    groups, scoring = request.prepare(whole=asked.peers)
    columns, explanations = scoring.explained(groups.keys)
    part = scoring.part(groups.keys)
    graph, law = part.graph, columns
    if asked.peers:
        everyone = Groups.of_egos(graph.nodes.keys)
        law = request.scoring(part, everyone).scores(everyone.keys)
    expected = ranking.expected_edges(columns["size"], law)
    columns["oddball"] = ranking.oddball(columns["edges"], expected)
    partition = None
    if groups.partition(graph.node_count):
        inner = 2 * columns["edges"]
        quality = modularity(inner.sum(), inner + columns["cut"])
        partition = Partition(float(columns["link_error"].sum()), quality)
    whole = request.whole(part)
    explainer = Explainer.of(whole or part, lambda: request.surroundings, graph)
    traits = explainer.traits([each.members for each in explanations])
    chance: list[Chance | None] = [None] * len(groups.ids)
    notes = request.notes(groups, graph)
    if whole is None:
        notes += ("Only a part was read. --peers reads all, and compares with random groups.",)
    else:
        marked = np.array([bool(own) for own in traits])
        chance = beside_random_groups(whole.arrays, columns, marked, asked.norm, asked.k)
    if np.isnan(expected).all():
        notes += ("OddBall needs five communities to compare. --peers compares with all egonets.",)
    return Scores(
        communities=Community.many(
            groups.ids,
            request.names(groups, graph.nodes),
            columns,
            explanations,
            label=request.labels(groups, graph.nodes),
            traits=traits,
        ),
        partition=partition,
        chance=tuple(chance),
        parameters=request.parameters(),
        notes=notes,
        _egonets=groups.egonets,
        _graph=graph,
        _nodes=graph.nodes,
    )
