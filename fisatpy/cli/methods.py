"""`fisatpy methods`."""

import argparse
import textwrap
from itertools import groupby
from typing import Any

from fisatpy._api import list_methods
from fisatpy.cli.options import option
from fisatpy.cli.output import print_json
from fisatpy.messages import render


def add_arguments(parser: argparse.ArgumentParser) -> None:
    option(parser, "--json", "print JSON, with units and ranges", action="store_true")


def execute(given: argparse.Namespace) -> None:
    if given.json:
        print_json(list_methods())
        return
    for topic, methods in groupby(list_methods(), key=lambda method: method["topic"]):
        print(f"\n{render(topic)}")
        for method in methods:
            print(f"  {method['name']}: {render(method['title'])}")
            words = [_word(p, f"{p['name'].upper()}_FILE") for p in method["inputs"]]
            words += [_word(p, f"{p['name']}=") for p in method["parameters"]]
            print(textwrap.indent(textwrap.fill(" ".join(words), 90), " " * 6))


def _word(parameter: dict[str, Any], word: str) -> str:
    return word if parameter["required"] else f"[{word}]"
