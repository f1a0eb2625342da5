"""`fisatpy run`."""

import argparse
import difflib
import re
from dataclasses import replace
from pathlib import Path

from fisatpy._api import run
from fisatpy.cli.inspect import lengths_as_dict, print_lengths
from fisatpy.cli.options import add_reading_options, option, options_for_each, reading_options
from fisatpy.cli.output import print_json, print_result
from fisatpy.errors import FisatError
from fisatpy.files.inputs import read_input
from fisatpy.messages import listed, msg, plural
from fisatpy.model.method import Method, registered


def add_arguments(parser: argparse.ArgumentParser) -> None:
    option(parser, "method", "a name from “fisatpy methods”", metavar="METHOD")
    option(parser, "words", "FILE#SHEET names a worksheet", nargs="*", metavar="FILE|name=value")
    add_reading_options(parser)


def execute(given: argparse.Namespace) -> None:
    kind = _method(given.method)
    files, settings = _sorted_words(given.words)
    inputs = [parameter for parameter in kind.parameters.values() if parameter.is_data]
    _check_complete(kind, len(files), settings)
    if given.unit and "unit" in kind.parameters:
        settings.setdefault("unit", given.unit)
    elif given.unit == "mm" and not any(p.kind == "lengths" for p in inputs[: len(files)]):
        raise FisatError(
            "Without a length sheet, {method} cannot use --unit mm. Give cm.", method=kind.name
        )
    options = options_for_each(inputs[: len(files)], reading_options(given))
    data = [read_input(*each) for each in zip(inputs, files, options, strict=False)]
    result = run(kind.name, *data, **settings)
    read = [caution for d in data for caution in d.cautions]
    result = replace(result, cautions=tuple(dict.fromkeys([*read, *result.cautions])))
    made = result.lengths
    if given.json:
        print_json(result.as_dict() | ({"lengths": lengths_as_dict(made)} if made else {}))
        return
    if made:
        print_lengths(made)
    print_result(result)


def _method(name: str) -> type[Method]:
    if name not in registered():
        near = difflib.get_close_matches(name, registered(), n=1)
        cure = msg("Did you mean {name}?" if near else "“fisatpy methods” lists them.", name=near)
        raise FisatError("There is no method “{name}”. {cure}", name=name, cure=cure)
    return registered()[name]


def _sorted_words(words: list[str]) -> tuple[list[str], dict[str, str]]:
    """The files, and the name=value settings."""
    files, settings = [], {}
    for word in words:
        setting = re.fullmatch(r"(\w+)=(.*)", word)
        if setting is None or Path(word).is_file():
            files.append(word)
        elif setting[1] in settings:
            raise FisatError("{name} is given twice. Keep one.", name=setting[1])
        else:
            settings[setting[1]] = setting[2]
    return files, settings


def _check_complete(kind: type[Method], file_count: int, settings: dict[str, str]) -> None:
    inputs = [p for p in kind.parameters.values() if p.is_data]
    if not sum(p.required for p in inputs) <= file_count <= len(inputs):
        wanted = listed([p.label for p in inputs]) if inputs else msg("none")
        raise FisatError(
            plural(
                "{method} was given {n} file. The files that it reads, in order: {wanted}.",
                "{method} was given {n} files. The files that it reads, in order: {wanted}.",
                n=file_count,
                method=kind.name,
                wanted=wanted,
            )
        )
    missing = [
        msg("{name}= ({label})", name=p.name, label=p.label)
        for p in kind.parameters.values()
        if p.required and not p.is_data and p.name not in settings
    ]
    if missing and settings.keys() <= kind.parameters.keys():
        raise FisatError("{method} also needs {missing}.", method=kind.name, missing=missing)
