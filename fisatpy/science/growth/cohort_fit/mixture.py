"""The share of each length class that a set of cohorts gives, and its derivatives.

After MULTIFAN (Fournier et al. 1990). A cohort of age a, which has had the growing time g, is
normal with

    mean      L = Linf (1 - exp(-K g))
    variance  (pulse sd K (Linf - L))^2 + (cv of Linf L)^2 + (cv of K K g (Linf - L))^2
    number    strength exp(-Z a)

A class's share is the cohorts' numbers between its limits, times the gear's selection and,
in samples that fit poorly, a smooth factor for patchy availability.
"""

import math
from functools import cached_property

import numpy as np
import scipy

from fisatpy.science.arrays import Array
from fisatpy.science.growth.cohort_fit.parameters import (
    EXTRAS,
    YEAR_CLASS_SD,
    P,
    low_linf_penalty,
    priors,
)
from fisatpy.science.growth.cohort_fit.samples import Samples

_NUDGE = 1e-6
_OF_CATCHING = {P.LN_L50, P.LN_SELECTION_WIDTH, P.LN_STRAYS, P.DOME}
# Akaike's charge for the three parameters that move peaks: K, the anchor and the sd of birthdays.
_PRICE_OF_MOVEMENT = 6
# The prior sd of ln(availability) among sizes, in the samples that fit worst.
_MOST_PATCHINESS = 0.5


class Model:
    """The cohorts that each sample may hold, laid out for parameters near `start`.

    Arrays of cohorts are indexed [sample, cohort]. The oldest of each pulse is a plus group.
    """

    def __init__(self, samples: Samples, start: Array, extras: frozenset[str]) -> None:
        self.samples, self.extras = samples, extras
        pulses = 2 if "second pulse" in extras else 1
        k, z_over_k = np.exp(start[[P.LN_K, P.LN_Z_OVER_K]])
        # By then a cohort has either stopped growing or all but died out.
        lifespan = min(4, 1 + 7 / z_over_k) / k
        ages = math.ceil(lifespan) + 2
        self.pulse = np.repeat(np.arange(pulses), ages)
        self.is_oldest = np.tile(np.arange(ages) == ages - 1, pulses)
        births = start[P.ANCHOR] + self.pulse * start[P.SECOND_DELAY]
        newest = np.floor(samples.times[:, None] - births + 0.5)
        years = newest - np.tile(np.arange(ages), pulses)
        self.since_new_year = samples.times[:, None] - years
        self.cohorts, index = np.unique(2 * years + self.pulse, return_inverse=True)
        self.index = index.reshape(years.shape)
        unused = {p for extra in EXTRAS.keys() - extras for p in EXTRAS[extra]}
        self.fitted = np.array([p for p in P if p not in unused])
        self.of_cohorts = np.flatnonzero([p not in _OF_CATCHING for p in self.fitted])
        self.patches = _patches(samples)
        self.strengths = slice(len(P), len(P) + len(self.cohorts))
        strengths = np.tile([[0], [YEAR_CLASS_SD], [-5], [5]], len(self.cohorts))
        patches = np.tile([[0], [1], [-5], [5]], len(self.patches))
        prior = np.hstack([priors(samples), strengths, patches])
        self.free = np.append(self.fitted, np.arange(len(P), prior.shape[1]))
        self.prior = prior[:, self.free]

    def components(self, rows: Array) -> tuple[Array, ...]:
        """The mean, sd, skewness and ln(number) of every cohort, for each row of parameters."""
        p = rows.T[:, :, None, None]
        linf, k = np.exp(p[P.LN_LINF]), np.exp(p[P.LN_K])
        z = k * np.exp(p[P.LN_Z_OVER_K])
        birth = p[P.ANCHOR] + self.pulse * p[P.SECOND_DELAY]
        age = grown = self.since_new_year - birth
        if "seasons" in self.extras:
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
        ln_number = self.pulse * p[P.LN_SECOND_RATIO] + plus_group - z * age
        return linf * mean, linf * sd, np.tanh(third_moment / (sd * sd * sd)), ln_number

    def ln_selection(self, rows: Array) -> Array:
        """ln of each class's logistic selection S, for each row of parameters.

        Fish die at M + F S, not at Z. Beside exp(-Z a) that leaves fewer small fish, by the factor
        S^(F w / growth rate at L50) for an ogive of width w. F is taken as Z/2 in this small term.
        """
        p = rows.T[:, :, None]
        l50, width = np.exp(p[P.LN_L50]), np.exp(p[P.LN_SELECTION_WIDTH])
        beyond = self.samples.midlengths - l50
        to_grow = np.maximum(np.exp(p[P.LN_LINF]) - l50, 0.3)
        power = 1 + np.exp(p[P.LN_Z_OVER_K]) / 2 * width / to_grow
        dome = p[P.DOME] * np.maximum(beyond, 0) ** 2
        return np.asarray(-power * np.logaddexp(0, -beyond / width) - dome)


def _patches(samples: Samples) -> Array:
    """Smooth waves in ln(availability) along the classes, one a row, scaled to a prior sd of 1.

    Mixed gears and grounds leave humps that stay put all year. Without these waves, only very slow
    growth could explain them.
    """
    x = samples.midlengths
    if samples.misfit <= 0:
        return np.empty((0, len(x)))
    reach = 0.15 * max(samples.quantile(0.99) - samples.quantile(0.01), 0.2)
    variances, waves = np.linalg.eigh(np.exp(-0.5 * ((x[:, None] - x) / reach) ** 2))
    is_kept = variances > 0.03 * variances[-1]
    sd = _MOST_PATCHINESS * samples.misfit
    return np.asarray(sd * (waves[:, is_kept] * np.sqrt(variances[is_kept])).T)


def _lead(p: Array, time: Array) -> Array:
    """`seasonal_lead` in terms that stay smooth at C = 0."""
    sine, cosine, angle = p[P.SEASON_SINE], p[P.SEASON_COSINE], 2 * np.pi * time
    wave = sine * np.sin(angle) + cosine * np.cos(angle)
    return np.asarray(wave / (2 * np.pi * season_divisor(np.hypot(sine, cosine))))


def season_divisor(amplitude: Array) -> Array:
    """What holds C below 1: max(amplitude, 1), without the corner on which a search would stall."""
    return np.asarray((1 + amplitude**16) ** (1 / 16))


class Mixture:
    """A model at one vector of parameters. Arrays are indexed [sample, cohort, class]."""

    def __init__(self, model: Model, vector: Array) -> None:
        self.model, self.vector, samples = model, vector, model.samples
        row = vector[None, : len(P)]
        self.mean, self.sd, skewness, ln_number = (part[0] for part in model.components(row))
        ln_number = ln_number + vector[model.strengths][model.index]
        self._number = np.exp(ln_number - ln_number.max(axis=1, keepdims=True))
        patches = vector[model.strengths.stop :] @ model.patches
        self._selection = np.exp(model.ln_selection(row)[0] + patches)
        limits = samples.limits if samples.is_cut_off else np.append(samples.limits[:-1], 1e3)
        self._plain = (limits - self.mean[..., None]) / self.sd[..., None]
        # Cornish and Fisher's z - skewness (z^2 - 1)/6, damped in the tails so that it still rises.
        self._bend = skewness[..., None] / 3
        self._damping = 1 / np.sqrt(1 + (self._bend * self._plain) ** 2)
        self._scores = self._plain - self._bend * self._damping * (self._plain**2 - 1) / 2
        # Upper tails, because the numerous unborn and newborn must cancel without rounding error.
        above = scipy.special.ndtr(-self._scores)
        self._within = above[..., :-1] - above[..., 1:]
        caught = (self._number[:, None] @ self._within)[:, 0] * self._selection + 1e-200
        self._total = caught.sum(axis=1, keepdims=True)
        self._clean = caught / self._total
        self._strays = math.exp(vector[P.LN_STRAYS])
        self.shares = (1 - self._strays) * self._clean + self._strays / caught.shape[1]

    @cached_property
    def deviance(self) -> float:
        samples = self.model.samples
        gaps = scipy.special.rel_entr(samples.shares, self.shares).sum(axis=1)
        return float(2 * samples.worth @ gaps)

    @property
    def has_moving_peaks(self) -> bool:
        """Whether it fits better than giving every sample the shape of their total."""
        samples = self.model.samples
        gaps = scipy.special.rel_entr(samples.shares, samples.pooled).sum(axis=1)
        return float(2 * samples.worth @ gaps) - self.deviance > _PRICE_OF_MOVEMENT

    @cached_property
    def cost(self) -> float:
        """Minus the log of the multinomial likelihood times the priors, up to a constant."""
        return self.deviance / 2 + float(np.sum(self._from_prior[0] ** 2)) / 2

    @cached_property
    def _from_prior(self) -> tuple[Array, Array]:
        """Each free parameter's normal score under its prior, and the slope of that score."""
        mode, sd, _, _ = self.model.prior
        gaps = self.vector[self.model.free] - mode
        scores, slopes = gaps / sd, 1 / sd
        score, slope = low_linf_penalty(gaps[P.LN_LINF])
        scores[P.LN_LINF] += score
        slopes[P.LN_LINF] += slope
        return scores, slopes

    @cached_property
    def jacobian(self) -> Array:
        """The derivatives of `shares`, indexed [sample, free parameter, class]."""
        model, fitted = self.model, self.model.fitted
        # Only the cheap formulas of the cohorts and the gear are differenced, all in one call.
        rows = np.tile(self.vector[: len(P)], (len(fitted) + 1, 1))
        rows[np.arange(1, len(rows)), fitted] += _NUDGE
        selection = model.ln_selection(rows)
        change = self._clean[:, None] * ((selection[1:] - selection[0]) / _NUDGE)
        parts = model.components(rows[np.append(0, model.of_cohorts + 1)])
        steps = [((part[1:] - part[0]) / _NUDGE).swapaxes(0, 1) for part in parts]
        pairs = zip(steps, self._slopes, strict=True)
        change[:, model.of_cohorts] += sum(step @ slope for step, slope in pairs)
        patches = self._clean[:, None] * model.patches
        jacobian = self._normalised(np.hstack([change, self._by_cohort(self._slopes[-1]), patches]))
        jacobian[:, P.LN_STRAYS] = self._strays * (1 / self._clean.shape[1] - self._clean)
        return jacobian

    def mean_jacobian(self, shift: Array) -> Array:
        """The same for one parameter a cohort, which moves its mean by `shift[sample, cohort]`."""
        return self._normalised(self._by_cohort(self._slopes[0] * shift[..., None]))

    @cached_property
    def _slopes(self) -> tuple[Array, ...]:
        """How the catch changes with each cohort's mean, sd, skewness and ln(number)."""
        z, bend, damping = self._plain, self._bend, self._damping
        density = np.exp(-0.5 * np.minimum(self._scores**2, 600)) / math.sqrt(2 * math.pi)
        by_bend = (1 - z * z) / 2 * damping * damping * damping
        by_mean = density * (bend * z * (damping + bend * bend * by_bend) - 1) / self.sd[..., None]
        weight = self._number[..., None] * (self._selection / self._total)[:, None]
        of_limits = (by_mean, by_mean * z, density * by_bend / 3)
        return (*(np.diff(slope) * weight for slope in of_limits), self._within * weight)

    def _by_cohort(self, slopes: Array) -> Array:
        samples, _, classes = slopes.shape
        spread = np.zeros((samples, len(self.model.cohorts), classes))
        spread[np.arange(samples)[:, None], self.model.index] = slopes
        return spread

    def _normalised(self, change: Array) -> Array:
        total = change.sum(axis=2, keepdims=True)
        return np.asarray((1 - self._strays) * (change - self._clean[:, None] * total))

    @cached_property
    def precision(self) -> Array:
        """One over the multinomial standard error of each share."""
        return np.sqrt(self.model.samples.worth[:, None] / self.shares)

    @property
    def residuals(self) -> Array:
        """Pearson's, indexed [sample, class]."""
        return np.asarray((self.model.samples.shares - self.shares) * self.precision)

    def standardised(self, jacobian: Array) -> Array:
        """A Jacobian in standard errors, with one row a parameter."""
        return (jacobian * self.precision[:, None]).swapaxes(0, 1).reshape(jacobian.shape[1], -1)

    @cached_property
    def design(self) -> Array:
        return self.standardised(self.jacobian)

    @cached_property
    def information(self) -> Array:
        """The Fisher information of the free parameters, with that of their priors."""
        return np.asarray(self.design @ self.design.T + np.diag(self._from_prior[1] ** 2))

    @property
    def gradient(self) -> Array:
        """Of `cost`."""
        scores, slopes = self._from_prior
        return np.asarray(scores * slopes - self.design @ self.residuals.ravel())

    @cached_property
    def evidence(self) -> float:
        """ln of the marginal likelihood, by Laplace's approximation.

        Unlike `cost`, it charges for flexibility: slow growth has more cohorts to adjust.
        """
        volume = np.linalg.slogdet(self.information)[1] / 2 + np.log(self.model.prior[1]).sum()
        return float(-self.cost - volume)
