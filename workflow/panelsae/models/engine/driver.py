"""From a fitted model of any family to its result: bootstrap, finite population and assembly."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from warnings import warn

import numpy as np
import pandas as pd

from panelsae.arrays import Floats, Indices
from panelsae.errors import FitError, Problem, listing
from panelsae.models.engine.bootstrap import bootstrap
from panelsae.models.engine.fitting import Fitted
from panelsae.models.inputs.area_data import AreaData
from panelsae.models.inputs.unit_data import UnitData
from panelsae.models.request import FitRequest
from panelsae.models.result import FitResult, OptimiserRecord
from panelsae.prediction import Prediction

# In standard errors of the mean over areas.
_DRIFT_LIMIT = 5


@dataclass(frozen=True)
class Residuals:
    """One entry for each observation."""

    cell: Indices
    fitted: Floats
    standardised: Floats


@dataclass(frozen=True)
class Summary:
    """What a fit says about the model; the fields are as in FitResult.

    method, analytic_mse: where the family has its own in place of those asked for.
    """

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
    method: str | None = None
    analytic_mse: str = "analytic"


def summarise(
    fitted: Fitted, terms: Sequence[str], likelihood_of: str, notes: Sequence[str] = ()
) -> Summary:
    likelihood = fitted.likelihood
    return Summary(
        terms,
        fitted.coefficients,
        np.linalg.norm(fitted.coefficient_root, axis=1),
        fitted.parameters,
        fitted.loglik(likelihood.method),
        fitted.loglik("ml"),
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


class FittedModel(ABC):
    """What a family gives the driver. `replicate_size` is that of a replicate's largest array."""

    data: AreaData | UnitData
    replicate_size: int

    @abstractmethod
    def predict(self) -> Prediction:
        """With analytic errors, on the scale of `replicate_errors`."""

    @abstractmethod
    def replicate_errors(self, generators: Sequence[np.random.Generator]) -> Floats:
        """Simulate, refit, and give estimate less truth; NaN where a refit failed."""

    @abstractmethod
    def published(self, prediction: Prediction) -> Prediction:
        """On the scale of y, and for whole cells."""

    @abstractmethod
    def parts(self) -> Mapping[str, Floats]:
        """As from `decompose`."""

    @abstractmethod
    def summary(self) -> Summary: ...

    @abstractmethod
    def residuals(self) -> Residuals: ...

    def further_columns(self) -> Mapping[str, Floats]:
        """Of the table of estimates."""
        return {}


class FittedUnits(FittedModel):
    """A model of units, which predicts the mean of each cell's units outside the sample.

    observed: the mean of those inside it. unit_variance: of one unit around its prediction.
    maximum: the upper bound of a rate.
    """

    data: UnitData
    observed: Floats
    unit_variance: Floats
    maximum: float | None = None

    def published(self, prediction: Prediction) -> Prediction:
        share, outside = self.data.sampled_share, prediction.estimate
        if self.maximum is not None:
            prediction = prediction.within_reach(self.maximum)
        whole = prediction.rescaled(share * self.observed + (1 - share) * outside, 1 - share)
        unsampled = (1 - share) * self.unit_variance / self.data.population_size
        return whole.with_mse(whole.mse + unsampled) if unsampled.any() else whole


def result_of(name: str, request: FitRequest, model: FittedModel) -> FitResult:
    """Raises FitError for an estimate or MSE that is not a usable number."""
    prediction, notes = model.predict(), list[str]()
    if request.mse == "bootstrap":
        numbers = max(prediction.within.size, prediction.shared.size, model.replicate_size)
        within, notes = bootstrap(model.replicate_errors, request, numbers)
        prediction = replace(prediction, within=within)
    # After the bootstrap, so that an area's error goes with its own level, not an average one.
    prediction = model.published(prediction)
    grid, wanted = model.data.grid, model.data.wanted
    usable = np.isfinite(prediction.estimate) & np.isfinite(prediction.mse) & (prediction.mse >= 0)
    if (unusable := wanted & ~usable).any():
        cause = f"it gives no finite estimate and MSE for {listing(grid.names(unusable))}"
        raise FitError(Problem(f"model {name}", cause, "Look for extreme covariates there."))
    estimate, mse = prediction.estimate[wanted], prediction.mse[wanted]
    summary, residuals = model.summary(), model.residuals()
    keys = grid.keys(np.flatnonzero(wanted))
    parts = {part: values[wanted] for part, values in model.parts().items()}
    further = {column: values[wanted] for column, values in model.further_columns().items()}
    return FitResult(
        model=name,
        method=summary.method or request.method,
        mse_method=summary.analytic_mse if request.mse == "analytic" else request.mse,
        estimates=pd.DataFrame(
            {
                **keys,
                "estimate": estimate,
                "mse": mse,
                "sampled": model.data.sampled[wanted],
                **further,
            }
        ),
        components=pd.DataFrame({**keys, **parts, "other": estimate - sum(parts.values())}),
        error=prediction,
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
        notes=(*_bound_notes(summary), *summary.notes, *notes, *_drift(model.data, residuals)),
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
    for name in summary.optimiser.idle:
        if name == "spatial_rho":
            notes.append("Without an area effect spatial_rho has no meaning, and is given as 0.")
        else:
            notes.append(f"Without movement over time {name} has no meaning, and is given as 0.")
    return notes


def _drift(data: AreaData | UnitData, residuals: Residuals) -> list[str]:
    """Without a panel effect the weighted residuals add up to zero. With one they need not."""
    if isinstance(data, AreaData) or data.as_observed is data or not data.groupings:
        return []
    gaps = data.cell_means(data.y - residuals.fitted, data.size).sum(axis=1)
    gaps = gaps[data.sampled.any(axis=1)]
    if abs(gaps.mean()) <= _DRIFT_LIMIT * gaps.std(ddof=1) / len(gaps) ** 0.5:
        return []
    note = (
        "The estimates are biased: on average they lie "
        f"{'below' if gaps.mean() > 0 else 'above'} the weighted sample. That happens where the "
        "weights go with the outcome and change within a panel. Take whole rotation groups as "
        "the units (`units: panel`), or use unit_ar1."
    )
    warn(note, stacklevel=2)
    return [note]
