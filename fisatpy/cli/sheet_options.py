"""The options that say how to read a sheet."""

import argparse
from dataclasses import replace

from fisatpy.errors import FisatError
from fisatpy.files.sheets import LAYOUTS, ROLES, ReadOptions
from fisatpy.model.lengths import LENGTH_TYPES
from fisatpy.model.parameters import Parameter

_SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}
_LENGTHS_ONLY = {
    "class_value": "--class-value",
    "width": "--width",
    "pool": "--pool",
    "layout": "--layout",
    "roles": "--role",
}


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON")
    group = parser.add_argument_group("reading a sheet")
    group.add_argument("--sheet", help="the worksheet's name")
    group.add_argument("--unit", choices=("mm", "cm"), help="the unit of the lengths")
    group.add_argument("--length-type", choices=LENGTH_TYPES[1:], help="how fish were measured")
    group.add_argument(
        "--class-value", choices=("lower", "mid", "upper"), help="what a class's length stands for"
    )
    group.add_argument("--date-order", choices=("dmy", "mdy", "ymd", "ydm"))
    group.add_argument("--width", type=float, help="the class width")
    group.add_argument(
        "--where", action="append", default=[], metavar="COLUMN=VALUE", help="use only these rows"
    )
    group.add_argument("--pool", choices=("month", "year", "none"), help="add samples together")
    group.add_argument("--range", metavar="B3:M40", help="the table's cells, with its headings")
    group.add_argument("--layout", choices=LAYOUTS, help="how the table is arranged")
    group.add_argument(
        "--role",
        action="append",
        default=[],
        metavar="COLUMN=ROLE",
        help=f"what a column holds: {', '.join(ROLES)}",
    )
    group.add_argument("--encoding", help="a text file's encoding, such as cp1252")
    group.add_argument("--decimal-mark", choices=(".", ","), metavar=".|,")
    group.add_argument("--separator", choices=_SEPARATORS, help="what parts a text file's cells")


def reading_options(given: argparse.Namespace) -> ReadOptions:
    return ReadOptions(
        sheet=given.sheet,
        unit=given.unit,
        length_type=given.length_type,
        class_value=given.class_value,
        date_order=given.date_order,
        width=given.width,
        where=_pairs(given.where, "--where takes COLUMN=VALUE, such as Sex=F"),
        pool=given.pool,
        cell_range=given.range,
        layout=given.layout,
        roles=_pairs(given.role, "--role takes COLUMN=ROLE, such as C=length"),
        encoding=given.encoding,
        decimal_mark=given.decimal_mark,
        separator=_SEPARATORS.get(given.separator),
    )


def options_for_each(inputs: list[Parameter], options: ReadOptions) -> list[ReadOptions]:
    """A range and filters are for the length sheets or, if there are none, the first table."""
    chosen = [parameter for parameter in inputs if parameter.kind == "lengths"]
    unused = [flag for name, flag in _LENGTHS_ONLY.items() if getattr(options, name)]
    if unused and not chosen:
        raise FisatError(f"{unused[0]} applies to a length sheet, and none is read. Leave it out.")
    others = replace(options, cell_range=None, where=())
    return [options if parameter in (chosen or inputs[:1]) else others for parameter in inputs]


def _pairs(texts: list[str], form: str) -> tuple[tuple[str, str], ...]:
    pairs = []
    for text in texts:
        column, equals, value = text.partition("=")
        if not equals:
            raise FisatError(f"{form}, not “{text}”.")
        pairs.append((column, value))
    return tuple(pairs)
