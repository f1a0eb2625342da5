"""The stock's current selection curve."""

from fisatpy.methods.selectivity.curves import lc_over_linf, selection_values, typed_ogive
from fisatpy.methods.shared.inputs import linf_parameter
from fisatpy.model.lengths import LengthData
from fisatpy.model.method import Example, Method, method
from fisatpy.model.parameters import lengths, number
from fisatpy.model.result import Result, Value
from fisatpy.model.units import LENGTH
from fisatpy.progress import Progress


@method
class GearSelection(Method):
    """The gear's Lc and L75, which the analyses downstream use, whichever method found them."""

    name = "gear-selection"
    title = "Selection in use"
    topic = "Selectivity"
    reference = "CMFRI 2016"
    holds = ("lc", "l75")
    example = Example(settings={"lc": 11.5, "l75": 12.6, "linf": 23.1})

    data: LengthData | None = lengths(default=None, help="Gives the unit. Without it, that is cm.")
    linf: float = linf_parameter()
    lc: float = number("Lc", LENGTH, above=0, link="lc", help="The length at 50% retention.")
    l75: float | None = number(
        "L75", LENGTH, default=None, blank="knife-edge", above=0, link="l75", goes_with="lc"
    )

    def compute(self, progress: Progress) -> Result:
        unit = self.length_unit
        if self.l75 is None:
            return Result(
                (Value("lc", "Lc", self.lc, unit), lc_over_linf(self.lc, self.linf, unit))
            )
        return Result((*selection_values(typed_ogive(self.lc, self.l75), unit, self.linf),))
