"""Length samples drawn fish by fish from a stock whose parameters are known.

Nothing here is a normal mixture, so the samples are a fair test of a fit that assumes one. Each
fish has its own birthday, Linf and K, and meets the gear along its own growth path.
"""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from fisatpy.errors import FisatError
from fisatpy.progress import Progress, no_progress
from fisatpy.science.arrays import Array, Indices
from fisatpy.science.growth.vbgf import Curve

_BATCH = 20_000
_MOST_BATCHES = 300
_PATH = (np.arange(32) + 0.5) / 32
# Natural deaths alone leave exp(-12) of a cohort at the oldest age drawn.
_LIFETIMES = 12
# The fish of one school differ in length by about this share.
_SCHOOL_CV = 0.15
_POOL = 8


@dataclass(frozen=True)
class Stock:
    """Rates are per year, times are in years, and lengths are in the unit of Linf.

    `growth_cv` is the spread of Linf and of K among fish. `year_class_sd` and `year_growth_cv` are
    the spreads of ln(recruits) and of Linf among years. `second_share` of the recruits are born
    `second_delay` after the others. The gear retains half the fish at `lc`, and three quarters at
    `l75`. With `dome_length`, it also misses half the fish of that length, and more above it.

    With `schools`, each sample comes from so many schools, each of fish of like size. `migration`
    is the share of the fish over 0.6 Linf that are away at the season of births. With
    `male_ratio`, the males' Linf is so many times the females', and the curve's Linf is the mean.
    """

    curve: Curve
    m: float
    f: float
    lc: float
    l75: float
    growth_cv: float = 0.06
    pulse_sd: float = 0.08
    year_class_sd: float = 0.4
    year_growth_cv: float = 0.0
    second_share: float = 0.0
    second_delay: float = 0.5
    dome_length: float | None = None
    schools: int = 0
    migration: float = 0.0
    male_ratio: float = 1.0

    @property
    def z(self) -> float:
        return self.m + self.f

    def retained(self, length: Array) -> Array:
        """1/(1 + exp(-ln 3 (L - Lc)/(L75 - Lc))), times a falling logistic half as steep."""
        slope = math.log(3) / (self.l75 - self.lc)
        share = scipy.special.expit(slope * (length - self.lc))
        if self.dome_length is not None:
            share *= scipy.special.expit(slope / 2 * (self.dome_length - length))
        return np.asarray(share)

    def present(self, length: Array, time: float) -> Array:
        """The share of the fish of each length that are on the fishing ground."""
        season = (1 + math.cos(2 * math.pi * (time - self.curve.anchor))) / 2
        is_large = scipy.special.expit(20 * (length / self.curve.linf - 0.6))
        return np.asarray(1 - self.migration * season * is_large)

    def births(self, time: Array) -> Array:
        """The rate of births at each time of year: one or two von Mises pulses, at most 1."""
        concentration = (2 * np.pi * self.pulse_sd) ** -2
        first, second = (
            np.exp(concentration * (np.cos(2 * np.pi * (time - self.curve.anchor - delay)) - 1))
            for delay in (0, self.second_delay)
        )
        return np.asarray((1 - self.second_share) * first + self.second_share * second)


@dataclass(frozen=True)
class Fish:
    """The length and age of each fish caught, and its own Linf and K."""

    lengths: Array
    ages: Array
    linfs: Array
    ks: Array


class Population:
    """A stock with the strength and growth of each year class drawn, ready to be sampled."""

    def __init__(self, stock: Stock, times: Array, rng: np.random.Generator) -> None:
        self._stock, self._rng = stock, rng
        self._first_year = math.floor(times.min() - _LIFETIMES / stock.m) - 2
        years = math.ceil(times.max()) + 3 - self._first_year
        strengths = self._lognormal(stock.year_class_sd, years)
        self._strengths = strengths / strengths.max()
        self._linfs = stock.curve.linf * self._lognormal(stock.year_growth_cv, years)

    def catch(self, time: float, count: int) -> Fish:
        """`count` fish caught at a decimal year."""
        if not self._stock.schools:
            return Fish(*self._one_by_one(time, count))
        pool, rng = self._one_by_one(time, _POOL * count), self._rng
        sizes = np.log(pool[0])
        gaps = (sizes - rng.choice(sizes, (self._stock.schools, 1))) / _SCHOOL_CV
        odds = np.exp(-(gaps**2) / 2)
        chances = (odds / odds.sum(axis=1, keepdims=True)).mean(axis=0)
        return Fish(*pool[:, rng.choice(len(sizes), count, p=chances)])

    def _one_by_one(self, time: float, count: int) -> Array:
        fish = np.empty((4, 0))
        for _ in range(_MOST_BATCHES):
            fish = np.hstack([fish, self._caught_among_batch(time)])
            if fish.shape[1] >= count:
                return fish[:, :count]
        raise FisatError(
            "Hardly any fish live to be caught. Lower Lc or the mortality, or ask for fewer fish."
        )

    def _caught_among_batch(self, time: float) -> Array:
        """Draw survivors of natural death, then thin them by birth, capture and earlier fishing."""
        stock, rng = self._stock, self._rng
        born = time - rng.exponential(1 / stock.m, _BATCH) % (_LIFETIMES / stock.m)
        # A year class runs from midway between its last pulse and the next year's first.
        delay = stock.second_delay if stock.second_share else 0
        year = np.floor(born - stock.curve.anchor + (1 - delay) / 2).astype(int) - self._first_year
        exists = rng.random(_BATCH) < stock.births(born) * self._strengths[year]
        born, year = born[exists], year[exists]
        linf = self._linfs[year] * self._lognormal(stock.growth_cv, len(born))
        if stock.male_ratio != 1:
            linf *= rng.choice([1, stock.male_ratio], len(born)) * 2 / (1 + stock.male_ratio)
        k = stock.curve.k * self._lognormal(stock.growth_cv, len(born))
        length = -linf * np.expm1(-k * stock.curve.growing_time(born, time))
        met = rng.random(len(born)) < stock.retained(length) * stock.present(length, time)
        born, linf, k = born[met, None], linf[met, None], k[met, None]
        path = -linf * np.expm1(-k * stock.curve.growing_time(born, born + (time - born) * _PATH))
        exposure = stock.retained(path).mean(axis=1) * (time - born[:, 0])
        fish = np.array([length[met], time - born[:, 0], linf[:, 0], k[:, 0]])
        return fish[:, rng.random(len(born)) < np.exp(-stock.f * exposure)]

    def _lognormal(self, sd: float, count: int) -> Array:
        """Multipliers with a mean of 1."""
        return self._rng.lognormal(-(sd**2) / 2, sd, count)


def simulate(
    stock: Stock,
    times: Array,
    sizes: list[int],
    width: float,
    rng: np.random.Generator,
    progress: Progress = no_progress,
) -> tuple[float, Array]:
    """The first class's lower limit, and the counts by class (rows) and sample (columns)."""
    population, classes = Population(stock, times, rng), list[Indices]()
    for time, size in zip(times, sizes, strict=True):
        progress(len(classes) / len(times))
        classes.append((population.catch(time, size).lengths // width).astype(int))
    first, last = min(map(np.min, classes)), max(map(np.max, classes))
    counts = [np.bincount(sample - first, minlength=last - first + 1) for sample in classes]
    return float(first * width), np.column_stack(counts).astype(float)
