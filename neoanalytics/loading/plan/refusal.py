"""The refusal of a table in which neither a key, nor ends, nor things were found."""

from itertools import combinations

from neoanalytics.loading.advice import Option, UndecidedError, spelled
from neoanalytics.loading.fields import Field, Role
from neoanalytics.loading.headers import judge_header
from neoanalytics.loading.options import Reading
from neoanalytics.loading.parts import Part
from neoanalytics.loading.plan import logs, roles
from neoanalytics.loading.plan.flat import hints
from neoanalytics.loading.plan.profiles import Nature, Profile, contrasts, is_like_the_rest
from neoanalytics.loading.sheet import listed

_COLUMNS_TRIED = 6
"""Keys and ends stand near the start of a table."""


def no_keys(part: Part, reading: Reading) -> UndecidedError:
    """The error, with the options that would give a plausible graph."""
    sheet, names = part.sheet, [field.name for field in part.fields]
    profiles = [Profile(column) for column in sheet.columns]
    if not (sheet.typed or sheet.headless) and is_like_the_rest(names, profiles):
        return UndecidedError(
            f"{sheet.origin}: the first row, {listed(names)}, is no header, and no two columns "
            "look like the ends of relationships",
            {},
            f"Name the columns with {spelled('--columns')}, calling the ends `source` and "
            "`target`, or the key of nodes `id`",
        )
    naming = {
        field: profile
        for field, profile in zip(part.fields[:_COLUMNS_TRIED], profiles, strict=False)
        if field.name and (profile.may_be_keys or hints.is_key(field.name))
        if not (hints.is_value(field.name) or profile.may_be_instants)
    }
    ways: dict[str, Option] = {}
    keys = [key for key in roles.unique_columns(part) if key in naming and key in part.fields[:2]]
    if keys and sheet.holds != Role.START:
        ways["for nodes"] = ("--id-column", keys[0].name)
    if sheet.holds != Role.ID and (ends := _plausible_ends(naming)):
        ways["for relationships"] = ("--source-column", ends[0], "--target-column", ends[1])
        bare = not (sheet.typed or judge_header(names, reading) or contrasts(names, profiles))
        if bare and not sheet.headless and logs.find_ends(sheet.columns):
            ways["if that row is a relationship too"] = ("--no-header",)
    return UndecidedError(
        f"{sheet.origin}: no column of keys is among {listed(list(filter(None, names)))}",
        ways,
        "Nodes need `id`, and relationships `source` and `target`. Rename yours",
    )


def _plausible_ends(naming: dict[Field, Profile]) -> tuple[str, str] | None:
    """Two columns that share values, or else two of which neither just describes the other."""
    pairs = list(combinations(naming, 2))
    shared = [
        (a, b) for a, b in pairs if naming[a].overlap(naming[b]) and naming[a].avoids(naming[b])
    ]
    free = [
        (a, b)
        for a, b in pairs
        if all(naming[f].nature == Nature.TEXT or naming[f].repeats for f in (a, b))
        if not (naming[a].determines(naming[b]) or naming[b].determines(naming[a]))
        if not naming[a].crosses(naming[b])
    ]
    return next(((a.name, b.name) for a, b in shared + free), None)
