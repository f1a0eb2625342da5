"""Undo and redo, as a line of projects that share whatever did not change."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from fisatpy.messages import Prose, Worded
from fisatpy.model.commands import Command
from fisatpy.model.method import registered
from fisatpy.model.project import Project
from fisatpy.model.recompute import paused, resumed

WHOLE_STEPS = 100
"""The latest steps, which keep all their figures. Those of 20 years of samples fill 1 MB a step."""


@dataclass(frozen=True)
class Step(Worded):
    label: Prose
    project: Project


class History:
    """The named steps so far, and which of them is the present."""

    def __init__(self, project: Project, label: Prose = "New project") -> None:
        self.steps = [Step(label, project)]
        self.position = 0
        self._gesture: object = None

    @property
    def project(self) -> Project:
        return self.steps[self.position].project

    def do(
        self, label: Prose, command: Command, gesture: object = None, unseen: Iterable[int] = ()
    ) -> None:
        """Apply a command. Successive commands of one `gesture`, such as a drag, are one step.

        The `unseen` analyses have no result until `catch_up`, the gesture's end or the next step.
        """
        if gesture is None or gesture != self._gesture:
            self.catch_up()
        before = paused(self.project, unseen)
        project = command.apply(before)
        if project == before:
            return
        if gesture is None or gesture != self._gesture:
            self.position += 1
        self.steps[self.position :] = [Step(label, project)]
        self._gesture = gesture
        if self.position > WHOLE_STEPS:
            self._lighten(self.position - WHOLE_STEPS)

    def _lighten(self, position: int) -> None:
        """Drop the quick results that only this step holds. Undo works them out again."""
        before, step, after = self.steps[position - 1 : position + 2]
        own = [
            analysis.id
            for analysis in step.project.analyses.values()
            if analysis is not before.project.analyses.get(analysis.id)
            and analysis is not after.project.analyses.get(analysis.id)
            and analysis.method in registered()
            and not registered()[analysis.method].slow
        ]
        self.steps[position] = replace(step, project=paused(step.project, own))

    def catch_up(self) -> None:
        if (project := resumed(self.project)) is not self.project:
            self.steps[self.position] = replace(self.steps[self.position], project=project)

    def end_gesture(self) -> None:
        self.catch_up()
        self._gesture = None

    def go_to(self, position: int) -> None:
        self.end_gesture()
        self.position = min(max(position, 0), len(self.steps) - 1)
        self.catch_up()
