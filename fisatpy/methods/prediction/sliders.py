"""The two levers of every prediction in weight: effort and mesh, as multiples of the present."""

from typing import Any

import numpy as np

from fisatpy.messages import Prose, msg
from fisatpy.model.figure import Heatmap, Points
from fisatpy.model.method import Change
from fisatpy.model.parameters import number
from fisatpy.model.result import Value
from fisatpy.science.arrays import Array

MOST_EFFORT = 4.0
LEAST_MESH, MOST_MESH = 0.5, 2.5
ISOPLETH_STEPS = 100


def effort_parameter() -> Any:
    help = msg("A multiple of the present effort.")
    return number(
        "Effort ×", default=1.0, low=0, high=MOST_EFFORT, step=0.02, slider=True, help=help
    )


def mesh_parameter() -> Any:
    help = msg("A multiple of the present mesh size.")
    return number(
        "Mesh ×", default=1.0, low=LEAST_MESH, high=MOST_MESH, step=0.01, slider=True, help=help
    )


def slid_to(effort: float, mesh: float, right: int = 0, up: int = 0) -> Change:
    """The nearest places on the sliders, after any steps by the arrow keys."""
    effort = min(max(effort + 0.02 * right, 0), MOST_EFFORT)
    mesh = min(max(mesh + 0.01 * up, LEAST_MESH), MOST_MESH)
    return Change({"effort": round(effort, 2), "mesh": round(mesh, 2)})


def change_value(name: str, label: Prose, trial: float, present: float) -> Value:
    # Rounded, so that no change shows as 0 and not as a speck of rounding error.
    return Value(name, label, round(100 * (trial / present - 1), 9) + 0.0, "%")


def present_marker(x: float, y: float) -> Points:
    """Wide enough to show around the handle, which starts on top of it."""
    at = np.array([x]), np.array([y])
    return Points(*at, label="Present", colour="ink", shape="square", hollow=True, size=19)


def isopleth_map(x: Array, y: Array, z: Array, label: Prose) -> Heatmap:
    levels = z.max() * np.array([0.4, 0.6, 0.8, 0.9, 0.97])
    return Heatmap(x, y, z, tuple(levels.tolist()), label=label)
