# Written by `python -m docs.reference`. Change the declarations, not this file.

from collections.abc import Iterable
from collections.abc import Mapping
from collections.abc import Sequence
from datetime import date
from neoanalytics.analyses.abstract.result import Abstraction
from neoanalytics.analyses.anomalies.result import Anomalies
from neoanalytics.analyses.centrality.result import Centrality
from neoanalytics.analyses.changes.result import Changes
from neoanalytics.analyses.circles.result import Circles
from neoanalytics.analyses.communities.result import Communities
from neoanalytics.analyses.describe.result import DescribedCommunities
from neoanalytics.analyses.faults.result import Faults
from neoanalytics.analyses.focus.result import FocusedClusters
from neoanalytics.analyses.influence.result import Influence
from neoanalytics.analyses.outliers.result import Outliers
from neoanalytics.analyses.profile.alike import Alike
from neoanalytics.analyses.profile.result import Profile
from neoanalytics.analyses.profiles.result import ProfileMatrix
from neoanalytics.analyses.rank.result import Rank
from neoanalytics.analyses.report.result import Report
from neoanalytics.analyses.roles.result import Roles
from neoanalytics.analyses.schema.result import Schema
from neoanalytics.analyses.score.result import Scores
from neoanalytics.analyses.summarize.result import Summary
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.source import Source
from os import PathLike
from pandas import DataFrame
from typing import Any
from typing import Literal
from typing import overload

class Analyses:
    r"""What a `Database` and a `Graph` can both be asked.
    """

    _source: Source

    def report(
        self,
        *,
        symmetric: str | Sequence[str] | None = None,
        seed: int = 0,
        about: str | None = None,
        label: str | Sequence[str] | None = None,
        relationship: str | Sequence[str] | None = None,
        via: str | None = None,
        attribute: str | Sequence[str] | None = None,
        attribute_via: str | Sequence[str] | None = None,
        signatures: bool = False,
        weight: str | None = None,
        largest_component: bool = False,
        where: str | None = None,
        since: str | date | None = None,
        until: str | date | None = None,
        time: str | None = None,
        without: str | Sequence[str] | None = None,
        model: str | PathLike[str] | None = None,
        verify: bool = False,
    ) -> Report:
        r"""What an unknown graph is, the findings most worth your time, and the data's faults.

        For each of up to three subjects, or for `about`, it has who matters, the communities and
        the outliers. A finding is what one of those found beyond chance. Each section has the
        command that reproduces it. The further analyses choose their own projection unless any
        projection option is given.

        Source: each section's own method. docs/guide/report.md says how findings are chosen.

        >>> import networkx as nx, neoanalytics as na
        >>> report = na.from_networkx(nx.barbell_graph(5, 0)).report()
        >>> report.subjects[0].communities.command
        'neoanalytics communities --about Node'

        Options:
            symmetric: A type whose direction means nothing.
            seed: Seed for the random choices.
            about: One label, linked and described by the model.
            label: Keep nodes with this label.
            relationship: Keep this type.
            via: Link by paths such as ACTED_IN,~ACTED_IN.
            attribute: A property to use. Default: all usable.
            attribute_via: Attributes from neighbours, such as ACTED_IN.genres.
            signatures: Use each node's profile as attributes.
            weight: Weigh links by a measure such as sum(fee), or a property.
            largest_component: Keep only the largest component.
            where: Keep only such as country=France, or RATED.rating < 0.
            since: Keep events from this year, month, day or instant on.
            until: Keep events up to the end of this one.
            time: The event time, if not the model's.
            without: Leave out a label, type or property.
            model: Overrule the inferred model. Default: NEOANALYTICS_MODEL.
            verify: Run each finding's query, and say if it agrees.
        """

    def rank(
        self,
        *,
        about: str | None = None,
        by: str | None = None,
        via: str | None = None,
        group: str | None = None,
        ascending: bool = False,
        top: int = 10,
        where: str | None = None,
        since: str | date | None = None,
        until: str | date | None = None,
        time: str | None = None,
        without: str | Sequence[str] | None = None,
        model: str | PathLike[str] | None = None,
        verify: bool = False,
    ) -> Rank:
        r"""The `top` nodes of the label `about`, or the values of their property `group`, by a measure.

        `by` is `sum(X)`, `mean(X)`, `min(X)` or `max(X)` of a property or of a product of two, or
        `count(OWNER)` of a label or relationship type. It defaults to the graph's main amount or rating,
        and else to a count. `via` is the route from the ranked nodes to what is measured, by default the
        shortest. A node or relationship counts once for each of them, however many paths reach it.

        For the order, a mean is drawn towards the overall one by how few values it rests on.

        Source: Bühlmann and Straub, "Glaubwürdigkeit für Schadensätze", 1970, for the order of means.

        >>> import neoanalytics as na
        >>> first = na.demo().rank(about="Person", by="count(Movie)", via="ACTED_IN").rows[0]
        >>> first.name
        'Meg Ryan'

        Options:
            about: The label to rank. Default: the one that suits the measure.
            by: Such as sum(price * units) or count(Order). Default: the main one.
            via: The route to what is measured. Default: the shortest.
            group: Rank the values of this property of the nodes.
            ascending: List the lowest first.
            top: How many to list; 0 is all.
            where: Keep only such as country=France, or RATED.rating < 0.
            since: Keep events from this year, month, day or instant on.
            until: Keep events up to the end of this one.
            time: The event time, if not the model's.
            without: Leave out a label, type or property.
            model: Overrule the inferred model. Default: NEOANALYTICS_MODEL.
            verify: Run each finding's query, and say if it agrees.
        """

    def communities(
        self,
        *,
        count: int | None = None,
        seed: int = 0,
        about: str | None = None,
        label: str | Sequence[str] | None = None,
        relationship: str | Sequence[str] | None = None,
        via: str | None = None,
        attribute: str | Sequence[str] | None = None,
        attribute_via: str | Sequence[str] | None = None,
        signatures: bool = False,
        weight: str | None = None,
        largest_component: bool = False,
        where: str | None = None,
        since: str | date | None = None,
        until: str | date | None = None,
        time: str | None = None,
        without: str | Sequence[str] | None = None,
        model: str | PathLike[str] | None = None,
        verify: bool = False,
    ) -> Communities:
        r"""Partition one kind of node by its ties, shared neighbours and attributes together.

        Each source weighs as much as the evidence in it. Nodes are placed by the leading
        eigenvectors of all sources, and clustered there. Without `about` or `label`, it takes the
        graph's best subject. `count` is the number of communities; without it, the data decide.

        Source: this package's own method, in docs/guide/communities.md.

        >>> import networkx as nx, neoanalytics as na
        >>> two_cliques = na.from_networkx(nx.barbell_graph(5, 0))
        >>> sorted(sorted(found.members) for found in two_cliques.communities().communities)
        [['0', '1', '2', '3', '4'], ['5', '6', '7', '8', '9']]

        Options:
            count: How many. Default: chosen from the data.
            seed: Seed for the random choices.
            about: One label, linked and described by the model.
            label: Keep nodes with this label.
            relationship: Keep this type.
            via: Link by paths such as ACTED_IN,~ACTED_IN.
            attribute: A property to use. Default: all usable.
            attribute_via: Attributes from neighbours, such as ACTED_IN.genres.
            signatures: Use each node's profile as attributes.
            weight: Weigh links by a measure such as sum(fee), or a property.
            largest_component: Keep only the largest component.
            where: Keep only such as country=France, or RATED.rating < 0.
            since: Keep events from this year, month, day or instant on.
            until: Keep events up to the end of this one.
            time: The event time, if not the model's.
            without: Leave out a label, type or property.
            model: Overrule the inferred model. Default: NEOANALYTICS_MODEL.
            verify: Run each finding's query, and say if it agrees.
        """

    def abstract(
        self,
        ego: str,
        *,
        keep: float = 0.2,
        view: str | None = None,
        steps: int = 2,
        symmetric: str | Sequence[str] | None = None,
        types: str | Sequence[str] | None = None,
        weighting: Literal['count', 'walk'] = 'count',
        local: bool = False,
        where: str | None = None,
        since: str | date | None = None,
        until: str | date | None = None,
        time: str | None = None,
        without: str | Sequence[str] | None = None,
        model: str | PathLike[str] | None = None,
        verify: bool = False,
    ) -> Abstraction:
        r"""What is special about the node `ego`: its most frequent, rarest and outstanding paths.

        Its paths of up to `steps` steps are counted by their sequence of relationship types. Each
        view keeps the share `keep` of those sequences: the largest counts, the smallest, or those
        that rank highest among the nodes of its type. `distinctive` lists the neighbours and values
        that it reaches far more than its peers do. With `local`, only its neighbourhood is read,
        which gives the two local views and no ranks.

        Source: Li and Lin, "Centrality Analysis, Role-based Clustering, and Egocentric Abstraction
        for Heterogeneous Social Networks".

        >>> import neoanalytics as na
        >>> print(na.demo().abstract("Meg Ryan").headlines[0])
        Meg Ryan acted in 29 movies, more than any other person. Of 404 people, the next has 16 ...

        Options:
            ego: Its caption, key, Label:key or property=value.
            keep: The share of sequences that a view keeps.
            view: One view instead of all three.
            steps: The length of the longest paths.
            symmetric: A type whose direction means nothing.
            types: Labels that decide a node's type, as Actor,Director.
            weighting: Compare path counts, or the probabilities of random walks.
            local: Read only the ego's neighbourhood, and rank nothing.
            where: Keep only such as country=France, or RATED.rating < 0.
            since: Keep events from this year, month, day or instant on.
            until: Keep events up to the end of this one.
            time: The event time, if not the model's.
            without: Leave out a label, type or property.
            model: Overrule the inferred model. Default: NEOANALYTICS_MODEL.
            verify: Run each finding's query, and say if it agrees.
        """

    @overload
    def profile(
        self,
        ego: str,
        *,
        like: None = None,
        top: int = 10,
        steps: int = 2,
        symmetric: str | Sequence[str] | None = None,
        types: str | Sequence[str] | None = None,
        weighting: Literal['count', 'walk'] = 'count',
        local: bool = False,
        where: str | None = None,
        since: str | date | None = None,
        until: str | date | None = None,
        time: str | None = None,
        without: str | Sequence[str] | None = None,
        model: str | PathLike[str] | None = None,
        verify: bool = False,
    ) -> Profile:
        r"""The paths of `ego` by relation sequence, or the `top` nodes most `like` a node.

        A profile has the number of paths for each sequence of up to `steps` relationship types,
        where `~` is a step backwards. Likeness is the cosine between profiles, among nodes of the
        same type.

        Source: the signature profiles of Li and Lin, as for `abstract`.

        >>> import neoanalytics as na
        >>> commonest = na.demo().profile("Meg Ryan").sequences[0]
        >>> commonest.sequence, commonest.count
        (('ACTED_IN', '~ACTED_IN'), 107)

        Options:
            ego: The node to profile.
            like: List the nodes most like this one instead.
            top: How many to list; 0 is all.
            steps: The length of the longest paths.
            symmetric: A type whose direction means nothing.
            types: Labels that decide a node's type, as Actor,Director.
            weighting: Compare path counts, or the probabilities of random walks.
            local: Read only the ego's neighbourhood, and rank nothing.
            where: Keep only such as country=France, or RATED.rating < 0.
            since: Keep events from this year, month, day or instant on.
            until: Keep events up to the end of this one.
            time: The event time, if not the model's.
            without: Leave out a label, type or property.
            model: Overrule the inferred model. Default: NEOANALYTICS_MODEL.
            verify: Run each finding's query, and say if it agrees.
        """

    @overload
    def profile(
        self,
        ego: None = None,
        *,
        like: str,
        top: int = 10,
        steps: int = 2,
        symmetric: str | Sequence[str] | None = None,
        types: str | Sequence[str] | None = None,
        weighting: Literal['count', 'walk'] = 'count',
        local: bool = False,
        where: str | None = None,
        since: str | date | None = None,
        until: str | date | None = None,
        time: str | None = None,
        without: str | Sequence[str] | None = None,
        model: str | PathLike[str] | None = None,
        verify: bool = False,
    ) -> Alike:
        r"""The paths of `ego` by relation sequence, or the `top` nodes most `like` a node.

        A profile has the number of paths for each sequence of up to `steps` relationship types,
        where `~` is a step backwards. Likeness is the cosine between profiles, among nodes of the
        same type.

        Source: the signature profiles of Li and Lin, as for `abstract`.

        >>> import neoanalytics as na
        >>> commonest = na.demo().profile("Meg Ryan").sequences[0]
        >>> commonest.sequence, commonest.count
        (('ACTED_IN', '~ACTED_IN'), 107)

        Options:
            ego: The node to profile.
            like: List the nodes most like this one instead.
            top: How many to list; 0 is all.
            steps: The length of the longest paths.
            symmetric: A type whose direction means nothing.
            types: Labels that decide a node's type, as Actor,Director.
            weighting: Compare path counts, or the probabilities of random walks.
            local: Read only the ego's neighbourhood, and rank nothing.
            where: Keep only such as country=France, or RATED.rating < 0.
            since: Keep events from this year, month, day or instant on.
            until: Keep events up to the end of this one.
            time: The event time, if not the model's.
            without: Leave out a label, type or property.
            model: Overrule the inferred model. Default: NEOANALYTICS_MODEL.
            verify: Run each finding's query, and say if it agrees.
        """

    @overload
    def profile(
        self,
        ego: str | None = None,
        *,
        like: str | None = None,
        top: int = 10,
        steps: int = 2,
        symmetric: str | Sequence[str] | None = None,
        types: str | Sequence[str] | None = None,
        weighting: Literal['count', 'walk'] = 'count',
        local: bool = False,
        where: str | None = None,
        since: str | date | None = None,
        until: str | date | None = None,
        time: str | None = None,
        without: str | Sequence[str] | None = None,
        model: str | PathLike[str] | None = None,
        verify: bool = False,
    ) -> Profile | Alike:
        r"""The paths of `ego` by relation sequence, or the `top` nodes most `like` a node.

        A profile has the number of paths for each sequence of up to `steps` relationship types,
        where `~` is a step backwards. Likeness is the cosine between profiles, among nodes of the
        same type.

        Source: the signature profiles of Li and Lin, as for `abstract`.

        >>> import neoanalytics as na
        >>> commonest = na.demo().profile("Meg Ryan").sequences[0]
        >>> commonest.sequence, commonest.count
        (('ACTED_IN', '~ACTED_IN'), 107)

        Options:
            ego: The node to profile.
            like: List the nodes most like this one instead.
            top: How many to list; 0 is all.
            steps: The length of the longest paths.
            symmetric: A type whose direction means nothing.
            types: Labels that decide a node's type, as Actor,Director.
            weighting: Compare path counts, or the probabilities of random walks.
            local: Read only the ego's neighbourhood, and rank nothing.
            where: Keep only such as country=France, or RATED.rating < 0.
            since: Keep events from this year, month, day or instant on.
            until: Keep events up to the end of this one.
            time: The event time, if not the model's.
            without: Leave out a label, type or property.
            model: Overrule the inferred model. Default: NEOANALYTICS_MODEL.
            verify: Run each finding's query, and say if it agrees.
        """

    def profiles(
        self,
        *,
        label: str | None = None,
        steps: int = 2,
        symmetric: str | Sequence[str] | None = None,
        scheduler: str | None = None,
        where: str | None = None,
        since: str | date | None = None,
        until: str | date | None = None,
        time: str | None = None,
        without: str | Sequence[str] | None = None,
        model: str | PathLike[str] | None = None,
    ) -> ProfileMatrix:
        r"""The profiles of all nodes, or of those with `label`, as a sparse matrix.

        It has a row for each node, a column for each sequence that occurs, and counts of paths.

        Source: the signature profiles of Li and Lin, as for `abstract`.

        >>> import neoanalytics as na
        >>> table = na.demo().profiles(label="Actor", steps=1).to_frame()
        >>> int(table.loc["meg-ryan", "ACTED_IN"])
        29

        Options:
            label: Only the nodes with this label.
            steps: The length of the longest paths.
            symmetric: A type whose direction means nothing.
            scheduler: Run on the Dask cluster at this address.
            where: Keep only such as country=France, or RATED.rating < 0.
            since: Keep events from this year, month, day or instant on.
            until: Keep events up to the end of this one.
            time: The event time, if not the model's.
            without: Leave out a label, type or property.
            model: Overrule the inferred model. Default: NEOANALYTICS_MODEL.
        """

    def centrality(
        self,
        measure: str = 'contribution',
        *,
        label: str | None = None,
        top: int = 10,
        steps: int = 2,
        radius: int = 2,
        samples: int | None = None,
        symmetric: str | Sequence[str] | None = None,
        types: str | Sequence[str] | None = None,
        seed: int = 0,
        about: str | None = None,
        weight: str | None = None,
        scheduler: str | None = None,
        where: str | None = None,
        since: str | date | None = None,
        until: str | date | None = None,
        time: str | None = None,
        without: str | Sequence[str] | None = None,
        model: str | PathLike[str] | None = None,
        verify: bool = False,
    ) -> Centrality:
        r"""The `top` nodes, of `label` or of all, by one measure or by `all` six.

        Three measures use profiles of `steps` steps. Contribution sums a node's share of each
        sequence's paths, and diversity counts its sequences. Similarity sums cosine / distance²
        over the nodes of its type within `radius`.

        Degree, betweenness, eigenvector and pagerank, which `all` leaves out, ignore types. Degree
        and pagerank can take a relationship property as `weight`. Betweenness follows shortest
        paths from `samples` sources: 0 is all, and the default is all that take a few seconds. With
        `about`, betweenness, eigenvector and pagerank follow only the links of that label's nodes.

        Source: Li and Lin, as for `abstract`, section 4.1.

        >>> import neoanalytics as na
        >>> first = na.demo().centrality("degree", label="Person").nodes[0]
        >>> first.name, first.sequences[0].sequence
        ('Meg Ryan', ('ACTED_IN',))

        Options:
            measure: contribution, diversity, similarity, degree, betweenness, eigenvector, all of these six, or pagerank.
            label: Rank only nodes with this label.
            top: How many to list; 0 is all.
            steps: The length of the longest paths.
            radius: How far similarity looks.
            samples: Sources for betweenness; 0 is all. Default: by the graph's size.
            symmetric: A type whose direction means nothing.
            types: Labels that decide a node's type, as Actor,Director.
            seed: Seed for the random choices.
            about: Rank one label, by the links between its own nodes.
            weight: Weigh degree or pagerank by a measure, or a property.
            scheduler: Run on the Dask cluster at this address.
            where: Keep only such as country=France, or RATED.rating < 0.
            since: Keep events from this year, month, day or instant on.
            until: Keep events up to the end of this one.
            time: The event time, if not the model's.
            without: Leave out a label, type or property.
            model: Overrule the inferred model. Default: NEOANALYTICS_MODEL.
            verify: Run each finding's query, and say if it agrees.
        """

    def roles(
        self,
        label: str | None = None,
        *,
        count: int | None = None,
        method: Literal['kmeans', 'hierarchical'] = 'kmeans',
        scaling: Literal['shape', 'size'] = 'shape',
        steps: int = 2,
        symmetric: str | Sequence[str] | None = None,
        types: str | Sequence[str] | None = None,
        seed: int = 0,
        about: str | None = None,
        scheduler: str | None = None,
        where: str | None = None,
        since: str | date | None = None,
        until: str | date | None = None,
        time: str | None = None,
        without: str | Sequence[str] | None = None,
        model: str | PathLike[str] | None = None,
        verify: bool = False,
    ) -> Roles:
        r"""Group the nodes of `label`, by default of the commonest type, by what they do.

        A role is a cluster of like profiles, however far apart its nodes are. `count` is the number
        of roles; without it, the silhouette decides. The scaling `shape` compares which sequences
        nodes have, and `size` also how many paths. `significant` says whether there are roles
        beyond chance at all.

        Source: Li and Lin, as for `abstract`, section 4.2.

        >>> import networkx as nx, neoanalytics as na
        >>> stars = nx.DiGraph({"a": ["a1", "a2", "a3"], "b": ["b1", "b2"]})
        >>> [sorted(role.members) for role in na.from_networkx(stars).roles(count=2).roles]
        [['a1', 'a2', 'a3', 'b1', 'b2'], ['a', 'b']]

        Options:
            label: The nodes to group. Default: the commonest type.
            count: How many roles. Default: chosen from the data.
            method: k-means, or Ward's linkage.
            scaling: Compare what nodes do, or also how much.
            steps: The length of the longest paths.
            symmetric: A type whose direction means nothing.
            types: Labels that decide a node's type, as Actor,Director.
            seed: Seed for the random choices.
            about: The same as --label.
            scheduler: Run on the Dask cluster at this address.
            where: Keep only such as country=France, or RATED.rating < 0.
            since: Keep events from this year, month, day or instant on.
            until: Keep events up to the end of this one.
            time: The event time, if not the model's.
            without: Leave out a label, type or property.
            model: Overrule the inferred model. Default: NEOANALYTICS_MODEL.
            verify: Run each finding's query, and say if it agrees.
        """

    def score(
        self,
        *,
        peers: bool = False,
        communities: str | PathLike[str] | Mapping[Any, Iterable[Any]] | DataFrame | None = None,
        by: str | None = None,
        ego: str | Sequence[str] | None = None,
        norm: Literal['l1', 'l2', 'top-k'] = 'l2',
        k: int = 3,
        about: str | None = None,
        label: str | Sequence[str] | None = None,
        relationship: str | Sequence[str] | None = None,
        via: str | None = None,
        attribute: str | Sequence[str] | None = None,
        attribute_via: str | Sequence[str] | None = None,
        signatures: bool = False,
        weight: str | None = None,
        largest_component: bool = False,
        where: str | None = None,
        since: str | date | None = None,
        until: str | date | None = None,
        time: str | None = None,
        without: str | Sequence[str] | None = None,
        model: str | PathLike[str] | None = None,
        verify: bool = False,
    ) -> Scores:
        r"""How good some communities are, and which attributes make them so.

        Give `communities` (a file or DataFrame with the columns `community` and `node`, or a
        mapping from names to members), a node property to group `by`, or one or more `ego`.
        Normality is high where members are linked more than their degrees explain and share some
        attributes, the focus, that their outside neighbours lack. `norm` shapes the focus: one
        attribute (`l1`), all that help (`l2`) or the best `k`. Each community is compared with
        random connected groups of its size. `peers` reads the whole graph for that, however large,
        and fits OddBall to every egonet.

        Source: AMEN, in Perozzi and Akoglu, "Discovering Communities and Anomalies in Attributed
        Graphs" (2018).

        >>> import networkx as nx, neoanalytics as na
        >>> karate = na.from_networkx(nx.karate_club_graph())
        >>> [(c.id, c.size, round(c.conductance, 2)) for c in karate.score(by="club").communities]
        [('Mr. Hi', 17, 0.15), ('Officer', 17, 0.15)]

        Options:
            peers: Read the whole graph, for random groups and OddBall.
            communities: A table with the columns community and node.
            by: A community for each value of this property.
            ego: A node with its neighbours.
            norm: The focus: one attribute, all that help, or the best --k.
            k: How many attributes top-k averages.
            about: One label, linked and described by the model.
            label: Keep nodes with this label.
            relationship: Keep this type.
            via: Link by paths such as ACTED_IN,~ACTED_IN.
            attribute: A property to use. Default: all usable.
            attribute_via: Attributes from neighbours, such as ACTED_IN.genres.
            signatures: Use each node's profile as attributes.
            weight: Weigh links by a measure such as sum(fee), or a property.
            largest_component: Keep only the largest component.
            where: Keep only such as country=France, or RATED.rating < 0.
            since: Keep events from this year, month, day or instant on.
            until: Keep events up to the end of this one.
            time: The event time, if not the model's.
            without: Leave out a label, type or property.
            model: Overrule the inferred model. Default: NEOANALYTICS_MODEL.
            verify: Run each finding's query, and say if it agrees.
        """

    def anomalies(
        self,
        *,
        rank: str = 'combined',
        top: int = 20,
        min_size: int | None = None,
        scheduler: str | None = None,
        communities: str | PathLike[str] | Mapping[Any, Iterable[Any]] | DataFrame | None = None,
        by: str | None = None,
        ego: str | Sequence[str] | None = None,
        norm: Literal['l1', 'l2', 'top-k'] = 'l2',
        k: int = 3,
        about: str | None = None,
        label: str | Sequence[str] | None = None,
        relationship: str | Sequence[str] | None = None,
        via: str | None = None,
        attribute: str | Sequence[str] | None = None,
        attribute_via: str | Sequence[str] | None = None,
        signatures: bool = False,
        weight: str | None = None,
        largest_component: bool = False,
        where: str | None = None,
        since: str | date | None = None,
        until: str | date | None = None,
        time: str | None = None,
        without: str | Sequence[str] | None = None,
        model: str | PathLike[str] | None = None,
        verify: bool = False,
    ) -> Anomalies:
        r"""The `top` worst egonets, or communities given as for `score`, each with its reason.

        `rank` is the paper's `normality`, any other score, or `combined`: how far a community is
        leakier, sparser or less alike than its peers. Near-duplicates are folded, unless `top` is
        0. Communities below `min_size` are left out: by default, egonets of fewer than 3 nodes.
        With `scheduler`, the workers of that Dask cluster read and score the communities, and this
        process never holds the graph.

        Source: Perozzi and Akoglu, as for `score`, section 7.5. `combined` is this package's own.

        >>> import networkx as nx, neoanalytics as na
        >>> cliques = nx.ring_of_cliques(8, 5)
        >>> cliques.add_edges_from(("stranger", node) for node in range(2, 40, 5))
        >>> na.from_networkx(cliques).anomalies().communities[0].name
        'stranger'

        Options:
            rank: One of normality, combined, conductance, link-error, community-score, density, average-degree, cut-ratio, flake-odf, oddball, weighted-cut, coherence.
            top: How many to list; 0 is all.
            min_size: Leave out smaller ones. Default: 3 when ranking every egonet.
            scheduler: Run on the Dask cluster at this address.
            communities: A table with the columns community and node.
            by: A community for each value of this property.
            ego: A node with its neighbours.
            norm: The focus: one attribute, all that help, or the best --k.
            k: How many attributes top-k averages.
            about: One label, linked and described by the model.
            label: Keep nodes with this label.
            relationship: Keep this type.
            via: Link by paths such as ACTED_IN,~ACTED_IN.
            attribute: A property to use. Default: all usable.
            attribute_via: Attributes from neighbours, such as ACTED_IN.genres.
            signatures: Use each node's profile as attributes.
            weight: Weigh links by a measure such as sum(fee), or a property.
            largest_component: Keep only the largest component.
            where: Keep only such as country=France, or RATED.rating < 0.
            since: Keep events from this year, month, day or instant on.
            until: Keep events up to the end of this one.
            time: The event time, if not the model's.
            without: Leave out a label, type or property.
            model: Overrule the inferred model. Default: NEOANALYTICS_MODEL.
            verify: Run each finding's query, and say if it agrees.
        """

    def outliers(
        self,
        about: str | None = None,
        *,
        top: int = 10,
        where: str | None = None,
        since: str | date | None = None,
        until: str | date | None = None,
        time: str | None = None,
        without: str | Sequence[str] | None = None,
        model: str | PathLike[str] | None = None,
        verify: bool = False,
    ) -> Outliers:
        r"""The `top` nodes that fit least among the nodes of their own type, each with reasons.

        A reason is a value that is extreme or rare given the node's neighbours, a count of ties far
        from its peers', a missing tie that nearly all peers have, or dense surroundings. The score
        is log₁₀(1 + 1 / E), where chance would give the type E such nodes. All types are ranked
        together, unless `about` names one label.

        Source: this package's own method, in docs/guide/outliers.md.

        >>> import networkx as nx, neoanalytics as na
        >>> ring = nx.cycle_graph(40)
        >>> nx.set_node_attributes(ring, {n: 30 + n % 7 for n in ring} | {5: 330}, "age")
        >>> worst = na.from_networkx(ring).outliers().nodes[0]
        >>> worst.id, worst.significant
        ('5', True)

        Options:
            about: Rank only this label. Default: every type.
            top: How many to list; 0 is all.
            where: Keep only such as country=France, or RATED.rating < 0.
            since: Keep events from this year, month, day or instant on.
            until: Keep events up to the end of this one.
            time: The event time, if not the model's.
            without: Leave out a label, type or property.
            model: Overrule the inferred model. Default: NEOANALYTICS_MODEL.
            verify: Run each finding's query, and say if it agrees.
        """

    def changes(
        self,
        *,
        about: str | None = None,
        ego: str | None = None,
        by: str | None = None,
        via: str | None = None,
        period: Literal['day', 'week', 'month', 'quarter', 'year'] | None = None,
        top: int = 10,
        seed: int = 0,
        where: str | None = None,
        since: str | date | None = None,
        until: str | date | None = None,
        time: str | None = None,
        without: str | Sequence[str] | None = None,
        model: str | PathLike[str] | None = None,
        verify: bool = False,
    ) -> Changes:
        r"""A measure for each `period`, its course, and the nodes of `about` whose level changed.

        `by` and `via` are a measure and its route, as in `rank`. The whole grows, falls, peaks, dips or is
        flat, judged on whole periods only. A node is listed if its events came more or less often, or its
        values grew or shrank, from some period on, beyond what shuffled times would give any of the nodes
        that were tried. With `ego`, the series is that one node's.

        Source: this package's own method, in docs/guide/changes.md.

        >>> import networkx as nx, neoanalytics as na
        >>> calls = nx.MultiDiGraph()
        >>> for day in range(28):
        ...     for call in range(day):
        ...         _ = calls.add_edge(call % 5, 5 + call % 7, date=f"2024-02-{day + 1:02}")
        >>> na.from_networkx(calls).changes().course
        'grows'

        Options:
            about: The label to test. Default: the one that suits the measure.
            ego: Follow this node alone, by key or name.
            by: Such as sum(price * units) or count(Order). Default: the main one.
            via: The route to what is measured. Default: the shortest.
            period: Default: the shortest that gives at most 72.
            top: How many to list; 0 is all.
            seed: Seed for the random choices.
            where: Keep only such as country=France, or RATED.rating < 0.
            since: Keep events from this year, month, day or instant on.
            until: Keep events up to the end of this one.
            time: The event time, if not the model's.
            without: Leave out a label, type or property.
            model: Overrule the inferred model. Default: NEOANALYTICS_MODEL.
            verify: Run each finding's query, and say if it agrees.
        """

    def circles(
        self,
        ego: str | None = None,
        *,
        all: bool = False,
        count: int | None = None,
        summary: int | None = None,
        summary_weights: str | Sequence[float] = (1, 1, 1),
        communities: str | PathLike[str] | Mapping[Any, Iterable[Any]] | DataFrame | None = None,
        starts: Literal['both', 'structural', 'grown'] = 'both',
        norm: Literal['l1', 'l2'] = 'l1',
        top: int = 40,
        seed: int = 0,
        scheduler: str | None = None,
        about: str | None = None,
        label: str | Sequence[str] | None = None,
        relationship: str | Sequence[str] | None = None,
        via: str | None = None,
        attribute: str | Sequence[str] | None = None,
        attribute_via: str | Sequence[str] | None = None,
        signatures: bool = False,
        weight: str | None = None,
        largest_component: bool = False,
        where: str | None = None,
        since: str | date | None = None,
        until: str | date | None = None,
        time: str | None = None,
        without: str | Sequence[str] | None = None,
        model: str | PathLike[str] | None = None,
        verify: bool = False,
    ) -> Circles:
        r"""The overlapping circles of `ego`, or of `all` nodes, each with the traits that mark it.

        A circle is a part of the egonet that a local search has made as normal as it can, in the
        sense of `score`. Their number is `count`, or chosen from the data. With `communities`,
        given as for `score`, those circles are improved instead. `summary` picks that many circles
        by normality, coverage and diversity, in the proportions `summary_weights`. `top` limits
        only the table that is shown. With `scheduler`, the workers of that Dask cluster read and
        search the egonets of `all`, and this process never holds the graph.

        Source: Perozzi and Akoglu, as for `score`, sections 4 to 6.

        >>> import networkx as nx, neoanalytics as na
        >>> two_cliques = na.from_networkx(nx.windmill_graph(2, 5))  # which share node 0
        >>> sorted(sorted(circle.members) for circle in two_cliques.circles("0").circles)
        [['0', '1', '2', '3', '4'], ['0', '5', '6', '7', '8']]

        Options:
            ego: The node's key or name.
            all: Find the circles of every node.
            count: How many circles. Default: chosen from the data.
            summary: Also pick K circles that stand for all.
            summary_weights: How much normality, coverage and diversity count.
            communities: Improve these circles: a table with community, node and perhaps ego.
            starts: Start from groups of linked friends, or grow from single ones.
            norm: The focus: one attribute, or all that help.
            top: How many the table shows; 0 is all.
            seed: Seed for the random choices.
            scheduler: Run on the Dask cluster at this address.
            about: One label, linked and described by the model.
            label: Keep nodes with this label.
            relationship: Keep this type.
            via: Link by paths such as ACTED_IN,~ACTED_IN.
            attribute: A property to use. Default: all usable.
            attribute_via: Attributes from neighbours, such as ACTED_IN.genres.
            signatures: Use each node's profile as attributes.
            weight: Weigh links by a measure such as sum(fee), or a property.
            largest_component: Keep only the largest component.
            where: Keep only such as country=France, or RATED.rating < 0.
            since: Keep events from this year, month, day or instant on.
            until: Keep events up to the end of this one.
            time: The event time, if not the model's.
            without: Leave out a label, type or property.
            model: Overrule the inferred model. Default: NEOANALYTICS_MODEL.
            verify: Run each finding's query, and say if it agrees.
        """

    def focus(
        self,
        exemplar: str | Iterable[str] | None = None,
        *,
        dissimilar: str | Iterable[str] | None = None,
        weights: Mapping[str, float] | str | Sequence[str] | None = None,
        gamma: float = 1.0,
        keep_exemplars: bool = False,
        local: bool = False,
        as_published: bool = False,
        min_size: int = 3,
        top: int = 0,
        ranking: int = 100,
        seed: int = 0,
        scheduler: str | None = None,
        about: str | None = None,
        label: str | Sequence[str] | None = None,
        relationship: str | Sequence[str] | None = None,
        via: str | None = None,
        attribute: str | Sequence[str] | None = None,
        attribute_via: str | Sequence[str] | None = None,
        signatures: bool = False,
        weight: str | None = None,
        largest_component: bool = False,
        where: str | None = None,
        since: str | date | None = None,
        until: str | date | None = None,
        time: str | None = None,
        without: str | Sequence[str] | None = None,
        model: str | PathLike[str] | None = None,
        verify: bool = False,
    ) -> FocusedClusters:
        r"""Find more nodes and groups like the `exemplar` nodes, and who in them does not fit.

        Attribute weights are learned from what the exemplars share and the `dissimilar` nodes do
        not; a smaller `gamma` keeps fewer. Or give `weights`, as a mapping or as `"price=2"`. A
        cluster has a low conductance on the edges that agree in those attributes, and its outliers
        belong to it by their edges but not by their attributes. Where the exemplars share little,
        their ties decide. The result lists the `ranking` nodes most like them, or all for 0.

        `keep_exemplars` puts every exemplar in a cluster. `local` grows clusters only from the
        exemplars and reads only their surroundings. `as_published` runs FocusCO as printed, which
        alone uses `seed`.

        Source: Perozzi, Akoglu, Iglesias Sánchez and Müller, "Focused Clustering and Outlier
        Detection in Large Attributed Graphs".

        >>> import neoanalytics as na
        >>> films = ["Sleepless in Seattle", "You've Got Mail", "French Kiss", "Kate & Leopold"]
        >>> sorted(na.demo().focus(films, via="~ACTED_IN,ACTED_IN").weights)
        ['genres=Comedy', 'genres=Romance']

        Options:
            exemplar: A node of the kind you seek. Give two or more.
            dissimilar: A node unlike them.
            weights: Weights instead of learning, as price=2,tags=metal=1.
            gamma: Smaller keeps fewer focus attributes.
            keep_exemplars: Put every exemplar in a cluster.
            local: Grow only from the exemplars; read only around them.
            as_published: Run FocusCO as its paper prints it.
            min_size: The fewest members of a cluster.
            top: How many to list; 0 is all.
            ranking: How many nodes like these to list; 0 is all.
            seed: Seed for the random choices.
            scheduler: Run on the Dask cluster at this address.
            about: One label, linked and described by the model.
            label: Keep nodes with this label.
            relationship: Keep this type.
            via: Link by paths such as ACTED_IN,~ACTED_IN.
            attribute: A property to use. Default: all usable.
            attribute_via: Attributes from neighbours, such as ACTED_IN.genres.
            signatures: Use each node's profile as attributes.
            weight: Weigh links by a measure such as sum(fee), or a property.
            largest_component: Keep only the largest component.
            where: Keep only such as country=France, or RATED.rating < 0.
            since: Keep events from this year, month, day or instant on.
            until: Keep events up to the end of this one.
            time: The event time, if not the model's.
            without: Leave out a label, type or property.
            model: Overrule the inferred model. Default: NEOANALYTICS_MODEL.
            verify: Run each finding's query, and say if it agrees.
        """

    def describe(
        self,
        *,
        start: str | Iterable[str | Iterable[str]] | None = None,
        communities: str | PathLike[str] | Mapping[Any, Iterable[Any]] | DataFrame | None = None,
        by: str | None = None,
        from_run: str | None = None,
        query: str | None = None,
        top: int = 10,
        max_attributes: int = 5,
        as_published: bool = False,
        min_size: int = 3,
        overlap: float = 0.25,
        distance: int = 2,
        candidates: int = 500,
        rounds: int = 5,
        beam: int = 6,
        itemset_size: int = 4,
        recursions: int = 4,
        seed: int = 0,
        scheduler: str | None = None,
        about: str | None = None,
        label: str | Sequence[str] | None = None,
        relationship: str | Sequence[str] | None = None,
        via: str | None = None,
        attribute: str | Sequence[str] | None = None,
        attribute_via: str | Sequence[str] | None = None,
        signatures: bool = False,
        weight: str | None = None,
        largest_component: bool = False,
        where: str | None = None,
        since: str | date | None = None,
        until: str | date | None = None,
        time: str | None = None,
        without: str | Sequence[str] | None = None,
        model: str | PathLike[str] | None = None,
        verify: bool = False,
    ) -> DescribedCommunities:
        r"""The `top` cohesive groups that a short query on attributes selects exactly.

        The search climbs to a dense group, fits a query to it, and climbs again from the nodes that
        the query selects. It begins at each `start` (a node, or a list of nodes), at `communities`
        or `by` as for `score`, at the communities that the run `from_run` wrote, and at the nodes
        that fit `query`. With none of these it begins at nodes `distance` apart, and describes the
        best `candidates` dense groups that they lead to. No two communities have a Jaccard index
        above `overlap`. With `rounds=0`, `query` is scored as it stands.

        A description has at most `max_attributes` attributes (0 is any number) and round
        thresholds. `as_published` has neither, and fits each group as closely as it can.

        Source: DCM, in Pool, Bonchi and van Leeuwen, "Description-Driven Community Detection".

        >>> import networkx as nx, neoanalytics as na
        >>> cliques, tastes = nx.ring_of_cliques(3, 5), ["jazz", "folk", "soul"]
        >>> nx.set_node_attributes(cliques, {node: tastes[node // 5] for node in cliques}, "likes")
        >>> sorted(found.description for found in na.from_networkx(cliques).describe().communities)
        ['likes=folk', 'likes=jazz', 'likes=soul']

        Options:
            start: Start at a node, or at a set such as A,B,C.
            communities: A table with the columns community and node.
            by: A community for each value of this property.
            from_run: Start at the communities of a written run.
            query: Start at a description, such as 'tags=metal AND NOT tags=pop'.
            top: How many to list; 0 is all.
            max_attributes: The most attributes in a description; 0 is any.
            as_published: Fit descriptions of any length, as DCM does.
            min_size: The fewest members of a community.
            overlap: The largest Jaccard index between communities.
            distance: Without a start, begin at nodes this far apart.
            candidates: How many of their groups to describe; 0 is all.
            rounds: The most alternations. 0 scores --query as it stands.
            beam: How many itemsets the search keeps at each length.
            itemset_size: The most conditions in one itemset.
            recursions: How often the cells are split again.
            seed: Seed for the random choices.
            scheduler: Run on the Dask cluster at this address.
            about: One label, linked and described by the model.
            label: Keep nodes with this label.
            relationship: Keep this type.
            via: Link by paths such as ACTED_IN,~ACTED_IN.
            attribute: A property to use. Default: all usable.
            attribute_via: Attributes from neighbours, such as ACTED_IN.genres.
            signatures: Use each node's profile as attributes.
            weight: Weigh links by a measure such as sum(fee), or a property.
            largest_component: Keep only the largest component.
            where: Keep only such as country=France, or RATED.rating < 0.
            since: Keep events from this year, month, day or instant on.
            until: Keep events up to the end of this one.
            time: The event time, if not the model's.
            without: Leave out a label, type or property.
            model: Overrule the inferred model. Default: NEOANALYTICS_MODEL.
            verify: Run each finding's query, and say if it agrees.
        """

    def summarize(
        self,
        *,
        reduction: float | None = None,
        supernodes: int | None = None,
        probability: float | None = None,
        direction: Literal['stored', 'both'] | None = None,
        balance: float | None = None,
        keep_cascades: bool = False,
        sweeps: int | None = None,
        top: int = 10,
        seed: int = 0,
        by: str | None = None,
        about: str | None = None,
        label: str | Sequence[str] | None = None,
        relationship: str | Sequence[str] | None = None,
        via: str | None = None,
        attribute: str | Sequence[str] | None = None,
        attribute_via: str | Sequence[str] | None = None,
        signatures: bool = False,
        weight: str | None = None,
        largest_component: bool = False,
        where: str | None = None,
        since: str | date | None = None,
        until: str | date | None = None,
        time: str | None = None,
        without: str | Sequence[str] | None = None,
        model: str | PathLike[str] | None = None,
        verify: bool = False,
    ) -> Summary:
        r"""Merge nodes into connected supernodes that keep the graph's diffusion and attributes.

        The search lowers the `distance`: the mean of the relative change in the leading eigenvalue
        and the share of the attributes' variance that lies within supernodes.

        `reduction` (default 0.7) is the share of nodes to merge away; or give `supernodes`.
        Edges pass on influence with `probability` (default 0.02) both ways, or by their `weight`
        in the stored direction; `direction` overrides either. `balance` is a penalty on uneven
        sizes: by default 0.15 past a reduction of 0.9, and otherwise 0, or 0.01 if no size was
        given and one supernode would swallow the graph. `keep_cascades` gives up some distance to
        merge nodes of like reach, with a balance of 0.05, so that cascades on the summary follow
        the graph's. `sweeps` sets the effort of refinement, and `top` how many unmerged nodes are
        listed. With `by` there is no search: linked nodes with the same value of that property,
        such as the `na_community` that `communities` writes, make one supernode.

        Source: ANeTS, in Amiri, Chen and Prakash, "Efficiently summarizing attributed diffusion
        networks" (2018).

        >>> import networkx as nx, neoanalytics as na
        >>> summary = na.from_networkx(nx.karate_club_graph()).summarize(supernodes=8, sweeps=5)
        >>> len(summary.supernodes), sum(supernode.size for supernode in summary.supernodes)
        (8, 34)

        Options:
            reduction: The share of nodes to merge away. Default: 0.7.
            supernodes: The number of supernodes, instead of --reduction.
            probability: Of each edge, without --weight. Default: 0.02.
            direction: How influence travels. Default: stored with --weight, else both.
            balance: Penalty on uneven sizes. Default: 0.15 past a reduction of 0.9, else near 0.
            keep_cascades: Give up some distance so that cascades match.
            sweeps: Sweeps of refinement. Default: 8 to 250, by graph size.
            top: How many unmerged nodes to list; 0 is all.
            seed: Seed for the random choices.
            by: Merge linked nodes with one value, as of na_community.
            about: One label, linked and described by the model.
            label: Keep nodes with this label.
            relationship: Keep this type.
            via: Link by paths such as ACTED_IN,~ACTED_IN.
            attribute: A property to use. Default: all usable.
            attribute_via: Attributes from neighbours, such as ACTED_IN.genres.
            signatures: Use each node's profile as attributes.
            weight: Weigh links by a measure such as sum(fee), or a property.
            largest_component: Keep only the largest component.
            where: Keep only such as country=France, or RATED.rating < 0.
            since: Keep events from this year, month, day or instant on.
            until: Keep events up to the end of this one.
            time: The event time, if not the model's.
            without: Leave out a label, type or property.
            model: Overrule the inferred model. Default: NEOANALYTICS_MODEL.
            verify: Run each finding's query, and say if it agrees.
        """

    def influence(
        self,
        *,
        topics: str | None = None,
        mix: str | Sequence[float] | None = None,
        budget: int | None = None,
        probability: float | None = None,
        direction: Literal['stored', 'both'] | None = None,
        reduction: float | None = None,
        pull_back: Literal['best', 'random'] | None = None,
        simulations: int = 2000,
        label: str | Sequence[str] | None = None,
        relationship: str | Sequence[str] | None = None,
        largest_component: bool = False,
        seed: int = 0,
        about: str | None = None,
        where: str | None = None,
        since: str | date | None = None,
        until: str | date | None = None,
        time: str | None = None,
        without: str | Sequence[str] | None = None,
        model: str | PathLike[str] | None = None,
        verify: bool = False,
    ) -> Influence:
        r"""The `budget` (default 5) nodes from which content of the topic `mix` spreads furthest.

        In a cascade, a node that becomes active has one chance to activate each successor. `topics`
        is a list property of relationships with that probability for each topic. Those without it
        pass nothing on, or have `probability` if that is given. With neither, a link's probability
        is 1 over the in-degree of its end. Influence follows the stored `direction`, or without
        `topics` both. With `reduction`, seeds are chosen on a summary and pulled back to the best
        or a random member of each supernode. The spread is always that of `simulations` cascades on
        the whole graph. `about` keeps one label, linked by the model.

        Source: Amiri, Chen and Prakash, as for `summarize`, section 5.

        >>> import networkx as nx, neoanalytics as na
        >>> sorted(na.from_networkx(nx.karate_club_graph()).influence(budget=2).seeds)
        ['0', '33']

        Options:
            topics: A list on relationships: one probability a topic.
            mix: The content's topics, as 0.7,0.3. Default: equal.
            budget: How many seeds to choose. Default: 5.
            probability: Of relationships without topics. With neither: 1 over the in-degree.
            direction: How influence travels. Default: stored with --topics, else both.
            reduction: Choose on a summary that is smaller by this share.
            pull_back: Which member stands for a chosen supernode. Default: best.
            simulations: Cascades that measure the spread.
            label: Keep nodes with this label.
            relationship: Keep this type.
            largest_component: Keep only the largest component.
            seed: Seed for the random choices.
            about: One label, linked and described by the model.
            where: Keep only such as country=France, or RATED.rating < 0.
            since: Keep events from this year, month, day or instant on.
            until: Keep events up to the end of this one.
            time: The event time, if not the model's.
            without: Leave out a label, type or property.
            model: Overrule the inferred model. Default: NEOANALYTICS_MODEL.
            verify: Run each finding's query, and say if it agrees.
        """

    def project(
        self,
        *,
        about: str | None = None,
        label: str | Sequence[str] | None = None,
        relationship: str | Sequence[str] | None = None,
        via: str | None = None,
        attribute: str | Sequence[str] | None = None,
        attribute_via: str | Sequence[str] | None = None,
        signatures: bool = False,
        weight: str | None = None,
        largest_component: bool = False,
        where: str | None = None,
        since: str | date | None = None,
        until: str | date | None = None,
        time: str | None = None,
        without: str | Sequence[str] | None = None,
        model: str | PathLike[str] | None = None,
    ) -> AttributedGraph:
        r"""The attributed graph that the attributed methods see with these options.

        It is simple and undirected, with a row of binary and numeric attributes for each node.

        Source: this package's own rules, in docs/projection.md.

        >>> import neoanalytics as na
        >>> co_stars = na.demo().project(via="ACTED_IN,~ACTED_IN", attribute_via="ACTED_IN.genres")
        >>> co_stars.node_count, co_stars.edge_count
        (256, 880)

        Options:
            about: One label, linked and described by the model.
            label: Keep nodes with this label.
            relationship: Keep this type.
            via: Link by paths such as ACTED_IN,~ACTED_IN.
            attribute: A property to use. Default: all usable.
            attribute_via: Attributes from neighbours, such as ACTED_IN.genres.
            signatures: Use each node's profile as attributes.
            weight: Weigh links by a measure such as sum(fee), or a property.
            largest_component: Keep only the largest component.
            where: Keep only such as country=France, or RATED.rating < 0.
            since: Keep events from this year, month, day or instant on.
            until: Keep events up to the end of this one.
            time: The event time, if not the model's.
            without: Leave out a label, type or property.
            model: Overrule the inferred model. Default: NEOANALYTICS_MODEL.
        """

    def schema(
        self,
        *,
        label: str | Sequence[str] | None = None,
        model: str | PathLike[str] | None = None,
        save_model: str | PathLike[str] | None = None,
        verify: bool = False,
    ) -> Schema:
        r"""The labels, relationship types and properties, and the model inferred from them.

        The model has each label's key and caption, each property's kind, and the subjects that
        are worth analysing. With `label`, the properties are those of a projection with that
        option. `save_model` writes the model as TOML, and `model` is such a file, which overrules
        what is inferred.

        Source: this package's own rules, in docs/model.md.

        >>> import neoanalytics as na
        >>> na.demo().schema().to_dict()["model"]["subjects"]
        ['Person', 'Movie']

        Options:
            label: Only the properties of these nodes.
            model: Overrule the inferred model. Default: NEOANALYTICS_MODEL.
            save_model: Write the model as TOML, for --model.
            verify: Run each finding's query, and say if it agrees.
        """

    def faults(
        self,
        *,
        where: str | None = None,
        since: str | date | None = None,
        until: str | date | None = None,
        time: str | None = None,
        without: str | Sequence[str] | None = None,
        model: str | PathLike[str] | None = None,
        verify: bool = False,
    ) -> Faults:
        r"""The data's own faults, label by label.

        They are likely duplicates, properties of mixed types, isolated nodes, and values that
        most nodes, or most relationships of a type, have and some lack.

        Source: this package's own rules, in docs/guide/report.md.

        >>> import networkx as nx, neoanalytics as na
        >>> ties = nx.Graph({"Ann": ["Bo"], "Bo": ["Cy"], "Di": []})
        >>> na.from_networkx(ties).faults().headlines[1]
        '1 of 4 nodes has no relationship: Di.'

        Options:
            where: Keep only such as country=France, or RATED.rating < 0.
            since: Keep events from this year, month, day or instant on.
            until: Keep events up to the end of this one.
            time: The event time, if not the model's.
            without: Leave out a label, type or property.
            model: Overrule the inferred model. Default: NEOANALYTICS_MODEL.
            verify: Run each finding's query, and say if it agrees.
        """
