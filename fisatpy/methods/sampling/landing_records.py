"""Reading the records of boats examined at landing centres, and the zones that they stand for."""

import calendar
import datetime as dt
from dataclasses import dataclass

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.old_bases import ReadsTables
from fisatpy.methods.shared.inputs import tucked_column
from fisatpy.model import parameters
from fisatpy.model.method import method
from fisatpy.model.parameters import flag
from fisatpy.model.tables import TableData
from fisatpy.model.units import KILOGRAMS
from fisatpy.science.arrays import Array, Indices, Mask
from fisatpy.science.groups import crossed
from fisatpy.science.sampling.landings import CentreDays

Groups = tuple[tuple[str, ...], Indices]
"""Labels, and each row's place among them."""

_AFTERNOON, _NIGHT, _MORNING = range(3)
_PERIODS = {
    **dict.fromkeys(("afternoon", "pm", "1"), _AFTERNOON),
    **dict.fromkeys(("morning", "am", "2"), _MORNING),
    "night": _NIGHT,
}


@dataclass(frozen=True)
class Records:
    """Each row's tonnes, trips and effort, raised to all the boats that landed in its period."""

    days: CentreDays
    zones: Groups
    months: Groups
    gears: Groups
    species: Groups
    landings: Array
    trips: Array
    effort: Array | None


@method
class OnLandingRecords(ReadsTables):
    """A table with a row for each boat examined, or for each species in it."""

    table: TableData = parameters.table(
        "Records", help="Date, centre, boats landed, and each examined boat's catch"
    )
    zones: TableData = parameters.table("Zones")
    by_gear: bool = flag("Boats landed are counted by gear", default=False)
    date: str | None = tucked_column("Date")
    zone: str | None = tucked_column("Record's zone", "stratum")
    centre: str | None = tucked_column("Centre", "center", "landing centre", "site")
    period: str | None = tucked_column("Period", help="afternoon, night or morning.")
    boats_landed: str | None = tucked_column("Boats landed", "total boats", "boats")
    boat: str | None = tucked_column("Boat", "vessel", "boat no", "boat number")
    gear: str | None = tucked_column("Gear")
    species: str | None = tucked_column("Species", "taxon")
    catch: str | None = tucked_column("Catch", "weight", "landings")
    effort: str | None = tucked_column("Effort", "hours", "hours fished", "fishing hours")
    zone_name: str | None = tucked_column("Zone", "zone", "stratum", "name", of="zones")
    month: str | None = tucked_column(
        "Month", of="zones", help="With none, a row holds for all months."
    )
    centres: str | None = tucked_column(
        "Centres", "centers", "landing centres", "sites", of="zones"
    )
    fishing_days: str | None = tucked_column("Fishing days", "days", of="zones")

    def read_records(self) -> Records:
        zones, frame_zone = self.read_groups("zone_name")
        is_one = len(zones) == 1 and not self.has("zone")
        zone = self.read_groups("zone", "")[1] if is_one else self.look_up("zone", zones, "zones")
        centre, period = crossed(zone, self.read_groups("centre")[1])[1], self._periods()
        dates, date = self._start_dates(centre, period)
        months, month = np.unique([12 * d.year + d.month - 1 for d in dates], return_inverse=True)
        month = month[date]
        day_rows, day = crossed(centre, date)
        self._check_periods(day, period)
        stratum_rows, stratum = crossed(zone, month)
        labels = tuple(f"{m // 12}-{m % 12 + 1:02}" for m in months)
        for at in np.flatnonzero(np.bincount(stratum[day_rows]) == 1)[:1]:
            row = stratum_rows[at]
            raise FisatError(
                f"Zone “{zones[zone[row]]}” has only one observed day in {labels[month[row]]} "
                f"(row {row + 1}), which gives no variance. Merge it with a similar zone."
            )
        frame = self._centre_days(frame_zone, months)
        population = frame[zone[stratum_rows], month[stratum_rows]]
        self.refuse(
            "date", ~(population > 0)[stratum], "Enter a month that this zone has fishing days in."
        )
        frame[zone, month] = 0
        for i, j in np.argwhere(frame > 0)[:1]:
            self.caution(
                "stratum-not-sampled",
                f"The totals leave out {(frame > 0).sum()} zone-month(s) with no records, such as "
                f"“{zones[i]}” in {labels[j]}. Merge zones, or report what is missing.",
            )
        gears, species = self._labels("gear"), self._labels("species")
        amounts = self._amounts(crossed(day, period)[1], period == _NIGHT, gears[1])
        days = CentreDays(day, stratum[day_rows], population)
        return Records(days, (zones, zone), (labels, month), gears, species, *amounts)

    def _labels(self, role: str) -> Groups:
        if not self.has(role):
            return self.read_groups(role, "All")
        return self.table.groups(self.column(role), blank="Not recorded")

    def _periods(self) -> Indices:
        labels, rows = self.read_groups("period", "afternoon")
        period = np.array([_PERIODS.get(label.casefold(), -1) for label in labels])[rows]
        self.refuse("period", period < 0, "Enter afternoon, night or morning.")
        return np.asarray(period)

    def _start_dates(self, centre: Indices, period: Indices) -> tuple[list[dt.date], Indices]:
        """The date on which each row's observation began, though its morning bears the next."""
        days = np.array([date.toordinal() for date in self.table.dates(self.column("date"))])
        keys = centre * (days.max() + 2) + days
        begun = np.unique(keys[period == _AFTERNOON])
        days -= ~np.isin(keys, begun) & np.isin(keys - 1, begun)
        distinct, places = np.unique(days, return_inverse=True)
        return [dt.date.fromordinal(day) for day in distinct.tolist()], places

    def _check_periods(self, day: Indices, period: Indices) -> None:
        seen = np.zeros((day.max() + 1, 3), bool)
        seen[day, period] = True
        partial = ~(seen[:, _AFTERNOON] & seen[:, _MORNING])
        if self.has("period") and partial.any():
            self.caution(
                "period-missing",
                f"{partial.sum()} observed day(s) lack an afternoon or a morning, as at row "
                f"{np.argmax(partial[day]) + 1}, so nothing counts as landed then. If that is "
                "true, add a row with 0 boats landed. If not, remove the day.",
            )

    def _centre_days(self, frame_zone: Indices, months: Indices) -> Array:
        """By zone (down) and month (across). NaN where the zones table has no row."""
        if (frame_zone.max() + 1) * len(months) > 1e6 or len(frame_zone) * len(months) > 1e7:
            raise FisatError("There are too many zones and months. Split the records by year.")
        lengths = np.array([calendar.monthrange(m // 12, m % 12 + 1)[1] for m in months.tolist()])
        applies = self._months_of_rows(months)
        if self.has("fishing_days"):
            given = self.read("fishing_days", low=0)
            self.refuse("fishing_days", given > 31, "Enter the days fished in one month.")
            days = np.minimum(given[:, None], lengths)
        else:
            self.caution(
                "every-day-fished",
                "Every day of the month was taken as a fishing day. If some were closed, add a "
                "column “Fishing days” to the zones.",
            )
            days = lengths[None, :]
        rows, columns = np.nonzero(applies)
        frame = np.full((frame_zone.max() + 1, len(months)), np.nan)
        firsts, cell = crossed(frame_zone[rows], columns) if len(rows) else (rows, rows)
        repeated = np.isin(np.arange(len(frame_zone)), rows[rows != rows[firsts][cell]])
        self.refuse("zone_name", repeated, "Enter each zone only once for a month.")
        frame[frame_zone[rows], columns] = (self.read("centres", low=1)[:, None] * days)[applies]
        return frame

    def _months_of_rows(self, months: Indices) -> Mask:
        """Whether each row of the zones (down) holds for each month (across)."""
        if not self.has("month"):
            return np.ones((self.zones.row_count, len(months)), bool)
        applies = []
        for row, cell in enumerate(self.zones.columns[self.column("month")]):
            if isinstance(cell, dt.date):
                applies.append(months == 12 * cell.year + cell.month - 1)
            elif cell in range(1, 13):
                applies.append(months % 12 + 1 == cell)
            else:
                raise self.zones.refusal(
                    self.column("month"), row, "Enter a date, or a month from 1 to 12."
                )
        return np.array(applies)

    def _amounts(
        self, shift: Indices, at_night: Mask, gear: Indices
    ) -> tuple[Array, Array, Array | None]:
        """Tonnes, trips and effort. A shift is the period in which `boats_landed` was counted."""
        shift = crossed(shift, gear)[1] if self.by_gear else shift
        what = "gear" if self.by_gear else "period (or tick “Boats landed are counted by gear”)"
        given = self.read("boats_landed", low=0, blank=np.nan)
        landed = self.one_each("boats_landed", given, shift, what)[shift]
        self.refuse("boats_landed", np.isnan(landed), "Enter the number of boats that landed.")
        catch = self.read("catch", KILOGRAMS, low=0, blank=np.nan) / 1000
        self.refuse("catch", np.isnan(catch) & (landed > 0), "Enter the weight, which may be 0.")
        self.refuse(
            "boats_landed", (landed == 0) & (catch > 0), "Enter the boats that landed this catch."
        )
        firsts, boat = crossed(shift, self._boats(landed > 0, at_night), gear * at_night)
        examined = np.bincount(shift[firsts])[shift]
        too_few = (landed > 0) & (landed < examined)
        self.refuse("boats_landed", too_few, "Enter all the boats that landed, examined or not.")
        is_first = firsts[boat] == np.arange(len(boat))
        # What an enquiry gives for the night is already the whole of it.
        factor = np.where(at_night, landed > 0, landed / examined)
        landings, trips = np.nan_to_num(catch) * factor, is_first * landed / examined
        if not self.has("effort"):
            return landings, trips, None
        given = self.read("effort", low=0, blank=np.nan)
        effort = self.one_each("effort", given, boat, "boat")[boat]
        lacking = (np.isnan(effort) & (landed > 0)) | ((effort == 0) & (catch > 0))
        self.refuse(
            "effort", lacking, "Enter the boat's effort, which is above 0 if it caught anything."
        )
        return landings, trips, np.nan_to_num(effort) * factor * is_first

    def _boats(self, any_landed: Mask, at_night: Mask) -> Indices:
        if not self.has("boat") and not self.has("species"):
            return np.arange(self.table.row_count)
        labels, boat = self.table.groups(self.column("boat"), blank="")
        named = np.array([bool(label) for label in labels])[boat]
        self.refuse("boat", ~named & any_landed & ~at_night, "Enter the boat's name or number.")
        if (named & at_night).any():
            self.caution(
                "night-not-raised",
                f"Night rows, such as row {np.argmax(named & at_night) + 1}, count as all that "
                "landed that night. Give the night's totals, with “Boat” empty.",
            )
        return boat
