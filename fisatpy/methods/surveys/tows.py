"""Reading how far each haul went, and with what net."""

from typing import Any

import numpy as np

from fisatpy.errors import FisatError, MissingSetting
from fisatpy.messages import msg, plural
from fisatpy.model.caution import warn
from fisatpy.model.parameters import number
from fisatpy.model.table_reader import TableReader
from fisatpy.model.units import Units
from fisatpy.science.arrays import Array, Indices
from fisatpy.science.surveys.tows import NAUTICAL_MILE, distance_between, speed_over_ground

Names = tuple[str, ...]

_PER_KM = 1 / NAUTICAL_MILE
_MILES: Units = {"nm": 1, "nmi": 1, "n.mi.": 1, "km": _PER_KM, "m": _PER_KM / 1000}
_KNOTS: Units = {"knots": 1, "kn": 1, "kt": 1, "kts": 1, "km/h": _PER_KM, "m/s": 3.6 * _PER_KM}
_HOURS: Units = {"h": 1, "hr": 1, "hours": 1, "min": 1 / 60, "mins": 1 / 60, "minutes": 1 / 60}
_METRES: Units = {"m": 1, "ft": 0.3048}
SOURCES = {
    "automatic": msg("Automatic"),
    "distance": msg("Distance column"),
    "positions": msg("Positions"),
    "current": msg("Speed and current"),
    "speed": msg("Speed"),
}
_NEEDS = {
    "distance": ("distance",),
    "positions": ("start_latitude", "start_longitude", "end_latitude", "end_longitude"),
    "current": ("duration", "speed", "course", "current_speed", "current_direction"),
    "speed": ("duration", "speed"),
}


def spread_parameter() -> Any:
    about = msg("X2: the width of the net's path over the headrope's length. Usually 0.4 to 0.66.")
    return number("Spread fraction", default=0.5, low=0.01, high=1, step=0.05, help=about)


def retained_parameter() -> Any:
    about = msg("X1: the share of the fish in the net's path that it catches.")
    return number("Retained fraction", default=0.5, low=0.01, high=1, step=0.05, help=about)


def of_hauls(table: TableReader, role: str, haul: Indices) -> Array:
    """A role's one number for each haul, in hours, knots, miles or degrees. NaN if none."""
    if role == "duration":
        cells = table.read(role, above=0, blank=np.nan)
        cells = cells * _hours_per_unit(table, cells)
    elif role in ("speed", "distance", "headrope_length"):
        units = {"speed": _KNOTS, "distance": _MILES}.get(role, _METRES)
        cells = table.read(role, units, above=0, blank=np.nan)
    elif role == "current_speed":
        cells = table.read(role, _KNOTS, low=0, blank=np.nan)
    else:
        cells, most = table.read(role, blank=np.nan), 90 if "latitude" in role else 360
        table.refuse(role, abs(cells) > most, "Enter decimal degrees, from -{n} to {n}.", n=most)
    return table.one_each(role, cells, haul, "Enter the same as on the other rows of its haul.")


def _hours_per_unit(table: TableReader, durations: Array) -> float:
    name = table.column("duration")
    if table.unit_of("duration"):
        return table.factor(name, _HOURS)
    if name.casefold() in _HOURS:
        return _HOURS[name.casefold()]
    unit = msg("minutes") if np.nanmax(durations) > 8 else msg("hours")
    return table.factor(name, {unit: _HOURS[unit]})


def read_distances(table: TableReader, haul: Indices, chosen: str) -> tuple[Array, Names]:
    """Each haul's nautical miles, from the chosen source or else the first that it has in full."""
    rows = np.unique(haul, return_index=True)[1] + 1
    miles, sources = np.full(len(rows), np.nan), np.full(len(rows), "", object)
    is_free = chosen == "automatic"
    for source in _NEEDS if is_free else [chosen]:
        gaps = np.isnan(miles)
        if gaps.any() and (not is_free or all(map(table.has, _NEEDS[source]))):
            miles[gaps], sources[gaps] = _miles(table, source, haul)[gaps], source
    for at in np.flatnonzero(~(miles > 0))[:1]:
        raise FisatError(
            "The haul in row {row} has a zero distance. {cure}"
            if miles[at] == 0
            else "The haul in row {row} has no distance. {cure}",
            row=rows[at],
            cure=msg(
                "Give its distance, or its start and end positions, or its speed and duration. "
                "Columns are chosen under “More settings”."
            ),
        )
    usual = np.median(miles)
    odd = (miles > 5 * usual) | (miles < usual / 5) | (miles > 30)
    if table.has("duration"):
        knots = miles / of_hauls(table, "duration", haul)
        odd |= (knots < 1) | (knots > 7)
    if odd.any():
        message = plural(
            "{n} haul has an unlikely length or speed: {miles:.3g} nautical miles in row {row}. "
            "Check the units, and that positions are in decimal degrees.",
            "{n} hauls have an unlikely length or speed, such as {miles:.3g} nautical miles in "
            "row {row}. Check the units, and that positions are in decimal degrees.",
            n=odd.sum(),
            miles=miles[odd][0],
            row=rows[odd][0],
        )
        warn("odd-tow", message)
    return miles, tuple(SOURCES[source] for source in sources)


def _miles(table: TableReader, source: str, haul: Indices) -> Array:
    first, *others = (of_hauls(table, role, haul) for role in _NEEDS[source])
    if source == "distance":
        return first
    if source == "positions":
        return distance_between(first, *others)
    return first * (speed_over_ground(*others) if source == "current" else others[0])


def read_headropes(table: TableReader, haul: Indices) -> Array:
    if not table.has("headrope_length"):
        raise MissingSetting("Enter “Headrope”: the length of the net's headrope, in metres.")
    lengths = of_hauls(table, "headrope_length", haul)
    table.refuse("headrope_length", np.isnan(lengths)[haul], "Enter the headrope's length.")
    return lengths
