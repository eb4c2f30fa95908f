"""`profile`."""

from neoanalytics.analyses.profile.alike import Alike
from neoanalytics.analyses.profile.egonet import egonet_of
from neoanalytics.analyses.profile.options import ProfileOptions
from neoanalytics.analyses.profile.result import Profile
from neoanalytics.analyses.shared.base import first, lens_of
from neoanalytics.analyses.shared.typing import Typing
from neoanalytics.graph.source import Source
from neoanalytics.methods.signatures import profile_matrix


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
