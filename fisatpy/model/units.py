"""Units, and numbers as people read and type them."""

import math
import re
from collections.abc import Callable
from functools import partial

from fisatpy.errors import FisatError
from fisatpy.science.arrays import Array

LENGTH = "{length}"
"""In a declared unit, stands for the length unit of the data in use."""

PER_YEAR = "/yr"
MILLIMETRES = {"mm": 1.0, "cm": 10.0}

_CELLS_TRIED = 500
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE)
_THOUSANDS_OR_DECIMALS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


def convert(number: float, unit: str, to: str) -> float:
    """Convert between length units. A number in any other unit is returned as it is."""
    if unit != to and unit in MILLIMETRES and to in MILLIMETRES:
        return number * MILLIMETRES[unit] / MILLIMETRES[to]
    return number


def show_number(number: float, digits: int = 3) -> str:
    """Round to `digits` significant digits, but never into the whole part. A gap is blank."""
    if not math.isfinite(number):
        return ""
    size = abs(number)
    if size == 0:
        return "0"
    if not 1e-4 <= size < 1e12:
        return f"{number:.{digits - 1}e}"
    if size >= 10_000:
        return f"{number:,.0f}".replace(",", "\u202f")
    if number == int(number):
        return str(int(number))
    return f"{number:.{max(0, digits - 1 - math.floor(math.log10(size)))}f}"


def show_like(number: float, decimals: int) -> str:
    """As `show_number`, but with at most this many decimals."""
    shown = show_number(number)
    is_finer = len(shown.partition(".")[2]) > decimals >= 0
    return f"{number:.{decimals}f}" if is_finer and decimals <= 6 and abs(number) < 1e4 else shown


def column_format(numbers: Array) -> Callable[[float], str]:
    """How to show a column. One that is exact to a few decimals has them all the way down."""
    known = [number for number in numbers[:_CELLS_TRIED].tolist() if math.isfinite(number)]
    for places in range(4):
        if all(_is_exact(number, places) for number in known):
            is_small = places and max(map(abs, known)) < 1e4
            return partial(_show_exactly, places=places) if is_small else _show_cell
    return _show_cell


def _is_exact(number: float, places: int) -> bool:
    return abs(number - round(number, places)) <= 1e-12 * abs(number)


def _show_exactly(number: float, places: int) -> str:
    return f"{number:z.{places}f}" if _is_exact(number, places) else _show_cell(number)


def _show_cell(number: float) -> str:
    """As `show_number`, but a short number, such as a midlength of 12.55, is shown whole."""
    short, rounded = f"{number:.12g}", show_number(number)
    is_short = len(rounded) < len(short) <= 5 and short[-1].isdigit() and "e" not in short
    return short if is_short else rounded


def parse_number(text: str) -> float:
    """Read a typed number, with a decimal point or a decimal comma."""
    bare = text.strip().replace("\u202f", "").replace("\u00a0", "").replace("−", "-")
    if _THOUSANDS_OR_DECIMALS.fullmatch(bare):
        whole, decimal = bare.replace(",", ""), bare.replace(",", ".")
        raise FisatError(f"“{bare}” could mean {whole} or {decimal}. Type one of those.")
    bare = bare.replace(",", ".")
    if not _NUMBER.fullmatch(bare) or not math.isfinite(float(bare)):
        raise FisatError(f"“{text.strip()}” is not a number. Type one such as 12 or 0.5.")
    return float(bare)
