"""Ages, durations, rates and dates that come in a plain table."""

import datetime as dt
import re

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.shared.table_words import named_in
from fisatpy.model.tables import TableData
from fisatpy.science.arrays import Array
from fisatpy.science.dates import decimal_year

YEARS = {"days": 1 / 365, "weeks": 7 / 365, "months": 1 / 12, "quarters": 1 / 4, "years": 1.0}
_WORDS = {
    "days": "days?|d|daily",
    "weeks": "weeks?|wks?|weekly",
    "months": "months?|mo|mths?|monthly",
    "quarters": "quarters?|quarterly",
    "years": "years?|yrs?|y|yearly",
}


def _units_named(text: str) -> list[str]:
    return named_in(text.casefold(), _WORDS)


def time_unit_of(data: TableData, name: str) -> str | None:
    """The one unit of time that a column states, in brackets or among the words of its heading."""
    found = _units_named(data.unit_of(name) or name)
    return found[0] if len(found) == 1 else None


def years_in_unit(data: TableData, name: str) -> float:
    """What turns a column of ages or durations into years, which it has unless it says."""
    return _years(data, name, name)


def years_in_rate(data: TableData, name: str) -> float:
    """The years that a column of rates is per. "F per day" states one, and "F day boats" none."""
    period = re.search(r"(?:\bper\b|/).*|\b[a-z]+ly\b", name.casefold().replace("_", " "))
    return _years(data, name, period[0] if period else "")


def _years(data: TableData, name: str, words: str) -> float:
    unit = data.unit_of(name)
    found = _units_named(unit or words)
    if len(found) > 1 or (unit and not found):
        raise FisatError(
            "The unit of “{name}” is not known. Give it in years, months, weeks or days.", name=name
        )
    return YEARS[found[0] if found else "years"]


def decimal_years(data: TableData, name: str) -> Array:
    """A column of dates, or of decimal years. Other analyses write dates as 2021-06-15."""
    times = []
    for row, cell in enumerate(data.columns[name]):
        if isinstance(cell, float | int) and 1 <= cell < 10_000:
            times.append(cell)
            continue
        try:
            date = (
                cell if isinstance(cell, dt.date) else dt.datetime.strptime(str(cell), "%Y-%m-%d")
            )
        except ValueError:
            raise data.refusal(name, row, "Enter a date such as 2021-06-15.") from None
        times.append(decimal_year(date))
    return np.array(times, dtype=float)
