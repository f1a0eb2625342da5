"""`fisatpy inspect`."""

import argparse
from pathlib import Path
from typing import Any

from fisatpy.cli.options import add_reading_options, reading_options
from fisatpy.cli.output import print_cautions, print_json, print_rows
from fisatpy.files.sheets import read_lengths
from fisatpy.messages import plural, render, tr
from fisatpy.model.lengths import LengthData


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    add_reading_options(parser)


def execute(given: argparse.Namespace) -> None:
    data = read_lengths(given.file, reading_options(given))
    if given.json:
        print_json(lengths_as_dict(data))
    else:
        print_lengths(data)
        print_cautions(data.cautions)


def lengths_as_dict(data: LengthData) -> dict[str, Any]:
    return {
        "unit": data.unit,
        "length_type": data.length_type,
        "species": data.species or None,
        "class_width": data.width,
        "midlengths": data.midlengths.tolist(),
        "samples": [
            {"label": s.label, "date": s.date and s.date.isoformat(), "counts": counts}
            for s, counts in zip(data.samples, data.counts.T.tolist(), strict=True)
        ],
        "cautions": [caution.as_dict() for caution in data.cautions],
    }


def print_lengths(data: LengthData) -> None:
    if data.species:
        print(tr("Species: {name}", name=data.species))
    classes = plural(
        "{n} class of {width:g} {unit}, with a midlength of {first:g}",
        "{n} classes of {width:g} {unit}, with midlengths from {first:g} to {last:g}",
        n=len(data.counts),
        width=data.width,
        unit=data.unit,
        first=data.midlengths[0],
        last=data.midlengths[-1],
    )
    print(render(classes), end="\n\n")
    totals = zip(data.samples, data.counts.sum(axis=0).tolist(), strict=True)
    rows = ([sample.label, sample.date or tr("none"), fish] for sample, fish in totals)
    print_rows([[tr("Sample"), tr("Date"), tr("Fish")], *rows])
