"""The von Bertalanffy growth function. Ages are relative (t0 = 0), in the time unit of K."""

import math
from dataclasses import dataclass

import numpy as np

from fisatpy.science.arrays import Array, Numbers


def length_at(age: Numbers, linf: Numbers, k: Numbers) -> Array:
    """L = Linf (1 - exp(-K t))."""
    return np.asarray(-linf * np.expm1(-k * age))


def age_at(length: Numbers, linf: float, k: float) -> Array:
    """t = -ln(1 - L/Linf)/K, for lengths below Linf."""
    return np.asarray(-np.log1p(-length / linf) / k)


def time_in_classes(limits: Array, linf: float, k: float) -> Array:
    """dt = ln((Linf - L1)/(Linf - L2))/K, the time to grow through each class (Pauly 1983)."""
    return np.diff(age_at(limits, linf, k))


def phi_prime(linf: Numbers, k: Numbers) -> Array:
    """The growth performance index log10 K + 2 log10 Linf, with Linf in cm (Pauly 1983)."""
    return np.asarray(np.log10(k) + 2 * np.log10(linf))


def oldest_age(k: Numbers) -> Array:
    """ceil(ln(20)/K): the whole years that a cohort takes to pass 95% of Linf."""
    return np.asarray(np.ceil(math.log(20) / k))


def seasonal_lead(time: Numbers, amplitude: Numbers, winter_point: Numbers) -> Array:
    """S(t)/K = C sin(2 pi (t - WP + 0.5))/(2 pi): the years by which growth is ahead at time t."""
    return np.asarray(amplitude * np.sin(2 * np.pi * (time - winter_point + 0.5)) / (2 * np.pi))


@dataclass(frozen=True)
class Curve:
    """Growth tied to the calendar. One cohort starts from length zero at `anchor` of each year.

    `anchor` and `winter_point` are fractions of a year, and `amplitude` is C (CMFRI 2016).
    """

    linf: float
    k: float
    anchor: float = 0.0
    amplitude: float = 0.0
    winter_point: float = 0.5

    def growing_time(self, birth: Numbers, time: Numbers) -> Array:
        """The age at `time`, stretched by the good seasons and shrunk by the poor ones."""
        lead_now = seasonal_lead(time, self.amplitude, self.winter_point)
        return time - birth + lead_now - seasonal_lead(birth, self.amplitude, self.winter_point)

    def length(self, birth: Numbers, time: Numbers) -> Array:
        """L = Linf (1 - exp(-(K (t - b) + S(t) - S(b)))) for the cohort born at b."""
        return length_at(self.growing_time(birth, time), self.linf, self.k)

    @property
    def anchors(self) -> tuple[float, ...]:
        return (self.anchor,)


@dataclass(frozen=True)
class TwoCohortCurve(Curve):
    """The same growth, with a second cohort that starts at `second_anchor` of each year."""

    second_anchor: float = 0.5

    @property
    def anchors(self) -> tuple[float, ...]:
        return self.anchor, self.second_anchor


def curve_of(row: Array) -> Curve:
    """The curve whose fields are these five or six numbers."""
    return (Curve if len(row) == 5 else TwoCohortCurve)(*row.tolist())


def anchors_through(curves: Array, time: Numbers, length: Numbers) -> Array:
    """The anchor that takes each row of curve fields through `length`, below Linf, at `time`.

    The birth b solves b + S(b)/K = time + S(time)/K - age(length). The left side rises with b.
    """
    linf, k, _, amplitude, winter_point = curves.T[:5]
    target = time % 1 + seasonal_lead(time, amplitude, winter_point) + np.log1p(-length / linf) / k
    birth = target
    for halving in range(1, 25 if amplitude.any() else 0):
        excess = birth + seasonal_lead(birth, amplitude, winter_point) - target
        birth = birth - np.sign(excess) * 0.16 / 2**halving
    return np.asarray(birth % 1)
