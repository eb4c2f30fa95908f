"""The result of `schema`."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from neoanalytics.analyses.schema.findings import findings_of
from neoanalytics.analyses.schema.measures import measure_blocks
from neoanalytics.analyses.schema.model import ModelReport
from neoanalytics.findings import Finding
from neoanalytics.graph import units
from neoanalytics.graph.encoding import Encoding, Tally, TokenTally
from neoanalytics.graph.inventory import Inventory, Labels
from neoanalytics.graph.nodes import NO_LABEL
from neoanalytics.language.words import counted, listing
from neoanalytics.model.saving import model_text
from neoanalytics.on_demand import pd
from neoanalytics.results.base import Result
from neoanalytics.views.blocks import Block, Heading, Table, Text
from neoanalytics.views.files import save

_EXAMPLES = 3
_UNITS = {
    "date": "days since 1970",
    "time": "seconds since midnight",
    "duration": "seconds",
    "vector": "one for each place in the list",
    "point": "one for each coordinate",
}


@dataclass(frozen=True)
class UsableProperty:
    """A node property that the attributed methods use by default."""

    kind: str
    """`category`, `number`, `date`, `time`, `duration`, `vector`, `point` or `embedding`."""
    encoding: str
    """`binary` or `numeric`."""
    count: int
    """How many attributes it becomes."""
    nodes: int
    """How many nodes have a usable value."""
    labels: tuple[str, ...]
    """The labels of those nodes, commonest first."""
    values: str
    """Its commonest values, or its range."""

    def encoded(self) -> str:
        unit = f" ({_UNITS[self.kind]})" if self.kind in _UNITS else ""
        return f"{self.count:,} {self.encoding}{unit}"


@dataclass(frozen=True)
class Link:
    """The relationships of one type from nodes with one set of labels to those with another."""

    start: Labels
    type: str
    end: Labels
    count: int


@dataclass(frozen=True, kw_only=True, eq=False)
class Schema(Result):
    """What a graph holds. Counts are largest first."""

    command: ClassVar[str] = "schema"

    nodes: int
    relationships: int
    labels: Mapping[str, int]
    unlabelled: int
    relationship_types: Mapping[str, int]
    connections: tuple[Link, ...]
    attributes: Mapping[str, UsableProperty]
    left_out: Mapping[str, str]
    """Why each other node property is no attribute unless `attribute=` names it."""
    relationship_properties: Mapping[str, Mapping[str, str]]
    """By type, the stored form of each property."""
    _model: ModelReport | None = field(default=None, repr=False)
    _label_sets: tuple[Labels, ...] = field(default=(), repr=False)

    @classmethod
    def of(
        cls,
        inventory: Inventory,
        parameters: Mapping[str, Any],
        notes: tuple[str, ...],
        model: ModelReport | None = None,
    ) -> "Schema":
        census = inventory.census
        links = [Link(*ends, count) for ends, count in sorted(inventory.relationships.items())]
        return cls(
            parameters=parameters,
            notes=notes,
            _model=model,
            _label_sets=tuple(inventory.nodes),
            nodes=sum(inventory.nodes.values()),
            relationships=sum(link.count for link in links),
            labels=_ranked(inventory.nodes.items()),
            unlabelled=inventory.nodes.get((), 0),
            relationship_types=_ranked(((link.type,), link.count) for link in links),
            connections=tuple(sorted(links, key=lambda link: -link.count)),
            attributes={
                encoding.name: _usable(inventory, encoding, tally)
                for encoding, tally in zip(census.encodings, census.tallies, strict=True)
            },
            left_out=census.left_out,
            relationship_properties={
                kind: {name: " or ".join(sorted(survey[name])) for name in sorted(survey)}
                for kind, survey in sorted(inventory.relationship_properties.items())
                if survey
            },
        )

    @property
    def title(self) -> str:
        return f"{counted(self.nodes, 'node')} and {counted(self.relationships, 'relationship')}"

    @property
    def model(self) -> dict[str, Any]:
        """What was inferred: `labels`, `symmetric`, `subjects`, and the reasons."""
        return self._model.fields() if self._model else {}

    def save_model(self, path: str | Path) -> None:
        """Write the model as TOML, which `model=` and `--model` read.

        >>> import pathlib, tempfile
        >>> import neoanalytics as na
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     na.demo().schema().save_model(path := pathlib.Path(folder, "model.toml"))
        ...     na.demo().schema(model=path).model["subjects"]
        ['Person', 'Movie']
        """
        assert self._model is not None
        save(
            Path(path), model_text(self._model.model, self._model.structure, self._model.quantities)
        )

    def found(self) -> list[Finding]:
        return findings_of(self._model, self._label_sets) if self._model else []

    def fields(self) -> dict[str, Any]:
        common = {own.name for own in fields(Result)}
        shown = (own.name for own in fields(self) if own.repr and own.name not in common)
        return {name: getattr(self, name) for name in shown} | {"model": self.model}

    def to_frame(self) -> "pd.DataFrame":
        rows = [
            *(("label", name, count, "") for name, count in self.labels.items()),
            *(("type", name, n, self._joins(name)) for name, n in self.relationship_types.items()),
            *(("attribute", name, p.nodes, p.encoded()) for name, p in self.attributes.items()),
            *(("left out", name, None, reason) for name, reason in self.left_out.items()),
        ]
        frame = pd.DataFrame(rows, columns=["what", "name", "count", "detail"])
        return frame.astype({"count": "Int64"})

    def blocks(self) -> list[Block]:
        assert self._model is not None
        return [
            *self._model.label_blocks(),
            *self._model.type_blocks(self.relationship_properties),
            *self._model.subject_blocks(),
            *self._model.property_blocks(self.parameters.get("label", ())),
            *measure_blocks(self._model.quantities),
            *self._attribute_blocks(),
        ]

    def figures(self) -> list[Block]:
        return self._model.diagram() if self._model else []

    def _attribute_blocks(self) -> list[Block]:
        rows = [
            (name, listing(p.labels, 2), p.nodes, p.kind, p.encoded(), p.values)
            for name, p in self.attributes.items()
        ]
        blocks: list[Block] = [
            Heading("Attributes by default"),
            Table(("Property", "On", "Nodes", "Kind", "Attributes", "Values"), rows)
            if rows
            else Text("None. --attribute-via and --signatures take attributes from the graph."),
        ]
        by_reason = defaultdict(list)
        for name, reason in self.left_out.items():
            by_reason[reason.partition(": it repeats")[0]].append(name)
        if by_reason:
            blocks += [
                Heading("No attributes, unless --attribute names them"),
                Table(
                    ("Properties", "Why"),
                    [(", ".join(names), why) for why, names in by_reason.items()],
                ),
            ]
        return blocks

    def _joins(self, kind: str) -> str:
        """The labels that most of a type's relationships start and end at."""
        ends = defaultdict(list)
        for link in self.connections:
            if link.type == kind:
                ends["start"].append((link.start or (NO_LABEL,), link.count))
                ends["end"].append((link.end or (NO_LABEL,), link.count))
        return " → ".join(self._typical(_ranked(counts)) for counts in ends.values())

    def _typical(self, counts: Mapping[str, int]) -> str:
        """The commonest label; of equally common ones, the one that the fewest nodes carry."""
        return min(counts, key=lambda label: (-counts[label], self.labels.get(label, 0)))


def _ranked(groups: Iterable[tuple[Labels, int]]) -> dict[str, int]:
    """The sum of the counts of the groups that each name is in."""
    totals: Counter[str] = Counter()
    for names, count in groups:
        totals.update(dict.fromkeys(names, count))
    return dict(sorted(totals.items(), key=lambda item: (-item[1], item[0])))


def _usable(inventory: Inventory, encoding: Encoding, tally: Tally) -> UsableProperty:
    labels = _ranked(
        (group, sum(stock.nodes for stock in survey[encoding.property].values()))
        for group, survey in inventory.node_properties.items()
        if encoding.property in survey
    )
    if encoding.kind == "embedding":
        values = f"one similarity over {encoding.stock().longest:,} places"
        return UsableProperty("embedding", "binary", 1, tally.holders, tuple(labels), values)
    if isinstance(tally, TokenTally):
        commonest = np.argsort(-tally.counts, kind="stable")[:_EXAMPLES]
        examples = tally.texts.take(commonest).to_pylist()
        values = ", ".join([*examples, *["…"] * (len(tally.counts) > _EXAMPLES)])
    else:
        plain = encoding.kind not in ("date", "time")
        ends = float(tally.low.min()), float(tally.high.max())
        values = " to ".join(f"{x:.6g}" if plain else units.spell(encoding.kind, x) for x in ends)
    matrix = "binary" if encoding.is_binary() else "numeric"
    count = len(tally.counts)
    return UsableProperty(encoding.kind, matrix, count, tally.holders, tuple(labels), values)
