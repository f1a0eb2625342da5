"""`fisatpy assess`."""

import argparse
import os
from dataclasses import fields, replace
from pathlib import Path

from fisatpy.cli.output import print_json, print_result, show_progress
from fisatpy.cli.sheet_options import add_reading_options, reading_options
from fisatpy.errors import FisatError
from fisatpy.files.inputs import read_named_table
from fisatpy.files.project_file import save_project
from fisatpy.files.sheets import ReadOptions, load_workbook, read_lengths, split_by
from fisatpy.files.workbook import write_workbook
from fisatpy.methods.assessment.chain import GROWTH_FITS
from fisatpy.methods.assessment.known import Known
from fisatpy.methods.assessment.life_history_links import NoSourceOfM
from fisatpy.methods.assessment.procedure import all_assessed, assessed
from fisatpy.methods.assessment.stock_facts import lengths_of
from fisatpy.methods.assessment.summary import comparison, fit_in_use, summary
from fisatpy.model.caution import Caution
from fisatpy.model.commands import AddData
from fisatpy.model.project import Project
from fisatpy.model.result import Result
from fisatpy.model.tables import TableData
from fisatpy.plots.system import start_unseen
from fisatpy.reports.contents import compose
from fisatpy.reports.tables import comparison_sheets, report_paths, stock_sheets

_Answer = tuple[Result, dict[str, object]]
"""What is printed, and further keys for its JSON."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--out", type=Path, metavar="DIR", help="without it, nothing is written")
    parser.add_argument("--overwrite", action="store_true", help="replace earlier outputs")
    parser.add_argument("--split", metavar="COLUMN", help="assess each of its values as a stock")
    parser.add_argument("--growth", choices=GROWTH_FITS, default=GROWTH_FITS[0], help="the fit")
    parser.add_argument("--window", type=int, help="ELEFAN's window, an odd number of classes")
    parser.add_argument("--draws", type=int, help="for the intervals; 1000 if left out")
    parser.add_argument("--seed", type=int, help="of the draws")
    known = parser.add_argument_group("what is known of the stock; lengths in the sheet's unit")
    known.add_argument("--species", help="a species, genus or family; else the sheet's")
    known.add_argument("--temperature", type=float, help="mean of the water, °C")
    known.add_argument("--oldest-age", type=float, help="of any fish of the stock, in years")
    known.add_argument("--ages", metavar="FILE", help="a table of the age and length of fish")
    known.add_argument("--tags", metavar="FILE", help="a table of tagged fish")
    known.add_argument("--linf", type=float, help="with --k alone: use this growth, and fit none")
    known.add_argument("--k", type=float, help="per year")
    known.add_argument("--ln-linf-se", type=float, help="the error of --linf, to weigh it by")
    known.add_argument("--ln-k-se", type=float, help="the error of --k, about its CV")
    known.add_argument("--m", type=float, help="per year, in place of the estimate")
    known.add_argument("--ln-m-se", type=float, help="M's error, about its CV; else Pauly's")
    known.add_argument("--lw-a", type=float, help="a of W = a L^b, in g and cm")
    known.add_argument("--lw-b", type=float, help="b of the same")
    known.add_argument("--total-catch", type=float, help="tonnes a year")
    known.add_argument("--maturity-l50", type=float, help="the length at which half are mature")
    known.add_argument("--maturity-l95", type=float, help="the length at which 95%% are")
    add_reading_options(parser)


def execute(given: argparse.Namespace) -> None:
    paths = _outputs(given)
    if paths:
        _check_outputs(given, paths)
    known = _known(given)
    result, more = (_assess_many if given.split else _assess_one)(given, known, paths)
    if given.json:
        print_json(result.as_dict() | more)
        return
    print_result(replace(result, tables=result.tables[:1] if given.split else ()))
    if any(caution.code == "no-report" for caution in result.cautions):
        paths = [paths[0], paths[-1]]
    if paths:
        print("\nWrote", ", ".join(map(str, paths)))


def _outputs(given: argparse.Namespace) -> list[Path]:
    """The project, then the PDF and Word reports of a single stock, then the workbook."""
    if given.out is None:
        return []
    reports = report_paths(given.out / f"{given.file.stem}.pdf")
    return [given.out / f"{given.file.stem}.fisatpy", *(reports[2:] if given.split else reports)]


def _known(given: argparse.Namespace) -> Known:
    said = {f.name: getattr(given, f.name) for f in fields(Known) if hasattr(given, f.name)}
    for name in ("ages", "tags"):
        if said[name] is not None:
            said[name] = _read_fish(said[name], reading_options(given))
    return Known(**said)


def _read_fish(named: str, of_lengths: ReadOptions) -> TableData:
    """Those filters of the length sheet hold for which the table has a column too."""
    options = ReadOptions(date_order=of_lengths.date_order)
    table = read_named_table(named, options)
    where = tuple(pair for pair in of_lengths.where if table.matching(pair[:1], exactly=True))
    return read_named_table(named, replace(options, where=where)) if where else table


def _check_outputs(given: argparse.Namespace, paths: list[Path]) -> None:
    """Before the long work, so that none of it is lost."""
    folder = next(filter(os.path.exists, (given.out, *given.out.absolute().parents)), given.out)
    if not folder.is_dir():
        raise FisatError(f"“{folder}” is not a folder. Give --out a folder to write in.")
    if not os.access(folder, os.W_OK | os.X_OK):
        raise FisatError(f"The folder “{folder}” is read-only. Choose another --out.")
    for path in filter(os.path.exists, paths):
        read = filter(None, (given.file, given.ages, given.tags))
        if any(os.access(file, os.F_OK) and path.samefile(file) for file in read):
            raise FisatError(f"“{path}” would replace the file being read. Choose another --out.")
        if not given.overwrite:
            raise FisatError(
                f"“{path}” is there already. Add --overwrite, or choose another --out."
            )


def _assess_one(given: argparse.Namespace, known: Known, paths: list[Path]) -> _Answer:
    stock, data = Project().next_id, read_lengths(given.file, reading_options(given))
    project = AddData(given.file.stem, data).apply(Project())
    try:
        project = assessed(project, stock, known, show_progress)
    except NoSourceOfM:
        unknown = f" (“{data.species}” is not a listed name)" if data.species else ""
        raise NoSourceOfM(f"--species{unknown}, --oldest-age, --temperature or --m") from None
    result, fit = summary(project, stock), fit_in_use(project, stock)
    if paths:
        _save(project, paths[0])
        cautions = _write_reports(project, stock, report_paths(paths[1]))
        result = replace(result, cautions=(*result.cautions, *cautions))
    return result, {
        "species": lengths_of(project, stock).species or None,
        "growth_advice": list(fit.conclusions) if fit else [],
    }


def _write_reports(project: Project, stock: int, paths: tuple[Path, Path, Path]) -> list[Caution]:
    sheets = stock_sheets(project, stock)
    try:
        start_unseen()
    except FisatError as error:
        write_workbook(paths[2], sheets)
        old = " Those in the folder are of an earlier run." * any(map(Path.exists, paths[:2]))
        return [Caution("no-report", f"The PDF and Word reports were not written.{old} {error}")]

    from fisatpy.reports.output import write_report
    from fisatpy.reports.pictures import draw_pictures

    report = compose(project, stock)
    write_report(report, draw_pictures(report), sheets, paths)
    return []


def _assess_many(given: argparse.Namespace, known: Known, paths: list[Path]) -> _Answer:
    options, project, unread = reading_options(given), Project(), {}
    workbook = load_workbook(given.file, options=options)
    for name, data in split_by(workbook, given.split, options).items():
        if isinstance(data, FisatError):
            unread[name] = str(data)
        else:
            project = AddData(name, data).apply(project)
    _check_common(known, project)
    project = all_assessed(project, list(project.data_sets), known, show_progress)
    if paths:
        _save(project, paths[0])
        write_workbook(paths[1], comparison_sheets(project, unread))
    cautions = (
        Caution(caution.code, f"{stock.name}: {caution.message}")
        for stock in project.data_sets.values()
        for caution in summary(project, stock.id).cautions
    )
    stocks = comparison(project, unread)
    return Result(tables=(stocks,), cautions=(*cautions,) if given.json else ()), {}


def _check_common(known: Known, project: Project) -> None:
    """One species may be split by area or by gear, so its name can be common to all."""
    names = ["linf", "m", "lw_a", "total_catch", "maturity_l50", "oldest_age", "ages", "tags"]
    if len({lengths_of(project, stock).species for stock in project.data_sets}) > 1:
        names.append("species")
    if own := known.given(*names):
        flag = next(iter(own)).replace("_", "-")
        raise FisatError(f"--{flag} is true of one stock only. Leave it out, or --split.")


def _save(project: Project, path: Path) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FisatError(
            f"The folder “{path.parent}” could not be made ({error.strerror}). Choose another "
            "--out."
        ) from error
    save_project(project, path)
