"""The options that would overrule the plan of a flat table."""

from collections.abc import Sequence

from neoanalytics.loading.advice import Option, spelled
from neoanalytics.loading.plan.flat.shape import Shape, Thing
from neoanalytics.loading.sheet import listed


def as_option(things: Sequence[Thing]) -> Option:
    return tuple(word for thing in things for word in ("--thing-column", thing.field.name))


def note_choices(shape: Shape) -> None:
    """Say how to overrule the plan, with examples from this table."""
    sheet = shape.part.sheet
    ways = []
    if shape.categories:
        option = spelled("--thing-column", shape.categories[0].name)
        ways.append(f"To make nodes of a further column, give {option}")
    if len(shape.of_row) > 2:
        labels = [thing.label for thing in shape.things]
        least = min(shape.of_row[::-1], key=lambda t: (labels.count(t.label), t.evidence))
        option = spelled("--value-column", least.field.name)
        ways.append(f"To keep a column as a value of the rows, give {option}")
    elif shape.key and len(shape.things) == 2 and len({t.label for t in shape.things}) == 1:
        start, end = (thing.field.name for thing in shape.things)
        option = spelled("--source-column", start, "--target-column", end)
        ways.append(f"For a relationship a row, give {option}")
    elif shape.rows_are_ties:
        option = spelled(*as_option(shape.of_row[::-1]))
        ways.append(f"To reverse the relationships, give {option}")
    if unnamed := [thing for thing in shape.things if not thing.label]:
        names = listed([thing.field.name for thing in unnamed])
        ways.append(f"To say what {names} are, give a label such as {spelled('--label', 'Person')}")
    sheet.note(". ".join(["read as one flat table", *ways]) + ("" if ways else "."))
