"""A small model's likelihood as a row of bumps, one for each band of Linf.

Ages and tags tell the growth rate well, and normally. Linf they may hardly bound from above.
"""

import math
from collections.abc import Callable

import numpy as np
import scipy

from fisatpy.progress import Progress
from fisatpy.science.arrays import Array
from fisatpy.science.growth.cohort_fit.plane import Bump

LnLikelihood = Callable[[Array], Array]
"""One number for each row of parameters, whose first two are ln gap and ln rate."""

_SPACING, _FURTHEST = 0.45, 3.5
_UP, _DOWN = 0.2 + _SPACING * np.arange(6), 0.2 - _SPACING * np.arange(1, 6)
# The search works in tenths, which is about how well the parameters are known.
_UNIT, _NUDGE, _STEP = 0.1, 1e-6, 1e-3


def bumps_of(
    ln_likelihood: LnLikelihood, priors: Array, median: float, progress: Progress
) -> list[Bump]:
    """`priors` are the mode and sd of each parameter but the first, one a row."""
    mode, sd = np.vstack([[0, 0.55 * _SPACING], priors]).T

    def cost(rows: Array) -> Array:
        # Far out, rounding errors could outweigh the priors and lead the search away.
        near = np.clip(rows, mode - _FURTHEST, mode + _FURTHEST)
        total = (((rows - mode) / sd) ** 2).sum(axis=1) / 2 - ln_likelihood(near)
        return np.where(np.isfinite(total), total, 1e12)

    bumps: list[Bump] = []
    for way in (_UP, _DOWN):
        for step, band in enumerate(way):
            progress(len(bumps) / (len(_UP) + len(_DOWN)))
            mode[0] = band + math.log(1 - median)
            begin = bumps[-1 if step else 0].mean if bumps else mode
            bumps.append(_laplace(cost, _least(cost, begin), sd))
            if bumps[-1].ln_weight < max(bump.ln_weight for bump in bumps) - 12:
                break
    return bumps


def _least(cost: LnLikelihood, begin: Array) -> Array:
    def with_gradient(tenths: Array) -> tuple[float, Array]:
        costs = cost(_UNIT * tenths + _NUDGE * np.eye(len(begin) + 1, len(begin), -1))
        return costs[0], (costs[1:] - costs[0]) * _UNIT / _NUDGE

    options = {"gtol": 3e-3, "maxiter": 60}
    found = scipy.optimize.minimize(with_gradient, begin / _UNIT, jac=True, options=options)
    return np.asarray(_UNIT * found.x)


def _laplace(cost: LnLikelihood, least: Array, sd: Array) -> Bump:
    count, steps = len(least), _STEP * np.eye(len(least))
    i, j = np.triu_indices(count)
    moves = np.vstack([steps, steps[i] + steps[j]])
    lowest = cost(least[None])[0]
    rises = cost(least + moves) + cost(least - moves) - 2 * lowest
    curvature = np.zeros((count, count))
    curvature[i, j] = curvature[j, i] = (rises[count:] - rises[i] - rises[j]) / (2 * _STEP**2)
    # Never much flatter than the priors, even where the search ended on a shoulder.
    sharpness, axes = np.linalg.eigh(curvature * np.outer(sd, sd))
    sharpness = np.maximum(sharpness, 0.7)
    covariance = (axes / sharpness) @ axes.T * np.outer(sd, sd)
    return Bump(-lowest - np.log(sharpness).sum() / 2, least, covariance)
