"""Every analysis as a method, with its definition, its source and an example.

A method's parameters are its options in `neoanalytics.options`. It imports its work when it is
called, so that no command waits for the libraries of another.
"""

from typing import TYPE_CHECKING, Any, overload

from neoanalytics.analyses.abstract.options import AbstractOptions
from neoanalytics.analyses.anomalies.options import AnomaliesOptions
from neoanalytics.analyses.centrality.options import CentralityOptions
from neoanalytics.analyses.circles.options import CirclesOptions
from neoanalytics.analyses.communities.options import CommunitiesOptions
from neoanalytics.analyses.describe.options import DescribeOptions
from neoanalytics.analyses.faults.options import FaultsOptions
from neoanalytics.analyses.focus.options import FocusOptions
from neoanalytics.analyses.influence.options import InfluenceOptions
from neoanalytics.analyses.outliers.options import OutliersOptions
from neoanalytics.analyses.profile.options import ProfileOptions
from neoanalytics.analyses.profiles.options import ProfilesOptions
from neoanalytics.analyses.report.options import ReportOptions
from neoanalytics.analyses.roles.options import RolesOptions
from neoanalytics.analyses.schema.options import SchemaOptions
from neoanalytics.analyses.score.options import ScoreOptions
from neoanalytics.analyses.shared.base import projection_of
from neoanalytics.analyses.summarize.options import SummarizeOptions
from neoanalytics.graph.source import Source
from neoanalytics.options import WithProjection, taking

if TYPE_CHECKING:
    from neoanalytics.analyses.abstract.result import Abstraction
    from neoanalytics.analyses.anomalies.result import Anomalies
    from neoanalytics.analyses.centrality.result import Centrality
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
    from neoanalytics.analyses.report.result import Report
    from neoanalytics.analyses.roles.result import Roles
    from neoanalytics.analyses.schema.result import Schema
    from neoanalytics.analyses.score.result import Scores
    from neoanalytics.analyses.summarize.result import Summary
    from neoanalytics.graph.attributed import AttributedGraph


class Analyses:
    """What a `Database` and a `Graph` can both be asked."""

    _source: Source

    @taking(ReportOptions)
    def report(self, asked: ReportOptions) -> "Report":
        """What an unknown graph is, the findings most worth your time, and the data's faults.

        For each of up to three subjects, or for `about`, it has who matters, the communities and
        the outliers. A finding is what one of those found beyond chance. Each section has the
        command that reproduces it. The further analyses choose their own projection unless any
        projection option is given.

        Source: each section's own method. docs/guide/report.md says how findings are chosen.

        >>> import networkx as nx, neoanalytics as na
        >>> report = na.from_networkx(nx.barbell_graph(5, 0)).report()
        >>> report.subjects[0].communities.command
        'neoanalytics communities --about Node'
        """
        from neoanalytics.analyses.report.analysis import report

        return report(self._source, asked)

    @taking(SchemaOptions)
    def schema(self, asked: SchemaOptions) -> "Schema":
        """The labels, relationship types and properties, and the model inferred from them.

        The model has each label's key and caption, each property's kind, and the subjects that
        are worth analysing. With `label`, the properties are those of a projection with that
        option. `save_model` writes the model as TOML, and `model` is such a file, which overrules
        what is inferred.

        Source: this package's own rules, in docs/model.md.

        >>> import neoanalytics as na
        >>> na.demo().schema().to_dict()["model"]["subjects"]
        ['Person', 'Movie']
        """
        from neoanalytics.analyses.schema.analysis import schema

        return schema(self._source, asked)

    @taking(FaultsOptions)
    def faults(self, asked: FaultsOptions) -> "Faults":
        """The data's own faults, label by label.

        They are likely duplicates, properties of mixed types, isolated nodes, and values that
        most nodes have and some lack.

        Source: this package's own rules, in docs/guide/report.md.

        >>> import networkx as nx, neoanalytics as na
        >>> ties = nx.Graph({"Ann": ["Bo"], "Bo": ["Cy"], "Di": []})
        >>> na.from_networkx(ties).faults().headlines[0]
        '1 of 4 nodes has no relationship: Di.'
        """
        from neoanalytics.analyses.faults.analysis import faults

        return faults(self._source, asked)

    @taking(AbstractOptions)
    def abstract(self, asked: AbstractOptions) -> "Abstraction":
        """What is special about the node `ego`: its most frequent, rarest and outstanding paths.

        Its paths of up to `steps` steps are counted by their sequence of relationship types. Each
        view keeps the share `keep` of those sequences: the largest counts, the smallest, or those
        that rank highest among the nodes of its type. `distinctive` lists the neighbours and values
        that it reaches far more than its peers do. With `local`, only its neighbourhood is read,
        which gives the two local views and no ranks.

        Source: Li and Lin, "Centrality Analysis, Role-based Clustering, and Egocentric Abstraction
        for Heterogeneous Social Networks".

        >>> import neoanalytics as na
        >>> print(na.demo().abstract("Meg Ryan").headlines[0])
        Meg Ryan acted in 29 movies, more than any other person. Of 404 people, a typical one has 1.
        """
        from neoanalytics.analyses.abstract.analysis import abstract

        return abstract(self._source, asked)

    @overload
    def profile(self, ego: str, **keywords: Any) -> "Profile": ...
    @overload
    def profile(self, *, like: str, **keywords: Any) -> "Alike": ...
    @overload
    def profile(
        self, ego: str | None, *, like: str | None, **keywords: Any
    ) -> "Profile | Alike": ...
    @taking(ProfileOptions)  # type: ignore[misc]
    def profile(self, asked: ProfileOptions) -> "Profile | Alike":
        """The paths of `ego` by relation sequence, or the `top` nodes most `like` a node.

        A profile has the number of paths for each sequence of up to `steps` relationship types,
        where `~` is a step backwards. Likeness is the cosine between profiles, among nodes of the
        same type.

        Source: the signature profiles of Li and Lin, as for `abstract`.

        >>> import neoanalytics as na
        >>> commonest = na.demo().profile("Meg Ryan").sequences[0]
        >>> commonest.sequence, commonest.count
        (('ACTED_IN', '~ACTED_IN'), 107)
        """
        from neoanalytics.analyses.profile.analysis import profile

        return profile(self._source, asked)

    @taking(ProfilesOptions)
    def profiles(self, asked: ProfilesOptions) -> "ProfileMatrix":
        """The profiles of all nodes, or of those with `label`, as a sparse matrix.

        It has a row for each node, a column for each sequence that occurs, and counts of paths.

        Source: the signature profiles of Li and Lin, as for `abstract`.

        >>> import neoanalytics as na
        >>> table = na.demo().profiles(label="Actor", steps=1).to_frame()
        >>> int(table.loc["meg-ryan", "ACTED_IN"])
        29
        """
        from neoanalytics.analyses.profiles.analysis import profiles

        return profiles(self._source, asked)

    @taking(CentralityOptions)
    def centrality(self, asked: CentralityOptions) -> "Centrality":
        """The `top` nodes, of `label` or of all, by one measure or by `all` six.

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
        """
        from neoanalytics.analyses.centrality.analysis import centrality

        return centrality(self._source, asked)

    @taking(RolesOptions)
    def roles(self, asked: RolesOptions) -> "Roles":
        """Group the nodes of `label`, by default of the commonest type, by what they do.

        A role is a cluster of like profiles, however far apart its nodes are. `count` is the number
        of roles; without it, the silhouette decides. The scaling `shape` compares which sequences
        nodes have, and `size` also how many paths. `significant` says whether there are roles
        beyond chance at all.

        Source: Li and Lin, as for `abstract`, section 4.2.

        >>> import networkx as nx, neoanalytics as na
        >>> stars = nx.DiGraph({"a": ["a1", "a2", "a3"], "b": ["b1", "b2"]})
        >>> [sorted(role.members) for role in na.from_networkx(stars).roles(count=2).roles]
        [['a1', 'a2', 'a3', 'b1', 'b2'], ['a', 'b']]
        """
        from neoanalytics.analyses.roles.analysis import roles

        return roles(self._source, asked)

    @taking(OutliersOptions)
    def outliers(self, asked: OutliersOptions) -> "Outliers":
        """The `top` nodes that fit least among the nodes of their own type, each with reasons.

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
        """
        from neoanalytics.analyses.outliers.analysis import outliers

        return outliers(self._source, asked)

    @taking(CommunitiesOptions)
    def communities(self, asked: CommunitiesOptions) -> "Communities":
        """Partition one kind of node by its ties, shared neighbours and attributes together.

        Each source weighs as much as the evidence in it. Nodes are placed by the leading
        eigenvectors of all sources, and clustered there. Without `about` or `label`, it takes the
        graph's best subject. `count` is the number of communities; without it, the data decide.

        Source: this package's own method, in docs/guide/communities.md.

        >>> import networkx as nx, neoanalytics as na
        >>> two_cliques = na.from_networkx(nx.barbell_graph(5, 0))
        >>> sorted(sorted(found.members) for found in two_cliques.communities().communities)
        [['0', '1', '2', '3', '4'], ['5', '6', '7', '8', '9']]
        """
        from neoanalytics.analyses.communities.analysis import communities

        return communities(self._source, asked)

    @taking(ScoreOptions)
    def score(self, asked: ScoreOptions) -> "Scores":
        """How good some communities are, and which attributes make them so.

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
        """
        from neoanalytics.analyses.score.analysis import score

        return score(self._source, asked)

    @taking(AnomaliesOptions)
    def anomalies(self, asked: AnomaliesOptions) -> "Anomalies":
        """The `top` worst egonets, or communities given as for `score`, each with its reason.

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
        """
        from neoanalytics.analyses.anomalies.analysis import anomalies

        return anomalies(self._source, asked)

    @taking(CirclesOptions)
    def circles(self, asked: CirclesOptions) -> "Circles":
        """The overlapping circles of `ego`, or of `all` nodes, each with the traits that mark it.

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
        """
        from neoanalytics.analyses.circles.analysis import circles

        return circles(self._source, asked)

    @taking(FocusOptions)
    def focus(self, asked: FocusOptions) -> "FocusedClusters":
        """Find more nodes and groups like the `exemplar` nodes, and who in them does not fit.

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
        """
        from neoanalytics.analyses.focus.analysis import focus

        return focus(self._source, asked)

    @taking(DescribeOptions)
    def describe(self, asked: DescribeOptions) -> "DescribedCommunities":
        """The `top` cohesive groups that a short query on attributes selects exactly.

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
        """
        from neoanalytics.analyses.describe.analysis import describe

        return describe(self._source, asked)

    @taking(SummarizeOptions)
    def summarize(self, asked: SummarizeOptions) -> "Summary":
        """Merge nodes into connected supernodes that keep the graph's diffusion and attributes.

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
        """
        from neoanalytics.analyses.summarize.analysis import summarize

        return summarize(self._source, asked)

    @taking(InfluenceOptions)
    def influence(self, asked: InfluenceOptions) -> "Influence":
        """The `budget` (default 5) nodes from which content of the topic `mix` spreads furthest.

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
        """
        from neoanalytics.analyses.influence.analysis import influence

        return influence(self._source, asked)

    @taking(WithProjection)
    def project(self, asked: WithProjection) -> "AttributedGraph":
        """The attributed graph that the attributed methods see with these options.

        It is simple and undirected, with a row of binary and numeric attributes for each node.

        Source: this package's own rules, in docs/projection.md.

        >>> import neoanalytics as na
        >>> co_stars = na.demo().project(via="ACTED_IN,~ACTED_IN", attribute_via="ACTED_IN.genres")
        >>> co_stars.node_count, co_stars.edge_count
        (256, 880)
        """
        return self._source.attributed_graph(projection_of(asked))
