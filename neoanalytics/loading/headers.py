"""What the names in a plain header suggest. The plan weighs that against the values."""

import re
from collections.abc import Sequence

from neoanalytics.loading.fields import LONGEST_NAME, Field, Role, parse_field
from neoanalytics.loading.layout import CLEARLY, NAMED, NO, PERHAPS, SURELY
from neoanalytics.loading.names import is_identifier, simplified
from neoanalytics.loading.options import Reading

KEYS = ("id", "nodeid", "key", "node", "identifier", "vertex", "uuid")
CAPTIONS = ("name", "title")
LABELS = ("label", "labels", "nodelabel", "nodelabels", "nodetype")
TYPES = ("type", "relationship", "relation", "relationshiptype", "reltype", "edgetype", "predicate")

_OWN_KEY = re.compile(r"\w[\w ]*(?:[_ ](?i:id)|[a-z]I[dD])")
_EXPORTED = re.compile(
    r"~(id|from)|_labels(:label)?|(id|elementId|labels|type)\(\w+\)", re.IGNORECASE
)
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


class Header:
    """Finds columns that have no role yet, by name, in any case and punctuation."""

    def __init__(self, fields: Sequence[Field]) -> None:
        self._fields = fields
        self._simple = {simplified(f.name): f for f in reversed(fields) if f.role == Role.PROPERTY}

    def find(self, given: str | None, usual: Sequence[str] = ()) -> Field | None:
        """The column that the user named, or else the first with one of the `usual` names."""
        found = [self._simple[name] for name in usual if name in self._simple]
        if given:
            exact = [field for field in self._fields if field.name == given]
            found = [*exact, *filter(None, [self._simple.get(simplified(given))]), *found]
        return next((field for field in found if field.role == Role.PROPERTY), None)

    def ends(self, reading: Reading, *, sure: bool) -> tuple[Field, Field] | None:
        """The source and target. Unless `sure`, also names that properties have, such as `to`."""
        given = self.find(reading.source_column), self.find(reading.target_column)
        pairs = _END_NAMES[: len(_END_SUFFIXES)]
        if "key" in self._simple:
            pairs = [*pairs, ("u", "v")]  # a multigraph, as NetworkX and OSMnx write it
        if any(given) or not sure:
            numbered = filter(None, map(_NUMBERED_END.fullmatch, self._simple))
            pairs = (
                pairs + _END_NAMES + [(m[0], m[1] + {"1": "2", "a": "b"}[m[2]]) for m in numbered]
            )
        for source, target in pairs:
            start, end = given[0] or self._simple.get(source), given[1] or self._simple.get(target)
            if start and end and start is not end:
                return start, end
        return None

    def keys(self) -> list[Field]:
        """The columns that are called as keys are, the likeliest first."""
        own = [field for field in self._fields if _OWN_KEY.fullmatch(field.name[:LONGEST_NAME])]
        alone = own if own == list(self._fields[:1]) else []
        found = [*map(self._simple.get, KEYS), *alone, self._simple.get("name")]
        return [field for field in found if field and field.role == Role.PROPERTY]


def judge_header(cells: Sequence[str], reading: Reading) -> int:
    """How much `cells` look like the header of nodes or relationships."""
    fields = [parse_field(cell) for cell in cells if len(cell) < LONGEST_NAME]
    header, reading = Header(fields), reading.naming(dict.fromkeys(reading.places(cells)))
    ends = header.ends(reading, sure=True)
    if header.find(reading.id_column) or (ends and header.find(reading.source_column)):
        return NAMED
    if ends or is_imported(fields):
        return CLEARLY
    if any(_EXPORTED.fullmatch(field.name) for field in fields):
        return CLEARLY
    if header.find(None, KEYS[:1]):
        described = header.find(None, (*CAPTIONS, *LABELS, *TYPES)) or any(f.kind for f in fields)
        return CLEARLY if described else SURELY
    ids = sum(is_identifier(field.name, run_together=False) for field in fields)
    if ids > 1:
        return CLEARLY
    keyed = header.keys() or any(is_identifier(f.name, run_together=False) for f in fields[:2])
    return PERHAPS if keyed or header.ends(reading, sure=False) else NO


def is_imported(fields: Sequence[Field]) -> bool:
    """Whether a header is for `neo4j-admin import`."""
    return any(f.is_marked and f.role in (Role.ID, Role.START, Role.END) for f in fields)
