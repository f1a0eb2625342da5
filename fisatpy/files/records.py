"""The model's records to and from JSON's types. Only the declared types can be built."""

import base64
import datetime as dt
import math
from collections import Counter
from functools import cache
from typing import Any, get_args, get_origin

import cattrs
import numpy as np

from fisatpy.messages import FIELD, Message, Prose
from fisatpy.model import figure
from fisatpy.model.figure import Layer
from fisatpy.model.project import Link, Setting
from fisatpy.model.result import Typed
from fisatpy.model.tables import Cell
from fisatpy.science.arrays import Array

_LAYERS = {
    "line": figure.Line,
    "points": figure.Points,
    "boxes": figure.Boxes,
    "band": figure.Band,
    "rule": figure.Rule,
    "notes": figure.Notes,
    "heatmap": figure.Heatmap,
}
_LONGEST_LIST = 100
_MOST_COPIES = 100
_LAYER_KINDS = {layer: kind for kind, layer in _LAYERS.items()}


@cache
def converter() -> cattrs.Converter:
    """Unknown keys are refused, since dropping them would silently cut a project down."""
    c = cattrs.Converter(forbid_extra_keys=True, detailed_validation=False)

    def hooks(of: Any, write: Any, read: Any) -> None:
        c.register_unstructure_hook_func(lambda t: t == of, write)
        c.register_structure_hook_func(lambda t: t == of, lambda value, _: read(value))

    c.register_unstructure_hook(str, _write_text)
    c.register_structure_hook(str, lambda saved, _: _read_text(saved))
    # Prose becomes a message again by itself, so a label needs no more than its words.
    hooks(Prose, lambda t: _write_text(t) if getattr(t, "arguments", None) else t, _read_text)
    # JSON's keys can only be plain text.
    c.register_unstructure_hook_factory(
        lambda t: get_origin(t) is dict,
        lambda t: lambda saved: {k: c.unstructure(v, get_args(t)[1]) for k, v in saved.items()},
    )
    hooks(float, float, _number)
    hooks(Array, _write_array, _read_array)
    hooks(dt.date, dt.date.isoformat, dt.date.fromisoformat)
    hooks(Cell, _write_cell, _read_cell)
    hooks(Typed, lambda value: value, _read_typed)
    hooks(
        Setting,
        lambda s: c.unstructure(s) if isinstance(s, Link) else s,
        lambda s: c.structure(s, Link) if isinstance(s, dict) else _read_typed(s),
    )
    hooks(
        Array | tuple[str, ...],
        lambda cells: (
            {"texts": _write_text(cells)} if isinstance(cells, tuple) else _write_array(cells)
        ),
        lambda cells: (
            tuple(map(_read_text, cells["texts"])) if "texts" in cells else _read_array(cells)
        ),
    )
    hooks(
        Layer,
        lambda layer: {"kind": _LAYER_KINDS[type(layer)], **c.unstructure(layer)},
        lambda layer: c.structure(
            {key: value for key, value in layer.items() if key != "kind"}, _LAYERS[layer["kind"]]
        ),
    )
    return c


def _write_text(text: Any) -> Any:
    """A message, or one of its arguments."""
    if isinstance(text, Message):
        arguments = {name: _write_text(value) for name, value in text.arguments.items()}
        saved = {"template": text.template, "many": text.many, "arguments": arguments}
        return {key: part for key, part in saved.items() if part}
    if isinstance(text, float) and not math.isfinite(text):
        return {"number": str(text)}
    return list(map(_write_text, text)) if isinstance(text, tuple) else text


def _read_text(saved: Any) -> str:
    return str(_read_argument(saved, 1))


def _read_argument(saved: Any, copies: int) -> Any:
    """`copies` bounds how often it would be written out, which nesting could make enormous."""
    if copies > _MOST_COPIES:
        raise ValueError("a message repeats its arguments too often")
    if isinstance(saved, list):
        return tuple(_read_argument(each, copies + 1) for each in saved)
    if not isinstance(saved, dict):
        return saved if isinstance(saved, int | float) else str(saved)
    if "number" in saved:
        return float(saved["number"])
    template, many = str(saved["template"]), str(saved.get("many", ""))
    uses = Counter(f[1] for f in FIELD.finditer(template)) | Counter(
        f[1] for f in FIELD.finditer(many)
    )
    arguments = {
        name: _read_argument(value, copies * max(uses[name], 1) + 1)
        for name, value in saved.get("arguments", {}).items()
    }
    return Message(template, arguments, many)


def _number(value: Any) -> float:
    if not math.isfinite(value):
        raise ValueError("not a finite number")
    return float(value)


def _write_array(array: Array) -> Any:
    """Long arrays are packed, as writing each number out would make a large project slow."""
    if array.ndim != 1 or array.size > _LONGEST_LIST or np.isinf(array).any():
        packed = base64.b64encode(array.astype("<f8").tobytes()).decode()
        return {"shape": array.shape, "float64": packed}
    return [None if number != number else number for number in array.tolist()]


def _read_array(saved: Any) -> Array:
    if isinstance(saved, dict):
        return np.frombuffer(base64.b64decode(saved["float64"]), "<f8").reshape(saved["shape"])
    return np.array(list(saved), dtype=float)


def _write_cell(cell: Cell) -> Any:
    return {"date": cell.isoformat()} if isinstance(cell, dt.date) else cell


def _read_cell(cell: Any) -> Cell:
    if isinstance(cell, dict):
        return dt.date.fromisoformat(cell["date"])
    return cell if isinstance(cell, str | None) else _number(cell)


def _read_typed(value: Any) -> Typed:
    if isinstance(value, list):
        return tuple(map(_number, value))
    return value if isinstance(value, int | str | None) else _number(value)
