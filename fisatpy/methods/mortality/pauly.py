"""M from Pauly's equation."""

from fisatpy.methods.shared.inputs import GOATFISH_GROWTH, k_parameter, linf_parameter
from fisatpy.model.caution import Caution
from fisatpy.model.lengths import LengthData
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
        return Result(
            values=(
                Value("m", "M", m, PER_YEAR),
                ln_m_se_value(LN_M_SE["pauly"]),
                Value("temperature", "Temperature", self.temperature, "°C"),
            ),
            cautions=(
                *temperature_cautions(self.temperature),
                *length_type_cautions(self.data, "Pauly's equation"),
            ),
        )


def ln_m_se_value(error: float) -> Value:
    return Value("ln_m_se", "SE of ln M", error)


def temperature_cautions(temperature: float | None) -> list[Caution]:
    if temperature is None or 5 <= temperature <= 30:
        return []
    message = (
        f"Pauly's equation comes from fish living at 5 to 30 °C, not {temperature:g}. "
        "Check the temperature, and treat M as rough."
    )
    return [Caution("temperature-out-of-range", message)]


def length_type_cautions(data: LengthData | None, equation: str) -> list[Caution]:
    if data is None or data.length_type in ("total", "unstated"):
        return []
    message = (
        f"{equation} is for the total length of fish, and these are {data.length_type} lengths. "
        "Convert them, or use another estimate of M."
    )
    return [Caution("not-total-length", message)]
