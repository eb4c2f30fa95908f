"""`abstract`, `profile`, and the profile matrix."""

from functools import partial
from typing import Any, Literal, Unpack, overload

import numpy as np

from neoanalytics.analyses.base import Analyses, first, require
from neoanalytics.analyses.typing import Names, Typing
from neoanalytics.graph.lens import Lens, LensOptions, several
from neoanalytics.methods.signatures import profile_matrix
from neoanalytics.methods.signatures.counting import check_length
from neoanalytics.methods.signatures.distinctive import distinctive
from neoanalytics.methods.signatures.ego import VIEWS, ego_profile
from neoanalytics.model.categories import categories_of
from neoanalytics.results.abstraction import Abstraction
from neoanalytics.results.alike import Alike, ProfileMatrix
from neoanalytics.results.profile import Egonet, Profile

Weighting = Literal["count", "walk"]


class SignatureAnalyses(Analyses):
    def abstract(
        self,
        ego: str,
        *,
        steps: int = 2,
        keep: float = 0.2,
        view: str | None = None,
        symmetric: Names = None,
        types: Names = None,
        weighting: Weighting = "count",
        local: bool = False,
        **lens: Unpack[LensOptions],
    ) -> Abstraction:
        """What is special about the node `ego`: its most frequent, rarest and outstanding paths.

        `distinctive` lists the neighbours and values that it reaches far more than its peers do.
        Each view keeps the share `keep` of its relation sequences of up to `steps` steps. With
        `local`, only its neighbourhood is read, which gives the two local views and no ranks.
        """
        require(0 <= keep <= 1, f"--keep is {keep}. Give a share from 0 to 1, such as 0.2.")
        require(view in (None, *VIEWS), f"There is no view {view!r}. Choose {', '.join(VIEWS)}.")
        require(
            not (local and view == "relative-frequency"),
            "The relative view compares with the whole graph. Leave out --local.",
        )
        views = (view,) if view else VIEWS[:2] if local else VIEWS
        egonet, parameters = self._egonet(
            ego, steps, symmetric, types, weighting, local, Lens.of(**lens)
        )
        parameters |= {"keep": keep} | ({"view": view} if view else {})
        excesses = []
        if not local:
            read = partial(categories_of, self._source.properties(), egonet.steps.graph)
            sequences = [entry.sequence for entry in egonet.entries]
            excesses = distinctive(egonet.steps, egonet.ego, egonet.peers, sequences, read)
        return Abstraction.of(egonet, views, keep, parameters, excesses)

    @overload
    def profile(self, ego: str, **options: Any) -> Profile: ...
    @overload
    def profile(self, *, like: str, **options: Any) -> Alike: ...
    @overload
    def profile(self, ego: str | None, *, like: str | None, **options: Any) -> Profile | Alike: ...
    def profile(  # type: ignore[misc]
        self,
        ego: str | None = None,
        *,
        like: str | None = None,
        steps: int = 2,
        top: int = 10,
        symmetric: Names = None,
        types: Names = None,
        weighting: Weighting = "count",
        local: bool = False,
        **lens: Unpack[LensOptions],
    ) -> Profile | Alike:
        """The paths of `ego` by relation sequence, or the `top` nodes most `like` a node.

        Likeness is the cosine between profiles, among nodes of the same type.
        """
        require((ego is None) != (like is None), "Give either --ego or --like, with a node.")
        if ego is not None:
            return Profile.of(
                *self._egonet(ego, steps, symmetric, types, weighting, local, Lens.of(**lens))
            )
        require(
            weighting == "count" and not local,
            "--like compares path counts over the whole graph. Leave out --weighting and --local.",
        )
        through = Lens.of(**lens)
        typing = Typing.of(self._source.typed_graph(through), symmetric, types)
        node = typing.graph.nodes.find(like)
        peers = np.flatnonzero(typing.peers(node))
        parameters = {"like": like, "steps": steps, "top": top} | typing.parameters()
        parameters |= through.parameters()
        profiles = profile_matrix(typing.steps, steps, peers)
        return Alike.of(typing.steps, node, peers, profiles, first(top), parameters)

    def profiles(
        self,
        *,
        label: str | None = None,
        steps: int = 2,
        symmetric: Names = None,
        **lens: Unpack[LensOptions],
    ) -> ProfileMatrix:
        """The profiles of all nodes, or of those with `label`, as a sparse matrix."""
        graph = self._source.typed_graph(Lens.of(**lens), several(label))
        typing = Typing.of(graph, symmetric, None)
        rows = typing.members(label)
        profiles = profile_matrix(typing.steps, steps, None if label is None else rows)
        return ProfileMatrix(profiles.counts, graph.nodes.keys_at(rows), tuple(profiles.columns))

    def _egonet(
        self,
        ego: str,
        steps: int,
        symmetric: Names,
        types: Names,
        weighting: str,
        local: bool,
        lens: Lens,
    ) -> tuple[Egonet, dict[str, Any]]:
        require(weighting in ("count", "walk"), f"--weighting is count or walk, not {weighting!r}.")
        check_length(steps)
        if local:
            graph, node = self._source.neighbourhood(str(ego), steps, lens)
        else:
            graph = self._source.typed_graph(lens)
            node = graph.nodes.find(ego)
        typing = Typing.of(graph, symmetric, types, whole=not local)
        entries = ego_profile(
            typing.steps, node, steps, typing.peers(node), walk=weighting == "walk"
        )
        parameters = {"ego": ego, "steps": steps, "weighting": weighting} | typing.parameters()
        egonet = Egonet(typing.steps, node, entries, typing.type_names, typing.type_of, not local)
        return egonet, parameters | lens.parameters() | ({"local": True} if local else {})
