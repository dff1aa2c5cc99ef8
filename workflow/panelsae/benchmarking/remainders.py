"""A remainder's artifacts, made as if it had been fitted and benchmarked like any other rate."""

import numpy as np
import pandas as pd

from panelsae.artifacts.benchmarking import Benchmarked
from panelsae.artifacts.estimation import MODEL_PARTS, REMAINDER, FitRecord
from panelsae.benchmarking.nested import remainder_columns, remainder_figures, remainder_parts
from panelsae.benchmarking.tables import figure_tables
from panelsae.cells import CELL


def benchmarked_remainder(inner: Benchmarked, around: Benchmarked | None) -> Benchmarked:
    """`around` is the rate that `inner` is within, if any."""
    levels = {
        level: remainder_figures(figures, around.levels[level] if around else None)
        for level, figures in inner.levels.items()
    }
    source = (around or inner).record
    update: dict[str, object] = {"notes": [], "costs": None, "denominators": source.denominators}
    record = inner.record.model_copy(update=update)
    tables = figure_tables(levels, record.kind, record.interval)
    for name in ("estimates", "provinces", "totals"):
        outer = getattr(around, name) if around else None
        tables[name] = remainder_columns(getattr(inner, name), outer).assign(**tables[name])
    tables["estimates"]["adjustment"] = tables["estimates"].eval("estimate - model")
    return Benchmarked(**tables, record=record)


def remainder_predictions(
    estimates: pd.DataFrame, inner: pd.DataFrame, around: pd.DataFrame | None
) -> pd.DataFrame:
    """PREDICTIONS, from the remainder's ESTIMATES and the PREDICTIONS of its two rates."""

    def parts(predictions: pd.DataFrame) -> np.ndarray:
        return estimates[CELL].merge(predictions, on=CELL)[MODEL_PARTS].to_numpy(float)

    table = estimates[[*CELL, "sampled", "model"]].assign(mse=estimates["model_se"] ** 2, fit=0)
    table[MODEL_PARTS] = remainder_parts(parts(inner), None if around is None else parts(around))
    return table


def remainder_residuals(estimates: pd.DataFrame) -> pd.DataFrame:
    """No model was fitted to the direct estimates, so their gaps from the figures stand in."""
    cells = estimates.dropna(subset="direct")
    error = np.hypot(cells["direct_se"].fillna(0), cells["model_se"])
    gap = (cells["direct"] - cells["model"]) / error
    return cells[CELL].assign(fitted=cells["model"], standardised=gap.where(error > 0, 0.0))


def remainder_record(inner: FitRecord) -> FitRecord:
    switches = ("period_effects", "wave_effects", "smoothed_variances", "sampling_covariance")
    return FitRecord.model_validate(
        {
            **inner.model_dump(include={"method", "mse_method", "replicates", "seed"}),
            **dict.fromkeys(switches, False),
            **{name: [] for name in ("covariates", "fits", "notes")},
            "model": REMAINDER,
            "options": {},
        }
    )
