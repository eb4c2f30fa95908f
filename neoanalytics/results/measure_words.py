"""A measure and its route in the graph's own words."""

from dataclasses import dataclass

from neoanalytics.graph.measures import Measure, Way
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.verbs import deeds_of
from neoanalytics.language.words import noun_of, plural_of, singular_of
from neoanalytics.model.measures.routes import Routes

_ADJECTIVES = {"sum": "total", "mean": "mean", "min": "minimum", "max": "maximum"}


def number(value: float, *, decimals: bool = False) -> str:
    """A sum or a mean, with two decimals unless it is whole or small.

    >>> [number(value) for value in (117483.39000000001, 1041.0, -0.01234, 49.6)]
    ['117,483.39', '1,041', '-0.0123', '49.60']
    """
    if 0 < abs(value) < 0.1 or abs(value) >= 1e15:
        return f"{value:.3g}"
    return f"{value + 0.0:,.2f}".removesuffix("" if decimals else ".00")


@dataclass(frozen=True, eq=False)
class MeasureWords:
    """Each is the graph's own text, so a claim quotes it."""

    graph: TypedGraph
    measure: Measure
    way: Way
    routed: bool = False
    """Whether the user chose the route, which is then worth saying."""
    grouped: bool = False
    """Whether the subjects are groups of nodes."""

    @property
    def thing(self) -> str:
        """One owner: `invoice line`, `rating`, or `KNOWS relationship`."""
        owner = self.measure.owner
        if not owner.is_type:
            return noun_of(owner.name)
        deeds = deeds_of(owner.name)
        return singular_of(deeds) if deeds else f"{owner} relationship"

    @property
    def unit(self) -> str:
        """One of the values that the measure rests on."""
        return "rating" if self.measure.is_rating else "value"

    @property
    def things(self) -> str:
        """What a count counts."""
        return plural_of(self.unit if self.measure.factors else self.thing)

    @property
    def name(self) -> str:
        """`total unit price × quantity`, `mean rating`, `net weight` or `orders`."""
        measure = self.measure
        if measure.function == "count":
            return self.things
        adjective = "net" if measure.signed and measure.adds_up else _ADJECTIVES[measure.function]
        nouns = " × ".join(noun_of(own.name) for own in measure.factors)
        its_own = not self.way.path and not self.grouped
        return nouns if its_own or nouns.split(" ")[0] == adjective else f"{adjective} {nouns}"

    @property
    def heading(self) -> str:
        """`name` and `route` for a title: `number of orders`."""
        return f"{'number of ' if self.measure.function == 'count' else ''}{self.name}{self.route}"

    @property
    def route(self) -> str:
        """What follows `name` where the route is not obvious: ` received`, or ` through TAGS`."""
        way = self.way
        if not way.path:
            return ""
        (kind, forwards), *rest = way.path
        routes, side = Routes(self.graph), ""
        alike = way.subject in routes.ends(way.subject, way.path)
        if alike and not rest and forwards is not None:
            side = " given" if forwards else " received"
        if way.owner.is_type and not rest:
            return side
        if not (self.routed or way.others or alike):
            return ""
        return f" through {way if rest else kind}{side}"

    @property
    def pattern(self) -> str:
        """The whole route, as in `Customer ←HAS_CUSTOMER– Order –ORDER_DETAILS→ Product`."""
        routes, way = Routes(self.graph), self.way
        parts = [way.subject]
        for steps, (kind, forwards) in enumerate(way.path, 1):
            arrow = {True: f"–{kind}→", False: f"←{kind}–", None: f"–{kind}–"}[forwards]
            parts += [arrow, " or ".join(sorted(routes.ends(way.subject, way.path[:steps])))]
        return " ".join(parts)

    def extreme(self, *, lowest: bool = False) -> str:
        """`has the highest mean rating`, or `is linked to the most users through TAGS`."""
        if self.measure.function != "count":
            return f"has the {'lowest' if lowest else 'highest'} {self.name}{self.route}"
        linked = self.route and not self.measure.owner.is_type and not self.measure.factors
        verb = "is linked to" if linked else "has"
        return f"{verb} the {'fewest' if lowest else 'most'} {self.name}{self.route}"

    def nothing(self, *, valueless: bool) -> str:
        """What follows `has`, of a subject without any. Some owners may be `valueless`."""
        if self.measure.is_rating:
            return f"no rating{self.route}"
        nouns = " and ".join(noun_of(own.name) for own in self.measure.factors)
        if not self.way.path:
            return f"no {nouns}"
        return f"no {self.thing}{self.route}" + (f" with a number for {nouns}" if valueless else "")
