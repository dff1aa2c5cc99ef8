"""The area-level model with measurement error, by moments, with a jackknife MSE.

An area's covariates have errors with the diagonal covariance C, so its regression is off by an
error of variance b'Cb, and its direct estimate gains weight (Ybarra and Lohr 2008).
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from panelsae.arrays import Flags, Floats, diagonal, square_root
from panelsae.errors import FitError, Problem
from panelsae.models.engine.bootstrap import normal_draws
from panelsae.models.engine.driver import Summary
from panelsae.models.families.area_linear import FittedAreas
from panelsae.models.inputs.area_data import AreaData
from panelsae.models.inputs.measured import error_variances, measured_covariates
from panelsae.models.result import OptimiserRecord
from panelsae.models.scales import ResponseScale
from panelsae.prediction import Prediction

_MAX_ROUNDS = 200
_CHANGE = 1e-9
# With more areas than this the jackknife deletes groups of them, so that its cost stays linear.
_MOST_GROUPS = 200
_CAPPED = (
    "The error variances are about as large as the covariates' whole spread, so the correction "
    "for them was capped, and the coefficients mean little. Check the variances."
)


@dataclass(frozen=True)
class _Estimates:
    """A batch of fits."""

    coefficients: Floats
    sigma2_v: Floats
    converged: Flags
    capped: Flags
    rounds: int
    change: float


@dataclass(frozen=True)
class _Model:
    """One entry for each area; `variance` is infinite without a sample. y and x may be batches."""

    y: Floats
    x: Floats
    variance: Floats
    errors: Floats
    multiplier: Floats
    transform: Floats

    def fit(self, used: Floats) -> _Estimates:
        """`used`, (batch, areas), is 1 for the areas in each fit, and 0 for the rest."""
        x, count = self.x @ self.transform, used.sum(axis=1)
        variance = np.where(np.isfinite(self.variance), self.variance, 1)
        weights, damping, last_move = used / variance.mean(), np.ones((len(used), 1)), 0 * used
        for rounds in range(1, _MAX_ROUNDS + 1):  # noqa: B007
            weighted = x.mT * weights[:, None]
            cross = weighted @ x
            noise = self.transform.T * (weights @ self.errors)[:, None] @ self.transform
            # Fuller's (1987) guard: the correction may not take a whole eigenvalue away.
            root = np.linalg.inv(np.linalg.cholesky(cross))
            share = np.linalg.eigvalsh(root @ noise @ root.mT)[:, -1]
            cap = np.minimum(1, (1 - 1 / count) / np.maximum(share, 1e-300))
            totals = np.matvec(weighted, self.y)[..., None]
            solved = np.linalg.solve(cross - cap[:, None, None] * noise, totals)[..., 0]
            coefficients = solved @ self.transform.T
            known = variance + coefficients**2 @ self.errors.T
            excess = ((self.y - np.matvec(x, solved)) ** 2 - known) / self.multiplier**2
            sigma2_v = np.maximum(np.vecdot(used, excess) / (count - x.shape[-1]), 0)
            move = used / (known + sigma2_v[:, None] * self.multiplier**2) - weights
            change = np.abs(move).max(axis=1) / weights.max(axis=1)
            if change.max() < _CHANGE:
                break
            damping[np.vecdot(move, last_move) < -0.5 * np.vecdot(last_move, last_move)] /= 2
            weights, last_move = weights + damping * move, move
        converged = change < 1e4 * _CHANGE
        return _Estimates(coefficients, sigma2_v, converged, cap < 1, rounds, float(change.max()))

    def predict(self, fit: _Estimates) -> tuple[Floats, Floats, Floats]:
        """Each area's predictor, its MSE with the parameters known, and the regression's weight."""
        spread = fit.sigma2_v[:, None] * self.multiplier**2 + fit.coefficients**2 @ self.errors.T
        borrowed = 1 - spread / (spread + self.variance)
        predictor = self.y + borrowed * (np.matvec(self.x, fit.coefficients) - self.y)
        return predictor, spread * borrowed, borrowed


class YbarraLohr(FittedAreas):
    def __init__(self, areas: AreaData, scale: ResponseScale, formula: str) -> None:
        self.data, self.scale, self.replicate_size = areas, scale, areas.x.size
        model, sampled = _read_model(areas, formula), areas.sampled[:, 0]
        self._model, self._fit = model, (fit := model.fit(sampled[None].astype(float)))
        if not fit.converged[0]:
            cause = f"the moment equations did not settle in {_MAX_ROUNDS} rounds"
            raise FitError(
                Problem("model", cause, "Check the error variances, or use fay_herriot.")
            )
        eta, self.conditional, borrowed = (part.T for part in model.predict(fit))
        mse, self._root = _jackknife(model, fit, sampled)
        shared = borrowed[..., None] * areas.x @ self._root
        mse = np.maximum(mse[:, None], self.conditional / 2 + (shared**2).sum(axis=2))
        self.analytic = Prediction(areas.grid, eta, mse[..., None], shared)
        self.regression = areas.x @ fit.coefficients[0]
        self.area_effect = self.effects = eta - self.regression
        self._total_variance = model.variance[:, None] / borrowed

    def predict(self) -> Prediction:
        """On the scale of y already, where the replicates' errors are."""
        return super().published(self.analytic)

    def published(self, prediction: Prediction) -> Prediction:
        return prediction

    def standardised(self) -> Floats:
        return np.asarray((self.data.y - self.regression) / np.sqrt(self._total_variance))

    def summary(self) -> Summary:
        fit, terms = self._fit, self.data.terms
        deviances = np.log(2 * np.pi * self._total_variance) + self.standardised() ** 2
        loglik = float(-deviances[self.data.sampled].sum() / 2)
        at_bound = ("sigma2_v",) * bool(fit.sigma2_v[0] == 0)
        return Summary(
            terms,
            fit.coefficients[0],
            np.linalg.norm(self._root, axis=1),
            {"sigma2_v": float(fit.sigma2_v[0])},
            loglik,
            loglik,
            f"direct estimates on the {self.scale.name} scale, at moment estimates",
            len(terms) + 1,
            OptimiserRecord("iterated moment equations", 1, fit.rounds, fit.change, at_bound),
            (_CAPPED,) * bool(fit.capped[0]),
            method="moments",
            analytic_mse="jackknife",
        )

    def replicate_errors(self, generators: Sequence[np.random.Generator]) -> Floats:
        """The observed covariates stand for the true ones, and are measured anew."""
        model, fit, scale = self._model, self._fit, self.scale
        sampled = np.isfinite(model.variance)
        draws = normal_draws(generators, len(model.y), 2 + model.x.shape[1])
        truth = model.x @ fit.coefficients[0] + fit.sigma2_v**0.5 * model.multiplier * draws[..., 0]
        y = truth + np.sqrt(np.where(sampled, model.variance, 0)) * draws[..., 1]
        replicate = replace(model, y=y, x=model.x + np.sqrt(model.errors) * draws[..., 2:])
        refit = replicate.fit(np.tile(sampled.astype(float), (len(y), 1)))
        errors = scale.expected(*replicate.predict(refit)[:2]) - scale.inverse(truth)
        # New effects make every area an average one, so take each error back to its own level.
        errors *= scale.slope(model.predict(fit)[0]) / scale.slope(truth)
        return np.where(refit.converged[:, None], errors, np.nan)[..., None]


def _read_model(areas: AreaData, formula: str) -> _Model:
    errors = np.zeros_like(areas.x[:, 0])
    for name in measured_covariates(formula, areas.terms, areas.table):
        errors[:, areas.terms.index(name)] = error_variances(areas.table, name, "data")
    variance = np.where(areas.sampled, diagonal(areas.covariance), np.inf)[:, 0]
    y, x, multiplier = areas.y[:, 0], areas.x[:, 0], areas.multiplier[:, 0]
    return _Model(y, x, variance, errors, multiplier, areas.basis.transform)


def _jackknife(model: _Model, fit: _Estimates, sampled: Flags) -> tuple[Floats, Floats]:
    """The MSE of Jiang, Lahiri and Wan (2002), and a root of the coefficients' covariance."""
    groups = min(int(sampled.sum()), _MOST_GROUPS)
    used = sampled * (np.cumsum(sampled) % groups != np.arange(groups)[:, None]).astype(float)
    # An area that alone has some category cannot be left out.
    x = model.x @ model.transform
    possible = np.linalg.eigvalsh(x.T * used[:, None] @ x)[:, 0] > 1e-8
    used = used[possible & (used.sum(axis=1) > x.shape[1])]
    if len(used) < 2 or (refits := model.fit(used)).converged.mean() < 0.9:
        cause = "the model cannot be refitted with an area left out"
        raise FitError(Problem("jackknife", cause, "Use fewer covariates, or the bootstrap."))
    (eta, leading, _), (etas, leadings, _) = model.predict(fit), model.predict(refits)
    factor = (groups - 1) / groups * refits.converged
    corrected = leading[0] - factor @ (leadings - leading)
    # The bias correction is noisy, and can overshoot where the variance is near zero.
    corrected = np.where(corrected > leading[0] / 2, corrected, leading[0])
    deviations = np.sqrt(factor)[:, None] * (refits.coefficients - fit.coefficients)
    in_basis = np.linalg.solve(model.transform, deviations.T)
    root = model.transform @ square_root(in_basis @ in_basis.T)
    return corrected + factor @ (etas - eta) ** 2, root
