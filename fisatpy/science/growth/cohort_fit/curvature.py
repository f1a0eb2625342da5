"""Fisher scoring of a mixture, and Laplace's approximation at its top."""

from functools import cached_property

import numpy as np

from fisatpy.science.arrays import Array
from fisatpy.science.growth.cohort_fit.mixture import Mixture


class Curvature:
    """The gradient and information of a mixture's free parameters.

    Each sample's passing waves touch that sample alone, so they are solved for sample by sample
    (a Schur complement), and add nothing to the size of the system.
    """

    def __init__(self, mixture: Mixture) -> None:
        self.mixture, model = mixture, mixture.model
        precision, residuals = mixture.precision[:, None], mixture.residuals[..., None]
        design = mixture.jacobian * precision
        waves = mixture.wave_jacobian * (model.unevenness.passing * precision)
        self._inner = waves @ waves.swapaxes(1, 2) + np.eye(len(model.waves))
        self._inverse = np.linalg.inv(self._inner)
        self._cross = design @ waves.swapaxes(1, 2)
        self._passing_gradient = mixture.passing[..., None] - waves @ residuals
        taken = self._cross @ self._inverse
        self._left = design - taken @ waves
        sd = model.prior[1]
        self.information = _product(self._left, design) + np.diag(sd**-2)
        pulls = design @ residuals + taken @ self._passing_gradient
        self.gradient = mixture.scores / sd - pulls.sum(axis=0)[:, 0]

    def passing_step(self, step: Array) -> Array:
        """The step of the passing waves that goes with a step of the free parameters."""
        pull = self._passing_gradient + (step @ self._cross)[..., None]
        return np.asarray(-(self._inverse @ pull)[..., 0])

    @cached_property
    def covariance(self) -> Array:
        return np.linalg.inv(self.information)

    @cached_property
    def evidence(self) -> float:
        """ln of the marginal likelihood. Unlike the cost, it charges for flexibility."""
        volume = np.linalg.slogdet(self.information)[1] + np.linalg.slogdet(self._inner)[1].sum()
        return float(-self.mixture.cost - volume / 2 - np.log(self.mixture.model.prior[1]).sum())

    @property
    def passing_freedom(self) -> float:
        """How many of the passing waves the data determine, in effect."""
        taken = self._cross @ self._inverse
        doubt = np.trace(self._inverse, axis1=1, axis2=2).sum()
        doubt += np.sum(self.covariance * _product(taken, taken))
        return float(self.mixture.passing.size - doubt)

    @property
    def freedom(self) -> Array:
        """For each free parameter, from 0 to 1, how far the data determine it."""
        return np.asarray(1 - np.diag(self.covariance) / self.mixture.model.prior[1] ** 2)

    def pull(self, jacobian: Array) -> Array:
        """How the estimates would move with further parameters that were left out of the model."""
        return self.covariance @ _product(self._left, jacobian * self.mixture.precision[:, None])


def _product(a: Array, b: Array) -> Array:
    """Rows by rows, summed over samples and the last axis."""
    return np.asarray((a @ b.swapaxes(1, 2)).sum(axis=0))


def climb(mixture: Mixture, steps: int, enough: float = 0.05) -> Curvature:
    """Steps damped as by Levenberg and Marquardt, within the bounds, until one gains too little."""
    model, damping = mixture.model, 1.0
    _, sd, low, high = model.prior
    stiffness, here = np.minimum(sd, 0.3) ** -2, Curvature(mixture)
    for _ in range(steps):
        now, gradient = mixture.vector[model.free], here.gradient
        is_held = ((now <= low) & (gradient > 0)) | ((now >= high) & (gradient < 0))
        while True:
            system = here.information + np.diag(stiffness * (damping + 1e12 * is_held))
            vector = mixture.vector.copy()
            vector[model.free] = np.clip(now - np.linalg.solve(system, gradient), low, high)
            step = here.passing_step(vector[model.free] - now) / (1 + damping / 50)
            tried = Mixture(model, vector, mixture.passing + step)
            if tried.cost < mixture.cost:
                break
            damping = max(8 * damping, 1)
            if damping > 1e6:
                return here
        gain, mixture, damping = mixture.cost - tried.cost, tried, damping / 4
        here = Curvature(mixture)
        if gain < enough and (damping < 10 or gain < enough / 100):
            break
    return here
