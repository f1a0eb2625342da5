"""M from Pauly's equation."""

from fisatpy.methods.shared.inputs import GOATFISH_GROWTH, k_parameter, linf_parameter
from fisatpy.model.caution import warn
from fisatpy.model.lengths import LENGTH_NAMES, LengthData
from fisatpy.model.method import Example, Method, method
from fisatpy.model.parameters import flag, lengths, number
from fisatpy.model.result import Result, Value
from fisatpy.model.units import PER_YEAR, convert
from fisatpy.progress import Progress
from fisatpy.science.mortality.natural import LN_M_SE, SCHOOLING_FACTOR, pauly_m


@method
class PaulyM(Method):
    """Predict natural mortality from growth and the water's temperature."""

    name = "pauly-m"
    title = "Pauly's M"
    topic = "Natural mortality"
    reference = "Pauly 1983"
    example = Example(settings={**GOATFISH_GROWTH, "temperature": 28})

    data: LengthData | None = lengths(
        default=None, help="Gives the unit and type of L∞. Without it, L∞ is total length in cm."
    )
    linf: float = linf_parameter()
    k: float = k_parameter()
    temperature: float = number(
        "Water temperature",
        "°C",
        above=0,
        high=40,
        step=0.5,
        help="The yearly mean where the stock lives.",
    )
    schooling: bool = flag(
        "Schooling", default=False, help="Multiply M by 0.8, for strongly schooling pelagic fish."
    )

    def compute(self, progress: Progress) -> Result:
        m = float(pauly_m(convert(self.linf, self.length_unit, "cm"), self.k, self.temperature))
        m *= SCHOOLING_FACTOR if self.schooling else 1
        warn_if_unusual_temperature(self.temperature)
        warn_unless_total_length(self.data)
        temperature = Value("temperature", "Temperature", self.temperature, "°C")
        return Result((Value("m", "M", m, PER_YEAR), ln_m_se_value(LN_M_SE["pauly"]), temperature))


def ln_m_se_value(error: float) -> Value:
    return Value("ln_m_se", "SE of ln M", error)


def warn_if_unusual_temperature(temperature: float | None) -> None:
    if temperature is not None and not 5 <= temperature <= 30:
        warn(
            "temperature-out-of-range",
            "Pauly's equation comes from fish living at 5 to 30 °C, not {temperature:g}. Check the "
            "temperature, and treat M as rough.",
            temperature=temperature,
        )


def warn_unless_total_length(data: LengthData | None) -> None:
    if data is not None and data.length_type not in ("total", "unstated"):
        warn(
            "not-total-length",
            "Each equation that gives M from L∞ is for the total length of fish, and these data "
            "are of “{kind}”. Convert them, or use another estimate of M.",
            kind=LENGTH_NAMES[data.length_type],
        )
