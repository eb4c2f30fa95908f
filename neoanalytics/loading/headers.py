"""What each column of a table is for, from a plain header or one for `neo4j-admin import`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from neoanalytics.loading.layout import NO, PERHAPS, SURELY
from neoanalytics.loading.options import Reading

KINDS = {
    **dict.fromkeys(("int", "integer", "long", "short", "byte"), "integer"),
    **dict.fromkeys(("float", "double"), "float"),
    **dict.fromkeys(("boolean", "bool"), "boolean"),
    **dict.fromkeys(("string", "char", "point", "duration", "time"), "string"),
    **{kind: kind for kind in ("date", "localtime", "localdatetime", "datetime", "vector")},
}
"""The type that each declared one is stored as."""


class Role(StrEnum):
    """A column's purpose, spelled as in a `neo4j-admin import` header."""

    ID = "id"
    LABEL = "label"
    START = "start_id"
    END = "end_id"
    TYPE = "type"
    IGNORE = "ignore"
    PROPERTY = "property"


_ROLES = {role.value: role for role in Role if role != Role.PROPERTY}
_ANNOTATED = re.compile(
    r"(?P<name>.*?)\s*:\s*(?P<kind>\w+)\s*(?P<list>\[\])?"
    r"(?:\((?P<space>[^()]*)\))?\s*(?:\{(?P<options>[^{}]*)\})?",
    re.DOTALL,
)
_OPTION = re.compile(r"""([\w-]+)\s*:\s*['"]?([^,'"]+)""")
_LONGEST_NAME = 1_000
_KEYS = ("id", "nodeid", "key", "node", "identifier", "vertex", "uuid")
_OWN_KEY = re.compile(r"\w[\w ]*(?:[_ ](?i:id)|[a-z]I[dD])")
_LABELS = ("label", "labels", "nodelabel", "nodelabels", "nodetype")
_TYPES = ("type", "relationship", "relation", "relationshiptype", "reltype", "edgetype")
_ENDS = (
    ("source", "target"),
    ("source", "destination"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("from", "to"),
    ("start", "end"),
    ("subject", "object"),
    ("head", "tail"),
)
_END_SUFFIXES = ("", "id", "node", "nodeid", "key", "name")
_END_NAMES = [(start + suffix, end + suffix) for start, end in _ENDS for suffix in _END_SUFFIXES]
_NUMBERED_END = re.compile(r"(node|id|vertex|user|person|name|protein|gene|\w+id)([1a])")


@dataclass
class Field:
    """One column of a header."""

    name: str
    role: Role = Role.PROPERTY
    declared: str | None = None
    """The type or role after the colon, as written."""
    is_list: bool = False
    space: str = ""
    """The ID space of a key."""
    label: str | None = None
    zone: str | None = None

    @property
    def kind(self) -> str | None:
        """The type to store, if one is declared."""
        return KINDS.get((self.declared or "").lower())

    @property
    def is_marked(self) -> bool:
        """Whether the header states the role, as `:ID` does."""
        return (self.declared or "").lower() in _ROLES


def parse_field(text: str) -> Field:
    """A header cell.

    >>> field = parse_field("genres:string[]")
    >>> field.name, field.kind, field.is_list
    ('genres', 'string', True)
    """
    found = _ANNOTATED.fullmatch(text) if ":" in text and len(text) < _LONGEST_NAME else None
    kind = found["kind"].lower() if found else ""
    if not found or not (kind in KINDS or kind in _ROLES):
        return Field(text)
    options = {name.lower(): v.strip() for name, v in _OPTION.findall(found["options"] or "")}
    return Field(
        found["name"],
        _ROLES.get(kind, Role.PROPERTY),
        "double" if kind == "vector" else found["kind"],
        bool(found["list"]) or kind == "vector",
        (found["space"] or "").strip(),
        options.get("label"),
        options.get("timezone"),
    )


def simplified(name: str) -> str:
    """A column's name without case, spaces and punctuation."""
    return "".join(filter(str.isalnum, name.casefold()))


def judge_header(cells: Sequence[str], reading: Reading) -> int:
    """How much `cells` look like the header of nodes or relationships."""
    return assign_roles([parse_field(cell) for cell in cells if len(cell) < _LONGEST_NAME], reading)


def assign_roles(fields: list[Field], reading: Reading, only: Role | None = None) -> int:
    """Mark the key and labels, or the ends and type. Returns how sure that is.

    `only` is `Role.ID` for a table known to hold nodes, and `Role.START` for relationships.
    """
    header = _Header(fields)
    declared = {field.role for field in fields}
    if declared & {Role.ID, Role.START, Role.END}:
        rank = SURELY
    else:
        rank = header.mark_ends(reading, sure=True) if only != Role.ID else NO
        if only is None and not rank and not header.has_nodes(reading):
            rank = header.mark_ends(reading, sure=False)
        if only == Role.START:
            rank = rank or header.mark_ends(reading, sure=False)
        else:
            rank = rank or header.mark_key(reading)
    roles = {field.role for field in fields}
    imported = bool(declared & {Role.ID, Role.START})
    if Role.START in roles and Role.TYPE not in roles:
        header.mark(Role.TYPE, reading.type_column, () if imported else (*_TYPES, "predicate"))
    elif Role.ID in roles and Role.LABEL not in roles:
        header.mark(Role.LABEL, reading.label_column, () if imported else _LABELS)
    return rank


class _Header:
    def __init__(self, fields: list[Field]) -> None:
        self._fields = fields
        self._simple = {simplified(f.name): f for f in reversed(fields) if f.role == Role.PROPERTY}

    def find(self, given: str | None, usual: Sequence[str] = ()) -> Field | None:
        found = [self._simple[name] for name in usual if name in self._simple]
        if given:
            exact = [field for field in self._fields if field.name == given]
            found = [*exact, *filter(None, [self._simple.get(simplified(given))]), *found]
        return next((field for field in found if field.role == Role.PROPERTY), None)

    def mark(self, role: Role, given: str | None, usual: Sequence[str] = ()) -> bool:
        if field := self.find(given, usual):
            field.role = role
        return bool(field)

    def has_nodes(self, reading: Reading) -> bool:
        """Whether columns such as `from` and `to` are more likely the properties of nodes."""
        described = self.find(None, _KEYS) and self.find(None, ("name", "title", *_LABELS))
        return bool(self.find(reading.id_column) or described)

    def mark_ends(self, reading: Reading, *, sure: bool) -> int:
        given = self.find(reading.source_column), self.find(reading.target_column)
        for source, target in self._pairs(sure and not any(given)):
            start, end = given[0] or self._simple.get(source), given[1] or self._simple.get(target)
            if start and end and start is not end:
                start.role, end.role = Role.START, Role.END
                return SURELY if sure else PERHAPS
        return NO

    def _pairs(self, sure: bool) -> list[tuple[str, str]]:
        if sure:
            return _END_NAMES[: len(_END_SUFFIXES)]
        numbered = filter(None, map(_NUMBERED_END.fullmatch, self._simple))
        return _END_NAMES + [(m[0], m[1] + {"1": "2", "a": "b"}[m[2]]) for m in numbered]

    def mark_key(self, reading: Reading) -> int:
        if self.mark(Role.ID, reading.id_column, _KEYS[:1]):
            return SURELY
        own = [field for field in self._fields if _OWN_KEY.fullmatch(field.name[:_LONGEST_NAME])]
        alone = len(own) == 1 and own[0] is self._fields[0]
        found = (
            self.mark(Role.ID, None, _KEYS)
            or (alone and self.mark(Role.ID, own[0].name))
            or self.mark(Role.ID, None, ["name"])
        )
        return PERHAPS if found else NO
