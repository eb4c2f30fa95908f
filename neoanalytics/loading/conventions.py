"""The decimal mark and the date order of a file, from the evidence of all its columns."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.loading import advice, dates, numbers
from neoanalytics.loading.options import Reading
from neoanalytics.loading.sheet import Sheet, quoted

_ORDERS = ("dmy", "mdy")
_GLANCE = 200
_SURELY_COMMA = r"^-?0,\d|,\d*0$|\.\d{3}[.,]\d"

Spellings = Sequence[dates.Spelling | None]


class Conventions:
    """A column speaks for itself where it can. Otherwise its neighbours do, or the user must."""

    def __init__(self, sheet: Sheet, reading: Reading, columns: Sequence[pa.Array]) -> None:
        self._sheet, self._reading, self._columns = sheet, reading, columns

    def decimal_mark(self, texts: pa.Array, rows: np.ndarray | None, *, whole: bool) -> str:
        """The mark of a column of numbers, whose values are on `rows`."""
        if self._reading.decimal:
            return self._reading.decimal
        usual = "," if self._sheet.delimiter == ";" else "."
        unusual = numbers.holding(texts, numbers.other_mark(usual))
        if not unusual.any() and numbers.fitting(texts, usual, spaces=True).all():
            in_doubt = len(self._file_marks) == 1 and usual not in self._file_marks
            if not (in_doubt and numbers.fitting(texts, numbers.other_mark(usual)).all()):
                return usual
        fits = {m: int(numbers.fitting(texts, m, spaces=True).sum()) for m in numbers.MARKS}
        if fits["."] != fits[","]:
            return max(fits, key=lambda mark: fits[mark])
        if len(self._file_marks) == 1:
            return next(iter(self._file_marks))
        if whole or fits[usual] < len(texts):
            return usual
        place = int(unusual.argmax())
        raise advice.QuestionError(
            f"{self._where(place, rows)}: in {quoted(texts[place])} the mark may be a decimal "
            f"mark or may group thousands. Give {advice.spelled('--decimal', '.')} for a decimal "
            f"point, or {advice.spelled('--decimal', ',')} for a decimal comma."
        )

    def are_lists(self, texts: pa.Array) -> bool:
        """Whether a column such as `1,2` only looks like numbers, beside one such as `1.234`."""
        if self._reading.decimal or not numbers.holding(texts, ",").any():
            return False
        return self._commas_are_doubted and not numbers.fitting(texts, ".").all()

    def date_order(self, spelled: Spellings, texts: pa.Array, rows: np.ndarray) -> str | None:
        """The order of day and month in some distinct `texts`, first seen on `rows`."""
        if self._reading.date_order:
            return self._reading.date_order
        for place, one in enumerate(spelled):
            if one and one.short_year:
                raise advice.QuestionError(
                    f"{self._where(place, rows)}: the date {quoted(texts[place])} has a year of "
                    f"two digits. Write years in full, or give {advice.spelled('--date-order')} "
                    "as dmy, mdy or ymd to read them as 1969 to 2068."
                )
        orders = _best_orders(spelled)
        for place, one in enumerate(spelled):
            if len(orders) > 1 and one and one.moment("dmy") != one.moment("mdy"):
                if one.mark == "." or len(self._file_orders) == 1:
                    return "dmy" if one.mark == "." else next(iter(self._file_orders))
                raise advice.QuestionError(
                    f"{self._where(place, rows)}: the date {quoted(texts[place])} may have the "
                    f"day or the month first. Give {advice.spelled('--date-order', 'dmy')} or "
                    f"{advice.spelled('--date-order', 'mdy')}."
                )
        return orders[0]

    def _where(self, place: int, rows: np.ndarray | None) -> str:
        return self._sheet.where(place if rows is None else rows[place])

    @cached_property
    def _file_marks(self) -> set[str]:
        return {"."} if self._commas_are_doubted else self._needed_marks

    @cached_property
    def _commas_are_doubted(self) -> bool:
        """Where commas part the fields, `1,2` is too little to make thousands of `1.234`."""
        if self._sheet.delimiter != "," or self._needed_marks != {","}:
            return False
        numeric = [c for c in self._columns if numbers.fitting(c[:_GLANCE], ",").all()]
        pointed = any(numbers.holding(column, ".").any() for column in numeric)
        return pointed and not any(
            pc.any(pc.match_substring_regex(column, _SURELY_COMMA)).as_py() for column in numeric
        )

    @cached_property
    def _needed_marks(self) -> set[str]:
        """The marks that some column of numbers cannot do without."""
        found = set()
        for column in self._columns:
            marks = [m for m in numbers.MARKS if numbers.fitting(column[:_GLANCE], m).all()]
            marks = [m for m in marks if numbers.fitting(column, m).all()]
            if len(marks) == 1 and numbers.holding(column, marks[0]).any():
                found.add(marks[0])
        return found

    @cached_property
    def _file_orders(self) -> set[str]:
        found = set()
        for column in self._columns:
            if any(map(dates.spelling, column.drop_null()[:1].to_pylist())):
                texts = column.drop_null().unique().to_pylist()
                orders = _best_orders([dates.spelling(text) for text in texts])
                found |= set(orders) if len(orders) == 1 else set()
        return found


def _best_orders(spelled: Spellings) -> list[str]:
    """The orders in which most dates exist."""
    open_ones = [one for one in spelled if one and not one.order]
    valid = {order: sum(bool(one.moment(order)) for one in open_ones) for order in _ORDERS}
    return [order for order in _ORDERS if valid[order] == max(valid.values())]
