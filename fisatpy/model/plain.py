"""The base of immutable records that hold arrays."""

from dataclasses import fields
from typing import Any

import numpy as np

from fisatpy.messages import Worded


class Plain(Worded):
    """Makes a frozen dataclass's arrays read-only floats, and compares them by value.

    Declare subclasses with `eq=False`, or the dataclass replaces this comparison.
    """

    def __post_init__(self) -> None:
        super().__post_init__()
        for name, value in vars(self).items():
            if isinstance(value, np.ndarray) and (value.flags.writeable or value.dtype != float):
                frozen = np.array(value, dtype=float)
                frozen.flags.writeable = False
                object.__setattr__(self, name, frozen)

    def __eq__(self: Any, other: Any) -> bool:
        return self is other or (
            type(self) is type(other)
            and all(_same(getattr(self, f.name), getattr(other, f.name)) for f in fields(self))
        )


def _same(a: Any, b: Any) -> bool:
    if a is b:
        return True
    if isinstance(a, np.ndarray) and isinstance(b, np.ndarray):
        # The bytes settle it quickly, and a gap (NaN) must equal a gap.
        return a.shape == b.shape and (
            a.tobytes() == b.tobytes() or bool(((a == b) | ((a != a) & (b != b))).all())
        )
    return not isinstance(a, np.ndarray) and not isinstance(b, np.ndarray) and a == b
