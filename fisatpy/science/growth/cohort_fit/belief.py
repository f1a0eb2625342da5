"""Multiplying all the evidence together, one source after another."""

import math
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np
import scipy

from fisatpy.science.arrays import Array
from fisatpy.science.growth.cohort_fit.ages import AgedFish, ageing_error
from fisatpy.science.growth.cohort_fit.knowledge import Published, Species
from fisatpy.science.growth.cohort_fit.peaks import Peaks, Trust, sizes_alone
from fisatpy.science.growth.cohort_fit.plane import Belief, Bump, Plane, bell
from fisatpy.science.growth.cohort_fit.samples import Samples
from fisatpy.science.growth.cohort_fit.steady_state import ln_z_over_k
from fisatpy.science.life_history.traits import Traits

# In ln gap and ln rate, what no number of tags removes. A tag may slow a fish down.
_TAGGING_ERROR = np.diag([0.25, 0.1]) ** 2
# The errors in ln(Z/K) when growth is known: of a clean fit, of ages, and of the pooled lengths.
_CLEAN_Z_SE, _AGED_Z_SE, _STEADY_Z_SE = 0.03, 0.22, 0.35
_CONFLICT = 3.0


class Source(StrEnum):
    BEFORE = "before"
    PUBLISHED = "published"
    LENGTHS = "lengths"
    AGES = "ages"
    TAGS = "tags"


@dataclass(frozen=True)
class Findings:
    """What each source says by itself. `centimetres` is the samples' scale in cm."""

    samples: Samples
    centimetres: float
    traits: Traits
    is_named: bool
    published: Published | None
    peaks: Peaks | None
    aged: AgedFish | None
    ages: list[Bump]
    tags: list[Bump]


class Weighing:
    """`stages` holds the belief after each source that told anything, and `belief` the last."""

    def __init__(self, found: Findings, trust: Trust = Trust()) -> None:  # noqa: B008
        self.found, self.trust, self.plane = found, trust, Plane(found.samples.median)
        plane = self.plane
        self._species = Species(found.traits, plane, found.centimetres, found.is_named)
        self._sizes = sizes_alone(plane) + 0 * plane.ln_rate
        self.likelihoods = self._likelihoods()
        (seen, doubt), (expected, spread) = self._ln_z_seen(), self._species.ln_z()
        self.ln_z = seen + (expected - seen) * doubt / (doubt + spread)
        self.ln_z_sd = math.sqrt(doubt * spread / (doubt + spread))
        # A curve that implies an unheard-of Z for the species is the less likely for it.
        plausible = bell((seen - expected) ** 2 / (doubt + spread), 8)
        self.belief = Belief(plane, self._species.prior() * self._sizes * plausible)
        self.stages = {Source.BEFORE: self.belief}
        for source, likelihood in self.likelihoods.items():
            self.belief = self.stages[source] = self.belief.times(likelihood)

    def _likelihoods(self) -> dict[Source, Array]:
        found, plane, likelihoods = self.found, self.plane, {}
        if found.published:
            likelihoods[Source.PUBLISHED] = found.published.likelihood(plane, found.samples.scale)
        if found.peaks and (moving := found.peaks.likelihood(plane, self.trust)) is not None:
            likelihoods[Source.LENGTHS] = moving / self._sizes
        if found.aged:
            error = ageing_error(len(found.aged.ages), in_rings=found.aged.in_rings)
            likelihoods[Source.AGES] = self._summed(found.ages, error)
        if found.tags:
            likelihoods[Source.TAGS] = self._summed(found.tags, _TAGGING_ERROR)
        return likelihoods

    def _summed(self, bumps: list[Bump], error: Array) -> Array:
        weights = scipy.special.softmax([bump.ln_weight for bump in bumps])
        parts = (
            weight * self.plane.density(bump.mean, bump.covariance[:2, :2] + error, 10)
            for weight, bump in zip(weights, bumps, strict=True)
            if weight > 1e-5
        )
        return np.asarray(sum(parts))

    def _ln_z_seen(self) -> tuple[Array, float]:
        """ln Z over the plane as the data show it, and its variance.

        The mixture's own Z is the best in clean samples and the worst in messy ones. There the ages
        take over or, without them, the fall in numbers above the median length.
        """
        found, plane = self.found, self.plane
        if found.ages:
            ratio, variance = plane.given(self.plausible(found.ages), 2)
            variance += _AGED_Z_SE**2
        else:
            rows = np.linspace(plane.ln_gap.min(), plane.ln_gap.max(), 40)
            ratios = ln_z_over_k(found.samples, plane.median + np.exp(rows))
            ratio, variance = np.interp(plane.ln_gap, rows, ratios), _STEADY_Z_SE**2
        if found.peaks and Source.LENGTHS in self.likelihoods:
            own, own_variance = plane.given(found.peaks.bumps(self.trust), 2)
            mess = found.peaks.mess
            share = min(2 * mess, 1) ** 2
            ratio = (1 - share) * np.clip(own, -3, 4) + share * ratio
            variance = (1 - share) * (own_variance + _CLEAN_Z_SE**2) + mess * variance
        return ratio + plane.ln_k, variance

    def plausible(self, bumps: list[Bump]) -> list[Bump]:
        """The bumps, weighted also by what the sizes say of Linf."""
        heights = np.interp([b.mean[0] for b in bumps], self.plane.ln_gap[:, 0], self._sizes[:, 0])
        return [
            Bump(bump.ln_weight + math.log(height), bump.mean, bump.covariance)
            for bump, height in zip(bumps, heights, strict=True)
        ]

    @cached_property
    def z(self) -> float:
        return math.exp(self.belief.at_centre(self.ln_z))

    def errors(self) -> tuple[Array, Array]:
        """The standard errors of ln Linf, ln K and ln Z, and their correlations.

        Each error is set so that 1.96 of them, on either side of the estimate, hold 95%.
        """
        belief, plane = self.belief, self.plane
        values = np.log(plane.linf), plane.ln_k, self.ln_z
        centres, sds = np.log([belief.linf, belief.k, self.z]), (0, 0, self.ln_z_sd)
        reaches = [belief.reach(*three) for three in zip(values, centres, sds, strict=True)]
        spread = np.cov([belief.of(v) for v in values], aweights=belief.weights, ddof=0)
        spread += np.diag(np.square(sds) + 1e-6)
        scale = np.sqrt(np.diag(spread))
        return np.array(reaches) / 1.96, spread / np.outer(scale, scale)

    def conflicts(self) -> list[tuple[Source, Source]]:
        """The pairs of sources whose growth rates differ far beyond their doubts."""
        alone = {Source.BEFORE: self.stages[Source.BEFORE]}
        alone |= {s: Belief(self.plane, v * self._sizes) for s, v in self.likelihoods.items()}
        rates = [(source, b.centre[1], b.rate_reach / 1.96) for source, b in alone.items()]
        return [
            (first, second)
            for i, (first, a, a_se) in enumerate(rates)
            for second, b, b_se in rates[i + 1 :]
            if abs(a - b) > _CONFLICT * math.hypot(a_se, b_se)
        ]
