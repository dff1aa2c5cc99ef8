"""The one result type of every model."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from panelsae.errors import InputError, Problem
from panelsae.models.distribution import distribution_table
from panelsae.models.normality import normality_of
from panelsae.models.poverty import Incomes, Line
from panelsae.models.request import FitRequest
from panelsae.models.summary import FitSummary, coefficient_table, spread_table
from panelsae.prediction import Prediction

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Begins `likelihood_of` where the likelihood is no density of the data, and so compares with none.
WORKING_RESPONSE = "the working response"
_MOST_PRINTED_ROWS = 8


@dataclass(frozen=True)
class OptimiserRecord:
    """How the variance parameters were found. A fit that did not converge raises instead.

    idle: the correlations that are given as 0, because their variances are zero.
    """

    algorithm: str
    starts: int
    iterations: int
    gradient_norm: float
    at_bound: tuple[str, ...]
    idle: tuple[str, ...] = ()


@dataclass(frozen=True, repr=False)
class FitResult:
    """A fitted model.

    estimates: area, period (if the data has one), estimate, mse, sampled; by area, then period.
    components: the same rows; regression + area_effect + time_effect + other = estimate, where
        `other` holds a finite-population term or the curvature of a response scale.
    error: the covariance of their errors, on the grid of areas by periods.
    coefficients: term, estimate, se, on the model's scale.
    residuals: one row for each observation: area, period (if any), fitted, standardised.
    loglik: of `method`, constant included. ml_loglik: the full likelihood at the same parameters.
    likelihood_of: what the likelihood is a density of; criteria compare only where it is equal.
    notes: what a methodologist should know, such as a variance estimated at zero.
    incomes: what `distribution` draws on, with the request that says how its errors are found.
    """

    model: str
    method: str
    mse_method: str
    estimates: pd.DataFrame
    components: pd.DataFrame
    error: Prediction
    coefficients: pd.DataFrame
    parameters: Mapping[str, float]
    residuals: pd.DataFrame
    loglik: float
    ml_loglik: float
    likelihood_of: str
    observations: int
    free_parameters: int
    optimiser: OptimiserRecord
    notes: tuple[str, ...]
    incomes: tuple[Incomes, FitRequest] | None = field(default=None, compare=False, kw_only=True)

    def __repr__(self) -> str:
        return repr(self._short_summary())

    def _repr_html_(self) -> str:
        return self._short_summary()._repr_html_()

    def summary(self) -> FitSummary:
        """Every coefficient, the parameters, and the quartiles of estimates and residuals.

        It prints as a table, and its `tables` hold the numbers.
        """
        grid, sampled = self.error.grid, self.estimates["sampled"].to_numpy(bool)
        facts = {
            "Observations": f"{self.observations:,}",
            "Areas": f"{len(grid.places):,}",
            "Log-likelihood": "none" if np.isnan(self.loglik) else f"{self.loglik:,.2f}",
            "Periods": f"{len(self.error.periods):,}",
            "Free parameters": f"{self.free_parameters:,}",
            "Cells without sample": f"{(~sampled).sum():,} of {len(sampled):,}",
        }
        tables = {
            "Coefficients": coefficient_table(self.coefficients),
            "Parameters": pd.Series(dict(self.parameters), dtype=float).to_frame("estimate"),
            "Quartiles": spread_table(self.estimates, self.residuals),
        }
        method = self.method.upper() if self.method in ("ml", "reml") else self.method
        heading = f"{self.model}, fitted by {method}, with {self.mse_method} MSE"
        return FitSummary(heading, facts, tables, self.notes)

    def _short_summary(self) -> FitSummary:
        whole = self.summary()
        tables = {title: whole.tables[title] for title in ("Coefficients", "Parameters")}
        return replace(whole, tables=tables, most_rows=_MOST_PRINTED_ROWS)

    def plot(self, area: object = None, period: object = None) -> "Figure":
        """Draw the estimates with their intervals, and two plots of the residuals.

        The estimates are those of all areas in `period`, by default the last, or of one `area`.
        """
        from panelsae.models.plots import plot_fit  # matplotlib is slow to import

        return plot_fit(self.estimates, self.residuals, area, period)

    def distribution(
        self,
        line: Line | None = None,
        measures: Sequence[str] | None = None,
        quantiles: Sequence[float] = (),
    ) -> pd.DataFrame:
        """Poverty and inequality: area, period (if any), measure, estimate, mse.

        line: the poverty line; a number, or a table of area, optionally period, and line.
        measures: of headcount, gap and severity (in percent), gini and median. By default all,
            or without a line the last two.
        quantiles: further ones, by their probabilities; 0.1 gives the measure quantile_0.1.

        The MSE is found as the fit's was. Any notes are in the table's `attrs["notes"]`.
        """
        if self.incomes is None:
            cause = f"this fit of {self.model} has no distribution of incomes"
            remedy = "Fit unit_ar1_log or unit_ar1_me, with the default predictor."
            raise InputError(Problem("distribution", cause, remedy))
        table, notes = distribution_table(*self.incomes, self.estimates, line, measures, quantiles)
        table.attrs["notes"] = notes
        return table

    @property
    def normality(self) -> pd.Series:
        """The standardised residuals' count, skewness, excess_kurtosis and normal_fit."""
        return normality_of(self.residuals["standardised"].to_numpy(float))

    @property
    def prediction(self) -> Prediction:
        """`error` with the figures of `estimates`, which a user's own model may have adjusted."""
        estimate, mse = (
            self.error.grid.values(self.estimates, name) for name in ("estimate", "mse")
        )
        absent = np.isnan(estimate)
        adjusted = replace(self.error, estimate=np.where(absent, self.error.estimate, estimate))
        return adjusted.with_mse(np.where(absent, self.error.mse, mse))
