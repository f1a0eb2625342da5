"""All of a stock's tables, as the worksheets of one workbook. This needs no Qt."""

from pathlib import Path

from fisatpy.files.data_export import data_rows
from fisatpy.files.workbook import VALUE_HEADINGS, Rows, table_rows, value_cells
from fisatpy.methods.assessment.summary import (
    comparison,
    growth_findings,
    made_by,
    noted_cautions,
    origin_of,
    sourced_estimates,
)
from fisatpy.model.lengths import LengthData
from fisatpy.model.project import Analysis, Project
from fisatpy.model.tables import TableData
from fisatpy.version import __version__

Sheets = list[tuple[str, Rows]]


def report_paths(pdf: Path) -> tuple[Path, Path, Path]:
    """The names of a report's PDF, Word and Excel files. The last is never that of the sheet."""
    return pdf, pdf.with_suffix(".docx"), pdf.with_name(f"{pdf.stem}-tables.xlsx")


def stock_sheets(project: Project, stock: int) -> Sheets:
    data_set, analyses = project.data_sets[stock], project.analyses_of(stock)
    estimates: Rows = [
        [*value_cells(e.value), origin_of(e)] for e in sourced_estimates(project, stock)
    ]
    answered = [(a, a.result) for a in analyses if a.result and not a.trouble]
    values: Rows = [
        [a.name, *value_cells(v), _state(project, a), made_by(a)]
        for a, r in answered
        for v in r.values
    ]
    tables = [(a, table) for a, result in answered for table in result.tables]
    numbered = [(f"{i} {table.title}", a, table) for i, (a, table) in enumerate(tables, 1)]
    contents: Rows = [
        ["Stock", data_set.name],
        *(["Finding", finding] for finding in growth_findings(project, stock)),
        ["Written by", f"FiSATpy {__version__}"],
        *(
            [name, f"{a.name}: {t.title}", _state(project, a), made_by(a)]
            for name, a, t in numbered
        ),
    ]
    headlines: Sheets = [("Estimates", [[*VALUE_HEADINGS, "From"], *estimates])]
    return [
        *(headlines if estimates else []),
        ("Contents", contents),
        ("Cautions", _caution_rows(project, [stock])),
        ("Data", _data_rows(data_set.data)),
        ("All values", [["Analysis", *VALUE_HEADINGS, "Note", "Worked out by"], *values]),
        *((name, table_rows(table)) for name, _, table in numbered),
    ]


def comparison_sheets(project: Project, unread: dict[str, str] | None = None) -> Sheets:
    return [
        ("Stocks", table_rows(comparison(project, unread))),
        ("Cautions", _caution_rows(project, list(project.data_sets))),
    ]


def _state(project: Project, analysis: Analysis) -> str | None:
    return "out of date" if project.outdated_under(analysis.id) else None


def _caution_rows(project: Project, stocks: list[int]) -> Rows:
    rows = [
        [project.data_sets[stock].name, where, caution.message]
        for stock in stocks
        for caution, where in noted_cautions(project, stock).items()
    ]
    return [["Stock", "Where", "Caution"], *rows]


def _data_rows(data: LengthData | TableData) -> Rows:
    if isinstance(data, LengthData):
        return data_rows(data)
    return [list(data.columns), *zip(*data.columns.values(), strict=True)]
