"""An event time as Cypher, read as `model/measures/readings.py` reads it."""

from neoanalytics import cypher
from neoanalytics.graph.encoding import SECONDS_A_DAY
from neoanalytics.graph.lens import Window
from neoanalytics.graph.measures import DIGITS, TICKS, EventTime, Quantity
from neoanalytics.model.measures.readings import ROUNDING, SECONDS
from neoanalytics.store import expressions


def seconds(variable: str, quantity: Quantity) -> str:
    """Whole seconds since 1970, or null."""
    number = expressions.number_in(variable, quantity)
    if quantity.kind == "date":
        exact = f"{number} * {SECONDS_A_DAY} + {cypher.literal(ROUNDING)}"
    elif quantity.unit == DIGITS:
        first = "datetime({year: x_day / 10000, month: x_day / 100 % 100, timezone: 'UTC'})"
        valid = "1e7 <= x_day < 1e8 AND 1 <= x_day / 100 % 100 <= 12 AND 1 <= x_day % 100 <= 31"
        seconds = f"{first}.epochSeconds + (x_day % 100 - 1) * {SECONDS_A_DAY}"
        return f"[x_day IN [toIntegerOrNull({number})] WHERE {valid} | {seconds}][0]"
    else:
        exact = f"nullIf({number}, 0.0) / {TICKS[quantity.unit]}"
    usable = f"{SECONDS[0]} <= x_second <= {SECONDS[1]}"
    return f"[x_second IN [floor({exact})] WHERE {usable} | toInteger(x_second)][0]"


def during(variable: str, time: EventTime, window: Window) -> str:
    """It has no time, or one in the window. Of several that a node borrows, the first counts."""
    times = f"[{seconds(variable, time.quantity)}]"
    if time.path:  # `min` would not do: no aggregate may stand inside another
        event = f"{variable}_event"
        events = expressions.pattern(variable, time.path, event)
        held, own = expressions.has_any(event, [time.holder.name]), seconds(event, time.quantity)
        found = f"MATCH {events} WHERE {held} RETURN {own} AS x_when ORDER BY x_when"
        times = f"COLLECT {{ {found} }}[..1]"
    outside = f"x_at < {window.first} OR x_at > {window.last}"
    return f"NOT coalesce(any(x_at IN {times} WHERE {outside}), false)"
