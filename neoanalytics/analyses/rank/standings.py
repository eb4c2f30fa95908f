"""A measure for each node of a label, or for each value of a property of theirs."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from neoanalytics import cypher
from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.encoding import Encoding, Tokens
from neoanalytics.graph.lookup import suggestion
from neoanalytics.graph.measures import Measure, Way
from neoanalytics.graph.memo import Piece
from neoanalytics.methods.measures import Reach, Tally, drawn_in, prior_weight
from neoanalytics.model.measuring import Measuring
from neoanalytics.results.ranking import best_first


@dataclass(frozen=True, eq=False)
class Groups:
    """The values of one property: a label's node `rows[i]` has `names[codes[i]]`."""

    encoding: Encoding
    names: list[str]
    rows: Ints
    codes: Ints

    @classmethod
    def of(cls, on: Measuring, label: str, name: str) -> "Groups":
        """Texts, whole numbers and the items of lists are values. Raises `InputError` for none."""
        from neoanalytics.methods.projection.choice import encoding_of

        nodes = on.graph.nodes.take(on.members(label))
        forms = {} if name in on.lens.without else on.properties.survey(nodes, [name]).get(name)
        if not forms:
            known = [
                own for own in nodes.model.labels[label].properties if own not in on.lens.without
            ]
            raise InputError(f"--group: no {label} has {name!r}. {suggestion(name, known)}")
        encoding = encoding_of(name, forms, nodes.model.property_of(nodes.labels_of(0), name))
        if encoding is None or encoding.kind != "category" or "number" in forms:
            encoding = Encoding(name, name, "category", forms, coded="number" in forms)
        (tokens,) = on.properties.values(nodes, [encoding])
        assert isinstance(tokens, Tokens)
        if not len(tokens.rows):
            raise InputError(
                f"--group takes texts, whole numbers or lists of texts, and {label}.{name} holds "
                "none. Choose another property."
            )
        coded = tokens.texts.dictionary_encode()
        names, place = np.unique(
            coded.dictionary.to_numpy(zero_copy_only=False), return_inverse=True
        )
        return cls(encoding, names.tolist(), tokens.rows, place[np.asarray(coded.indices)])


@dataclass(frozen=True, eq=False)
class Standings:
    """Arrays have a row for each of `members`, or of `groups` if there are any."""

    measure: Measure
    way: Way
    members: Ints
    groups: Groups | None
    values: Floats
    counts: Ints
    total: float
    """The measure of all members together."""
    counted: int
    """How many values the total rests on."""
    missing: int
    """How many of the owners that are reached have no value."""
    shared: bool
    """Whether any owner counts for several rows."""
    prior: float = 0.0
    """For a mean: how many values at the overall mean are added to each row's, for the order."""
    negatives: Floats | None = None
    """For a rating with a sign: how many of each row's values are below zero."""

    @classmethod
    def of(
        cls, on: Measuring, measure: Measure, way: Way, groups: Groups | None = None
    ) -> "Standings":
        """The sums are kept in the graph's memo, unless our own writes could change them."""
        members = on.members(way.subject)

        def work() -> Piece:
            return _worked_out(on.reach(way, members), measure, on.values(measure), groups)

        reading = [(own.name, own.spelling, own.signed) for own in measure.factors]
        name = ["rank", str(measure), measure.owner.is_type, reading, way.subject, way.path]
        name += [groups.encoding.name, groups.encoding.spelling] if groups else []
        found = work() if cypher.may_be_written(str(name)) else on.graph.memo.get(name, work)
        return cls(measure, way, members, groups, **found)

    def __len__(self) -> int:
        return len(self.values)

    @cached_property
    def ranked(self) -> Ints:
        """The rows that have a value. A sum or count of nothing is one."""
        return np.flatnonzero(~np.isnan(self.values))

    @property
    def has_shares(self) -> bool:
        """Whether each value is a part of a total."""
        plain = self.measure.adds_up and not self.measure.signed
        return bool(plain and self.total > 0 and self.values.min() >= 0)

    @cached_property
    def scores(self) -> Floats:
        """What orders the rows."""
        tally = Tally(self.values, self.counts)
        return drawn_in(tally, self.total, self.prior) if self.prior else self.values

    def order(self, top: int, *, ascending: bool = False) -> Ints:
        """The first `top` of the `ranked` rows, or all for 0. Equal ones go by key."""
        scores = self.scores[self.ranked]
        return self.ranked[best_first(-scores if ascending else scores, top)]

    def by_count(self) -> "Standings":
        """The same rows, by how many values each has."""
        counts, total = self.counts.astype(np.float64), float(self.counted)
        measure = replace(self.measure, function="count")
        return replace(self, measure=measure, values=counts, total=total, prior=0.0)


def _worked_out(
    reach: Reach, measure: Measure, values: Floats | None, groups: Groups | None
) -> Piece:
    whole = reach.whole()
    if groups is not None:
        reach = reach.merged(groups.rows, groups.codes, len(groups.names))
    by_hub = reach.by_hub(measure.function, values)
    own, total = (part.gathered(measure.function, by_hub) for part in (reach, whole))
    lacking = np.isnan(values) if values is not None and by_hub.counts.sum() < len(values) else None
    found = {
        "values": own.values,
        "counts": own.counts,
        "total": float(total.values[0]),
        "counted": int(total.counts[0]),
        "missing": 0 if lacking is None else int((lacking & whole.reached()).sum()),
        "shared": reach.is_shared(by_hub),
    }
    if values is not None and measure.function == "mean" and own.counts.max(initial=0) > 1:
        found["prior"] = prior_weight(own, reach.tally("sum", values**2).values)
    if values is not None and measure.signed:
        found["negatives"] = reach.tally("sum", (values < 0).astype(np.float64)).values
    return found
