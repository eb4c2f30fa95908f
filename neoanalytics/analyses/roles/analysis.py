"""`roles`."""

from dataclasses import replace

import numpy as np

from neoanalytics import limits
from neoanalytics.analyses.roles.method.chance import chance_of_roles
from neoanalytics.analyses.roles.method.clustering import find_roles, scale
from neoanalytics.analyses.roles.method.traits import role_traits
from neoanalytics.analyses.roles.options import RolesOptions
from neoanalytics.analyses.roles.result import Roles
from neoanalytics.analyses.roles.words import RoleWords
from neoanalytics.analyses.shared.base import lens_of, require
from neoanalytics.analyses.shared.typing import Typing
from neoanalytics.graph.lens import several
from neoanalytics.graph.projection import chosen_label
from neoanalytics.graph.source import Source
from neoanalytics.language.words import counted, noun_of
from neoanalytics.methods.signatures import Steps, profile_matrix
from neoanalytics.model.joins import doubts_of
from neoanalytics.model.wording import Wording
from neoanalytics.stats import STRICT_LEVEL


def roles(source: Source, asked: RolesOptions) -> Roles:
    through = lens_of(asked)
    label = asked.label if asked.about is None else chosen_label(asked.about, asked.label)
    typing = Typing.of(source.typed_graph(through, several(label)), asked.symmetric, asked.types)
    graph = typing.graph
    if asked.about is not None:
        everyone = counted(len(typing.members(asked.about)), noun_of(asked.about))
        note = (
            f"About {everyone}: one is described by its paths of up to "
            f"{counted(asked.steps, 'step')}, and roles need no links between two. --steps and "
            "--symmetric change that."
        )
        graph = replace(graph, notes=(*graph.notes, note))
    commonest = int(np.bincount(typing.type_of).argmax())
    members = typing.members(label) if label else np.flatnonzero(typing.type_of == commonest)
    subject = label or typing.type_names[commonest]
    require(
        (asked.count or 1) <= len(members),
        f"--count is {asked.count}, but there are only {len(members):,} {subject} nodes. Lower it.",
    )
    profiles = profile_matrix(typing.steps, asked.steps, members, scheduler=asked.scheduler)
    require(
        profiles.counts.nnz > 0,
        f"No {subject} node has a relationship, so none has a role. Choose another --label.",
    )
    needed = 32 * (asked.count or 12) * (len(members) + len(profiles.sequences))
    limits.MEMORY.check(needed, "Finding these roles needs about", "Use a smaller --count")
    clustering = find_roles(scale(profiles, asked.scaling), asked.count, asked.method, asked.seed)
    parameters = asked.parameters(**typing.parameters()) | through.parameters()
    found, significant = len(clustering.contrast), False
    trusted = _without_doubtful_directions(typing.steps)
    if found > 1:
        chance = chance_of_roles(trusted, members, asked.steps, asked.scaling, found, asked.seed)
        significant = chance <= STRICT_LEVEL
    words = RoleWords(Wording(typing.steps), members, subject, profiles)
    traits = role_traits(profiles, clustering)
    best = subject if label else next(iter(source.structure(through).subjects), subject)
    better = None if best == subject else best
    return Roles.of(graph, words, clustering, traits, significant, parameters, trusted, better)


def _without_doubtful_directions(steps: Steps) -> Steps:
    """Ties stored from the lower key to the higher give even a random graph sources and sinks."""
    both_ways = {step.type for step in steps.all if not step.direction}
    doubted = doubts_of(steps.graph).keys() - both_ways
    return Steps.of(steps.graph, both_ways | doubted) if doubted else steps
