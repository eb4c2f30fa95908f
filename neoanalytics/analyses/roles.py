"""`roles`."""

import shlex
from dataclasses import replace
from typing import Literal, Unpack

import numpy as np

from neoanalytics import limits
from neoanalytics.analyses.base import Analyses, require
from neoanalytics.analyses.typing import Names, Typing
from neoanalytics.graph.lens import Lens, LensOptions, several
from neoanalytics.graph.projection import chosen_label
from neoanalytics.methods.signatures import Steps, profile_matrix
from neoanalytics.model.joins import doubts_of
from neoanalytics.model.wording import Wording
from neoanalytics.results.role_words import RoleWords
from neoanalytics.results.roles import Roles
from neoanalytics.words import counted, noun_of, plural_of


class RoleAnalyses(Analyses):
    def roles(
        self,
        label: str | None = None,
        *,
        count: int | None = None,
        method: Literal["kmeans", "hierarchical"] = "kmeans",
        scaling: Literal["shape", "size"] = "shape",
        steps: int = 2,
        symmetric: Names = None,
        types: Names = None,
        seed: int = 0,
        about: str | None = None,
        **lens: Unpack[LensOptions],
    ) -> Roles:
        """Group the nodes of `label`, by default of the commonest type, by what they do.

        `count` is the number of roles; without it, the data decide. The scaling `shape` compares
        which sequences nodes have, and `size` also how many paths. `significant` says whether
        there are roles beyond chance at all.
        """
        from neoanalytics.methods.role_chance import LEVEL, chance_of_roles
        from neoanalytics.methods.role_traits import role_traits
        from neoanalytics.methods.roles import find_roles, scale

        require(method in ("kmeans", "hierarchical"), "--method is kmeans or hierarchical.")
        require(scaling in ("shape", "size"), "--scaling is shape or size.")
        require(count is None or count >= 1, f"--count is {count}. Give 1 or more.")
        through, given = Lens.of(**lens), label
        label = label if about is None else chosen_label(about, label)
        typing = Typing.of(self._source.typed_graph(through, several(label)), symmetric, types)
        graph = typing.graph
        if about is not None:
            note = (
                f"About {counted(len(typing.members(about)), noun_of(about))}: one is described by "
                f"its paths of up to {counted(steps, 'step')}, and roles need no links between "
                "two. --steps and --symmetric change that."
            )
            graph = replace(graph, notes=(*graph.notes, note))
        commonest = int(np.bincount(typing.type_of).argmax())
        members = typing.members(label) if label else np.flatnonzero(typing.type_of == commonest)
        subject = label or typing.type_names[commonest]
        require(
            (count or 1) <= len(members),
            f"--count is {count}, but there are only {len(members):,} {subject} nodes. Lower it.",
        )
        profiles = profile_matrix(typing.steps, steps, members)
        require(
            profiles.counts.nnz > 0,
            f"No {subject} node has a relationship, so none has a role. Choose another --label.",
        )
        needed = 32 * (count or 12) * (len(members) + len(profiles.sequences))
        limits.MEMORY.check(needed, "Finding these roles needs about", "Use a smaller --count")
        clustering = find_roles(scale(profiles, scaling), count, method, seed)
        parameters = {"label": given, "count": count, "method": method, "scaling": scaling}
        parameters |= {"steps": steps, "seed": seed} | typing.parameters()
        parameters |= ({"about": about} if about else {}) | through.parameters()
        found, significant = len(clustering.contrast), False
        if found > 1:
            trusted = _without_doubtful_directions(typing.steps)
            significant = chance_of_roles(trusted, members, steps, scaling, found, seed) <= LEVEL
        words = RoleWords(Wording(typing.steps), members, subject, profiles)
        traits = role_traits(profiles, clustering)
        hints = [] if label else self._better_subject(through, subject)
        return Roles.of(graph, words, clustering, traits, significant, parameters, hints)

    def _better_subject(self, lens: Lens, label: str) -> list[str]:
        best = next(iter(self._source.structure(lens).subjects), label)
        nouns = plural_of(noun_of(best))
        hint = f"For the roles of {nouns}, try: neoanalytics roles --about {shlex.quote(best)}"
        return [hint] * (best != label)


def _without_doubtful_directions(steps: Steps) -> Steps:
    """Ties stored from the lower key to the higher give even a random graph sources and sinks."""
    both_ways = {step.type for step in steps.all if not step.direction}
    doubted = doubts_of(steps.graph).keys() - both_ways
    return Steps.of(steps.graph, both_ways | doubted) if doubted else steps
