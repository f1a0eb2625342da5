"""What a method is handed for each plain table: its columns by role, each in a known unit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.messages import Prose, msg, plural, sentences
from fisatpy.model.caution import warn
from fisatpy.model.parameters import Parameter
from fisatpy.model.tables import TableData
from fisatpy.model.units import Units, plain_unit
from fisatpy.science.arrays import Array, Indices, Mask

# not translated
_COUNTS = ("frequency", "freq", "count", "number of fish", "numbers", "number", "n")


@dataclass(frozen=True)
class TableReader:
    """Whatever it has to assume becomes a caution of the result.

    `roles` are the method's `column` parameters for this table, and `chosen` their settings.
    """

    data: TableData
    label: str
    roles: dict[str, Parameter]
    chosen: dict[str, str | None]

    @property
    def row_count(self) -> int:
        return self.data.row_count

    @property
    def digest(self) -> str:
        return self.data.digest

    @cached_property
    def claims(self) -> dict[str, list[str]]:
        """The columns that each role has beyond doubt: by choice, or by their whole heading."""
        return {
            role: [chosen] if chosen else self._matching(role, exactly=True)
            for role, chosen in self.chosen.items()
        }

    def column(self, role: str) -> str:
        """The name of the column that plays a role."""
        if (name := self.optional_column(role)) is None:
            raise self._choose(
                role, "No column was recognised for “{label}”.", label=self.roles[role].label
            )
        return name

    def optional_column(self, role: str) -> str | None:
        """A column that is plainly another role's is never guessed for this one."""
        if not self.row_count:
            raise FisatError("“{label}” has no rows. Enter some.", label=self.label)
        chosen, label = self.chosen[role], self.roles[role].label
        if chosen in self.data.columns:
            return chosen
        found = self.data.matching([chosen]) if chosen else self._unclaimed(role)
        if len(found) > 1:
            raise self._choose(role, "More than one column could serve for “{label}”.", label=label)
        if chosen and not found:
            raise self._choose(
                role, "There is no column “{name}” for “{label}”.", name=chosen, label=label
            )
        if found and not chosen and (not self.claims[role] or self._has_rival(role, found[0])):
            warn(
                "column-assumed",
                "“{name}” was taken as “{label}”. Choose the column to confirm or change that.",
                name=found[0],
                label=label,
            )
        return found[0] if found else None

    def _matching(self, role: str, *, exactly: bool = False) -> list[str]:
        return self.data.matching([role, *self.roles[role].headings], exactly=exactly)

    def _unclaimed(self, role: str) -> list[str]:
        taken = {
            name
            for other, names in self.claims.items()
            if other != role and (self.chosen[other] or not self.claims[role])
            for name in names
        }
        return [name for name in self._matching(role) if name not in taken]

    def _has_rival(self, role: str, name: str) -> bool:
        """Whether other numbers suit the role as well, as fork length does beside total length."""
        claimed = {name}.union(*self.claims.values())
        return not self.data.matching([role], exactly=True) and any(
            other not in claimed and isinstance(self.data.columns[other][0], float)
            for heading in self.roles[role].headings
            for other in self.data.matching([heading], exactly=True)
        )

    def _choose(self, role: str, trouble: Prose, /, **arguments: object) -> FisatError:
        return FisatError(
            "{trouble} Choose one under “More settings”: {names}."
            if self.roles[role].advanced
            else "{trouble} Choose one of: {names}.",
            trouble=msg(trouble, **arguments),
            names=list(self.data.columns)[:12],
        )

    def has(self, role: str) -> bool:
        """Whether an optional role has a column with anything in it."""
        name = self.optional_column(role)
        return name is not None and any(cell is not None for cell in self.data.columns[name])

    def unit_of(self, role: str) -> str:
        """A column's unit as it is shown after a number: km² for km2, and × 1000 t for 1000 t."""
        unit = re.sub(r"(?<=m)2\b", "²", self.data.unit_of(self.column(role)))
        return f"× {unit}" if re.match(r"\d\d", unit) else unit

    def read(self, role: str, units: Units | None = None, **limits: float) -> Array:
        """A role's numbers, in the first of `units`. `limits` are those of `TableData.numbers`."""
        name = self.column(role)
        numbers = self.data.numbers(name, **limits)
        self.refuse(role, abs(numbers) > 1e30, "Enter a smaller number.")
        return numbers * (self.factor(name, units) if units else 1)

    def factor(self, name: str, units: Units) -> float:
        """What turns a column's numbers into the first of `units`."""
        unit, usual = plain_unit(self.data.unit_of(name)), next(iter(units))
        if not unit:
            warn(
                "unit-assumed",
                "“{name}” gives no unit, so {unit} was assumed. Put the unit in its heading, in "
                "brackets.",
                name=name,
                unit=usual,
            )
        elif unit not in units:
            raise FisatError(
                "“{name}” is in {unit}. Give it in one of: {units}.",
                name=name,
                unit=unit,
                units=[*units],
            )
        return units[unit or usual]

    def read_groups(
        self, role: str, absent: str | None = None, *, blank: str | None = None
    ) -> tuple[tuple[str, ...], Indices]:
        """As `TableData.groups`. With no column, all rows are in `absent`."""
        if absent is not None and not self.has(role):
            return (absent,), np.zeros(self.row_count, np.intp)
        return self.data.groups(self.column(role), blank=blank)

    def read_names(self, role: str) -> tuple[str, ...]:
        """Labels that each belong to one row."""
        names, places = self.read_groups(role)
        self.refuse(role, places != np.arange(len(places)), "Enter a name that no other row has.")
        return names

    def look_up(self, role: str, names: Sequence[str], source: "TableReader") -> Indices:
        """The place of each row's label among `names`, which come from another table."""
        labels, rows = self.read_groups(role)
        known = {name.casefold(): i for i, name in enumerate(names)}
        places = np.array([known.get(label.casefold(), -1) for label in labels], np.intp)[rows]
        self.refuse(role, places < 0, "Enter a name that is in “{table}”.", table=source.label)
        return places

    def one_each(self, role: str, cells: Array, group: Indices, cure: Prose) -> Array:
        """The number that each group has on one or all of its rows, or NaN if on none."""
        import pandas as pd

        firsts = pd.Series(cells).groupby(group).first()
        found: Array = firsts.reindex(range(group.max() + 1)).to_numpy(copy=True)
        self.refuse(role, ~np.isnan(cells) & (cells != found[group]), cure)
        return found

    def complete(self, *columns: Array, least: int = 1) -> Mask:
        """The rows with no gap in any of these columns."""
        whole = np.isfinite(columns).all(axis=0)
        if whole.sum() < least:
            raise FisatError(
                plural(
                    "This needs at least {n} complete row, and has {rows}. Enter more.",
                    "This needs at least {n} complete rows, and has {rows}. Enter more.",
                    n=least,
                    rows=whole.sum(),
                )
            )
        if not whole.all():
            message = plural(
                "{n} row with an empty cell was left out: row {row}. Fill it in if you can.",
                "{n} rows with an empty cell were left out, the first being row {row}. Fill them "
                "in if you can.",
                n=(~whole).sum(),
                row=np.argmin(whole) + 1,
            )
            warn("rows-left-out", message)
        return np.asarray(whole)

    def refuse(self, role: str, wrong: Mask, cure: Prose, /, **arguments: object) -> None:
        """Raise the error for the first row that is `wrong`, if any is. `cure` is a sentence."""
        if wrong.any():
            raise self.data.refusal(self.column(role), int(np.argmax(wrong)), cure, **arguments)

    def check_distinct(self, *roles: str) -> None:
        """Refuse a heading such as “CPUE and effort” that was recognised for two roles."""
        served: dict[str, str] = {}
        for role in roles:
            name = self.optional_column(role)
            if name is not None and served.setdefault(name, role) != role:
                raise FisatError(
                    "“{name}” would serve as both “{first}” and “{second}”. Choose a column for "
                    "each, or rename it.",
                    name=name,
                    first=self.roles[served[name]].label,
                    second=self.roles[role].label,
                )

    def check_counted_once(self, cure: Prose) -> None:
        """Where each row counts once, look for a column that says otherwise."""
        for name in self.data.matching(_COUNTS, exactly=True):
            counts = [cell for cell in self.data.columns[name] if isinstance(cell, float)]
            is_serial = (np.diff(counts) > 0).all()
            if not is_serial and set(counts) != {1} and [name] not in self.claims.values():
                message = msg("Each row counts once, whatever “{name}” says.", name=name)
                warn("counts-ignored", sentences(message, cure))
