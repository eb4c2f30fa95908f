"""`abstract`."""

from functools import partial

from neoanalytics.analyses.abstract.amounts import Amount
from neoanalytics.analyses.abstract.method import distinctive
from neoanalytics.analyses.abstract.options import AbstractOptions
from neoanalytics.analyses.abstract.result import Abstraction
from neoanalytics.analyses.profile.egonet import egonet_of
from neoanalytics.analyses.profile.method import VIEWS
from neoanalytics.analyses.shared.base import lens_of
from neoanalytics.graph.source import Source
from neoanalytics.model.categories import categories_of


def abstract(source: Source, asked: AbstractOptions) -> Abstraction:
    views = (asked.view,) if asked.view else VIEWS[:2] if asked.local else VIEWS
    egonet, parameters = egonet_of(source, asked, asked.ego)
    excesses, amount, lens = [], None, lens_of(asked)
    if not asked.local:
        read = partial(categories_of, source.properties(), egonet.steps.graph)
        sequences = [entry.sequence for entry in egonet.entries]
        excesses = distinctive(egonet.steps, egonet.ego, egonet.peers, sequences, read)
        amount = Amount.of(source, lens, egonet.steps.graph, egonet.ego)
    return Abstraction.of(egonet, views, asked.keep, parameters, excesses, amount)
