"""The base of methods that read many columns of plain tables, each in a known unit."""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.cautioning import Cautioning
from fisatpy.model.method import method
from fisatpy.model.parameters import column
from fisatpy.model.result import Result
from fisatpy.model.tables import TableData
from fisatpy.progress import Progress, no_progress
from fisatpy.science.arrays import Array, Indices, Mask

Units = dict[str, float]
"""What one of each unit is in the first of them, which is assumed where a heading has none."""

GRAMS: Units = {"g": 1, "mg": 1e-3, "kg": 1e3}
KILOGRAMS: Units = {
    **dict.fromkeys(("kg", "kgs"), 1),
    **dict.fromkeys(("g", "gr", "grams"), 1e-3),
    **dict.fromkeys(("t", "tonne", "tonnes"), 1e3),
    **dict.fromkeys(("lb", "lbs"), 0.45359237),
}
TONNES: Units = {"t": 1, "mt": 1} | {unit: size / 1000 for unit, size in KILOGRAMS.items()}
SQUARE_KILOMETRES: Units = {
    **dict.fromkeys(("km²", "km2", "sq km", "sq. km"), 1),
    **dict.fromkeys(("nm2", "sq nm"), 1.852**2),
    "ha": 0.01,
}
_COUNTS = ("frequency", "freq", "count", "number of fish", "numbers", "number", "n")
_EFFORTS = {"hour": "h|hrs?|hours?", "day": "d|days?", "trip": "trips?", "haul": "hauls?|tows?"}


def tucked_column(label: str, *headings: str, of: str = "table", help: str = "") -> Any:
    """A column's role that shows only under "More settings", for methods that have many."""
    return column(label, *headings, of=of, help=help, advanced=True)


def unit_in(data: TableData, name: str) -> str:
    """A column's unit. A heading that was typed in the editor has it only in brackets."""
    bracket = re.search(r"[(\[]([^()\[\]]+)[)\]]", name)
    return data.units.get(name) or (bracket[1].strip() if bracket else "")


def plain_unit(unit: str) -> str:
    """A unit in lower case, with a bare stroke for "per"."""
    return re.sub(r"\s*/\s*|\s+per\s+", "/", unit.lower().replace("²", "2"))


def yearless(unit: str) -> str:
    """A unit without its "per year", for comparing a yearly catch with a biomass."""
    return re.sub(r"/(y|yr|year|a)$", "", plain_unit(unit).replace(" ", ""))


def named_in(text: str, spellings: dict[str, str]) -> list[str]:
    """The names whose pattern of spellings matches a whole word of a lower-case text."""
    words = re.findall("[a-z]+", text)
    return [name for name, ways in spellings.items() if any(re.fullmatch(ways, w) for w in words)]


def efforts_named(words: str) -> set[str]:
    """Which of hour, day, trip and haul some words name."""
    return set(named_in(words.lower(), _EFFORTS))


def listed(names: Sequence[str]) -> str:
    """The first few names, quoted, for a message."""
    more = f" and {len(names) - 6} more" if len(names) > 6 else ""
    return ", ".join(f"“{name}”" for name in names[:6]) + more


def place_of(name: str, names: Sequence[str], what: str) -> int:
    """Where a typed name is among `names`, whatever its case."""
    keys, key = [known.casefold() for known in names], " ".join(name.split()).casefold()
    if key not in keys:
        raise FisatError(f"There is no {what} “{name}”. Type one of {listed(names)}.")
    return keys.index(key)


@method
class ReadsTables(Cautioning):
    """Reads columns by their roles. Whatever it has to assume becomes a caution of the result."""

    @cached_property
    def _claims(self) -> dict[str, list[str]]:
        """The columns that each role has beyond doubt: by choice, or by their whole heading."""
        claims = {}
        for role, parameter in self.parameters.items():
            if parameter.kind == "column" and self.table_of(role) is not None:
                chosen = getattr(self, role)
                headings = [role, *parameter.headings]
                claims[role] = (
                    [chosen] if chosen else self.table_of(role).matching(headings, exactly=True)
                )
        return claims

    def run(self, progress: Progress = no_progress) -> Result:
        for name, data in vars(self).items():
            if isinstance(data, TableData) and not data.row_count:
                raise FisatError(f"“{self.parameters[name].label}” has no rows. Enter some.")
        return super().run(progress)

    def table_of(self, role: str) -> TableData:
        data: TableData = getattr(self, self.parameters[role].table)
        return data

    def optional_column(self, role: str) -> str | None:
        """A column that is plainly another role's is never guessed for this one."""
        parameter, data = self.parameters[role], self.table_of(role)
        if getattr(self, role) is not None:
            return super().optional_column(role)
        taken = {
            name
            for other, names in self._claims.items()
            if other != role and self.parameters[other].table == parameter.table
            if getattr(self, other) or not self._claims[role]
            for name in names
        }
        found = [name for name in data.matching([role, *parameter.headings]) if name not in taken]
        if len(found) > 1:
            return super().optional_column(role)
        if found and (not self._claims[role] or self._has_rival(role, found[0])):
            self.caution(
                "column-assumed",
                f"“{found[0]}” was taken as “{parameter.label}”. Choose the column to confirm or "
                "change that.",
            )
        return found[0] if found else None

    def _has_rival(self, role: str, name: str) -> bool:
        """Whether other numbers suit the role as well, as fork length does beside total length."""
        data = self.table_of(role)
        if data.matching([role], exactly=True):
            return False
        claimed = {name}.union(*self._claims.values())
        return any(
            other not in claimed and isinstance(data.columns[other][0], float)
            for heading in self.parameters[role].headings
            for other in data.matching([heading], exactly=True)
        )

    def check_distinct(self, *roles: str) -> None:
        """Refuse a heading such as “CPUE and effort” that was recognised for two roles."""
        labels: dict[str, str] = {}
        for role in roles:
            name, label = self.optional_column(role), self.parameters[role].label
            if name is not None and labels.setdefault(name, label) != label:
                raise FisatError(
                    f"“{name}” would serve as both “{labels[name]}” and “{label}”. Choose a "
                    "column for each, or rename it."
                )

    def has(self, role: str) -> bool:
        """Whether an optional role has a column with anything in it."""
        name = self.optional_column(role)
        return name is not None and any(c is not None for c in self.table_of(role).columns[name])

    def unit_of(self, role: str) -> str:
        """A column's unit as it is shown after a number: km² for km2, and × 1000 t for 1000 t."""
        unit = re.sub(r"(?<=m)2\b", "²", unit_in(self.table_of(role), self.column(role)))
        return f"× {unit}" if re.match(r"\d\d", unit) else unit

    def efforts_under(self, role: str) -> set[str]:
        """What a column is a rate per, by its heading or unit: {"day"} for “Catch (kg/day)”."""
        texts = self.column(role), self.unit_of(role)
        return efforts_named(" ".join(plain_unit(text).partition("/")[2] for text in texts))

    def read(self, role: str, units: Units | None = None, **limits: float) -> Array:
        """A role's numbers, in the first of `units`. `limits` are those of `TableData.numbers`."""
        data, name = self.table_of(role), self.column(role)
        numbers = data.numbers(name, **limits)
        self.refuse(role, abs(numbers) > 1e30, "a smaller number")
        return numbers * (self.factor(data, name, units) if units else 1)

    def factor(self, data: TableData, name: str, units: Units) -> float:
        """What turns a column's numbers into the first of `units`."""
        unit, usual = plain_unit(unit_in(data, name)), next(iter(units))
        if not unit:
            self.caution(
                "unit-assumed",
                f"“{name}” gives no unit, so {usual} was assumed. Put the unit in its heading, in "
                "brackets.",
            )
        elif unit not in units:
            raise FisatError(f"“{name}” is in {unit}. Give it in one of: {', '.join(units)}.")
        return units[unit or usual]

    def read_groups(self, role: str, absent: str | None = None) -> tuple[tuple[str, ...], Indices]:
        """Labels, and each row's place among them. With no column, all rows are in `absent`."""
        if absent is not None and not self.has(role):
            return (absent,), np.zeros(self.table_of(role).row_count, np.intp)
        return self.table_of(role).groups(self.column(role))

    def read_names(self, role: str) -> tuple[str, ...]:
        """Labels that each belong to one row."""
        names, places = self.read_groups(role)
        self.refuse(role, places != np.arange(len(places)), "a name that no other row has")
        return names

    def look_up(self, role: str, names: Sequence[str], where: str) -> Indices:
        """The place among `names`, which come from the table `where`, of each row's label."""
        labels, rows = self.read_groups(role)
        known = {name.casefold(): i for i, name in enumerate(names)}
        places = np.array([known.get(label.casefold(), -1) for label in labels], np.intp)[rows]
        self.refuse(role, places < 0, f"a name that is in the {where} table")
        return places

    def refuse(self, role: str, wrong: Mask, wanted: str) -> None:
        """Raise the error for the first row that is `wrong`, if any is."""
        if wrong.any():
            raise self.table_of(role).refusal(self.column(role), int(np.argmax(wrong)), wanted)

    def one_each(self, role: str, cells: Array, group: Indices, what: str) -> Array:
        """The number that each group has on one or all of its rows, or NaN if on none."""
        rows, found = np.flatnonzero(~np.isnan(cells)), np.full(group.max() + 1, np.nan)
        filled, firsts = np.unique(group[rows], return_index=True)
        found[filled] = cells[rows[firsts]]
        differs = ~np.isnan(cells) & (cells != found[group])
        self.refuse(role, differs, f"the same as on the other rows of its {what}")
        return found

    def check_counted_once(self, data: TableData, cure: str) -> None:
        """Where each row counts once, look for a column that says otherwise."""
        for name in data.matching(_COUNTS, exactly=True):
            counts = [cell for cell in data.columns[name] if isinstance(cell, float)]
            is_serial = (np.diff(counts) > 0).all()
            if not is_serial and set(counts) != {1} and [name] not in self._claims.values():
                self.caution(
                    "counts-ignored", f"Each row counts once, whatever “{name}” says. {cure}"
                )

    def complete(self, *columns: Array, least: int = 1) -> Mask:
        """The rows with no gap in any of these columns."""
        whole = np.isfinite(columns).all(axis=0)
        if whole.sum() < least:
            raise FisatError(
                f"This needs at least {least} complete row(s), and has {whole.sum()}. Enter more."
            )
        if not whole.all():
            self.caution(
                "rows-left-out",
                f"{(~whole).sum()} row(s) with an empty cell were left out, the first being row "
                f"{np.argmin(whole) + 1}. Fill them in if you can.",
            )
        return np.asarray(whole)
