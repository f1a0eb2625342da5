"""Correlation and regression."""

import itertools

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.messages import listed
from fisatpy.methods.sampling.columns import OnColumns
from fisatpy.methods.shared.plain_figures import curve, named_bars, scatter
from fisatpy.model.figure import Axis, Figure, Rule
from fisatpy.model.method import Example, method
from fisatpy.model.parameters import column, flag, text
from fisatpy.model.result import Column, Result, Table, Value
from fisatpy.progress import Progress
from fisatpy.science.arrays import Array
from fisatpy.science.regression import fit_line, student_t
from fisatpy.science.sampling import statistics


@method
class Correlation(OnColumns):
    """Measure how closely each pair of columns follows a straight line, and test it."""

    name = "correlation"
    title = "Correlation"
    example = Example({"table": "sampling.xlsx#Trawlers"})

    columns: str = text("Columns", default="", blank="all with numbers", help="Parted by commas.")

    def compute(self, progress: Progress) -> Result:
        columns = self.named_columns(self.columns)
        if len(columns) < 2:
            raise FisatError("Correlation needs two columns of numbers. Add or name another.")
        pairs = list(itertools.combinations(columns, 2))
        found = np.array([self._tested({name: columns[name] for name in pair}) for pair in pairs])
        labels = {"r": "r", "n": "Pairs", "p_value": "p"}
        labels |= {"critical_r_5": "Critical r, 5%", "critical_r_1": "Critical r, 1%"}
        first, second = zip(*pairs, strict=True)
        table = (
            Column("first", "First", first),
            Column("second", "Second", second),
            *(Column(*named, cells) for named, cells in zip(labels.items(), found.T, strict=True)),
        )
        if len(pairs) > 10:
            self.caution(
                "many-tests",
                f"One test in twenty passes at 5% by chance alone, and here are {len(pairs)}. "
                "Go by the 1% value, or name fewer columns.",
            )
        result = Table("pairs", "Pairs", table)
        names = [", ".join(name.split(" (")[0] for name in pair) for pair in pairs]
        figure = named_bars("r", "Correlations", "Correlation r", names, {"": found[:, 0]})
        return Result(result.row_values(0) if len(pairs) == 1 else (), (result,), (figure,))

    def _tested(self, pair: dict[str, Array]) -> list[float]:
        used = self.complete(*pair.values(), least=3)
        for name, values in pair.items():
            self.check_varies(name, values[used])
        line = fit_line(*(values[used] for values in pair.values()))
        critical = [statistics.critical_r(line.n - 2, level) for level in (0.95, 0.99)]
        return [line.r, line.n, statistics.correlation_p(line.r, line.n), *critical]


def _residuals(fitted: Array, observed: Array, label: str) -> Figure:
    layers = Rule(0, vertical=False, colour="grey"), scatter(fitted, observed - fitted)
    return Figure(
        "residuals", "Residuals", Axis(f"Fitted {label}"), Axis("Observed − fitted"), layers
    )


@method
class Regression(OnColumns):
    """Fit the straight line y = a + b x to two columns, or to their logarithms."""

    name = "regression"
    title = "Simple regression"
    reference = "Pauly 1983"
    example = Example({"table": "sampling.xlsx#Pairs"})

    x: str | None = column("x")
    y: str | None = column("y")
    log_x: bool = flag("Use ln x", default=False)
    log_y: bool = flag("Use ln y", default=False)

    def compute(self, progress: Progress) -> Result:
        (x, x_label), (y, y_label) = self._axis("x", self.log_x), self._axis("y", self.log_y)
        used = self.complete(x, y, least=3)
        x, y = x[used], y[used]
        self.check_varies(self.column("x"), x)
        self.check_varies(self.column("y"), y)
        line = fit_line(x, y)
        a, b, t = line.intercept, line.slope, student_t(line.n - 2) * np.array([-1, 1])
        values = (
            Value("intercept", "Intercept a", a, "", (*(a + t * line.se_intercept),)),
            Value("slope", "Slope b", b, "", (*(b + t * line.se_slope),)),
            Value("r", "r", line.r),
            Value("p_value", "p", statistics.correlation_p(line.r, line.n)),
            Value("n", "n", line.n),
            Value("r2", "r²", line.r**2),
            Value("se_intercept", "SE of a", line.se_intercept),
            Value("se_slope", "SE of b", line.se_slope),
        )
        if values[3].number > 0.05:
            self.caution(
                "not-significant",
                "A slope this large could well arise by chance. Add points over a wider range.",
            )
        layers = scatter(x, y), curve(line.at, x.min(), x.max())
        figure = Figure("line", "Line", Axis(x_label), Axis(y_label), layers)
        return Result(values, figures=(figure, _residuals(np.asarray(line.at(x)), y, y_label)))

    def _axis(self, role: str, is_logged: bool) -> tuple[Array, str]:
        if is_logged:
            return np.log(self.read(role, above=0, blank=np.nan)), f"ln {self.column(role)}"
        return self.read(role, blank=np.nan), self.column(role)


@method
class MultipleRegression(OnColumns):
    """Fit one column as a constant plus a multiple of each of several others."""

    name = "multiple-regression"
    title = "Multiple regression"
    example = Example({"table": "sampling.xlsx#Trawlers"})

    y: str | None = column("y", "response", "catch")
    predictors: str = text(
        "Predictors", default="", blank="all other columns", help="Parted by commas."
    )

    def compute(self, progress: Progress) -> Result:
        response, y = self.column("y"), self.read("y", blank=np.nan)
        columns = self.named_columns(self.predictors, besides=response)
        if not columns:
            raise FisatError("There is no predictor. Add or name a column of numbers besides y.")
        used, names = self.complete(y, *columns.values(), least=len(columns) + 2), list(columns)
        for name, cells in (columns | {response: y}).items():
            self.check_varies(name, cells[used])
        x, y = np.column_stack([*columns.values()])[used], y[used]
        if tied := [names[i] for i in np.flatnonzero(statistics.dependent_columns(x) > 1e-6)]:
            raise FisatError(f"{listed(tied)} follow exactly from one another. Leave one out.")
        fit, freedom = statistics.fit_plane(x, y), len(y) - len(names) - 1
        if close := [names[i] for i in np.flatnonzero(fit.inflation > 10)]:
            self.caution(
                "collinear",
                f"{listed(close)} move together, so their separate effects are uncertain. Leave "
                "one out.",
            )
        b, margin = fit.coefficients, student_t(freedom) * fit.se
        unexplained = np.var(y - fit.fitted) / np.var(y)
        values = (
            Value("r2", "R²", 1 - unexplained),
            Value("adjusted_r2", "Adjusted R²", 1 - unexplained * (len(y) - 1) / freedom),
            Value(
                "residual_sd",
                "Residual SD",
                np.sqrt(np.sum((y - fit.fitted) ** 2) / freedom),
                self.unit_of("y"),
            ),
            Value("n", "n", len(y)),
        )
        terms = (
            Column("term", "Term", ("Intercept", *names)),
            Column("coefficient", "Coefficient", b),
            Column("se", "Standard error", fit.se),
            Column("low", "95% from", b - margin),
            Column("high", "95% to", b + margin),
            Column("p_value", "p", statistics.two_sided_p(b / fit.se, freedom)),
            Column("vif", "Variance inflation", np.append(np.nan, fit.inflation)),
        )
        layers = scatter(fit.fitted, y), curve(lambda same: same, y.min(), y.max())
        figure = Figure("fit", "Fit", Axis(f"Fitted {response}"), Axis(response), layers)
        tables = (Table("terms", "Coefficients", terms),)
        return Result(values, tables, (figure, _residuals(fit.fitted, y, response)))
