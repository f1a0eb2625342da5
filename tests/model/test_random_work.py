"""Random edits, methods, undo, redo, saving and reopening never corrupt a project."""

import contextlib
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from fisatpy import FisatError, open_project, save_project
from fisatpy.methods import catalogue
from fisatpy.methods.assessment.chain import AddStock
from fisatpy.model import length_edits
from fisatpy.model.commands import AddAnalysis, Configure, Hold, Remove, ReplaceData, UseDownstream
from fisatpy.model.history import History
from fisatpy.model.links.sources import candidates
from fisatpy.model.method import find_method
from fisatpy.model.recompute import recompute
from tests.support import chained, goatfish, monthly

START = chained(
    monthly(6, 1, np.column_stack([np.roll(goatfish().pooled, i) for i in range(3)])), 24, 0.6
)
ON_LENGTHS = [
    kind.name
    for kind in catalogue()
    if not kind.slow
    and not any(p.kind == "table" and p.required and not p.link for p in kind.parameters.values())
]
EDITS = [
    lambda data, n: length_edits.with_counts(data, n % 20, n % 3, np.array([[float(n)]])),
    lambda data, n: length_edits.regrouped(data, 2),
    lambda data, n: length_edits.without_samples(data, [n % 3]),
    lambda data, n: length_edits.with_classes_included(data, [n % len(data.counts)], False),
    lambda data, n: length_edits.with_dates(data, {0: None}),
    lambda data, n: replace(data, unit="mm"),
]
pick = st.integers(0, 999)


class Work(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.history, self.seen = History(START), [START]

    @property
    def project(self):
        return self.history.project

    def nth(self, items, n):
        return list(items)[n % len(items)]

    def do(self, command):
        before = self.project
        try:
            self.history.do("Step", command)
        except FisatError:
            assert self.project is before
        if self.project is not before:
            self.seen[self.history.position :] = [self.project]

    @rule()
    def add_stock(self):
        self.do(AddStock("Stock", goatfish(), 28, {"linf": 23.1, "k": 0.59}))

    @precondition(lambda self: self.project.data_sets)
    @rule(n=pick, edit=st.sampled_from(EDITS))
    def edit(self, n, edit):
        stock = self.nth(self.project.data_sets.values(), n)
        with contextlib.suppress(FisatError):
            self.do(ReplaceData(stock.id, edit(stock.data, n)))

    @precondition(lambda self: self.project.data_sets)
    @rule(n=pick, method=st.sampled_from(ON_LENGTHS))
    def add_method(self, n, method):
        self.do(AddAnalysis(method, self.nth(self.project.data_sets, n)))

    @precondition(lambda self: self.project.data_sets)
    @rule(n=pick, name=st.sampled_from(["linf", "k", "m", "z"]), value=st.floats(-1, 40))
    def type_value(self, n, name, value):
        self.do(Hold(self.nth(self.project.data_sets, n), {name: value}))

    @precondition(lambda self: self.project.analyses)
    @rule(n=pick, m=pick)
    def relink(self, n, m):
        analysis = self.nth(self.project.analyses.values(), n)
        parameter = self.nth(find_method(analysis.method).parameters.values(), m)
        if links := candidates(self.project, parameter):
            self.do(Configure(analysis.id, {parameter.name: self.nth(links, n + m)}))

    @precondition(lambda self: self.project.analyses)
    @rule(n=pick, command=st.sampled_from([UseDownstream, Remove]))
    def use_or_remove(self, n, command):
        self.do(command(self.nth(self.project.analyses, n)))

    @rule(by=st.sampled_from([-3, -1, 1, 2]))
    def undo_or_redo(self, by):
        self.history.go_to(self.history.position + by)
        assert self.project is self.seen[self.history.position]

    @rule()
    def save_and_reopen(self):
        with tempfile.TemporaryDirectory() as folder:
            save_project(self.project, Path(folder) / "a.fisatpy")
            opened = open_project(Path(folder) / "a.fisatpy")
        assert opened == self.project
        self.history, self.seen = History(opened), [opened]

    @invariant()
    def every_result_is_what_a_fresh_run_gives(self):
        analyses = self.project.analyses
        bare = {i: replace(a, result=None, problem="") for i, a in analyses.items()}
        assert recompute(replace(self.project, analyses=bare), bare).analyses == analyses
        assert not any("could not be worked out" in a.problem for a in analyses.values())


TestWork = Work.TestCase
TestWork.settings = settings(max_examples=15, stateful_step_count=25)
