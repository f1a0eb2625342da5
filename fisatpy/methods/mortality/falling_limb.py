"""What all catch curves share: a line through the falling limb, whose slope gives Z."""

from fisatpy.messages import Prose, msg
from fisatpy.methods.shared.picked_line import too_few_points
from fisatpy.model.caution import warn
from fisatpy.model.picker import Picker
from fisatpy.model.result import Value
from fisatpy.model.units import PER_YEAR
from fisatpy.science.regression import StraightLine


def limb_problem(picker: Picker, line: StraightLine | None) -> str:
    """Why there is no Z, where there is no line or it slopes the wrong way."""
    if line is None:
        return too_few_points(picker)
    return msg(
        "The chosen points do not fall with age, so they give no Z. Choose the falling limb."
    )


def z_values(line: StraightLine) -> tuple[Value, ...]:
    z, margin = -line.slope, line.slope_margin
    return (
        Value("z", "Z", z, PER_YEAR, (z - margin, z + margin)),
        Value("z_se", "SE of Z", line.se_slope, PER_YEAR),
        *fit_values(line),
    )


def fit_values(line: StraightLine) -> tuple[Value, ...]:
    return Value("r2", "r²", line.r**2), Value("points", "Points", line.n)


def warn_if_imprecise(label: Prose, estimate: float, margin: float) -> bool:
    if imprecise := not margin <= 0.5 * estimate:
        warn(
            "poor-fit",
            "{label} is poorly determined: its interval is wider than the estimate itself. Check "
            "the points chosen, or collect more data.",
            label=msg(label),
        )
    return imprecise


def warn_if_rising(first_used: float, peak: float) -> None:
    if first_used < peak:
        warn(
            "rising-limb",
            "Points before the highest one are in use. Such fish are not fully caught, which "
            "makes Z too low. Start after the highest point.",
        )
