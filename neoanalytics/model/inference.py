"""From a sample of nodes to a model."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from neoanalytics.graph.model import NO_LABEL, Label, Model, Property
from neoanalytics.graph.sample import Cell, Record, Sample
from neoanalytics.model.captions import ONLY_THE_KEY, Column, Columns, caption_of, key_of
from neoanalytics.model.kinds import MOSTLY_DISTINCT, NEARLY_UNIQUE, property_of
from neoanalytics.model.labels import labels_of, with_subtypes

THE_KEY = "the key"
THE_NAME = "the display name"

_NEARLY_ALWAYS = 0.8
_FEWEST_COPIES = 3
_SAMPLING_NOISE = 0.03
_SHORT_CODE = 4
"""A code this short, such as a country's, reads as a category unless it is plainly a key."""

Place = tuple[str, str]
"""A label, and one of its properties."""


def infer(sample: Sample, key: str = "id", names: Sequence[str] = ("name", "title")) -> Model:
    """The model of a graph whose nodes usually go by the property `key`, and by `names`."""
    outline = Model(labels_of(sample))
    columns = {label: _columns(label, sample.records) for label in outline.labels}
    copies = dict(_copies(sample, outline, columns))
    labels: dict[str, Label] = {}
    for name, label in outline.labels.items():
        main = label.parent or name
        own = {prop: place for (holder, prop), place in copies.items() if holder == main}
        referred = {prop for holder, prop in copies.values() if holder == main}
        typed = Columns(name, columns[name], _kinds(name, columns, own, key, sample.unique))
        constrained = {prop for holder, prop in sample.unique if holder == name}
        labels[name] = _named(label, typed, labels.get(main), constrained, referred, key, names)
    symmetric = dict.fromkeys(sample.symmetric, "it was loaded as undirected")
    symmetric |= {kind: "its name says so" for kind in sample.types if kind.lower() == "undirected"}
    return Model(with_subtypes(labels), symmetric, sample.types, sample.property_names)


def with_names(label: Label) -> Label:
    """`label`, in which the properties that identify and name nodes are no attributes.

    An event's kind and date name it, and still describe it.
    """
    properties = dict(label.properties)
    caption = {name: properties[name] for name in label.caption if name in properties}
    if label.key in properties:
        key = str(label.key)
        properties[key] = replace(properties[key], kind="identifier", reason=THE_KEY, firm=True)
    if label.caption_reason == ONLY_THE_KEY or any(own.kind == "date" for own in caption.values()):
        caption = {}
    by_values = NEARLY_UNIQUE in label.caption_reason
    for name, own in caption.items():
        reason = f"{THE_NAME}; {NEARLY_UNIQUE}" if by_values else THE_NAME
        code = by_values and own.kind == "identifier"
        properties[name] = replace(
            own, kind="identifier" if code else "text", reason=reason, firm=True
        )
    return replace(label, properties=properties)


def _columns(label: str, records: Sequence[Record]) -> dict[str, Column]:
    own = [record for record in records if label in (record.labels or (NO_LABEL,))]
    cells: dict[str, list[Cell]] = defaultdict(list)
    for record in own:
        for name, cell in record.cells.items():
            cells[name].append(cell)
    return {name: Column(name, cells[name], len(own)) for name in sorted(cells)}


def _copies(
    sample: Sample, outline: Model, columns: Mapping[str, Mapping[str, Column]]
) -> Iterator[tuple[Place, Place]]:
    """The properties that repeat a property of a neighbour, each with the one that it repeats."""
    tried: Counter[tuple[Place, str, str]] = Counter()
    agreeing: dict[tuple[Place, str, Place], list[str]] = defaultdict(list)
    for record, step, neighbour in sample.ties:
        here, there = outline.main(record.labels), outline.main(neighbour.labels)
        theirs = defaultdict(list)
        for name, text in _texts(neighbour):
            theirs[text].append(name)
        for name, text in _texts(record):
            tried[(here, name), step, there] += 1
            for other in theirs[text]:
                agreeing[(here, name), step, (there, other)].append(text)
    for (place, step, origin), texts in sorted(agreeing.items(), key=lambda item: len(item[1])):
        own, theirs_all = columns[place[0]].get(place[1]), columns[origin[0]].get(origin[1])
        if (
            own is not None
            and theirs_all is not None
            and len(texts) >= max(_FEWEST_COPIES, _NEARLY_ALWAYS * tried[place, step, origin[0]])
            and len(set(texts)) > 1
            and _is_copy(own, theirs_all, *(outline.labels[x].count for x, _ in (place, origin)))
        ):
            yield place, origin


def _is_copy(own: Column, theirs: Column, own_count: int, their_count: int) -> bool:
    """Of two that agree, the copy is the one whose values recur, or else that more nodes have."""
    if abs(own.distinct - theirs.distinct) > _SAMPLING_NOISE:
        return own.distinct < theirs.distinct
    return own_count > their_count


def _texts(record: Record) -> Iterator[tuple[str, str]]:
    for name, cell in record.cells.items():
        if cell.form == "text" or type(cell.value) is int:
            yield name, str(cell.value)


def _kinds(
    label: str,
    columns: Mapping[str, Mapping[str, Column]],
    copies: Mapping[str, Place],
    key: str,
    unique: Collection[Place],
) -> dict[str, Property]:
    kinds = {}
    for name, column in columns[label].items():
        own = property_of(name, column.cells, column.nodes)
        if name == key:
            own = replace(own, kind="identifier", reason=THE_KEY, firm=True)
        elif column.usual and {text.casefold() for text in column.texts} == {label.casefold()}:
            own = replace(
                own, kind="identifier", reason="it repeats the label", firm=True, refers=True
            )
        elif name in copies:
            holder, prop = copies[name]
            original, own = columns[holder][prop], replace(own, variety=1.0)
            repeats = (
                own.kind == "identifier" or column.distinct < MOSTLY_DISTINCT or original.unique
            )
            a_key = prop in (name, key) or (holder, prop) in unique or original.numeric
            short_code = own.kind == "category" and not a_key and column.length <= _SHORT_CODE
            if original.distinct > MOSTLY_DISTINCT and repeats and not short_code:
                reason = f"a foreign key: it repeats {holder}.{prop}"
                own = replace(own, kind="identifier", reason=reason, firm=True, refers=True)
        kinds[name] = own
    return kinds


def _named(
    label: Label,
    columns: Columns,
    parent: Label | None,
    constrained: set[str],
    referred: set[str],
    usual_key: str,
    usual_names: Sequence[str],
) -> Label:
    """`label` with its key, caption and properties. A subtype goes by what its parent does."""
    sampled = max((column.nodes for column in columns.by_name.values()), default=label.count)
    complete = sampled >= label.count
    key, key_reason = key_of(columns, constrained, usual_key, referred)
    caption, caption_reason = caption_of(columns, key, usual_names)
    kinds, proven = dict(columns.kinds), key in constrained or complete
    if parent is not None:
        kinds |= {name: own for name, own in parent.properties.items() if name in kinds}
        if parent.key is not None:
            key, key_reason, proven = parent.key, f"as {label.parent}", parent.proven
        if parent.caption and parent.caption != (parent.key,):
            caption, caption_reason = parent.caption, f"as {label.parent}"
    label = replace(
        label,
        key=key,
        key_reason=key_reason,
        proven=proven,
        caption=caption,
        caption_reason=caption_reason,
        properties=kinds,
        complete=complete,
    )
    label = with_names(label)
    if key is None and len(caption) == 1 and columns.by_name.get(caption[0], _NOTHING).unique:
        return replace(label, key=caption[0], key_reason="its values are unique")
    return label


_NOTHING = Column("", (), 1)
