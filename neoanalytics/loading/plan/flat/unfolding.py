"""Flat tables as nodes and relationships, by their shapes. No cell is lost."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.graph.arrays import Ints
from neoanalytics.language.words import counted
from neoanalytics.loading.fields import ENDS, Field, Role
from neoanalytics.loading.headers import CAPTIONS
from neoanalytics.loading.names import family, is_anonymous, label_from, stem, type_from_column
from neoanalytics.loading.options import DEFAULT_LABEL, Reading
from neoanalytics.loading.parts import Part
from neoanalytics.loading.plan import columns
from neoanalytics.loading.plan.doubts import note_doubts, note_serial_days
from neoanalytics.loading.plan.evidence import are_counters
from neoanalytics.loading.plan.flat import hints
from neoanalytics.loading.plan.flat.shape import Shape, Thing
from neoanalytics.loading.plan.foreign_keys import number_rows
from neoanalytics.loading.plan.profiles import Profile
from neoanalytics.loading.sheet import Sheet, flags, joined, quoted

_ROW = "Row"
_POINTING = ("from", "to")

_Use = tuple[Shape, Thing]


def unfold(shapes: Sequence[Shape], reading: Reading, stored: pa.Array) -> list[Part]:
    """The rows of each table, the nodes of each sort, and the relationships between them."""
    sorts: dict[str, list[_Use]] = {}
    for shape in shapes:
        _mark(shape, reading)
        for thing in shape.things:
            sorts.setdefault(thing.label, []).append((shape, thing))
    alone = len(sorts) == 1 and all(shape.rows_are_ties for shape in shapes)
    spaces = {label: label or ("" if alone else reading.label or DEFAULT_LABEL) for label in sorts}
    nodes = [_Sort(uses, spaces[label], stored).nodes() for label, uses in sorts.items()]
    links: list[Part] = []
    for shape in shapes:
        _settle_rows(shape, spaces, reading)
        tied = [thing for thing in shape.things if thing.owner or not shape.rows_are_ties]
        links += [_links(shape, thing, spaces) for thing in tied]
    return [*(shape.part for shape in shapes), *nodes, *links]


def held_keys(values: pa.Array, space: str, stored: pa.Array) -> pa.Array:
    """Those of some things that the database has, with or without their label in front."""
    marked = stored.filter(pc.starts_with(stored, f"{space}:")) if space else stored[:0]
    known = [pc.utf8_slice_codeunits(marked, len(space) + 1)]
    if not (len(marked) and are_counters(values)):
        known.append(stored)
    return values.filter(pc.is_in(values, joined(known)))


def row_label(shape: Shape) -> str:
    """What a row is: as its key is called, or else its table."""
    title, key = shape.part.sheet.title, shape.key
    telling = key and key.name.lower() not in CAPTIONS and not hints.is_value(key.name)
    by_key = hints.label(key.name) if key and telling else ""
    by_title = "" if is_anonymous(title) else label_from(family(title))
    return by_key or by_title or _ROW


def _mark(shape: Shape, reading: Reading) -> None:
    """Take the things out of the row's properties, with their keys as they will be stored."""
    part, ties = shape.part, shape.rows_are_ties
    named = not part.holds_nodes
    for thing in shape.things:
        written = part.texts(thing.field)
        if named and thing.field.role in ENDS:
            thing.profile = _Verbatim(written)
        elif (gaps := thing.profile.texts.null_count) > written.null_count:
            marker = written.filter(thing.profile.texts.is_null()).drop_null()[0]
            part.sheet.note(
                f"{quoted(marker)} in the column {quoted(thing.field.name)} was read as a "
                f"missing value ({gaps - written.null_count:,} in all)."
            )
        if not (named and ties and thing.owner is None):
            thing.field.role = Role.IGNORE
    if ties and not named:
        for thing, role in zip(shape.of_row, ENDS, strict=True):
            thing.field.role = role
    if shape.key:
        shape.key.role = Role.ID
    described = {f: f.name for thing in shape.things for f in thing.attributes}
    columns.settle_case(part, reading, keep_words=not named)
    for thing in shape.things:
        for own, name in thing.attributes.items():
            thing.attributes[own] = own.name if name == described[own] else name


class _Verbatim(Profile):
    """An end that the header names. There, `NA` is a key like any other."""

    def __init__(self, texts: pa.Array) -> None:
        super().__init__(texts)
        self.texts = texts


class _Sort:
    """The nodes that some columns name."""

    def __init__(self, uses: list[_Use], space: str, stored: pa.Array) -> None:
        self._uses, self._space = uses, space
        self._all = _Verbatim(joined(thing.profile.texts for _, thing in uses))
        self._firsts = np.cumsum([0, *(len(shape.part.sheet) for shape, _ in uses)])
        self._held = flags(pc.is_in(self._all.values, held_keys(self._all.values, space, stored)))

    def nodes(self) -> Part:
        shape, thing = self._uses[0]
        new, keys = np.flatnonzero(~self._held), self._all.values
        sheet = replace(shape.part.sheet, names=[], columns=[], numeric={}, notes=[], given=None)
        sheet.line, sheet.holds = lambda row: self._line(int(new[row])), None
        fields = [Field("", Role.ID, space=self._space)]
        sheet.columns.append(keys.take(new))
        properties = self._properties()
        if thing.label and "name" not in properties:
            fields[0].name = self._key_name()
        for name, sources in properties.items():
            column, rows = self._values(name, sources)
            if (numeric := self._numeric(sources)) is not None:
                sheet.numeric[len(fields)] = numeric[rows[new]]
            declared = next(iter(sources.values()))
            fields.append(replace(declared, name=name, role=Role.PROPERTY))
            sheet.columns.append(column.take(new))
        if self._held.any():
            sheet.note(
                f"{counted(int(self._held.sum()), 'value')} of {quoted(thing.field.name)}, such as "
                f"{quoted(keys[int(self._held.argmax())])}, were taken for nodes in the database."
            )
        part = Part(sheet, fields, True, thing.label or None, parent=shape.part)
        part.named_by = list(dict.fromkeys(own.field.name for _, own in self._uses))
        note_serial_days(part)
        return part

    def _key_name(self) -> str:
        """The property that keeps a thing's own key, beside `id`."""
        thing = self._uses[0][1]
        if not (hints.is_key(thing.field.name) or are_counters(self._all.values)):
            return "name"
        alone = len({own.field.name for _, own in self._uses}) == 1
        return thing.field.name if alone and hints.is_key(thing.field.name) else ""

    def _properties(self) -> dict[str, dict[int, Field]]:
        """The columns that give each property, by the place of their thing among the uses."""
        found: dict[str, dict[int, Field]] = {}
        for use, (_, thing) in enumerate(self._uses):
            for own, name in thing.attributes.items():
                twins = (
                    n for n, s in found.items() if use not in s and self._agree(s | {use: own})
                )
                name = name if name in found else next(twins, name)
                name = own.name if name == "id" or use in found.get(name, ()) else name
                found.setdefault("original_id" if name == "id" else name, {})[use] = own
        return found

    def _agree(self, sources: dict[int, Field]) -> bool:
        """Whether columns with different names say the same of the things that they share."""
        values = Profile(self._stacked(sources))
        use = max(sources)
        own = slice(self._firsts[use], self._firsts[use + 1])
        filled = (values.codes >= 0) & (self._all.codes >= 0)
        earlier = np.full(self._all.distinct, -1)
        rows = np.flatnonzero(filled[: own.start])
        earlier[self._all.codes[rows]] = values.codes[rows]
        said = earlier[self._all.codes[own][filled[own]]]
        return bool((said >= 0).any() and (said == values.codes[own][filled[own]])[said >= 0].all())

    def _stacked(self, sources: dict[int, Field]) -> pa.Array:
        """One property's columns beside the stacked things, empty where a use has none."""
        found = {use: self._uses[use][0].part.column(own) for use, own in sources.items()}
        if len({column.type for column in found.values()}) > 1:
            found = {use: self._uses[use][0].part.texts(own) for use, own in sources.items()}
        kind = next(iter(found.values())).type
        sizes = np.diff(self._firsts).tolist()
        return joined((found.get(u, pa.nulls(size, kind)) for u, size in enumerate(sizes)), kind)

    def _numeric(self, sources: dict[int, Field]) -> np.ndarray | None:
        """Which of the stacked cells a spreadsheet holds as numbers."""
        found = np.zeros(self._firsts[-1], bool)
        for use, own in sources.items():
            part = self._uses[use][0].part
            cells = part.sheet.numeric.get(part.fields.index(own), False)
            found[self._firsts[use] : self._firsts[use + 1]] = cells
        return found if found.any() else None

    def _values(self, name: str, sources: dict[int, Field]) -> tuple[pa.Array, Ints]:
        """Each node's commonest value, and a stacked row that has it.

        A column leaves the rows only if each of its cells can be told from the nodes.
        """
        column = self._stacked(sources)
        keys, values = self._all.codes, Profile(column).codes
        rows = _commonest(keys, values, self._all.distinct)
        told = np.where((keys >= 0) & (rows[keys] >= 0), values[rows[keys]], -1)
        for use, own in sources.items():
            (shape, thing), at = self._uses[use], slice(self._firsts[use], self._firsts[use + 1])
            differs = told[at] != values[at]
            if len(odd := np.flatnonzero(differs & (values[at] >= 0) & (keys[at] >= 0))):
                shape.part.sheet.note(
                    f"{quoted(thing.profile.texts[odd[0]])} has another {quoted(own.name)} on "
                    f"{shape.part.sheet.line(int(odd[0]))} than elsewhere. Each node has its "
                    f"commonest {quoted(name)}, and the rows keep theirs."
                )
            if not (differs.any() or shape.keeps_columns or hints.is_price(own.name)):
                own.role = Role.IGNORE
        return column.take(pa.array(rows, mask=rows < 0)), rows

    def _line(self, node: int) -> str:
        row = int((self._all.codes == node).argmax())
        use = int(np.searchsorted(self._firsts, row, side="right")) - 1
        sheet, first = self._uses[use][0].part.sheet, self._uses[0][0].part.sheet
        line = sheet.line(row - int(self._firsts[use]))
        return line if sheet is first else f"{line} of {sheet.origin}"


def _commonest(keys: Ints, values: Ints, count: int) -> Ints:
    """For each of `count` keys, a row that has its commonest value, or -1 if it has none."""
    filled = np.flatnonzero((keys >= 0) & (values >= 0))
    rows = np.full(count, -1)
    rows[keys[filled[::-1]]] = filled[::-1]
    torn = np.zeros(count, bool)
    torn[keys[filled][values[filled] != values[rows[keys[filled]]]]] = True
    filled = filled[torn[keys[filled]]]
    pairs = keys[filled].astype(np.int64) * (values.max(initial=0) + 1) + values[filled]
    _, firsts, counts = np.unique(pairs, return_index=True, return_counts=True)
    rising = filled[firsts[np.lexsort((-firsts, counts))]]
    rows[keys[rising]] = rising
    return rows


def _settle_rows(shape: Shape, spaces: dict[str, str], reading: Reading) -> None:
    part = shape.part
    if part.holds_nodes:
        label = row_label(shape)
        if shape.key is None:
            part.sheet.title = part.sheet.title or _ROW.lower()
            number_rows(part)
        part.name = label + _ROW if label in spaces else label
        if "" in spaces:
            part.sheet.given = part.sheet.given or part.name
        if reading.label_column:
            columns.settle_nodes(part, reading, gephi=False)
    else:
        for thing in shape.of_row:
            part.set_column(thing.field, thing.profile.texts)
            thing.field.space = spaces[thing.label]
        columns.settle_relationships(part, reading)
    columns.settle_names(part, reading, keep_words=True)
    part.named_by = []
    note_doubts(part)


def _links(shape: Shape, thing: Thing, spaces: dict[str, str]) -> Part:
    """The relationships to the things of one column, from their rows or their owners."""
    part, owner, ends = shape.part, thing.owner, thing.profile
    rows = np.flatnonzero(ends.codes >= 0)
    starts, space = (
        (owner.profile.texts, spaces[owner.label])
        if owner
        else (part.text(Role.ID), part.space(Role.ID))
    )
    if owner:
        rows = rows[owner.profile.codes[rows] >= 0]
        pairs = pa.array(
            owner.profile.codes[rows].astype(np.int64) * ends.distinct + ends.codes[rows]
        )
        rows = rows[np.asarray(pc.index_in(pairs.unique(), pairs))]
    name = thing.field.name
    fields = [Field("", Role.START, space=space), Field(name, Role.END, space=spaces[thing.label])]
    sheet = Sheet(
        part.sheet.origin,
        ["", name],
        [starts.take(rows), ends.texts.take(rows)],
        lambda row: part.sheet.line(int(rows[row])),
    )
    start = space if owner else part.sheet.given or part.name or ""
    meanings = dict(zip(fields, (start, spaces[thing.label]), strict=True))
    return Part(sheet, fields, True, type_of(name), parent=part, meanings=meanings)


def type_of(column: str) -> str:
    """The type of the relationships to a column's things.

    >>> type_of("from_club"), type_of("Customer Name")
    ('FROM_CLUB', 'HAS_CUSTOMER')
    """
    words = [word for word in stem(column) if word != "name"] or [column]
    return "_".join(words).upper() if words[0] in _POINTING else type_from_column("_".join(words))
