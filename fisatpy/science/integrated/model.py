"""From parameters to the stock that they describe.

Apart from ln F/M, each parameter is a number of standard errors from what is expected beforehand.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import scipy

from fisatpy.science.arrays import Array, Indices
from fisatpy.science.integrated.evidence import Evidence, Fleet
from fisatpy.science.integrated.population import Grid, Life
from fisatpy.science.status.growth_groups import ogive

LONGEST_HISTORY = 30
"""Years before the first lengths. Earlier catches have left no trace in them."""

_LENGTH_CV, _LN_LENGTH_CV_SD = 0.1, 0.25
_MALE_SD = 0.2
_YEAR_CLASS_SD, _YEAR_CLASS_CORRELATION = 0.6, 0.45
# At Linf a domed gear keeps exp(-2), or 14%, of what it keeps at best: 95% within 0 to 66%.
_DOME, _LN_DOME_SD = 2.0, 0.8
_KNOTS, _UNEVENNESS = 10, 0.2


@dataclass(frozen=True)
class Stock:
    """`traits` are Linf, K, M and L50. `selection` is [case, fleet, cell], and `f` is each
    fleet's F where its selection is 1, as [case, year, fleet]."""

    life: Life
    traits: Array
    selection: Array
    f: Array
    year_classes: Array

    @cached_property
    def f_at_age(self) -> Array:
        by_age = self.life.by_age(self.selection)
        found = self.f @ by_age.reshape(*by_age.shape[:2], -1)
        return np.asarray(found.reshape(*self.f.shape[:2], *by_age.shape[2:]))

    @cached_property
    def numbers(self) -> Array:
        if self.f.shape[1] == 1:
            return self.life.per_recruit(self.f_at_age)
        return self.life.history(self.f_at_age, self.year_classes)

    @cached_property
    def at_length(self) -> Array:
        return self.life.by_cell(self.numbers)

    @cached_property
    def within_reach(self) -> Array:
        """The biomass that each fleet's gear selects, as [case, year, fleet]."""
        return np.asarray(self.at_length @ (self.selection * self.life.weights).transpose(0, 2, 1))


@dataclass(frozen=True)
class Model:
    """`domes` says which fleets miss large fish."""

    evidence: Evidence
    domes: tuple[bool, ...]
    grid: Grid
    years: Indices

    @classmethod
    def of(cls, evidence: Evidence, domes: tuple[bool, ...]) -> Self:
        longest = max(f.limits[1:][f.counts.any(axis=0)][-1] for f in evidence.fleets)
        years, first = evidence.years, evidence.length_years[0]
        if len(years) > 1:
            # The fish in the first samples were born, and fished, in the years before them.
            born = first - min(math.ceil(2 / evidence.biology.m), 12)
            years = np.arange(max(min(years[0], born), first - LONGEST_HISTORY), years[-1] + 1)
        return cls(evidence, domes, Grid.of(evidence.biology, longest), years)

    @cached_property
    def fishing(self) -> list[int]:
        return [i for i, fleet in enumerate(self.evidence.fleets) if not fleet.is_survey]

    @cached_property
    def places(self) -> dict[str, slice]:
        """Where each group of parameters stands in a row of them."""
        fleets, years = len(self.domes), len(self.years)
        sizes = {
            "traits": 4,
            "spread": 1,
            "males": 2,
            "steepness": 1,
            "first_capture": fleets,
            "rise": fleets,
            "dome": fleets,
            "unevenness": fleets * _KNOTS,
            "year_classes": years if years > 1 else 0,
            "ln_f_over_m": years * len(self.fishing),
        }
        ends = np.cumsum(list(sizes.values())).tolist()
        return {name: slice(e - n, e) for (name, n), e in zip(sizes.items(), ends, strict=True)}

    @property
    def size(self) -> int:
        return self.places["ln_f_over_m"].stop

    def part(self, cases: Array, name: str) -> Array:
        return cases[:, self.places[name]]

    def ln_f_over_m(self, cases: Array) -> Array:
        return self.part(cases, "ln_f_over_m").reshape(len(cases), len(self.years), -1)

    def stock(self, cases: Array) -> Stock:
        biology = self.evidence.biology
        given = np.array([biology.linf, biology.k, biology.m, biology.maturity_l50])
        traits = given * np.exp(self.part(cases, "traits") @ biology.ln_root.T)
        f = np.zeros((len(cases), len(self.years), len(self.domes)))
        f[..., self.fishing] = (
            np.exp(self.ln_f_over_m(cases).clip(max=5)) * traits[:, 2, None, None]
        )
        year_classes = np.exp(self.part(cases, "year_classes") @ self._year_class_root.T)
        selection = self._selection(cases, traits[:, :1])
        return Stock(self._life(cases, traits), traits, selection, f, year_classes)

    @cached_property
    def _year_class_root(self) -> Array:
        """Good and bad years come in runs, which would otherwise be blamed on fishing."""
        years = np.arange(len(self.years) if len(self.years) > 1 else 0)
        correlations = _YEAR_CLASS_CORRELATION ** abs(years - years[:, None])
        return np.asarray(_YEAR_CLASS_SD * np.linalg.cholesky(correlations))

    def _life(self, cases: Array, traits: Array) -> Life:
        biology, lengths = self.evidence.biology, self.grid.lengths
        linf, k, m, l50 = np.split(traits, 4, axis=1)
        if ratio := biology.male_over_female_linf:
            # The sexes grow alike while young, so the smaller has the higher K, and dies sooner.
            k_error, m_error = np.split(np.exp(_MALE_SD * self.part(cases, "males")), 2, axis=1)
            linf, k = np.hstack([linf, linf * ratio]), np.hstack([k, k * k_error / ratio])
            m = np.hstack([m, m * m_error / math.sqrt(ratio)])
        cv = _LENGTH_CV * np.exp(_LN_LENGTH_CV_SD * self.part(cases, "spread"))
        # Among the cases of a derivative, few differ in growth.
        _, some, each = np.unique(np.hstack([linf, k, cv]), True, True, axis=0)
        key = self.grid.key(linf[some], k[some], cv[some])[each.ravel()]
        weights = (lengths / biology.linf) ** biology.weight_power
        mature = ogive(lengths, l50, l50 * biology.maturity_l95_over_l50)
        eggs = (key[:, 0] @ (mature * weights)[..., None])[..., 0]
        steepness = 0.2 + 0.8 * scipy.special.expit(1.1 + self.part(cases, "steepness")[:, 0])
        return Life(self.grid, key, m, weights, eggs, steepness)

    @cached_property
    def _usual_first_capture(self) -> Array:
        return np.array([_lower_quartile(fleet) for fleet in self.evidence.fleets])

    def _selection(self, cases: Array, linf: Array) -> Array:
        """A logistic rise, times exp(-d x²), where x runs from 0 at its top to 1 at Linf."""
        l50 = self._usual_first_capture * np.exp(0.3 * self.part(cases, "first_capture"))
        rise = 0.22 * l50 * np.exp(0.7 * self.part(cases, "rise")) + self.grid.limits[1] / 2
        top, lengths = l50 + rise, self.grid.lengths
        reach = np.hypot((linf - top).clip(0), 0.25 * linf)
        beyond = (lengths - top[..., None]).clip(0) / reach[..., None]
        dome = _DOME * np.exp(_LN_DOME_SD * self.part(cases, "dome")) * self.domes
        return ogive(lengths, l50[..., None], top[..., None]) * np.exp(-dome[..., None] * beyond**2)

    @cached_property
    def _bumps(self) -> Array:
        knots = np.linspace(0, self.grid.limits[-1], _KNOTS)
        bumps = np.exp(-(((self.grid.lengths - knots[:, None]) / knots[1]) ** 2))
        return np.asarray(bumps / np.linalg.norm(bumps, axis=0))

    def unevenness(self, cases: Array) -> Array:
        """How far each fleet's samples favour some lengths in every year, as [case, fleet, cell].

        No real gear follows a curve. Without this, many years of one misfit would pass for proof.
        """
        heights = self.part(cases, "unevenness").reshape(len(cases), -1, _KNOTS)
        return np.exp(_UNEVENNESS * heights @ self._bumps)


def _lower_quartile(fleet: Fleet) -> float:
    below = np.cumsum(fleet.counts.sum(axis=0))
    return float(np.interp(0.25, np.append(0, below / below[-1]), fleet.limits))
