"""`roles`."""

from typing import Literal

import numpy as np

from neoanalytics import limits
from neoanalytics.analyses.base import Analyses, require
from neoanalytics.analyses.signatures import Names, Typing
from neoanalytics.methods.signatures import profile_matrix
from neoanalytics.results.roles import Roles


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
    ) -> Roles:
        """Group the nodes of `label`, by default of the commonest type, by what they do.

        `count` is the number of roles; without it, the data decide. The scaling `shape` compares
        which sequences nodes have, and `size` also how many paths.
        """
        from neoanalytics.methods.roles import find_roles, scale

        require(method in ("kmeans", "hierarchical"), "--method is kmeans or hierarchical.")
        require(scaling in ("shape", "size"), "--scaling is shape or size.")
        require(count is None or count >= 1, f"--count is {count}. Give 1 or more.")
        graph = self._source.typed_graph()
        typing = Typing.of(graph, symmetric, types)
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
        parameters = {"label": label, "count": count, "method": method, "scaling": scaling}
        parameters |= {"steps": steps, "seed": seed} | typing.parameters()
        return Roles.of(graph, subject, members, profiles, clustering, parameters)
