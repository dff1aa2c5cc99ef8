"""A fit as a short table: text for a terminal, and HTML for a notebook."""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape

import numpy as np
import pandas as pd
from scipy.special import ndtr

from panelsae.arrays import divide
from panelsae.intervals import Z95

_WIDTH = 78


@dataclass(frozen=True, repr=False)
class FitSummary:
    """`tables` hold numbers, by their titles. Of a table, at most `most_rows` are printed."""

    heading: str
    facts: Mapping[str, str]
    tables: Mapping[str, pd.DataFrame]
    notes: Sequence[str]
    most_rows: int | None = None

    def __repr__(self) -> str:
        facts = [f"{name:<20}{value:>17}" for name, value in self.facts.items()]
        lines = [self.heading, "=" * _WIDTH]
        lines += ["    ".join(facts[at : at + 2]) for at in range(0, len(facts), 2)]
        for table in self._printed():
            lines += ["-" * _WIDTH, table.to_string(col_space=9)]
        lines.append("=" * _WIDTH)
        return "\n".join([*lines, *(textwrap.fill(note, _WIDTH) for note in self._remarks())])

    def _repr_html_(self) -> str:
        facts = "; ".join(f"{name}: {value}" for name, value in self.facts.items())
        tables = "".join(table.to_html(border=0) for table in self._printed())
        notes = "".join(f"<p>{escape(note)}</p>" for note in self._remarks())
        heading = f"<p><strong>{escape(self.heading)}</strong><br>{escape(facts)}</p>"
        return f"<div>{heading}{tables}{notes}</div>"

    def _printed(self) -> list[pd.DataFrame]:
        return [
            table.iloc[: self.most_rows].apply(_written).rename_axis(index=None, columns=title)
            for title, table in self.tables.items()
            if len(table)
        ]

    def _remarks(self) -> list[str]:
        left_out = [
            f"{title}: {len(table) - self.most_rows} more rows; summary() prints them."
            for title, table in self.tables.items()
            if self.most_rows is not None and len(table) > self.most_rows
        ]
        return [*left_out, *(f"Note: {note}" for note in self.notes)]


def coefficient_table(coefficients: pd.DataFrame) -> pd.DataFrame:
    """Wald tests and intervals, which take the variance parameters as known.

    The levels of a categorical term come last: a short print should show the covariates.
    """
    table = coefficients.set_index("term")[["estimate", "se"]]
    table = table.iloc[np.argsort([("[" in str(term)) for term in table.index], kind="stable")]
    estimate, se = table["estimate"], table["se"].where(table["se"] > 0)
    return table.assign(
        z=estimate / se,
        p=2 * ndtr(-(estimate / se).abs()),
        lower=estimate - Z95 * se,
        upper=estimate + Z95 * se,
    )


def spread_table(estimates: pd.DataFrame, residuals: pd.DataFrame) -> pd.DataFrame:
    estimate, se = estimates["estimate"].to_numpy(float), np.sqrt(estimates["mse"].to_numpy(float))
    columns = {
        "estimate": pd.Series(estimate),
        "root MSE": pd.Series(se),
        "RSE (%)": pd.Series(100 * divide(se, np.abs(estimate))).where(estimate != 0),
        "standardised residual": residuals["standardised"],
    }
    quartiles = {name: each.quantile([0, 0.25, 0.5, 0.75, 1]) for name, each in columns.items()}
    return pd.DataFrame(quartiles).T.set_axis(["min", "25%", "median", "75%", "max"], axis=1)


def _written(column: "pd.Series[float]") -> "pd.Series[str]":
    def written(value: float) -> str:
        if column.name == "p":
            return "<0.001" if value < 0.001 else f"{value:.3f}"
        if column.name == "z":
            return f"{value:.2f}"
        return f"{value:,.0f}" if 1000 <= abs(value) < 1e12 else f"{value:#.4g}"

    return pd.Series(["" if pd.isna(value) else written(value) for value in column], column.index)
