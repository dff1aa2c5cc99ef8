"""From arrays on the grid to the FitResult that every model returns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from panelsae.errors import FitError, Problem
from panelsae.models.arrays import Flags, Floats, Indices, diagonal
from panelsae.models.engine import Fitted
from panelsae.models.grid import Grid
from panelsae.models.request import FitRequest
from panelsae.models.result import FitResult, OptimiserRecord, PredictionError


@dataclass(frozen=True)
class Prediction:
    """Estimates on the grid, on the scale of y. `components` is as from `decompose`."""

    grid: Grid
    wanted: Flags
    sampled: Flags
    estimate: Floats
    components: Mapping[str, Floats]
    within: Floats
    shared: Floats


@dataclass(frozen=True)
class Residuals:
    """One entry for each observation."""

    cell: Indices
    fitted: Floats
    standardised: Floats


@dataclass(frozen=True)
class Summary:
    """What a fit says about the model; the fields are as in FitResult."""

    terms: Sequence[str]
    coefficients: Floats
    standard_errors: Floats
    parameters: Mapping[str, float]
    loglik: float
    ml_loglik: float
    likelihood_of: str
    free_parameters: int
    optimiser: OptimiserRecord
    notes: tuple[str, ...] = ()


def summarise(
    fitted: Fitted, terms: Sequence[str], likelihood_of: str, notes: Sequence[str] = ()
) -> Summary:
    likelihood = fitted.likelihood
    return Summary(
        terms,
        fitted.coefficients,
        np.linalg.norm(fitted.coefficient_root, axis=1),
        fitted.parameters,
        float(likelihood.value(fitted.state, likelihood.method)[0]),
        float(likelihood.value(fitted.state, "ml")[0]),
        likelihood_of,
        len(terms) + len(fitted.theta) + (not likelihood.sample.scale_known),
        fitted.record,
        tuple(notes),
    )


def decompose(
    inverse: Callable[[Floats], Floats], regression: Floats, area_effect: Floats, effects: Floats
) -> dict[str, Floats]:
    """What x'b, then v, then u add on the scale of y; `effects` is v + u."""
    first, second = inverse(regression), inverse(regression + area_effect)
    return {
        "regression": first,
        "area_effect": second - first,
        "time_effect": inverse(regression + effects) - second,
    }


def standardise(residuals: Floats, error_variance: Floats, fitted_variance: Floats) -> Floats:
    """Residuals over their standard deviation; zero where the fit must pass through the point."""
    variance = error_variance - fitted_variance
    free = variance > 1e-9 * error_variance
    return np.where(free, residuals / np.sqrt(np.where(free, variance, 1)), 0)


def assemble(
    name: str, request: FitRequest, prediction: Prediction, summary: Summary, residuals: Residuals
) -> FitResult:
    """Raises FitError for an estimate or MSE that is not a usable number."""
    grid, wanted = prediction.grid, prediction.wanted
    cells = np.flatnonzero(wanted)
    estimate, mse = prediction.estimate[wanted], diagonal(prediction.within)[wanted]
    if (unusable := ~(np.isfinite(estimate) & np.isfinite(mse) & (mse >= 0))).any():
        cause = f"it gives no finite estimate and MSE for {grid.describe(cells[unusable])}"
        raise FitError(Problem(f"model {name}", cause, "Look for extreme covariates there."))
    keys = grid.keys(cells)
    parts = {part: values[wanted] for part, values in prediction.components.items()}
    periods = (None,) if grid.periods is None else tuple(grid.periods)
    return FitResult(
        model=name,
        method=request.method,
        mse_method=request.mse,
        estimates=pd.DataFrame(
            {**keys, "estimate": estimate, "mse": mse, "sampled": prediction.sampled[wanted]}
        ),
        components=pd.DataFrame({**keys, **parts, "other": estimate - sum(parts.values())}),
        error=PredictionError(tuple(grid.areas), periods, prediction.within, prediction.shared),
        coefficients=pd.DataFrame(
            {"term": summary.terms, "estimate": summary.coefficients, "se": summary.standard_errors}
        ),
        parameters=dict(summary.parameters),
        residuals=pd.DataFrame(
            {
                **grid.keys(residuals.cell),
                "fitted": residuals.fitted,
                "standardised": residuals.standardised,
            }
        ),
        loglik=summary.loglik,
        ml_loglik=summary.ml_loglik,
        likelihood_of=summary.likelihood_of,
        observations=len(residuals.cell),
        free_parameters=summary.free_parameters,
        optimiser=summary.optimiser,
        notes=(*_bound_notes(summary), *summary.notes),
    )


def _bound_notes(summary: Summary) -> list[str]:
    notes = []
    for name in summary.optimiser.at_bound:
        if summary.parameters[name] != 0:
            notes.append(f"{name} is at its bound, {summary.parameters[name]:.4g}.")
        elif name == "sigma2_innovation":
            notes.append(f"{name} is estimated at zero: no area moves on its own over time.")
        else:
            notes.append(f"{name} is estimated at zero.")
    return notes
