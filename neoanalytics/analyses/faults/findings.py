"""The findings of `faults`, and the queries that show each fault."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from neoanalytics import cypher
from neoanalytics.findings import Finding
from neoanalytics.graph.encoding import LARGEST, NOT_FINITE, OTHER, TOO_EARLY, TOO_LARGE, TOO_LATE
from neoanalytics.graph.model import NO_LABEL
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.words import counted, joined, listing, noun_of, plural_of
from neoanalytics.model.faults import Fault, kind_of
from neoanalytics.results.claims import Claim
from neoanalytics.results.phrases import some_of
from neoanalytics.store import expressions
from neoanalytics.store.proofs import Seen, collect, how_many, over, rows

_NAMED, _PAIRS, _QUERIED = 3, 2, 50
_LETTER = r"[\p{L}\p{N}]"
_BOUNDS = {TOO_LARGE: LARGEST, TOO_EARLY: 1, TOO_LATE: 9999}
"""The number in a form's name."""


@dataclass(frozen=True, eq=False)
class Teller:
    graph: TypedGraph

    def fault(self, fault: Fault) -> Finding:
        """A node without ties may only be new, and gaps in records are common: neither is news."""
        claim = Claim(fault.kind, self.graph.nodes)
        tell = {
            "duplicates": self._duplicates,
            "mixed": self._mixed,
            "isolated": self._isolated,
            "missing": self._missing,
        }[fault.kind]
        noun = f"{fault.label} relationship" if fault.of_relationships else _noun(fault.label)
        for word in filter(None, (noun, plural_of(noun), fault.property)):
            claim.quote(word)
        topic = (fault.kind, fault.label, fault.property)
        news = fault.kind in ("duplicates", "mixed")
        return claim.said(tell(claim, fault, noun), topic=topic, news=news)

    def checked(self, absent: Sequence[str], unread: Sequence[str]) -> Finding:
        """What was tried, which kinds of fault are `absent`, and what was left `unread`."""
        claim, nodes = Claim("checked"), self.graph.nodes
        present = {nodes.main_labels[at] for at in np.flatnonzero(nodes.set_sizes)}
        labels = nodes.model.labels
        nameless = [x for x in labels if x in present and not labels[x].is_named]
        untried = ["names that are only alike", "repeated relationships", "implausible values"]
        if nameless:
            named = [plural_of(_noun(label)) for label in nameless]
            untried.append(f"duplicates among {claim.quote(_few(named))} (no names)")
        if unread:
            untried.append(f"{claim.quote(_few(unread))} (too many values)")
        none = f"No {_either(absent)} were found. " if absent else ""
        return claim.said(
            f"{none}Checked: equal names, nodes without a relationship, and the types and gaps in "
            f"the properties of nodes and relationships. Not checked: {'; '.join(untried)}."
        )

    def showing(self, fault: Fault) -> str:
        """A query for the reader, which returns what has the fault."""
        if fault.groups:
            listed = np.concatenate(fault.groups)[:_QUERIED]
            return f"MATCH (n) WHERE {cypher.is_one_of('n', self.graph.nodes, listed)} RETURN n"
        values = self._values(fault)
        if fault.kind == "missing":
            shown = "n, n_r0, m" if fault.of_relationships else "n"
            return f"{values} WHERE x IS NULL OR x = [] RETURN {shown}"
        what = "relationships" if fault.of_relationships else "nodes"
        return f"{values} WHERE x IS NOT NULL RETURN {_form('x')} AS type, count(*) AS {what}"

    def _duplicates(self, claim: Claim, fault: Fault, noun: str) -> str:
        doubled = np.concatenate(fault.groups)
        group = claim.group("suspects", doubled)
        names = f"UNWIND {group.variable} AS n WITH {self._squeezed(fault)} AS x_folded"
        by_name = f"{names}, count(*) AS x_size"
        namesakes = claim.let("namesakes", collect(f"{by_name} WHERE x_size > 1", "x_size"))
        share = self._share(claim, fault, noun, over(namesakes, "sum(x)"))
        pairs = [" and ".join(claim.names(own[:2])) for own in fault.groups[:_PAIRS]]
        such = ", such as" if len(doubled) > 2 * len(pairs) else ":"
        return f"{share} share a name with another, and may be duplicates{such} {'; '.join(pairs)}."

    def _isolated(self, claim: Claim, fault: Fault, noun: str) -> str:
        tied = f"EXISTS {{ {Seen.of(self.graph).ties('n', 'm')} }}"
        share = self._share(claim, fault, noun, rows(f"{self._all(fault)} AND NOT {tied}"))
        names = some_of(claim, fault.groups[0], fault.count, "affected", _NAMED)
        return f"{share} {_have(fault)} no relationship: {names}."

    def _missing(self, claim: Claim, fault: Fault, noun: str) -> str:
        lacking = rows(f"{self._values(fault)} WHERE x IS NULL OR x = []")
        what = f"usable {fault.property}" if fault.dated else fault.property
        return f"{self._share(claim, fault, noun, lacking)} {_have(fault)} no {what}."

    def _mixed(self, claim: Claim, fault: Fault, noun: str) -> str:
        form = _form("x", points=not fault.of_relationships)
        forms = claim.let("forms", collect(f"{self._values(fault)} WHERE x <> []", form))
        holders, parts = claim.figure("holders", fault.of, f"size({forms})"), []
        for kind, count in (fault.forms or {}).items():
            stored = how_many(forms, f"x = {cypher.literal(kind)}", "x")
            parts.append(f"{kind} on {claim.figure(f'as {kind}', count, stored):,}")
            if kind in _BOUNDS:
                claim.score("bound", _BOUNDS[kind])
        return f"The {fault.property} of {counted(holders, noun)} is stored as {joined(parts)}."

    def _share(self, claim: Claim, fault: Fault, noun: str, counting: str) -> str:
        count = claim.figure("affected", fault.count, counting)
        total = claim.figure("total", fault.of, rows(self._all(fault)))
        return f"{count:,} of {counted(total, noun)}"

    def _all(self, fault: Fault) -> str:
        """Clauses with a row for each node `n` of the label, or each relationship `n_r0`."""
        seen = Seen.of(self.graph)
        if fault.of_relationships:
            return seen.paths("n", ((fault.label, True),), "m", seen.node("n"), seen.node("m"))
        return f"MATCH (n) WHERE {seen.of_main('n', fault.label)}"

    def _values(self, fault: Fault) -> str:
        """The same, with the property's value as `x`."""
        value = f"{'n_r0' if fault.of_relationships else 'n'}.{cypher.name(str(fault.property))}"
        value = expressions.held(value) if fault.dated else value
        return f"{self._all(fault)} WITH *, {value} AS x"

    def _squeezed(self, fault: Fault) -> str:
        """The letters and digits of the caption of `n`, without case and accents."""
        nodes, cases = self.graph.nodes, []
        for entry in np.unique(nodes.label_set[np.concatenate(fault.groups)]):
            labels = nodes.label_sets[entry]
            caption = next((own.caption for own in nodes.model.lineage(labels) if own.caption), ())
            whole = " + ".join(_text(name) for name in caption)
            cases.append(f"WHEN {expressions.has_just('n', labels)} THEN {whole}")
        usual = nodes.origin.name_properties if nodes.origin else ("name", "title")
        names = [f"CASE {' '.join(cases)} END", *map(_text, usual)]
        letters = f"split(normalize([x IN [{', '.join(names)}] WHERE x <> ''][0], NFKD), '')"
        kept = f"[x IN {letters} WHERE x =~ {cypher.literal(_LETTER)}]"
        return f"reduce(x_name = '', x IN {kept} | x_name + toUpper(x))"


def _text(name: str) -> str:
    """A property of `n` as text. A list of one text is that text."""
    return f"coalesce(toStringOrNull(([] + n.{cypher.name(name)})[0]), '')"


def _form(value: str, *, points: bool = True) -> str:
    """What `kind_of` calls a stored value. Relationships' points are not told from other types."""
    stored = f"replace(valueType({value}), ' NOT NULL', '')"
    kinds = {name: kind_of(form) for name, form in expressions.FORMS.items()}
    kinds = {name: kind for name, kind in kinds.items() if points or kind != "point"}
    too_large, not_finite, early, late, other = map(
        cypher.literal, (TOO_LARGE, NOT_FINITE, TOO_EARLY, TOO_LATE, OTHER)
    )
    return (
        f"CASE coalesce({cypher.literal(kinds)}[{stored}], split({stored}, '<')[0]) "
        f"WHEN 'number' THEN CASE WHEN {expressions.finite(value)} THEN 'number' "
        f"WHEN abs({value}) < Infinity THEN {too_large} ELSE {not_finite} END "
        f"WHEN 'date' THEN CASE WHEN {value}.year < 1 THEN {early} "
        f"WHEN {value}.year > 9999 THEN {late} ELSE 'date' END "
        f"WHEN 'VECTOR' THEN 'vector' ELSE coalesce({cypher.literal(kinds)}[{stored}], {other}) END"
    )


def _few(names: Sequence[str]) -> str:
    return joined(list(names)) if len(names) <= _NAMED else listing(names, _NAMED)


def _either(kinds: Sequence[str]) -> str:
    return " or ".join(filter(None, [", ".join(kinds[:-1]), kinds[-1]]))


def _have(fault: Fault) -> str:
    return "has" if fault.count == 1 else "have"


def _noun(label: str) -> str:
    return "unlabelled node" if label == NO_LABEL else noun_of(label)
