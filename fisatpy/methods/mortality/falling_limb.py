"""What all catch curves share: a line through the falling limb, whose slope gives Z."""

from fisatpy.methods.shared.picked_line import too_few_points
from fisatpy.model.caution import Caution
from fisatpy.model.picker import Picker
from fisatpy.model.result import Value
from fisatpy.model.units import PER_YEAR
from fisatpy.science.regression import StraightLine

NOT_FALLING = "The chosen points do not fall with age, so they give no Z. Choose the falling limb."


def limb_problem(picker: Picker, line: StraightLine | None) -> str:
    """Why the line gives no Z, or nothing."""
    if line is None:
        return too_few_points(picker)
    return NOT_FALLING if line.slope >= 0 else ""


def z_values(line: StraightLine) -> tuple[Value, ...]:
    z, margin = -line.slope, line.slope_margin
    return (
        Value("z", "Z", z, PER_YEAR, (z - margin, z + margin)),
        Value("z_se", "SE of Z", line.se_slope, PER_YEAR),
        *fit_values(line),
    )


def fit_values(line: StraightLine) -> tuple[Value, ...]:
    return Value("r2", "r²", line.r**2), Value("points", "Points", line.n)


def precision_cautions(symbol: str, estimate: float, margin: float) -> list[Caution]:
    if margin <= 0.5 * estimate:
        return []
    message = (
        f"{symbol} is poorly determined: its interval is wider than {symbol} itself. "
        "Check the points chosen, or collect more data."
    )
    return [Caution("poor-fit", message)]


def rising_limb_cautions(first_used: float, peak: float) -> list[Caution]:
    if first_used >= peak:
        return []
    message = (
        "Points before the highest one are in use. Such fish are not fully caught, which "
        "makes Z too low. Start after the highest point."
    )
    return [Caution("rising-limb", message)]
