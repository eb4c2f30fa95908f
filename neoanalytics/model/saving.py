"""A model as TOML that a person can edit."""

from collections.abc import Iterable, Iterator

from neoanalytics.graph.measures import Quantities
from neoanalytics.graph.model import Label, Model, Structure, Subject
from neoanalytics.language.words import toml_key, toml_line
from neoanalytics.model.measures.overrides import MEANINGS, said_of, table_name
from neoanalytics.model.overrides import KINDS, READINGS, ROLES, SAID, kind_in_file

_INTRODUCTION = f"""\
# What neoanalytics worked out about this graph. Change what is wrong, and give the file to any
# command with --model FILE or NEOANALYTICS_MODEL. A line that you delete is worked out afresh.
#
# role:  {", ".join(ROLES)}
# kinds: {", ".join(KINDS[:10])},
#        {", ".join(KINDS[10:])},
#        {", ".join(READINGS)} (with any mark or unit)
# measures: {", ".join(MEANINGS[:5])}, or for an event time
#        {", ".join(MEANINGS[5:])}
# links and described_by serve --about. Each is STEPS:Label, where ~ goes backwards, and
# described_by may end in .property.
"""


def model_text(model: Model, structure: Structure, known: Quantities) -> str:
    """The file that `Overrides` reads back as the same model."""
    lines = [
        _INTRODUCTION,
        _line("symmetric", model.symmetric, "types whose direction means nothing"),
    ]
    lines += [_comment(f"Perhaps also {kind}: {why}") for kind, why in structure.doubts.items()]
    lines.append(_line("subjects", structure.subjects, "the labels worth analysing, best first"))
    if known.main:  # unless it was chosen, it goes on following from the lines under [measures]
        main = _line("main_measure", str(known.main), known.main_reason)
        lines.append(main if known.main_reason == SAID else _comment(main))
    for name, label in model.labels.items():
        lines += _label(name, label, structure.subjects.get(name))
    for owner, held in known.owned.items():
        lines += [f"\n[{toml_key('measures', table_name(owner, known))}]"] if held else []
        lines += [_line(name, said_of(own), own.reason) for name, own in held.items()]
    return "\n".join(lines) + "\n"


def _label(name: str, label: Label, subject: Subject | None) -> Iterator[str]:
    yield f"\n[{toml_key('labels', name)}]"
    yield _line("role", label.role if label.role in ROLES else "data", label.reason)
    if label.role in ("marker", "bookkeeping"):
        return
    if label.key is not None:
        yield _line("key", label.key, label.key_reason)
    yield _line("caption", label.caption, label.caption_reason)
    if subject is not None:
        yield toml_line("links", subject.links)
        yield toml_line("described_by", subject.described_by)
    if label.properties:
        yield f"\n[{toml_key('labels', name, 'properties')}]"
    for prop, own in label.properties.items():
        yield _line(prop, kind_in_file(own), own.reason)


def _line(name: str, value: str | Iterable[object], reason: str) -> str:
    return toml_line(name, value) + (f"  {_comment(reason)}" if reason else "")


def _comment(text: str) -> str:
    return "# " + "".join(character if character.isprintable() else " " for character in text)
