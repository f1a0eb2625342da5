"""The cohorts behind the samples, the gear that catches them, and their uneven availability.

After MULTIFAN (Fournier et al. 1990). A cohort of age a, which has had the growing time g, is
normal with

    mean      L = Linf (1 - exp(-K g))
    variance  (pulse sd K (Linf - L))^2 + (cv of Linf L)^2 + (cv of K K g (Linf - L))^2
    number    strength exp(-Z a)

Schools, migration and changing boats move whole runs of length classes together. So the logarithm
of availability is a sum of smooth waves along the classes, each with a normal prior: waves that
last, waves that return each year with the season, and each sample's own passing waves.
"""

import math
from dataclasses import dataclass

import numpy as np

from fisatpy.science.arrays import Array
from fisatpy.science.growth.cohort_fit.parameters import YEAR_CLASS_SD, Extra, P, priors
from fisatpy.science.growth.cohort_fit.samples import Samples

_OF_CATCHING = {P.LN_L50, P.LN_SELECTION_WIDTH, P.LN_STRAYS, P.DOME}
# Older year classes overlap so much that they can be taken in ever wider groups.
_FIRST_AGES = np.array([0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 19, 24, 31, 40, 52, 68, 90, 120])


@dataclass(frozen=True)
class Unevenness:
    """The sd of ln(availability) in each kind of wave, and the scatter that is left beyond them.

    `dispersion` is how many times more the counts then scatter than independent fish would.
    """

    lasting: float
    seasonal: float
    passing: float
    dispersion: float


class Model:
    """The cohorts that each sample may hold, laid out for parameters near `start`.

    Arrays of cohorts are indexed [sample, cohort]. The oldest of each pulse is a plus group.
    `held` gives some parameters another prior, as (mode, sd).
    """

    def __init__(
        self,
        samples: Samples,
        unevenness: Unevenness,
        start: Array,
        extras: frozenset[Extra],
        held: dict[P, tuple[float, float]],
    ) -> None:
        self.samples, self.unevenness, self.extras, self.held = samples, unevenness, extras, held
        self.worth = samples.worth / unevenness.dispersion
        self._lay_out_cohorts(start)
        unused = {p for extra in Extra if extra not in extras for p in extra.value}
        self.fitted = np.array([p for p in P if p not in unused])
        self.of_cohorts = np.flatnonzero([p not in _OF_CATCHING for p in self.fitted])
        self.waves, self.lasting_waves = samples.waves, unevenness.lasting * samples.lasting_waves
        angle = 2 * np.pi * samples.times
        self.calendar = unevenness.seasonal * np.column_stack([np.sin(angle), np.cos(angle)])
        self.strengths = slice(len(P), len(P) + len(self.cohorts))
        self.lasting = slice(self.strengths.stop, self.strengths.stop + len(self.lasting_waves))
        self.seasonal = slice(self.lasting.stop, None)
        own = priors(samples)
        own[:, P.ANCHOR] += start[P.ANCHOR] * np.array([1, 0, 1, 1])
        for parameter, mode_and_sd in held.items():
            own[:2, parameter] = mode_and_sd
        strengths = np.tile([[0], [YEAR_CLASS_SD], [-5], [5]], len(self.cohorts))
        shared = np.tile([[0], [1], [-9], [9]], len(self.lasting_waves) + 2 * len(self.waves))
        prior = np.hstack([own, strengths, shared])
        self.size = prior.shape[1]
        self.free = np.append(self.fitted, np.arange(len(P), self.size))
        self.prior = prior[:, self.free]

    def _lay_out_cohorts(self, start: Array) -> None:
        pulses = 2 if Extra.SECOND_PULSE in self.extras else 1
        # By then a cohort has either stopped growing or all but died out.
        lifespan = min(4, 1 + 8 / math.exp(start[P.LN_Z_OVER_K])) / self.k(start)
        first = _FIRST_AGES[: np.searchsorted(_FIRST_AGES, lifespan + 1.5) + 1]
        spans = np.append(np.diff(first), 1)
        self.pulse = np.repeat(np.arange(pulses), len(first))
        self.ln_span = np.tile(np.log(spans), pulses)
        self.is_oldest = np.tile(first == first[-1], pulses)
        births = start[P.ANCHOR] + self.pulse * start[P.SECOND_DELAY]
        newest = np.floor(self.samples.times[:, None] - births + 0.5)
        years = newest - np.tile(first + (spans - 1) / 2, pulses)
        self.since_new_year = self.samples.times[:, None] - years
        names = 2 * years + self.pulse
        is_single = (self.ln_span == 0) & ~self.is_oldest
        self.cohorts = np.unique(names[:, is_single])
        # [sample, cohort, year class]: a group of ages has no strength of its own.
        self.members = ((names[..., None] == self.cohorts) & is_single[:, None]).astype(float)

    def linf(self, p: Array) -> Array:
        return np.asarray(self.samples.median + np.exp(p[P.LN_GAP]))

    def k(self, p: Array) -> Array:
        return np.asarray(np.exp(p[P.LN_RATE] - p[P.LN_GAP]))

    def components(self, rows: Array) -> tuple[Array, ...]:
        """The mean, sd, skewness and ln(number) of every cohort, for each row of parameters."""
        p = rows.T[:, :, None, None]
        linf, k = self.linf(p), self.k(p)
        z = k * np.exp(p[P.LN_Z_OVER_K])
        birth = p[P.ANCHOR] + self.pulse * p[P.SECOND_DELAY]
        age = grown = self.since_new_year - birth
        if Extra.SEASONS in self.extras:
            grown = age + _lead(p, self.samples.times[:, None]) - _lead(p, birth)
        # The early fish of a pulse are there before its mean birthday: growth runs back linearly.
        lived = k * np.maximum(grown, 0)
        to_grow = np.exp(-lived)
        mean = 1 - to_grow + k * grown - lived
        of_size = np.exp(2 * p[P.LN_LINF_CV])
        of_pace = (np.exp(p[P.LN_PULSE_SD]) * k) ** 2 + (np.exp(p[P.LN_K_CV]) * lived) ** 2
        by_size, by_pace = of_size * mean**2, of_pace * to_grow**2
        sd = np.sqrt(by_size + by_pace)
        third_moment = (p[P.LINF_SKEW] * by_size + 6 * by_pace) * of_size * mean
        third_moment -= 3 * by_pace * of_pace * to_grow * np.minimum(np.exp(4 * grown), 1)
        plus_group = -np.log(-np.expm1(-z)) * self.is_oldest
        ln_number = self.pulse * p[P.LN_SECOND_RATIO] + self.ln_span + plus_group - z * age
        return linf * mean, linf * sd, np.tanh(third_moment / (sd * sd * sd)), ln_number

    def ln_selection(self, rows: Array) -> Array:
        """ln of each class's logistic selection S, for each row of parameters.

        Fish die at M + F S, not at Z. Beside exp(-Z a) that leaves fewer small fish, by the factor
        S^(F w / growth rate at L50) for an ogive of width w. F is taken as Z/2 in this small term.
        """
        p = rows.T[:, :, None]
        l50, width = np.exp(p[P.LN_L50]), np.exp(p[P.LN_SELECTION_WIDTH])
        beyond = self.samples.midlengths - l50
        to_grow = np.maximum(self.linf(p) - l50, 0.3)
        power = 1 + np.exp(p[P.LN_Z_OVER_K]) / 2 * width / to_grow
        dome = p[P.DOME] * np.maximum(beyond, 0) ** 2
        return np.asarray(-power * np.logaddexp(0, -beyond / width) - dome)


def _lead(p: Array, time: Array) -> Array:
    """`seasonal_lead` in terms that stay smooth at C = 0."""
    sine, cosine, angle = p[P.SEASON_SINE], p[P.SEASON_COSINE], 2 * np.pi * time
    wave = sine * np.sin(angle) + cosine * np.cos(angle)
    return np.asarray(wave / (2 * np.pi * season_divisor(np.hypot(sine, cosine))))


def season_divisor(amplitude: Array) -> Array:
    """What holds C below 1: max(amplitude, 1), without the corner on which a search would stall."""
    return np.asarray((1 + amplitude**16) ** (1 / 16))
