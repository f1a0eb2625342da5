"""First guesses at Linf, K, t0 and longevity."""

import numpy as np

from fisatpy.methods.growth.measurements import growth_values
from fisatpy.methods.shared.inputs import GOATFISH_GROWTH, k_parameter, linf_parameter
from fisatpy.methods.shared.table_lengths import unit_parameter
from fisatpy.model.caution import warn
from fisatpy.model.figure import Axis, Figure, Line, Rule
from fisatpy.model.method import Example, Method, method
from fisatpy.model.parameters import number
from fisatpy.model.result import Result, Value
from fisatpy.model.units import LENGTH, convert, titled
from fisatpy.progress import Progress
from fisatpy.science.growth.largest import empirical_t0, linf_from_lmax, longevity
from fisatpy.science.growth.vbgf import length_at, phi_prime


@method
class LinfFromLmax(Method):
    """Guess L∞ from the largest fish and, given the φ′ of the species, K too."""

    name = "linf-from-lmax"
    title = "L∞ from the largest fish"
    topic = "Growth"
    reference = "Pauly 1983"
    example = Example(settings={"lmax": 22, "phi_prime": 2.5})

    lmax: float = number("Largest fish", LENGTH, low=0.01, high=1e5, link="lmax")
    unit: str = unit_parameter()
    phi_prime: float | None = number(
        "φ′ of the species",
        default=None,
        low=-3,
        high=7,
        step=0.01,
        help="From other studies, with L∞ in cm.",
    )

    def compute(self, progress: Progress) -> Result:
        linf = linf_from_lmax(self.lmax)
        values: tuple[Value, ...] = (Value("linf", "L∞", linf, self.unit),)
        if self.phi_prime is not None:
            k = 10**self.phi_prime / convert(linf, self.unit, "cm") ** 2
            values = growth_values(linf, k, self.unit)
        warn(
            "first-guess",
            "This is a first guess, and too low if fishing has removed the large fish. Check it "
            "by another method.",
        )
        return Result(values)


@method
class GrowthIndices(Method):
    """Work out φ′, and rough values of t₀ and longevity, from L∞ and K."""

    name = "growth-indices"
    title = "t₀, longevity and φ′"
    topic = "Growth"
    reference = "Pauly 1983"
    example = Example(settings={**GOATFISH_GROWTH})

    linf: float = linf_parameter()
    k: float = k_parameter()
    unit: str = unit_parameter()

    def compute(self, progress: Progress) -> Result:
        in_cm = convert(self.linf, self.unit, "cm")
        t0 = empirical_t0(in_cm, self.k)
        oldest = longevity(self.k, t0)
        ages = np.linspace(t0, t0 + 4 / self.k, 100)
        layers = (
            Line(ages, length_at(ages - t0, self.linf, self.k)),
            Rule(self.linf, "L∞", vertical=False, colour="ink"),
            Rule(oldest, "95% of L∞", colour="red"),
        )
        axes = Axis("Age (yr)"), Axis(titled("Length", self.unit), low=0)
        return Result(
            values=(
                Value("t0", "t₀", t0, "yr"),
                Value("longevity", "Longevity, 3/K", 3 / self.k, "yr"),
                Value("age_at_95", "Age at 95% of L∞", oldest, "yr"),
                Value("phi_prime", "φ′", float(phi_prime(in_cm, self.k))),
            ),
            figures=(Figure("curve", "Length at age", *axes, layers),),
        )
