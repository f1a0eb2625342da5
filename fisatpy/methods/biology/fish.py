"""Reading a table with one fish a row."""

import datetime as dt
from typing import Any

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.messages import MONTHS, Prose, listed, msg
from fisatpy.methods.shared.plain_figures import whiskers
from fisatpy.model.caution import warn
from fisatpy.model.figure import Axis, Figure, Line, Points
from fisatpy.model.parameters import choice, column, number
from fisatpy.model.result import Column, Result, Table, Value
from fisatpy.model.table_reader import TableReader
from fisatpy.model.units import MILLIMETRES
from fisatpy.science.arrays import Array, Indices, Mask
from fisatpy.science.groups import moments

FISH = {"table": "biology.xlsx#Fish"}
_SEXES = {
    "female": {"f", "female", "females", "♀", "femelle", "hembra", "fêmea", "betina"},
    "male": {"m", "male", "males", "♂", "mâle", "macho", "jantan"},
}


def length_column() -> Any:
    return column(
        "Length", "total length", "fork length", "standard length", "midlength", "tl", "fl"
    )


def date_column() -> Any:
    return column("Date", "month", help="Dates, or months numbered from 1 to 12.")


def unit_parameter() -> Any:
    units = {"cm": "cm", "mm": "mm"}
    return choice(
        "Length unit", units, default="cm", advanced=True, help="If the heading has none."
    )


def width_parameter() -> Any:
    return number("Class width", default=None, blank="automatic", above=0, advanced=True)


def sex_parameter() -> Any:
    return choice("Fish used", {"all": "All", "female": "Females", "male": "Males"}, default="all")


def check_rows(table: TableReader, *, one_fish_each: bool = True) -> None:
    """Look for what the table says of its rows that the method would pass over."""
    for name in table.data.matching(["species", "taxon"], exactly=True):
        if len(names := [n for n in table.data.groups(name, blank="")[0] if n]) > 1:
            warn(
                "several-species",
                "{names} were taken together. Give each species its own table.",
                names=listed(names),
            )
    if one_fish_each:
        table.check_counted_once("Give each fish a row of its own.")


def read_lengths(table: TableReader, usual: str) -> tuple[Array, str]:
    """The lengths, NaN where there is none, and their unit."""
    unit = table.unit_of("length")
    if not unit and usual == "cm":
        warn(
            "unit-assumed",
            "Lengths were taken to be in cm. If they are in mm, set “Length unit”.",
        )
    if unit and unit not in MILLIMETRES:
        raise FisatError(
            "“{name}” is in {unit}. Give it in cm or mm.", name=table.column("length"), unit=unit
        )
    return table.read("length", above=0, blank=np.nan), unit or usual


def of_sex(table: TableReader, sex: str) -> Mask:
    """The rows of "female", "male" or "all" fish."""
    if sex == "all":
        return np.ones(table.row_count, bool)
    labels, rows = table.read_groups("sex", blank=msg("(empty)"))
    known = _SEXES["female"] | _SEXES["male"]
    if others := [label for label in labels if label.casefold() not in known]:
        warn(
            "unsexed-fish",
            "Fish whose sex is {names} were left out. Write F or M for any that were sexed.",
            names=listed(others),
        )
    return np.array([label.casefold() in _SEXES[sex] for label in labels])[rows]


def read_months(table: TableReader) -> Indices:
    """Each row's month, from 0 for January."""
    cells = table.data.columns[table.column("date")]
    found = [cell.month if isinstance(cell, dt.date) else cell for cell in cells]
    wrong = np.array([month not in range(1, 13) for month in found])
    table.refuse("date", wrong, "Enter a date such as 2021-06-15, or a month from 1 to 12.")
    return np.array(found, np.intp) - 1


def by_month(
    table: TableReader, name: str, label: Prose, unit: Prose, index: Array, used: Mask
) -> Result:
    """The mean of an index overall and, if there are dates, by calendar month."""
    if not used.any():
        raise FisatError("No fish fit this choice. Check “Fish used” and the other settings.")
    whole = moments(index[used], np.zeros(used.sum(), np.intp), 1)
    mean, margin = whole.mean[0], whole.margin[0]
    interval = (mean - margin, mean + margin) if used.sum() > 1 else None
    values = (
        Value(name, msg("{label}, mean", label=msg(label)), mean, unit, interval),
        Value("fish", "Fish", used.sum()),
    )
    rows = (
        Column("row", "Row", np.flatnonzero(used).astype(float) + 1),
        Column(name, label, index[used], unit),
    )
    fish = Table("fish", "Each fish", rows)
    if not table.has("date"):
        return Result(values, (fish,))
    each, x = moments(index[used], read_months(table)[used], 12), np.arange(12.0)
    low, high = each.mean - each.margin, each.mean + each.margin
    columns = (
        Column("month", "Month", MONTHS),
        Column("fish", "Fish", each.n),
        Column("mean", "Mean", each.mean, unit),
        Column("low", "95% from", low, unit),
        Column("high", "95% to", high, unit),
    )
    layers = (whiskers(x, low, high), Line(x, each.mean), Points(x, each.mean, label="Mean"))
    y = Axis(rows[1].heading)
    figure = Figure("months", "Monthly means", Axis("Month", names=MONTHS), y, layers)
    return Result(values, (Table("months", "Months", columns), fish), (figure,))


def length_classes(lengths: Array, width: float | None) -> tuple[Array, Indices]:
    """The midlengths of the classes that hold fish, and each fish's class."""
    if width is None:
        span = max(np.ptp(lengths), 1e-3) / 20
        power = 10 ** np.floor(np.log10(span))
        width = next(n * power for n in (1, 2, 5, 10) if n * power >= span)
    steps, places = np.unique(np.floor(lengths / width + 1e-9), return_inverse=True)
    return (steps + 0.5) * width, places
