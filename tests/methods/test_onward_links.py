"""Estimates reach the analyses of other data sets, and changes follow them there."""

import pytest
from pytest import approx

from fisatpy.methods import catalogue
from fisatpy.model.commands import AddAnalysis, AddData, Configure
from fisatpy.model.links.sources import candidates
from fisatpy.model.method import find_method
from fisatpy.model.project import Link, Project
from fisatpy.model.recompute import command_of
from fisatpy.model.units import convert
from tests.support import example_settings

SOURCES = {
    "biomass": ("trawl-survey", {"species": "Goatfish"}),
    "maturity_l50": ("maturity-ogive", {"only": "male"}),
    "maturity_l95": ("maturity-ogive", {"only": "male"}),
}
LINKS = [
    (*SOURCES[parameter.link], kind.name, name)
    for kind in catalogue()
    for name, parameter in kind.parameters.items()
    if parameter.link in SOURCES
] + [("catch-curve", {"k": 0.7}, "ecopath", "z")]


def with_example(project, method):
    kind, stock = find_method(method), None
    settings = dict(example_settings(kind))
    for name in kind.example.files:
        stock, link = stock or project.next_id, Link(project.next_id)
        project, settings[name] = AddData(name, settings[name]).apply(project), link
    return AddAnalysis(method, stock, settings).apply(project), project.next_id


@pytest.mark.parametrize(("giver", "change", "taker", "name"), LINKS)
def test_a_value_is_offered_and_followed(giver, change, taker, name):
    project, source = with_example(Project(), giver)
    project, target = with_example(project, taker)
    parameter = find_method(taker).parameters[name]
    link, taken = Link(source, parameter.link), []
    assert link in candidates(project, parameter, target)
    for step in (Configure(target, {name: link}), Configure(source, change)):
        project = step.apply(project)
        given = project.analyses[source].result.value(parameter.link)
        command = command_of(project, project.analyses[target])
        taken.append(getattr(command, name))
        unit = parameter.unit_in(command.length_unit)
        assert taken[-1] == approx(convert(given.number, given.unit, unit))
    assert taken[0] != taken[1]
