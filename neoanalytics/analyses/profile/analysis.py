"""`profile`."""

from typing import Any

from neoanalytics.analyses.profile.alike import Alike
from neoanalytics.analyses.profile.method import ego_profile
from neoanalytics.analyses.profile.options import ProfileOptions, WithPaths
from neoanalytics.analyses.profile.result import Egonet, Profile
from neoanalytics.analyses.shared.base import first, lens_of
from neoanalytics.analyses.shared.typing import Typing
from neoanalytics.graph.source import Source
from neoanalytics.methods.signatures import profile_matrix
from neoanalytics.methods.signatures.counting import check_length


def profile(source: Source, asked: ProfileOptions) -> Profile | Alike:
    if asked.ego is not None:
        return Profile.of(*egonet_of(source, asked, asked.ego))
    lens = lens_of(asked)
    typing = Typing.of(source.typed_graph(lens), asked.symmetric, asked.types)
    node = typing.graph.nodes.find(asked.like)
    peers = typing.peers(node).members()
    parameters = asked.parameters("weighting", **typing.parameters()) | lens.parameters()
    counts = profile_matrix(typing.steps, asked.steps, peers)
    return Alike.of(typing.steps, node, peers, counts, first(asked.top), parameters)


def egonet_of(source: Source, asked: WithPaths, ego: str) -> tuple[Egonet, dict[str, Any]]:
    check_length(asked.steps)
    lens, whole = lens_of(asked), not asked.local
    if whole:
        graph = source.mapped_graph(lens)
        node = graph.nodes.find(ego)
    else:
        graph, node = source.neighbourhood(str(ego), asked.steps, lens)
    typing = Typing.of(graph, asked.symmetric, asked.types, whole=whole)
    peers = typing.peers(node)
    entries = ego_profile(typing.steps, node, asked.steps, peers, walk=asked.weighting == "walk")
    egonet = Egonet(
        typing.steps, node, entries, typing.type_names, typing.type_of_set, peers, whole
    )
    return egonet, asked.parameters("top", **typing.parameters()) | lens.parameters()
