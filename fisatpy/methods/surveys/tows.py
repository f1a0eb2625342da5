"""Reading how far each haul went, and with what net."""

from typing import Any

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.old_bases import ReadsTables
from fisatpy.methods.shared.inputs import tucked_column
from fisatpy.model import parameters
from fisatpy.model.method import method
from fisatpy.model.parameters import choice, number
from fisatpy.model.tables import TableData
from fisatpy.model.units import Units
from fisatpy.science.arrays import Array, Indices
from fisatpy.science.surveys.tows import (
    NAUTICAL_MILE,
    distance_between,
    speed_over_ground,
)

Names = tuple[str, ...]

_PER_KM = 1 / NAUTICAL_MILE
_MILES: Units = {"nm": 1, "nmi": 1, "n.mi.": 1, "km": _PER_KM, "m": _PER_KM / 1000}
_KNOTS: Units = {"knots": 1, "kn": 1, "kt": 1, "kts": 1, "km/h": _PER_KM, "m/s": 3.6 * _PER_KM}
_HOURS: Units = {"h": 1, "hr": 1, "hours": 1, "min": 1 / 60, "mins": 1 / 60, "minutes": 1 / 60}
_METRES: Units = {"m": 1, "ft": 0.3048}
_SOURCES = {
    "automatic": "Automatic",
    "distance": "Distance column",
    "positions": "Positions",
    "current": "Speed and current",
    "speed": "Speed",
}
_POSITIONS = ("start_latitude", "start_longitude", "end_latitude", "end_longitude")
_NEEDS = {
    "distance": ("distance",),
    "positions": _POSITIONS,
    "current": ("duration", "speed", "course", "current_speed", "current_direction"),
    "speed": ("duration", "speed"),
}


def spread_parameter() -> Any:
    about = "X2: the width of the net's path over the headrope's length. Usually 0.4 to 0.66."
    return number("Spread fraction", default=0.5, low=0.01, high=1, step=0.05, help=about)


def retained_parameter() -> Any:
    about = "X1: the share of the fish in the net's path that it catches."
    return number("Retained fraction", default=0.5, low=0.01, high=1, step=0.05, help=about)


@method
class OnTows(ReadsTables):
    """A survey's two tables. A haul may take one row or several."""

    table: TableData = parameters.table(
        "Hauls", help="Stratum, catches, and a distance, positions, or speed and duration"
    )
    strata: TableData = parameters.table("Strata")
    headrope: float | None = number(
        "Headrope", "m", default=None, blank="from the hauls", low=0.1, high=1000
    )
    distance_from: str = choice("Distance from", _SOURCES, default="automatic")
    spread_fraction: float = spread_parameter()
    retained_fraction: float = retained_parameter()
    haul: str | None = tucked_column(
        "Haul", "station", "tow", "haul no", "haul number", "station no"
    )
    stratum: str | None = tucked_column("Haul's stratum", "zone", "depth zone", "strata")
    species_name: str | None = tucked_column(
        "Species column", "species", "taxon", help="Only if each species has its own row."
    )
    catch: str | None = tucked_column(
        "Catch", "weight", help="Not if each species has its own column."
    )
    duration: str | None = tucked_column(
        "Duration", "tow duration", "tow time", "towing time", "minutes", "hours"
    )
    speed: str | None = tucked_column("Speed", "tow speed", "towing speed", "knots")
    distance: str | None = tucked_column("Distance", "tow distance", "distance towed")
    headrope_length: str | None = tucked_column(
        "Headrope column", "headrope", "head rope", "headline"
    )
    start_latitude: str | None = tucked_column(
        "Start latitude", "start lat", "lat start", "lat1", "lat 1"
    )
    start_longitude: str | None = tucked_column(
        "Start longitude", "start lon", "start long", "lon start", "lon1", "lon 1"
    )
    end_latitude: str | None = tucked_column("End latitude", "end lat", "lat end", "lat2", "lat 2")
    end_longitude: str | None = tucked_column(
        "End longitude", "end lon", "end long", "lon end", "lon2", "lon 2"
    )
    course: str | None = tucked_column("Course", "heading")
    current_speed: str | None = tucked_column("Current speed", "current")
    current_direction: str | None = tucked_column("Current direction", help="Where it flows to.")

    def of_hauls(self, role: str, haul: Indices) -> Array:
        """A role's one number for each haul, in hours, knots, miles or degrees. NaN if none."""
        if role == "duration":
            cells = self.read(role, above=0, blank=np.nan)
            cells = cells * self._hours_per_unit(cells)
        elif role in ("speed", "distance", "headrope_length"):
            units = {"speed": _KNOTS, "distance": _MILES}.get(role, _METRES)
            cells = self.read(role, units, above=0, blank=np.nan)
        elif role == "current_speed":
            cells = self.read(role, _KNOTS, low=0, blank=np.nan)
        else:
            cells, most = self.read(role, blank=np.nan), 90 if "latitude" in role else 360
            self.refuse(role, abs(cells) > most, f"Enter decimal degrees, from -{most} to {most}.")
        return self.one_each(role, cells, haul, "haul")

    def _hours_per_unit(self, durations: Array) -> float:
        name = self.column("duration")
        if self.unit_of("duration"):
            return self.factor(self.table, name, _HOURS)
        if name.casefold() in _HOURS:
            return _HOURS[name.casefold()]
        unit = "minutes" if np.nanmax(durations) > 8 else "hours"
        return self.factor(self.table, name, {unit: _HOURS[unit]})

    def distances(self, haul: Indices, firsts: Indices) -> tuple[Array, Names]:
        """Each haul's nautical miles, from the first source that it has in full."""
        miles, sources = np.full(len(firsts), np.nan), np.full(len(firsts), "", object)
        is_free = self.distance_from == "automatic"
        for source in _NEEDS if is_free else [self.distance_from]:
            gaps = np.isnan(miles)
            if gaps.any() and (not is_free or all(map(self.has, _NEEDS[source]))):
                miles[gaps], sources[gaps] = self._miles(source, haul)[gaps], _SOURCES[source]
        if not (miles > 0).all():
            at = np.argmin(miles > 0)
            raise FisatError(
                f"The haul in row {firsts[at] + 1} has {'a zero' if miles[at] == 0 else 'no'} "
                "distance. Give its distance, or its start and end positions, or its speed and "
                "duration. Columns are chosen under “More settings”."
            )
        usual = np.median(miles)
        odd = (miles > 5 * usual) | (miles < usual / 5) | (miles > 30)
        if self.has("duration"):
            knots = miles / self.of_hauls("duration", haul)
            odd |= (knots < 1) | (knots > 7)
        if odd.any():
            self.caution(
                "odd-tow",
                f"{odd.sum()} haul(s) have an unlikely length or speed, such as "
                f"{miles[odd][0]:.3g} nautical miles in row {firsts[odd][0] + 1}. Check the units, "
                "and that positions are in decimal degrees.",
            )
        return miles, tuple(sources)

    def _miles(self, source: str, haul: Indices) -> Array:
        first, *others = (self.of_hauls(role, haul) for role in _NEEDS[source])
        if source == "distance":
            return first
        if source == "positions":
            return distance_between(first, *others)
        return first * (speed_over_ground(*others) if source == "current" else others[0])

    def headropes(self, haul: Indices) -> Array | float:
        if self.headrope is not None:
            return self.headrope
        if not self.has("headrope_length"):
            raise FisatError("Enter “Headrope”: the length of the net's headrope, in metres.")
        lengths = self.of_hauls("headrope_length", haul)
        self.refuse("headrope_length", np.isnan(lengths)[haul], "Enter the headrope's length.")
        return lengths
