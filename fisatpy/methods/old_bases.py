"""Bases and helpers that `TableReader` and `warn` replace. Use them in no new method."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.messages import show_number
from fisatpy.methods.shared.table_words import efforts_named
from fisatpy.model.caution import Caution
from fisatpy.model.lengths import LengthData
from fisatpy.model.method import Method, method
from fisatpy.model.result import Result
from fisatpy.model.tables import TableData
from fisatpy.model.units import Units, plain_unit
from fisatpy.progress import Progress, no_progress
from fisatpy.science.arrays import Array, Indices, Mask

_COUNTS = ("frequency", "freq", "count", "number of fish", "numbers", "number", "n")


@method
class Cautioning(Method):
    """Whatever is passed to `caution` joins the result's cautions, once."""

    @cached_property
    def noted(self) -> dict[Caution, None]:
        return {}

    def caution(self, code: str, message: str) -> None:
        self.noted[Caution(code, message)] = None

    def run(self, progress: Progress = no_progress) -> Result:
        result = super().run(progress)
        return replace(result, cautions=(*result.cautions, *self.noted))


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
        unit = re.sub(r"(?<=m)2\b", "²", self.table_of(role).unit_of(self.column(role)))
        return f"× {unit}" if re.match(r"\d\d", unit) else unit

    def efforts_under(self, role: str) -> set[str]:
        """What a column is a rate per, by its heading or unit: {"day"} for “Catch (kg/day)”."""
        texts = self.column(role), self.unit_of(role)
        return efforts_named(" ".join(plain_unit(text).partition("/")[2] for text in texts))

    def read(self, role: str, units: Units | None = None, **limits: float) -> Array:
        """A role's numbers, in the first of `units`. `limits` are those of `TableData.numbers`."""
        data, name = self.table_of(role), self.column(role)
        numbers = data.numbers(name, **limits)
        self.refuse(role, abs(numbers) > 1e30, "Enter a smaller number.")
        return numbers * (self.factor(data, name, units) if units else 1)

    def factor(self, data: TableData, name: str, units: Units) -> float:
        """What turns a column's numbers into the first of `units`."""
        unit, usual = plain_unit(data.unit_of(name)), next(iter(units))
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
        self.refuse(role, places != np.arange(len(places)), "Enter a name that no other row has.")
        return names

    def look_up(self, role: str, names: Sequence[str], where: str) -> Indices:
        """The place among `names`, which come from the table `where`, of each row's label."""
        labels, rows = self.read_groups(role)
        known = {name.casefold(): i for i, name in enumerate(names)}
        places = np.array([known.get(label.casefold(), -1) for label in labels], np.intp)[rows]
        self.refuse(role, places < 0, f"Enter a name that is in the {where} table.")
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
        self.refuse(role, differs, f"Enter the same as on the other rows of its {what}.")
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


def even_growth_cautions(amplitude: float | None) -> list[Caution]:
    if not amplitude:
        return []
    message = (
        f"Growth is seasonal (C = {amplitude:.2f}), but this method takes it as even "
        "through the year. Treat the result as approximate."
    )
    return [Caution("seasonal-growth-ignored", message)]


def cut_off_cautions(data: LengthData, effect: str) -> list[Caution]:
    """For a method that needs the largest fish. `effect` says what their loss does to it."""
    included = [sample.included for sample in data.samples]
    count = data.counts[data.midlengths > data.longest][:, included].sum()
    if count == 0:
        return []
    message = (
        f"The classes left out above {data.longest:g} {data.unit} hold {show_number(count)} fish, "
        f"which {effect}. Include them, unless they are errors."
    )
    return [Caution("largest-classes-left-out", message)]
