"""What the analysis that first gave a value can tell of its error.

A parameter declared with `fact` and left empty is answered here. The answer so always comes from
the estimate in use, and is None once that value has been typed over.
"""

import math
from dataclasses import replace
from typing import Any

from fisatpy.errors import FisatError
from fisatpy.model.method import Method, registered
from fisatpy.model.project import Analysis, Link, Project, Setting
from fisatpy.model.result import Result, offered

_STEP = 1.01


def origin(project: Project, setting: Setting) -> tuple[Analysis, Link] | None:
    """The analysis behind a setting, past any holders, and the link to it. None if it is typed."""
    while isinstance(setting, Link) and (source := project.analyses.get(setting.source)):
        kind = registered().get(source.method)
        if setting.table or kind is None or setting.key not in kind.holds:
            return source, setting
        setting = source.settings.get(setting.key)
    return None


def ln_error(result: Result, link: Link) -> float | None:
    """The standard error of the value's logarithm: as stated, or else from its interval."""
    stated = offered(result, link.table, link.row)
    if error := stated.get(f"ln_{link.key}_se"):
        return error.number
    value = stated.get(link.key)
    if value is None or value.interval is None or value.number <= 0:
        return None
    return (value.interval[1] - value.interval[0]) / (2 * 1.96 * value.number)


def correlation(result: Result, link: Link, other: Link) -> float | None:
    """That of two values' logarithms, if one fit gave both."""
    if link.table or replace(other, key=link.key) != link:
        return None
    return result.get(f"{link.key}_{other.key}_correlation")


def power(command: Method, result: Result, link: Link, of: str) -> float | None:
    """p, where the value goes as the p-th power of the input that takes the value `of`."""
    taken = [n for n, p in command.parameters.items() if p.link == of and getattr(command, n)]
    if not taken:
        return 0.0
    if command.slow:
        return None
    changed: dict[str, Any] = {name: getattr(command, name) * _STEP for name in taken}
    try:
        moved = replace(command, **changed).run()
        before, after = (offered(r, link.table, link.row)[link.key].number for r in (result, moved))
        return math.log(after / before, _STEP)
    except (FisatError, KeyError, ValueError, ZeroDivisionError):
        return None
