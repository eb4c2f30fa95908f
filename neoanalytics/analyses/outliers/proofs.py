"""The figures of a reason as Cypher."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from neoanalytics.analyses.outliers.method.checks import Check, Facts
from neoanalytics.results.claims import Claim
from neoanalytics.store import expressions
from neoanalytics.store.proofs import Seen, collect, distinct, every, how_many, over, rows

_MEDIAN = "percentileDisc(x, 0.5)"
_UNITS = {"date": "in days since 1970", "time": "in seconds", "duration": "in seconds"}

Measure = Callable[[str], str]
"""Of a node's variable: an expression that is null where the check does not apply."""


@dataclass(frozen=True, eq=False)
class Prover:
    """For one node of the main label `label`, among those that carry `about` too."""

    claim: Claim
    seen: Seen
    label: str
    about: str | None
    node: int
    check: Check

    def prove(self, facts: Facts) -> None:
        """Give the claim the figures that `Phrasing.reason` words."""
        figure, own = self.claim.figure, self._own
        match self.check.form:
            case "number":
                self._against_peers(facts, self._number)
            case "number nearby":
                figure(self._named("value"), facts.value, self._number(own))
                theirs = self.claim.let("theirs", self._held(self._company(own), self._number))
                figure("compared_with", facts.among, f"size({theirs})")
                figure(self._named("median"), facts.usual, over(theirs, _MEDIAN))
            case "category":
                figure("value", facts.value, self._category(own))
                theirs = self.claim.let("theirs", self._held(self._company(own), self._category))
                usual = self.claim.given("usual", facts.usual)
                figure("compared_with", facts.among, f"size({theirs})")
                figure("agreeing", int(facts.part), how_many(theirs, f"x = {usual}", "x"))
            case "tags":
                figure("values_held", facts.whole, f"size({self._tags(own)})")
                figure("values_shared", int(facts.part), self._shared_tags(own))
                self._likeness(facts, self._tags, self._share_of_tags)
            case "embedding":
                figure("mean_cosine", facts.value, self._mean_cosine(own))
                self._likeness(facts, self._direction, self._mean_cosine)
            case "dense":
                size = figure("neighbours", facts.whole, f"size({self._company(own)})")
                figure("pairs", size * (size - 1) // 2, "neighbours * (neighbours - 1) / 2")
                figure("tied_pairs", int(facts.part), f"{self._closing(self._company(own))} / 2")
                figure("each_tied_to", facts.value, "2.0 * tied_pairs / neighbours")
                figure("median", facts.usual, over(self._of_peers(self._density), _MEDIAN))
            case "missing" | "exactly one":
                figure("value", int(facts.value), f"coalesce({self._count(own)}, 0)")
                counts = self.claim.let("counts", self._of_peers(self._count))
                having = "x > 0" if self.check.form == "missing" else "x = 1"
                figure("having", int(facts.part), how_many(counts, having, "x"))
                figure("peers", facts.among, rows(f"MATCH (n) WHERE {self._is_peer('n')}"))
                figure("median", facts.usual, over(counts, _MEDIAN))
            case _:
                self._against_peers(facts, self._count)

    def _against_peers(self, facts: Facts, measure: Measure) -> None:
        figure, others = self.claim.figure, f"n <> {self._own}"
        value = self.claim.let("measured", measure(self._own))
        rest = self.claim.let("others", self._of_peers(measure, others))
        furthest = "max(x)" if float(facts.value) > float(facts.usual) else "min(x)"
        figure(self._named("value"), facts.value, value)
        figure(self._named("median"), facts.usual, over(f"{rest} + {value}", _MEDIAN))
        figure(self._named("furthest other"), facts.part, over(rest, furthest))

    def _likeness(self, facts: Facts, value: Measure, likeness: Measure) -> None:
        theirs = self._held(self._company(self._own), value)
        self.claim.figure("compared_with", facts.among, f"size({theirs})")
        alone = None if facts.through is None else f"{self._count('n')} = 1"
        self.claim.figure("median", facts.usual, over(self._of_peers(likeness, alone), _MEDIAN))

    def _named(self, figure: str) -> str:
        return f"{figure} {_UNITS.get(self.check.unit, '')}"

    @cached_property
    def _own(self) -> str:
        return self.claim.node("outlier", self.node)

    def _is_peer(self, node: str) -> str:
        carries = (
            self.about != self.label and self.about and expressions.has_any(node, [self.about])
        )
        return every(self.seen.of_main(node, self.label), carries or None)

    def _of_peers(self, measure: Measure, test: str | None = None) -> str:
        """The list of the measure over the peers that have it."""
        peers = f"MATCH (n) WHERE {every(self._is_peer('n'), test)}"
        return collect(f"{peers} WITH {measure('n')} AS x WHERE x IS NOT NULL", "x")

    def _held(self, nodes: str, measure: Measure) -> str:
        """The same over a list of nodes."""
        return collect(
            f"UNWIND {nodes} AS m WITH {measure('m')} AS x_m WHERE x_m IS NOT NULL", "x_m"
        )

    def _count(self, node: str) -> str:
        routes, end = self.check.routes, f"{node}_end"
        path = tuple(step for route in routes for step in route.path)
        passed = zip(expressions.passed(node, path, end), routes, strict=True)
        paths = self.seen.paths(node, path, end, *(self.seen.of_main(x, r.end) for x, r in passed))
        repeated = self.check.form in ("relationships", "paths")
        return f"nullIf({rows(paths) if repeated else distinct(paths, end)}, 0)"

    def _company(self, node: str) -> str:
        """The list of the other peers that it is tied to, or shares a neighbour with."""
        route, other = self.check.routes[0], f"{node}_other"
        tests = self._is_peer(other), f"{other} <> {node}"
        if route.end == self.label:
            tie, kinds = f"{node}_tie", {own.path[0][0]: None for own in self.check.routes}
            typed = f"{tie}{expressions.types_of(kinds)}"
            clauses = self.seen.ties(node, other, typed, *tests, relationship=tie)
        else:
            ((kind, forwards),), shared = route.path, f"{node}_shared"
            there = self.seen.paths(node, route.path, shared, self.seen.of_main(shared, route.end))
            back = ((kind, None if forwards is None else not forwards),)
            clauses = (
                f"{there} WITH DISTINCT {node}, {shared} "
                f"{self.seen.paths(shared, back, other, *tests)}"
            )
        return collect(clauses, f"DISTINCT {other}")

    def _closing(self, neighbours: str) -> str:
        """How many ties there are within a list of nodes, each counted from both ends."""
        return rows(
            f"WITH {neighbours} AS m_all UNWIND m_all AS m UNWIND {self._company('m')} AS m_next "
            "WITH m_all, m_next WHERE m_next IN m_all"
        )

    def _density(self, node: str) -> str:
        each = f"toFloat({self._closing('x_all')}) / size(x_all)"
        return f"[x_all IN [{self._company(node)}] WHERE x_all <> [] | {each}][0]"

    def _stored(self, node: str) -> str:
        encoding = self.check.encoding
        assert encoding is not None
        return expressions.value(expressions.stored(node, encoding), encoding, node)

    def _number(self, node: str) -> str:
        assert self.check.encoding is not None
        number = expressions.number(node, self.check.encoding, self.check.place)
        return f"[x_number IN [{number}] WHERE {expressions.finite('x_number')}][0]"

    def _category(self, node: str) -> str:
        return f"({self._stored(node)})[0]"

    def _tags(self, node: str) -> str:
        each = collect(f"UNWIND {self._stored(node)} AS {node}_tag", f"DISTINCT {node}_tag")
        return f"nullIf({each}, [])"

    def _shared_tags(self, node: str) -> str:
        theirs = f"UNWIND {self._company(node)} AS m UNWIND {self._stored('m')} AS x_tag"
        return distinct(f"{theirs} WITH x_tag WHERE x_tag IN {self._stored(node)}", "x_tag")

    def _share_of_tags(self, node: str) -> str:
        compared = f"{self._held(self._company(node), self._category)} <> []"
        share = f"toFloat({self._shared_tags(node)}) / size({self._tags(node)})"
        return f"CASE WHEN {compared} THEN {share} END"

    def _direction(self, node: str) -> str:
        """Its embedding at the length 1."""
        entry = f"CASE WHEN {expressions.finite('x_i')} THEN x_i ELSE 0.0 END"
        length = "sqrt(reduce(x_sum = 0.0, x_i IN x_list | x_sum + x_i * x_i))"
        scaled = f"[x_norm IN [{length}] WHERE x_norm > 0 | [x_i IN x_list | x_i / x_norm]][0]"
        return f"[x_list IN [[x_i IN {self._stored(node)} | {entry}]] | {scaled}][0]"

    def _mean_cosine(self, node: str) -> str:
        product = "x_own[x_at] * coalesce(x_theirs[x_at], 0.0)"
        cosine = f"reduce(x_dot = 0.0, x_at IN range(0, size(x_own) - 1) | x_dot + {product})"
        pairs = (
            f"WITH {self._direction(node)} AS x_own WHERE x_own IS NOT NULL "
            f"UNWIND {self._held(self._company(node), self._direction)} AS x_theirs"
        )
        # Neo4j refuses an `avg` that lies this deep.
        mean = "reduce(x_total = 0.0, x_each IN x_all | x_total + x_each) / size(x_all)"
        return f"[x_all IN [{collect(pairs, cosine)}] WHERE x_all <> [] | {mean}][0]"
