"""How Cypher reads numbers, dates, times and lists that are stored as text.

Each function is the twin of its namesake in `graph/spellings.py`, for a text that fits the
spelling's pattern. Without a plugin, Cypher can match a pattern but not take it apart.
"""

from neoanalytics.cypher import literal
from neoanalytics.graph import spellings
from neoanalytics.graph.encoding import SECONDS_A_DAY
from neoanalytics.graph.spellings import Spelling


def read(text: str, spelling: Spelling) -> str:
    if spelling.unit:
        digits = _replaced(text, dict.fromkeys(spelling.ignored, "") | {spelling.mark: "."})
        return f"toFloat({digits})"
    if spelling.kind == "number":
        return f"toFloat({text})"
    if spelling.kind == "time":
        return f"toFloat({_seconds(text)})"
    year, month, day = (f"toInteger(parts[{place}])" for place in spelling.order)
    first = f"datetime({{year: {year}, month: {month}, timezone: 'UTC'}}).epochSeconds"
    seconds = f"{first} + ({day} - 1) * {SECONDS_A_DAY} + {_of_clock(text, _time_of_day())}"
    return f"{_with_date(text, seconds)} / {SECONDS_A_DAY}.0"


def rest(text: str, spelling: Spelling) -> str:
    if spelling.kind == "number":
        own = _let("whole", f"toIntegerOrNull({text})", rest_of_integer("whole"))
        return f"coalesce(CASE WHEN {text} =~ {literal(spellings.WHOLE)} THEN {own} END, 0)"
    if spelling.kind == "time":
        return _nanoseconds(text)
    return _with_date(text, _of_clock(text, _nanoseconds("clock")))


def rest_of_integer(whole: str) -> str:
    """The nearest float to the largest integers is itself none."""
    return (
        f"CASE WHEN toFloat({whole}) < 2.0 ^ 63 THEN {whole} - toInteger(toFloat({whole})) "
        f"ELSE {whole} - {2**63 - 1} - 1 END"
    )


def items(text: str, spelling: Spelling) -> str:
    inner, piece = f"btrim({_inner(text)}, ' ')" if spelling.brackets else text, "piece"
    if spelling.mark:
        pieces = f"split({inner}, {literal(spelling.mark)})"
    else:
        parted = f"split({_inner('quoted')}, {literal(spellings.BETWEEN_QUOTES)})"
        pieces = _let("quoted", inner, f"CASE quoted WHEN '' THEN [] ELSE {parted} END")
        piece = _replaced(piece, {f"\\{quote}": quote for quote in spellings.QUOTES})
    trimmed = f"[piece IN {pieces} | btrim({piece}, {literal(spellings.BLANKS)})]"
    return f"[item IN {trimmed} WHERE item <> '']"


def entries(text: str) -> str:
    """`split` by several marks takes quadratic time where one of them is absent."""
    spaced = _replaced(_inner(text), dict.fromkeys(f",{spellings.BLANKS}", " "))
    return f"[entry IN split({spaced}, ' ') WHERE entry <> '']"


def numbers(text: str, most: int | None) -> str:
    first = entries(text) if most is None else f"{entries(text)}[..{most}]"
    return f"[digits IN {first} | coalesce(toFloatOrNull(digits), 0.0 / 0.0)]"


def _let(variable: str, value: str, body: str) -> str:
    return f"[{variable} IN [{value}] | {body}][0]"


def _inner(text: str) -> str:
    return f"substring({text}, 1, size({text}) - 2)"


def _replaced(text: str, changes: dict[str, str]) -> str:
    for old, new in changes.items():
        text = text if old == new else f"replace({text}, {literal(old)}, {literal(new)})"
    return text


def _with_date(text: str, body: str) -> str:
    """`body`, in which `parts` starts with the three numbers of a date."""
    return _let("parts", f"split({text}, ['-', '/', '.', ' ', 'T'])", body)


def _of_clock(text: str, body: str) -> str:
    """`body` for the `clock` that stands `later` than a date's `parts`, or 0 if none does."""
    clock = f"split(substring(later, 1), {literal(list(spellings.CLOCK_ENDS))})[0]"
    fits = f"later =~ {literal(spellings.TIME_OF_DAY)}"
    later = f"substring({text}, size(parts[0] + parts[1] + parts[2]) + 2)"
    return _let("later", later, f"CASE WHEN {fits} THEN {_let('clock', clock, body)} ELSE 0 END")


def _seconds(clock: str) -> str:
    total = "hms[0] * 3600 + hms[1] * 60 + coalesce(hms[2], 0)"
    return _let("hms", f"toIntegerList(split({clock}, [':', '.'])[..3])", total)


def _nanoseconds(clock: str) -> str:
    return f"toInteger(left(coalesce(split({clock}, '.')[1], '') + '000000000', 9))"


def _time_of_day() -> str:
    half = SECONDS_A_DAY // 2
    afternoon = f"CASE WHEN toUpper(ltrim(after)) STARTS WITH 'P' THEN {half} ELSE 0 END"
    local = f"CASE WHEN after =~ {literal(spellings.HALF_DAY)} THEN seconds % {half} + {afternoon}"
    ahead = _let(
        "zone",
        "replace(split(after, ['+', '-'])[1], ':', '')",
        "toInteger(left(zone, 2)) * 3600 + coalesce(toInteger(substring(zone, 2, 2)), 0) * 60",
    )
    sign = "CASE WHEN split(after, '-')[0] CONTAINS '+' THEN 1 ELSE -1 END"
    offset = f"CASE WHEN after =~ {literal(spellings.OFFSET)} THEN {sign} * {ahead} ELSE 0 END"
    body = _let("seconds", _seconds("clock"), f"{local} ELSE seconds END - {offset}")
    return _let("after", "substring(later, size(clock) + 1)", body)
