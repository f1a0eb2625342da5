"""Empirical equations for natural mortality, per year."""

import math

from fisatpy.science.arrays import Numbers

SCHOOLING_FACTOR = 0.8

LN_M_SE = {
    "pauly": 0.85,
    "pauly-schooling": 0.85,
    "then-growth": 0.84,
    "then-age": 0.44,
    "hamel-cope": 0.43,
    "hoenig": 0.43,
    "hoenig-fish": 0.43,
    "gislason": 0.72,
}
"""The standard deviation of ln(measured M / predicted M), for the equations where it is known.

It is measured on the stocks of Then et al. 2015, and Gislason's on those of Gislason et al. 2010.
"""


def pauly_m(linf_cm: Numbers, k: Numbers, temperature: Numbers) -> Numbers:
    """log10 M = -0.0066 - 0.279 log10 Linf + 0.6543 log10 K + 0.4634 log10 T (Pauly 1983).

    Linf is total length in cm, K is per year and T is the mean water temperature in °C.
    """
    return 10**-0.0066 * linf_cm**-0.279 * k**0.6543 * temperature**0.4634


def gislason_m(length_cm: Numbers, linf_cm: Numbers, k: Numbers) -> Numbers:
    """ln M = 0.55 - 1.61 ln L + 1.44 ln Linf + ln K (Gislason et al. 2010). Lengths are in cm."""
    return math.exp(0.55) * length_cm**-1.61 * linf_cm**1.44 * k


def lorenzen_m(weight_g: Numbers) -> Numbers:
    """M = 3 W^-0.288, for a wet weight in g, in natural ecosystems (Lorenzen 1996)."""
    return 3 * weight_g**-0.288


def pauly_weight_m(winf_g: Numbers, k: Numbers, temperature: Numbers) -> Numbers:
    """log10 M = -0.2107 - 0.0824 log10 Winf + 0.6757 log10 K + 0.4627 log10 T (Pauly 1983).

    Winf is in g. Pauly 1983 misprints the last coefficient as 0.4687.
    """
    return 10**-0.2107 * winf_g**-0.0824 * k**0.6757 * temperature**0.4627


def rikhter_efanov_m(maturity_age: Numbers) -> Numbers:
    """M = 1.521/tm^0.72 - 0.155, tm being the age at 50% maturity (Rikhter and Efanov 1976)."""
    return 1.521 * maturity_age**-0.72 - 0.155


def hoenig_m(oldest_age: Numbers) -> Numbers:
    """ln M = 1.44 - 0.982 ln tmax, for fish, molluscs and whales together (Hoenig 1983)."""
    return math.exp(1.44) * oldest_age**-0.982


def hoenig_fish_m(oldest_age: Numbers) -> Numbers:
    """ln M = 1.46 - 1.01 ln tmax, for fish (Hoenig 1983)."""
    return math.exp(1.46) * oldest_age**-1.01


def then_age_m(oldest_age: Numbers) -> Numbers:
    """M = 4.899 tmax^-0.916 (Then et al. 2015)."""
    return 4.899 * oldest_age**-0.916


def hamel_cope_m(oldest_age: Numbers) -> Numbers:
    """M = 5.4/tmax, with the oldest age tmax in years (Hamel and Cope 2022)."""
    return 5.4 / oldest_age


def then_growth_m(linf_cm: Numbers, k: Numbers) -> Numbers:
    """M = 4.118 K^0.73 Linf^-0.33, with Linf in cm (Then et al. 2015)."""
    return 4.118 * k**0.73 * linf_cm**-0.33
