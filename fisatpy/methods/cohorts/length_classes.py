"""What the backward and forward VPAs by length share: their classes, and their result."""

from dataclasses import dataclass

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.cohorts.columns import (
    GRAMS_PER_TONNE,
    RELATIVE,
    rates,
    rising_lengths,
)
from fisatpy.methods.cohorts.display import fates_figure, step_columns
from fisatpy.methods.growth.timeline import length_axis
from fisatpy.methods.old_bases import beyond_linf_cautions, cut_off_cautions, even_growth_cautions
from fisatpy.methods.shared.inputs import (
    OnLengthsAndGrowth,
    m_parameter,
    weight_a_parameter,
    weight_b_parameter,
)
from fisatpy.model.caution import Caution
from fisatpy.model.method import method
from fisatpy.model.parameters import column, flag, number, table
from fisatpy.model.result import Column, Result, Table, Value
from fisatpy.model.tables import TableData
from fisatpy.model.units import LENGTH, PER_YEAR, convert
from fisatpy.science.arrays import Array
from fisatpy.science.cohorts.length_vpa import Cohort
from fisatpy.science.growth.vbgf import time_in_classes

# Close to Linf a class takes years to cross, and its few fish would multiply into false millions.
PLUS_GROUP_BY = 0.9


@dataclass(frozen=True)
class Classes:
    """The classes that the analysis runs over. `tonnes` is the weight of one fish, if known."""

    rows: slice
    midlengths: Array
    catches: Array
    dt: Array
    m: Array
    tonnes: Array | None


@method
class OnLengthClasses(OnLengthsAndGrowth):
    """The inputs and result of a VPA by length."""

    m: float = m_parameter()
    plus_group: bool = flag(
        "Plus group", default=True, help="The last class holds all longer fish too."
    )
    last_class: float | None = number(
        "Last class",
        LENGTH,
        default=None,
        blank="automatic",
        above=0,
        help="Its midlength. Left empty: the last with fish that starts below 90% of L∞.",
    )
    lw_a: float | None = weight_a_parameter()
    lw_b: float | None = weight_b_parameter()
    total_catch: float | None = number(
        "Total catch", "t/yr", default=None, above=0, help="Raise the samples to this weight."
    )
    total_numbers: float | None = number(
        "Total catch", "fish/yr", default=None, above=0, help="Raise the samples to this number."
    )
    m_at_length: TableData | None = table(
        "M by size", default=None, advanced=True, help="Lengths and their M, in place of one M."
    )
    midlength: str | None = column("Its lengths", "length", of="m_at_length", advanced=True)
    natural_mortality: str | None = column("Its M", "m", of="m_at_length", advanced=True)

    def result(self, classes: Classes, cohort: Cohort, cautions: list[Caution]) -> Result:
        axis, width = length_axis(self.data), self.data.width
        return Result(
            values=self._values(classes, cohort),
            tables=(self._table(classes, cohort),),
            figures=(fates_figure(axis, classes.midlengths, width, classes.catches, cohort),),
            cautions=(*self._cautions(classes), *cautions, *self._scale_cautions(classes)),
        )

    def _rows(self) -> slice:
        """From the first class with fish to the terminal one."""
        data = self.data
        filled = np.flatnonzero(data.pooled)
        if self.last_class is not None:
            last = int(np.abs(data.midlengths - self.last_class).argmin())
            if abs(data.midlengths[last] - self.last_class) > data.width / 2:
                raise FisatError(
                    f"There is no class at {self.last_class:g} {data.unit}. Check “Last class”."
                )
        else:
            early = np.flatnonzero(data.limits[:-1] <= PLUS_GROUP_BY * self.linf)
            if not self.plus_group:
                early = early[(data.limits[early + 1] < self.linf) & (data.pooled[early] > 0)]
            last = min(int(filled[-1]), int(early[-1]) if len(early) else 0)
        if last <= filled[0] or data.limits[last + (not self.plus_group)] >= self.linf:
            raise FisatError(
                f"A VPA needs at least two classes below L∞ ({self.linf:.4g} {data.unit}), the "
                "last class among them. Check L∞ and the last class."
            )
        if data.plus_group and not self.plus_group and last == len(data.pooled) - 1:
            raise FisatError(
                "The data's last class is a plus group. Tick “Plus group”, or choose a smaller "
                "last class."
            )
        return slice(int(filled[0]), last + 1)

    def classes(self) -> Classes:
        data, rows = self.data, self._rows()
        catches, weighed_at = data.pooled[rows].copy(), data.midlengths[rows].copy()
        if self.plus_group:
            catches[-1] = data.pooled[rows.stop - 1 :].sum()
            dt = np.append(time_in_classes(data.limits[rows], self.linf, self.k), np.inf)
            weighed_at[-1] = (data.limits[rows][-1] + self.linf) / 2
        else:
            dt = time_in_classes(data.limits[rows.start : rows.stop + 1], self.linf, self.k)
        if catches[-1] == 0:
            raise FisatError(
                f"The last class ({data.midlengths[rows][-1]:g} {data.unit}) has no catch to work "
                "back from. Choose a smaller last class."
            )
        tonnes = None
        if self.lw_a is not None and self.lw_b is not None:
            centimetres = weighed_at * convert(1, data.unit, "cm")
            tonnes = self.lw_a * centimetres**self.lw_b / GRAMS_PER_TONNE
        m = self._natural_mortality(weighed_at)
        if m[:-1] @ dt[:-1] > 200:
            raise FisatError(
                f"M ({m.max():.3g}) is so large beside K ({self.k:.3g}) that no fish would reach "
                "the last class. Check that both are per year."
            )
        raised = catches * self._raising(catches, tonnes)
        return Classes(rows, data.midlengths[rows], raised, dt, m, tonnes)

    def _natural_mortality(self, lengths: Array) -> Array:
        if self.m_at_length is None:
            return np.full(len(lengths), self.m)
        return np.interp(lengths, *self._m_curve(self.m_at_length))

    def _m_curve(self, sizes: TableData) -> tuple[Array, Array]:
        lengths = rising_lengths(sizes, self.column("midlength"), self.data.unit)
        return lengths, rates(sizes, self.column("natural_mortality"), above=0)

    @property
    def _is_raised(self) -> bool:
        return bool(self.total_catch or self.total_numbers)

    def _raising(self, catches: Array, tonnes: Array | None) -> float:
        if self.total_catch and self.total_numbers:
            raise FisatError("Give the total catch in tonnes or in numbers, not both.")
        if self.total_numbers:
            return self.total_numbers / float(self.data.pooled.sum())
        if not self.total_catch:
            return 1.0
        if tonnes is None:
            raise FisatError("A total catch in tonnes needs the length-weight a and b. Enter both.")
        return self.total_catch / float(catches @ tonnes)

    def _values(self, classes: Classes, cohort: Cohort) -> tuple[Value, ...]:
        at_sea = cohort.mean_numbers
        values = [
            Value("recruits", "Recruits", cohort.survivors[0], "fish"),
            Value("mean_numbers", "Mean number at sea", at_sea.sum(), "fish"),
            Value("mean_f", "Mean F", classes.catches.sum() / at_sea.sum(), PER_YEAR),
        ]
        if classes.tonnes is not None:
            # Other methods take `biomass` as the stock's, which that behind a sample is not.
            name, label = (
                ("biomass", "Mean biomass")
                if self._is_raised
                else ("unraised_biomass", "Unraised biomass")
            )
            values.append(Value(name, label, float(at_sea @ classes.tonnes), "t"))
            values.append(Value("yield", "Yield", float(classes.catches @ classes.tonnes), "t"))
        return (*values,)

    def _table(self, classes: Classes, cohort: Cohort) -> Table:
        columns = [
            Column("midlength", "Midlength", classes.midlengths, self.data.unit),
            Column("catch", "Catch", classes.catches),
            Column("survivors", "Survivors", cohort.survivors, "" if self._is_raised else RELATIVE),
            Column("f", "F", cohort.f, PER_YEAR),
            Column("z", "Z", cohort.z, PER_YEAR),
            Column("natural_deaths", "Natural deaths", cohort.deaths - classes.catches),
            Column("mean_numbers", "Mean at sea", cohort.mean_numbers),
            *step_columns(classes.m, classes.dt),
        ]
        if classes.tonnes is not None:
            columns.append(Column("biomass", "Biomass", cohort.mean_numbers * classes.tonnes, "t"))
            columns.append(Column("yield", "Yield", classes.catches * classes.tonnes, "t"))
            columns.append(Column("weight", "Weight", classes.tonnes * GRAMS_PER_TONNE, "g"))
        title = "Classes (the last is a plus group)" if self.plus_group else "Classes"
        return Table("classes", title, (*columns,))

    def _cautions(self, classes: Classes) -> list[Caution]:
        rows = classes.rows
        fate = "are in the plus group" if self.plus_group else "are left out"
        cautions = [*beyond_linf_cautions(self, fate), *even_growth_cautions(self.amplitude)]
        cautions += cut_off_cautions(self.data, "makes F too high")
        if not self.plus_group and self.data.pooled[rows.stop :].any():
            message = "Fish above the last class are left out. Use a plus group to count them."
            cautions.append(Caution("large-fish-left-out", message))
        if self.data.limits[rows.stop - 1] > PLUS_GROUP_BY * self.linf:
            message = (
                "The last class starts close to L∞, which inflates the numbers. Choose a smaller "
                "one."
            )
            cautions.append(Caution("near-linf", message))
        if self.m_at_length is not None:
            known = self._m_curve(self.m_at_length)[0]
            message = (
                f"M comes from the table, which covers {known[0]:g} to {known[-1]:g} "
                f"{self.data.unit}; sizes beyond take its end values. The single M is not used."
            )
            cautions.append(Caution("m-by-size", message))
        return cautions

    def _scale_cautions(self, classes: Classes) -> list[Caution]:
        cautions = []
        if not self._is_raised:
            message = (
                "Numbers are relative, unless the counts are a whole year's catch. "
                "Enter the total catch to get the stock's size."
            )
            cautions.append(Caution("not-raised", message))
        if classes.tonnes is None:
            message = "Numbers only: enter the length-weight a and b to get biomass and yield."
            cautions.append(Caution("numbers-only", message))
        elif self.lw_a and self.lw_b and not 0.01 < 100 * self.lw_a * 20 ** (self.lw_b - 3) < 200:
            message = (
                f"With this a and b, a 20 cm animal weighs {self.lw_a * 20**self.lw_b:.3g} g. "
                "Check that a is for g and cm."
            )
            cautions.append(Caution("weight-implausible", message))
        return cautions
