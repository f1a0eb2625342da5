"""The cohort likelihood fit: growth, Z, selection and recruitment from the counts themselves."""

from collections.abc import Iterator
from typing import ClassVar

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.growth.cohort_fit_cautions import cautions, elefan_cautions
from fisatpy.methods.growth.cohort_fit_figures import figures
from fisatpy.methods.growth.curve import curve_values
from fisatpy.methods.growth.restructure import MONTHLY_SERIES
from fisatpy.model import parameters
from fisatpy.model.lengths import LengthData
from fisatpy.model.method import Example, Method, method
from fisatpy.model.parameters import lengths, number, text
from fisatpy.model.result import Column, Result, Table, Value
from fisatpy.model.tables import TableData
from fisatpy.model.units import LENGTH, PER_YEAR
from fisatpy.progress import Progress, part_of
from fisatpy.science.arrays import Array, settled
from fisatpy.science.growth.cohort_fit.estimates import Estimates
from fisatpy.science.growth.cohort_fit.mixture import Mixture
from fisatpy.science.growth.cohort_fit.samples import Samples, prepare
from fisatpy.science.growth.cohort_fit.search import search
from fisatpy.science.growth.cohort_fit.uncertainty import covariance, weights


@method
class CohortFit(Method):
    """Fit growth, Z, selection and recruitment together, with intervals. It needs no settings."""

    name = "cohort-fit"
    title = "Cohort likelihood fit"
    topic = "Growth"
    reference = "after Fournier et al. 1990"
    revision = 2
    slow = True
    rests_on: ClassVar = {"z": ("linf", "k")}
    example = Example(MONTHLY_SERIES)

    data: LengthData = lengths()
    table: TableData | None = parameters.table(
        "Aged fish",
        default=None,
        blank="none",
        help="A table with the age and the length of each fish. A table of tags is accepted too.",
    )
    tags: TableData | None = parameters.table(
        "Tagged fish",
        default=None,
        blank="none",
        help="A table with the lengths at release and at recapture, and the time between them.",
    )
    species: str | None = text(
        "Species",
        default=None,
        blank="the stock's",
        help="The scientific name of a species, a genus or a family.",
    )
    oldest_age: float | None = number(
        "Oldest age", "yr", default=None, above=0, high=500, help="Of any fish from this stock."
    )
    temperature: float | None = number(
        "Temperature", "°C", default=None, low=-2, high=40, help="The mean of the water."
    )
    published_linf: float | None = number("Published L∞", LENGTH, default=None, above=0)
    published_k: float | None = number("Published K", PER_YEAR, default=None, above=0, high=30)
    published_ln_linf_se: float | None = number(
        "Error of published L∞",
        default=None,
        above=0,
        high=2,
        blank="0.15",
        help="The standard error of its logarithm. 0.1 means about 10%.",
    )
    published_ln_k_se: float | None = number(
        "Error of published K",
        default=None,
        above=0,
        high=2,
        blank="0.3",
        help="The standard error of its logarithm. 0.1 means about 10%.",
    )
    at_length: float | None = number(
        "Growth rate at",
        LENGTH,
        default=None,
        low=0,
        blank="the median length",
        advanced=True,
        help="The length at which to state the growth rate.",
    )

    def compute(self, progress: Progress) -> Result:
        found = search(self._samples(), part_of(progress, 0, 0.8))
        best = Estimates.of(found.optima[0])
        errors = np.vectorize(settled)(covariance(found))
        return Result(
            values=(
                *self._rates(best, errors),
                *self._others(best),
                Value("dispersion", "Dispersion", found.dispersion),
                *_error_values(errors),
            ),
            tables=(self._optima_table(found.optima),),
            figures=figures(self.data, found.optima[0], best),
            cautions=(
                *cautions(self.data, found, best, errors),
                *elefan_cautions(self.data, best.curve, part_of(progress, 0.8, 1)),
            ),
        )

    def _samples(self) -> Samples:
        data = self.data
        if data.longest <= 0:
            raise FisatError("All the fish have zero length. Check the class values.")
        return prepare(
            data.limits,
            data.used.counts,
            data.times,
            plus_group=data.plus_group,
            is_cut_off=any(
                data.midlengths[row] > data.longest and data.counts[row].any()
                for row in data.left_out
            ),
        )

    def _rates(self, best: Estimates, errors: Array) -> Iterator[Value]:
        linf, k, *rest = curve_values(best.curve, self.data.unit)
        factors = np.exp(1.96 * np.sqrt(np.diag(errors)))
        for v, factor in zip((linf, k, Value("z", "Z", best.z, PER_YEAR)), factors, strict=True):
            yield Value(v.name, v.label, v.number, v.unit, (v.number / factor, v.number * factor))
        yield from rest

    def _others(self, best: Estimates) -> Iterator[Value]:
        yield Value("lc", "Lc", best.selection.l50, self.data.unit)
        yield Value("l75", "L75", best.selection.l75, self.data.unit)
        yield Value("pulse_sd", "SD of birthdays", best.pulse_sd, "yr")
        for anchor, share in best.pulses[1:]:
            yield Value("second_anchor", "Second anchor", anchor, "yr")
            yield Value("second_share", "Second pulse's share", share)
        yield Value("linf_cv", "CV of L∞ among fish", best.linf_cv)

    def _optima_table(self, optima: list[Mixture]) -> Table:
        fits = [Estimates.of(optimum) for optimum in optima]
        rows = [curve_values(fit.curve, self.data.unit)[:5] for fit in fits]
        columns = (
            *(
                Column(v.name, v.label, np.array([row[i].number for row in rows]), v.unit)
                for i, v in enumerate(rows[0])
            ),
            Column("pulses", "Pulses", np.array([float(len(fit.pulses)) for fit in fits])),
            Column("weight", "Weight", np.round(weights(optima), 3)),
        )
        return Table("optima", "Rival optima", columns, alternatives=True)


def _error_values(errors: Array) -> tuple[Value, ...]:
    """What it takes to draw ln Linf, ln K and ln Z jointly, from a normal distribution."""
    se = np.sqrt(np.diag(errors))
    correlations = errors / np.outer(se, se)
    return (
        Value("ln_linf_se", "SE of ln L∞", se[0]),
        Value("ln_k_se", "SE of ln K", se[1]),
        Value("ln_z_se", "SE of ln Z", se[2]),
        Value("linf_k_correlation", "Correlation of L∞ and K", correlations[0, 1]),
        Value("linf_z_correlation", "Correlation of L∞ and Z", correlations[0, 2]),
        Value("k_z_correlation", "Correlation of K and Z", correlations[1, 2]),
    )
