"""A warning that travels with data or a result, and the one way in which a method raises it."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from enum import StrEnum

from fisatpy.messages import Prose, Worded, msg
from fisatpy.model.notes import NOTES


class Level(StrEnum):
    SERIOUS = "serious"
    NOTE = "note"


@dataclass(frozen=True)
class Caution(Worded):
    """`code` is stable, for scripts and tests. `message` says what is amiss and what to do."""

    code: str
    message: Prose

    @property
    def level(self) -> Level:
        return Level.NOTE if self.code in NOTES else Level.SERIOUS

    def as_dict(self) -> dict[str, str]:
        return {"code": self.code, "message": self.message, "level": self.level.value}


class Aside(Caution):
    """A caution about something that the answer in hand does not rest on."""

    @property
    def level(self) -> Level:
        return Level.NOTE


_raised: ContextVar[list[Caution]] = ContextVar("cautions")


def warn(code: str, template: Prose, /, **arguments: object) -> None:
    """Add a caution, once, to the result of the method that is running in this thread."""
    caution, raised = Caution(code, msg(template, **arguments)), _raised.get([])
    if caution not in raised:
        raised.append(caution)


@contextmanager
def caught_cautions() -> Iterator[list[Caution]]:
    """Keep whatever is raised within from the result, and hand it over in a list."""
    token = _raised.set([])
    try:
        yield _raised.get()
    finally:
        _raised.reset(token)


def cautions_so_far() -> tuple[Caution, ...]:
    return tuple(_raised.get(()))
