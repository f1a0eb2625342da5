"""The inputs of the stock's status, and how far off each may be."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fisatpy.methods.shared.inputs import OnLengthsAndGrowth, m_parameter, z_parameter
from fisatpy.model.caution import Caution
from fisatpy.model.method import method
from fisatpy.model.parameters import number
from fisatpy.model.result import Column, Table
from fisatpy.model.units import LENGTH
from fisatpy.science.mortality.natural import LN_M_SE

_TYPICAL = {"linf": 0.1, "k": 0.33, "z": 0.2, "m": LN_M_SE["pauly"], "maturity_l50": 0.05}
_GUESSED_MATURITY_ERROR = 0.25
_TYPICAL_CORRELATION = -0.85
_LABELS = {"linf": "L∞", "k": "K", "z": "Z", "m": "M", "maturity_l50": "maturity L50"}


@dataclass(frozen=True)
class Errors:
    """Standard errors of logarithms, by name, and how the inputs move together."""

    ln: dict[str, float]
    correlations: tuple[float, float, float]
    m_powers: tuple[float, float]
    z_follows_catch_curve: bool


def _optional(label: str, unit: str, link: str, blank: str, *, advanced: bool = True) -> Any:
    return number(label, unit, default=None, above=0, link=link, blank=blank, advanced=advanced)


def _told(label: str, *fact: str, low: float, high: float, help: str = "") -> Any:
    return number(
        label,
        default=None,
        blank="its source's",
        advanced=True,
        fact=fact,
        low=low,
        high=high,
        help=help,
    )


def _error(name: str) -> Any:
    help = "About the coefficient of variation. 0 takes the value as exact."
    return _told(f"SE of ln {_LABELS[name]}", "error", name, low=0, high=3, help=help)


def _correlation(a: str, b: str) -> Any:
    return _told(
        f"Correlation of {_LABELS[a]} and {_LABELS[b]}", "correlation", a, b, low=-1, high=1
    )


def _power(name: str, of: str) -> Any:
    help = f"{_LABELS[name]} goes as this power of {_LABELS[of]}. 0 if it was found without growth."
    return _told(
        f"{_LABELS[name]}'s power of {_LABELS[of]}", "power", name, of, low=-20, high=20, help=help
    )


@method
class OnUncertainInputs(OnLengthsAndGrowth):
    """Growth and mortality, each with the error that its source states."""

    z: float = z_parameter()
    m: float = m_parameter()
    lc: float = number("Lc", LENGTH, above=0, link="lc")
    maturity_l50: float | None = _optional(
        "Maturity L50", LENGTH, "maturity_l50", "from L∞", advanced=False
    )
    maturity_l95: float | None = _optional(
        "Maturity L95", LENGTH, "maturity_l95", "from L50", advanced=False
    )
    spr: float | None = _optional("SPR", "", "spr", "fitted here")
    first: float | None = _optional("First point", LENGTH, "first_full_length", "automatic")
    last: float | None = _optional("Last point", LENGTH, "last_length", "automatic")
    ln_linf_se: float | None = _error("linf")
    ln_k_se: float | None = _error("k")
    ln_z_se: float | None = _error("z")
    ln_m_se: float | None = _error("m")
    ln_maturity_l50_se: float | None = _error("maturity_l50")
    linf_k_correlation: float | None = _correlation("linf", "k")
    linf_z_correlation: float | None = _correlation("linf", "z")
    k_z_correlation: float | None = _correlation("k", "z")
    z_power_of_k: float | None = _power("z", "k")
    m_power_of_linf: float | None = _power("m", "linf")
    m_power_of_k: float | None = _power("m", "k")

    def _stated(self, name: str) -> float | None:
        error: float | None = getattr(self, f"ln_{name}_se")
        return error

    @property
    def errors(self) -> Errors:
        stated = {name: self._stated(name) for name in _TYPICAL}
        typical = (
            _TYPICAL | {"maturity_l50": _GUESSED_MATURITY_ERROR}
            if self.maturity_l50 is None
            else _TYPICAL
        )
        growth = self.linf_k_correlation
        return Errors(
            {name: typical[name] if error is None else error for name, error in stated.items()},
            (
                _TYPICAL_CORRELATION if growth is None else growth,
                self.linf_z_correlation or 0.0,
                self.k_z_correlation or 0.0,
            ),
            (self.m_power_of_linf or 0.0, self.m_power_of_k or 0.0),
            bool(self.z_power_of_k) and self.k_z_correlation is None,
        )

    def errors_table(self) -> Table:
        errors = self.errors
        notes = ["assumed" if self._stated(name) is None else "stated" for name in _LABELS]
        notes[2] += ", and it follows growth" * errors.z_follows_catch_curve
        notes[3] += ", and it follows growth" * any(errors.m_powers)
        columns = (
            Column("input", "Input", tuple(s[0].upper() + s[1:] for s in _LABELS.values())),
            Column("ln_se", "SE of its logarithm", np.array([errors.ln[n] for n in _LABELS])),
            Column("note", "The error is", tuple(notes)),
        )
        return Table("errors", "Errors", columns)

    def errors_cautions(self) -> list[Caution]:
        assumed = [_LABELS[name] for name in ("linf", "k", "z", "m") if self._stated(name) is None]
        if not assumed:
            return []
        message = (
            f"No error is known for {', '.join(assumed)}, so the intervals assume a typical one. "
            "If you know it, type it under “More settings” of the stock's status."
        )
        return [Caution("error-assumed", message)]
