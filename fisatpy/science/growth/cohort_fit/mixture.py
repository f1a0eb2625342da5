"""The share of each length class that a set of cohorts gives, and its derivatives.

A class's share is the cohorts' numbers between its limits, times the gear's selection and the
availability of that size.
"""

import math
from functools import cached_property

import numpy as np
import scipy

from fisatpy.science.arrays import Array
from fisatpy.science.growth.cohort_fit.cohorts import Model
from fisatpy.science.growth.cohort_fit.parameters import P

_NUDGE = 1e-6


class Mixture:
    """A model at one vector of parameters, and one row of `passing` waves for each sample.

    Arrays are indexed [sample, cohort, class].
    """

    def __init__(self, model: Model, vector: Array, passing: Array) -> None:
        self.model, self.vector, self.passing, samples = model, vector, passing, model.samples
        row = vector[None, : len(P)]
        self.mean, self.sd, skewness, ln_number = (part[0] for part in model.components(row))
        ln_number = ln_number + model.members @ vector[model.strengths]
        self._number = np.exp(ln_number - ln_number.max(axis=1, keepdims=True))
        shared = model.calendar @ vector[model.seasonal].reshape(-1, len(model.waves))
        available = (shared + model.unevenness.passing * passing) @ model.waves
        available += vector[model.lasting] @ model.lasting_waves
        self._selection = np.exp(model.ln_selection(row)[0] + available)
        limits = samples.limits if samples.is_cut_off else np.append(samples.limits[:-1], 1e3)
        self._plain = (limits - self.mean[..., None]) / self.sd[..., None]
        # Cornish and Fisher's z - skewness (z^2 - 1)/6, damped in the tails so that it still rises.
        self._bend = skewness[..., None] / 3
        self._damping = 1 / np.sqrt(1 + (self._bend * self._plain) ** 2)
        self._bent = self._plain - self._bend * self._damping * (self._plain**2 - 1) / 2
        # Upper tails, because the numerous unborn and newborn must cancel without rounding error.
        above = scipy.special.ndtr(-self._bent)
        self._within = above[..., :-1] - above[..., 1:]
        caught = (self._number[:, None] @ self._within)[:, 0] * self._selection + 1e-200
        self._total = caught.sum(axis=1, keepdims=True)
        self._clean = caught / self._total
        self._strays = math.exp(vector[P.LN_STRAYS])
        self.shares = (1 - self._strays) * self._clean + self._strays / caught.shape[1]

    @classmethod
    def plain(cls, model: Model, parameters: Array) -> "Mixture":
        """With every cohort of average strength, and all sizes equally available."""
        vector = np.append(parameters, np.zeros(model.size - len(P)))
        return cls(model, vector, np.zeros((len(model.samples.times), len(model.waves))))

    def under(self, model: Model) -> "Mixture":
        """The same fit in another model of the same samples, as nearly as that allows."""
        old, was, now = self.model, self.model.unevenness, model.unevenness
        strengths = dict(zip(old.cohorts, self.vector[old.strengths], strict=True))
        vector = np.concatenate(
            [
                self.parameters,
                [strengths.get(cohort, 0) for cohort in model.cohorts],
                self.vector[old.lasting] * min(was.lasting / now.lasting, 1.5),
                self.vector[old.seasonal] * min(was.seasonal / now.seasonal, 1.5),
            ]
        )
        return Mixture(model, vector, self.passing * min(was.passing / now.passing, 1.5))

    @property
    def parameters(self) -> Array:
        return self.vector[: len(P)].copy()

    @cached_property
    def expected(self) -> "Mixture":
        """What it expects of each sample, before that sample's own schools."""
        return Mixture(self.model, self.vector, 0 * self.passing)

    @property
    def cells(self) -> float:
        """The number of shares that are free to differ, counting those where fish are expected."""
        filled = np.minimum(self.model.samples.worth[:, None] * self.shares, 1).sum()
        return max(float(filled) - len(self.shares), 1)

    @cached_property
    def deviance(self) -> float:
        gaps = scipy.special.rel_entr(self.model.samples.shares, self.shares).sum(axis=1)
        return float(2 * self.model.worth @ gaps)

    @cached_property
    def scores(self) -> Array:
        """Each free parameter's normal score under its prior."""
        mode, sd, _, _ = self.model.prior
        return np.asarray((self.vector[self.model.free] - mode) / sd)

    @cached_property
    def cost(self) -> float:
        """Minus the log of the multinomial likelihood times the priors, up to a constant."""
        return (self.deviance + float(np.sum(self.scores**2) + np.sum(self.passing**2))) / 2

    @cached_property
    def wave_jacobian(self) -> Array:
        """The derivatives of `shares` by each wave, indexed [sample, wave, class]."""
        return self._normalised(self._clean[:, None] * self.model.waves)

    @property
    def jacobian(self) -> Array:
        """The derivatives of `shares`, indexed [sample, free parameter, class]."""
        model, fitted, slopes = self.model, self.model.fitted, self._slopes()
        # Only the cheap formulas of the cohorts and the gear are differenced, all in one call.
        rows = np.tile(self.vector[: len(P)], (len(fitted) + 1, 1))
        rows[np.arange(1, len(rows)), fitted] += _NUDGE
        selection = model.ln_selection(rows)
        change = self._clean[:, None] * ((selection[1:] - selection[0]) / _NUDGE)
        parts = model.components(rows[np.append(0, model.of_cohorts + 1)])
        steps = [((part[1:] - part[0]) / _NUDGE).swapaxes(0, 1) for part in parts]
        pairs = zip(steps, slopes, strict=True)
        change[:, model.of_cohorts] += sum(step @ slope for step, slope in pairs)
        lasting = self._clean[:, None] * model.lasting_waves
        own = self._normalised(np.hstack([change, self._by_cohort(slopes[-1]), lasting]))
        own[:, P.LN_STRAYS] = self._strays * (1 / self._clean.shape[1] - self._clean)
        return np.hstack([own, *(self.wave_jacobian * c[:, None, None] for c in model.calendar.T)])

    def mean_jacobian(self, shift: Array) -> Array:
        """The same for one parameter a cohort, which moves its mean by `shift[sample, cohort]`."""
        return self._normalised(self._by_cohort(self._slopes()[0] * shift[..., None]))

    def _slopes(self) -> tuple[Array, ...]:
        """How the catch changes with each cohort's mean, sd, skewness and ln(number).

        Like the Jacobian, they are not kept, since a search holds dozens of mixtures.
        """
        z, bend, damping = self._plain, self._bend, self._damping
        density = np.exp(-0.5 * np.minimum(self._bent**2, 600)) / math.sqrt(2 * math.pi)
        by_bend = (1 - z * z) / 2 * damping * damping * damping
        by_mean = density * (bend * z * (damping + bend * bend * by_bend) - 1) / self.sd[..., None]
        weight = self._number[..., None] * (self._selection / self._total)[:, None]
        of_limits = (by_mean, by_mean * z, density * by_bend / 3)
        return (*(np.diff(slope) * weight for slope in of_limits), self._within * weight)

    def _by_cohort(self, slopes: Array) -> Array:
        return np.asarray(self.model.members.swapaxes(1, 2) @ slopes)

    def _normalised(self, change: Array) -> Array:
        total = change.sum(axis=2, keepdims=True)
        return np.asarray((1 - self._strays) * (change - self._clean[:, None] * total))

    @cached_property
    def precision(self) -> Array:
        """One over the multinomial standard error of each share."""
        return np.sqrt(self.model.worth[:, None] / self.shares)

    @property
    def residuals(self) -> Array:
        """Pearson's, indexed [sample, class]."""
        return np.asarray((self.model.samples.shares - self.shares) * self.precision)
