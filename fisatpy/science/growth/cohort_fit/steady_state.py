"""Z/K from how fast the numbers fall above the median length, for any Linf.

In a steady state, the number of fish longer than L goes as (1 - L/Linf)^(Z/K) (Beverton and Holt
1956). Here that is averaged over fish whose own Linf varies, so it also holds where many old fish
are longer than the stock's Linf.
"""

import math

import numpy as np
import scipy

from fisatpy.science.arrays import Array
from fisatpy.science.growth.cohort_fit.samples import Samples

_LINF_CV = 0.1
_SCORES = np.linspace(-3, 3, 25)
_LN_RATIOS = np.linspace(-2.3, 3.4, 40)
_WORTH = 100
_STRAYS = 0.005


def ln_z_over_k(samples: Samples, linfs: Array) -> Array:
    """Its posterior mean for each Linf, under a weak prior about 2.5."""
    first = int(np.searchsorted(np.cumsum(samples.pooled), 0.5))
    limits, seen = samples.limits[first:].copy(), samples.pooled[first:]
    if not samples.is_cut_off:
        limits[-1] = np.inf
    own = linfs[:, None, None] * np.exp(_LINF_CV * _SCORES)[:, None]
    left = np.maximum(1 - limits / own, 0)[:, None] ** np.exp(_LN_RATIOS)[:, None, None]
    longer = np.exp(-(_SCORES**2) / 2) @ left
    shares = -np.diff(longer) / (longer[..., :1] - longer[..., -1:] + 1e-300)
    fit = np.log((1 - _STRAYS) * shares + _STRAYS / len(seen)) @ (seen / seen.sum())
    prior = ((_LN_RATIOS - math.log(2.5)) / 1.2) ** 2 / 2
    worth = min(_WORTH, samples.worth.sum() / 2)
    return np.asarray(scipy.special.softmax(worth * fit - prior, axis=1) @ _LN_RATIOS)
