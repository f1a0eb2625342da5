"""The selection curve and Lc from the left arm of the catch curve."""

from dataclasses import replace
from typing import Any

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.growth.timeline import length_axis
from fisatpy.methods.old_bases import even_growth_cautions
from fisatpy.methods.selectivity.curves import selection_figure
from fisatpy.methods.shared.inputs import (
    GOATFISH,
    GOATFISH_GROWTH,
    OnLengthsAndGrowth,
    m_parameter,
    z_parameter,
)
from fisatpy.model.caution import Caution
from fisatpy.model.figure import Axis, Figure, Line, Rule
from fisatpy.model.lengths import LengthData
from fisatpy.model.method import Example, method
from fisatpy.model.parameters import choice, number
from fisatpy.model.result import Column, Result, Table, Value
from fisatpy.model.units import LENGTH, PER_YEAR
from fisatpy.progress import Progress
from fisatpy.science.arrays import Array
from fisatpy.science.growth.vbgf import age_at, length_at, time_in_classes
from fisatpy.science.selectivity.left_arm import (
    available_with_constant_z,
    available_with_rising_mortality,
    available_with_selective_mortality,
)
from fisatpy.science.selectivity.ogive import Ogive, closest_ogive, length_at_half, logit_ogive


def first_full_parameter() -> Any:
    return number(
        "First full class",
        LENGTH,
        above=0,
        link="first_full_length",
        help="The midlength of the first class that the gear catches fully.",
    )


def full_class(data: LengthData, midlength: float, linf: float) -> int:
    """The row of the first fully caught class."""
    full = int(np.abs(data.midlengths - midlength).argmin())
    is_class = abs(data.midlengths[full] - midlength) <= data.width / 2
    if not is_class or data.pooled[full] == 0 or data.limits[full + 1] >= linf:
        raise FisatError(
            f"The first full class ({midlength:g} {data.unit}) must hold fish and end "
            "below L∞. Use the first point of the catch curve."
        )
    return full


@method
class LeftArmSelection(OnLengthsAndGrowth):
    """Estimate a trawl-like gear's selection from the shortfall of small fish in the catch."""

    name = "left-arm-selection"
    title = "Selection from the catch curve"
    topic = "Selectivity"
    reference = "Pauly 1984b; CMFRI 2016"
    example = Example(GOATFISH, {**GOATFISH_GROWTH, "z": 4.19, "m": 1.36, "first_full": 13.5})

    z: float = z_parameter()
    m: float | None = number("M", PER_YEAR, default=None, above=0, high=100, link="m")
    first_full: float = first_full_parameter()
    full_count: float | None = number(
        "Its fitted count",
        default=None,
        blank="as observed",
        above=0,
        advanced=True,
        link="first_full_count",
        only_with="first_full",
        help="What the catch curve's line predicts for that class.",
    )
    mortality: str = choice(
        "Small fish die at",
        {"rising": "M rising to Z", "constant": "Z", "selective": "M + F × selection"},
        default="rising",
        help=(
            "The first is Pauly's, and the second TropFishR's. The last depends least on the "
            "first point."
        ),
    )

    def compute(self, progress: Progress) -> Result:
        arm = self._arm()
        lengths, counts = self.data.midlengths[arm], self.data.pooled[arm]
        available = self._available(arm, self.mortality)
        probability = counts / available
        ogive = self._ogive(lengths, probability)
        half = length_at_half(lengths, probability)
        lc = ogive.l50 if ogive else half or float(self.data.limits[arm.start])
        columns = (
            Column("midlength", "Midlength", lengths, self.data.unit),
            Column("count", "Caught", counts),
            Column("available", "Available", available),
            Column("probability", "Probability", probability),
        )
        return Result(
            values=self._values(lc, ogive, half, lengths, probability),
            tables=(Table("selection", "Selection", columns),),
            figures=(selection_figure(length_axis(self.data), lengths, probability, lc, ogive),),
            cautions=(
                *self._cautions(ogive, probability),
                *self._bias_cautions(arm, half),
                *even_growth_cautions(self.amplitude),
            ),
        )

    def _arm(self) -> slice:
        full = full_class(self.data, self.first_full, self.linf)
        return slice(int(np.flatnonzero(self.data.pooled)[0]), full + 1)

    def _available(self, arm: slice, mortality: str) -> Array:
        counts = self.data.pooled[arm]
        full_count = self.full_count or float(counts[-1])
        if mortality != "constant" and self.m is None:
            raise FisatError("Enter M, or let the small fish die at Z.")
        m = min(self.m or self.z, self.z)
        ages = age_at(self.data.midlengths[arm], self.linf, self.k)
        if mortality == "rising":
            return available_with_rising_mortality(full_count, np.diff(ages), m, self.z)
        dt = time_in_classes(self.data.limits[arm.start : arm.stop + 1], self.linf, self.k)
        if mortality == "constant":
            return available_with_constant_z(full_count, ages, dt, self.z)
        return available_with_selective_mortality(full_count, counts, dt, m, self.z)

    def _ogive(self, lengths: Array, probability: Array) -> Ogive | None:
        if self.mortality != "constant":
            return closest_ogive(lengths, probability)
        by_age = logit_ogive(age_at(lengths[:-1], self.linf, self.k), probability[:-1])
        if by_age is None or by_age.l50 <= 0:
            return None
        l50, l75 = length_at(np.array([by_age.l50, by_age.l75]), self.linf, self.k).tolist()
        return Ogive(l50, l75) if l50 < l75 and l50 <= lengths[-1] + self.data.width else None

    def _values(
        self, lc: float, ogive: Ogive | None, half: float | None, lengths: Array, probability: Array
    ) -> tuple[Value, ...]:
        unit, cumulative = self.data.unit, np.cumsum(probability)
        values = [Value("lc", "Lc", lc, unit), Value("lc_over_linf", "Lc/L∞", lc / self.linf)]
        if ogive:
            values += [
                Value("l75", "L75", ogive.l75, unit),
                Value("range_over_linf", "Selection range/L∞", (ogive.l75 - ogive.l25) / self.linf),
            ]
        if half:
            values.append(Value("l50_interpolated", "Interpolated L50", half, unit))
        if pauly_lc := length_at_half(lengths, cumulative, cumulative[-1] / 2):
            values.append(Value("lc_cumulative", "Cumulative Lc", pauly_lc, unit))
        return (*values,)

    def _bias_cautions(self, arm: slice, half: float | None) -> list[Caution]:
        """Pauly's steps of mortality ignore where selection ends, so a late start inflates Lc."""
        if self.mortality != "rising" or half is None:
            return []
        selective = self.data.pooled[arm] / self._available(arm, "selective")
        other = length_at_half(self.data.midlengths[arm], selective)
        if other is None or abs(half / other - 1) <= 0.05:
            return []
        message = (
            f"Lc is about {abs(half / other - 1):.0%} {'higher' if half > other else 'lower'} "
            "than if small fish die at “M + F × selection”. A late first point on the catch curve "
            "is the usual cause: start just after the highest point, or choose that option."
        )
        return [Caution("lc-depends-on-projection", message)]

    @property
    def _first_common_length(self) -> float:
        pooled = self.data.pooled
        return float(self.data.midlengths[np.argmax(pooled >= pooled.max() / 4)])

    def _cautions(self, ogive: Ogive | None, probability: Array) -> list[Caution]:
        cautions = []
        if ogive is None:
            message = (
                "The left arm is too short or uneven for a selection curve, so Lc is only where "
                "the catch begins. Use narrower classes, or a selection experiment."
            )
            cautions.append(Caution("no-selection-curve", message))
        elif ogive.l50 > 1.4 * self._first_common_length:
            message = (
                f"Fish are common in the catch from {self._first_common_length:g} "
                f"{self.data.unit}, well below Lc. A strong cohort or an unevenly sampled year can "
                "pass for the left arm, and make Lc far too high. Compare it with the cohort fit's "
                "Lc."
            )
            cautions.append(Caution("lc-doubtful", message))
        if probability.max() > 1.5:
            message = (
                f"A class on the left arm holds {probability.max():.1f} times the fish that should "
                "be available, so Lc is doubtful. Check the catch curve's first point."
            )
            cautions.append(Caution("probability-above-one", message))
        if self.mortality != "constant" and self.m is not None and self.m > self.z:
            message = "M is above Z, so Z was used for the small fish too. Check both."
            cautions.append(Caution("m-above-z", message))
        return cautions


@method
class LcSensitivity(LeftArmSelection):
    """See how the Lc from the catch curve changes if M is up to 50% lower or higher."""

    name = "lc-sensitivity"
    title = "Sensitivity of Lc to M"
    reference = "Pauly 1984b"

    m: float = m_parameter()
    mortality: str = choice(
        "Small fish die at",
        {"rising": "M rising to Z", "selective": "M + F × selection"},
        default="rising",
    )

    def compute(self, progress: Progress) -> Result:
        rates, unit = self.m * np.linspace(0.5, 1.5, 11), self.data.unit
        results = [LeftArmSelection.compute(replace(self, m=m), progress) for m in rates.tolist()]
        lc, l75 = (np.array([r.get(name) or np.nan for r in results]) for name in ("lc", "l75"))
        smallest = np.array([result.table("selection")["probability"][0] for result in results])
        columns = (
            Column("m", "M", rates, PER_YEAR),
            Column("lc", "Lc", lc, unit),
            Column("l75", "L75", l75, unit),
            Column("first_probability", "Probability in the first class", smallest),
        )
        layers = (
            Line(rates, lc, label="Lc"),
            Line(rates, l75, label="L75", colour="orange"),
            Rule(self.m, "M in use", colour="ink"),
        )
        cautions = list(results[5].cautions)
        if self.m <= self.z < rates[-1]:
            message = "Where M would exceed Z, Z is used instead. Read the curves only up to Z."
            cautions.append(Caution("m-capped-at-z", message))
        return Result(
            values=(
                Value("lc_at_low_m", "Lc at M × 0.5", lc[0], unit),
                Value("lc_at_m", "Lc at M", lc[5], unit),
                Value("lc_at_high_m", "Lc at M × 1.5", lc[-1], unit),
            ),
            tables=(Table("sensitivity", "Runs", columns),),
            figures=(
                Figure(
                    "sensitivity", "Lc against M", Axis("M (/yr)"), length_axis(self.data), layers
                ),
            ),
            cautions=(*cautions,),
        )
