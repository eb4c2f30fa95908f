"""One column of a header: its name, and any role or type that is written beside it."""

import re
from dataclasses import dataclass
from enum import StrEnum

KINDS = {
    **dict.fromkeys(("int", "integer", "long", "short", "byte"), "integer"),
    **dict.fromkeys(("float", "double"), "float"),
    **dict.fromkeys(("boolean", "bool"), "boolean"),
    **dict.fromkeys(("string", "char", "point", "duration", "time"), "string"),
    **{kind: kind for kind in ("date", "localtime", "localdatetime", "datetime", "vector")},
}
"""The type that each declared one is stored as."""

MOMENT = "date or datetime"
"""The declared type of formats that have one for both."""

LONGEST_NAME = 1_000


class Role(StrEnum):
    """A column's purpose, spelled as in a `neo4j-admin import` header."""

    ID = "id"
    LABEL = "label"
    START = "start_id"
    END = "end_id"
    TYPE = "type"
    IGNORE = "ignore"
    PROPERTY = "property"


ENDS = (Role.START, Role.END)

_ROLES = {role.value: role for role in Role if role != Role.PROPERTY}
_ANNOTATED = re.compile(
    r"(?P<name>.*?)\s*:\s*(?P<kind>\w+)(?:\((?:single|set)\))?\s*(?P<list>\[\])?"
    r"(?:\((?P<space>[^()]*)\))?\s*(?:\{(?P<options>[^{}]*)\})?",
    re.DOTALL,
)
_OPTION = re.compile(r"""([\w-]+)\s*:\s*['"]?([^,'"]+)""")


@dataclass(eq=False)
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
    refers: str | None = None
    """The table whose keys it holds, where its source declares a foreign key."""

    @property
    def kind(self) -> str | None:
        """The type to store, if one is declared."""
        return "moment" if self.declared == MOMENT else KINDS.get((self.declared or "").lower())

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
    found = _ANNOTATED.fullmatch(text) if ":" in text and len(text) < LONGEST_NAME else None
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
