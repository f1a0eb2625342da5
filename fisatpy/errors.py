"""The errors that users see."""

from fisatpy.messages import Prose, msg


class FisatError(Exception):
    """Something the user can put right. The message names the value and the cure."""

    def __init__(self, template: Prose = "", /, **arguments: object) -> None:
        super().__init__(msg(template, **arguments) if isinstance(template, str) else template)


class MissingSetting(FisatError):
    """The user has yet to enter or choose something that a method needs."""


class ProgramFault(FisatError):
    """A calculation broke in a way that its method did not foresee. Tests treat it as a bug."""
