"""`profiles`."""

from neoanalytics.analyses.profiles.options import ProfilesOptions
from neoanalytics.analyses.profiles.result import ProfileMatrix
from neoanalytics.analyses.shared.base import lens_of
from neoanalytics.analyses.shared.typing import Typing
from neoanalytics.graph.lens import several
from neoanalytics.graph.source import Source
from neoanalytics.methods.signatures import profile_matrix


def profiles(source: Source, asked: ProfilesOptions) -> ProfileMatrix:
    graph = source.typed_graph(lens_of(asked), several(asked.label))
    typing = Typing.of(graph, asked.symmetric, None)
    rows = typing.members(asked.label)
    sources = None if asked.label is None else rows
    found = profile_matrix(typing.steps, asked.steps, sources, scheduler=asked.scheduler)
    return ProfileMatrix(found.counts, graph.nodes.keys_at(rows), tuple(found.columns))
