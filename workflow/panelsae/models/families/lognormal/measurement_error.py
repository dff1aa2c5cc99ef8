"""The lognormal model with one area-level covariate that is measured with error.

E[w | W] takes the place of w, and a times what stays unknown of w is one more random effect.
"""

from dataclasses import dataclass, replace

import numpy as np

from panelsae.arrays import Flags, Floats, diagonal
from panelsae.errors import FitError, InputError, Problem, listing
from panelsae.models.effects import KnownEffect, Summand, SumOfEffects
from panelsae.models.engine.driver import Summary
from panelsae.models.engine.fitting import Fitted, estimate
from panelsae.models.families.lognormal.log_sample import LogSample
from panelsae.models.families.lognormal.means import Lognormal
from panelsae.models.families.lognormal.true_covariate import (
    TrueCovariate,
    equal_periods,
    true_covariate_of,
)
from panelsae.models.families.unit_linear import UnitModel
from panelsae.models.inputs.basis import orthonormal_basis
from panelsae.models.inputs.columns import refuse_rows
from panelsae.models.inputs.measured import error_variances, measured_covariates
from panelsae.models.inputs.unit_data import UnitData
from panelsae.models.request import FitRequest

_MAX_ROUNDS = 50
_CHANGE = 1e-4


@dataclass(frozen=True)
class _Measured:
    """The covariate in column `index` of x.

    What stays unknown of it has the covariance `common` + `own`. The data cannot tell the common
    part from v, so it is estimated within sigma2_v, and taken out afterwards.
    """

    name: str
    index: int
    calibration: TrueCovariate
    average: float
    common: float
    own: Floats


class LognormalWithError(Lognormal):
    """`paper` predicts by equation (28) of Tanur and Kurnia (2022)."""

    def __init__(
        self, sample: LogSample, request: FitRequest, lasting_share: float, *, paper: bool
    ) -> None:
        self._measured = measured = _read_measured(sample, request.formula)
        sample, self._paper = _with_calibrated(sample, measured), paper
        model, fitted, own = _fit_in_rounds(sample.model(request.method, lasting_share), measured)
        super().__init__(sample, model, fitted)
        slope = fitted.coefficients[measured.index]
        precision = np.linalg.pinv(fitted.effect_covariance, hermitian=True, rtol=1e-10)
        self._common = min(float(slope**2 * measured.common), fitted.parameters["sigma2_v"])
        self._unknown_share = (own + self._common) @ precision
        self.area_effects = self.area_effects + np.matvec(own @ precision, fitted.effects)

    def predictor(self, coefficients: Floats, effects: Floats, variance: Floats) -> Floats:
        if not self._paper:
            return self.best(coefficients, effects, variance)
        measured = self._measured
        a = coefficients[..., measured.index, None, None]
        of_w = a * (measured.average - measured.calibration.mean)
        of_w += a**2 * measured.calibration.sigma2_w / 2
        v_and_u = effects - np.matvec(self._unknown_share, effects)
        return np.asarray(self.given_effects(coefficients, v_and_u, variance) + of_w)

    def summary(self) -> Summary:
        return _summary(super().summary(), self._measured, self._common)


def _read_measured(sample: LogSample, formula: str) -> _Measured:
    units = sample.units
    name, *others = measured_covariates(formula, units.terms, units.table)
    if others:
        cause = f"unit_ar1_me takes one covariate with error, and has {listing([name, *others])}"
        raise InputError(Problem("formula", cause, "Keep one, or use fay_herriot_me."))
    index, known = units.terms.index(name), units.wanted | (units.counts > 0)
    x = units.target_x.copy()
    x[units.area, units.period] = units.x
    remedy = f"Give all units of an area and period one {name}, also in the population."
    tolerance = 1e-9 * np.abs(units.x).max(axis=0)
    varies = np.abs(units.x - x[units.area, units.period]) > tolerance
    differs = units.wanted & (np.abs(x - units.target_x)[..., index] > tolerance[index])
    bad = varies[:, index] | differs[units.area, units.period]
    refuse_rows(units.table, bad, "data", f"{name} varies within a cell", remedy)
    exact = np.delete(x, [index, *np.flatnonzero(varies.any(axis=0))], axis=2)
    variance = _variances(units, name, x[..., index], known)
    calibration = true_covariate_of(x[..., index], variance, exact, known)
    unknown = calibration.covariance
    lasting = np.ptp(unknown, axis=(1, 2)).max() <= 1e-9 * calibration.sigma2_w
    common = max(float(unknown.min()), 0.0) if lasting else 0.0
    average = float(calibration.mean[known].mean())
    return _Measured(name, index, calibration, average, common, unknown - common)


def _variances(units: UnitData, name: str, observed: Floats, known: Flags) -> Floats:
    """From the data, else from the population, else from another period with the same value."""
    variance = np.full(units.grid.shape, np.nan)
    if units.population is not None and f"{name}_variance" in units.population:
        cells = units.grid.locate(units.population)
        variance.flat[cells] = error_variances(units.population, name, "population", absent=True)
    variance.flat[units.cell] = given = error_variances(units.table, name, "data", absent=True)
    cause, remedy = f"{name}_variance varies within a cell", "Give each area and period one."
    refuse_rows(units.table, variance.flat[units.cell] != given, "data", cause, remedy)
    borrowed = np.fmax.reduce(
        np.where(equal_periods(observed), variance[:, None, :], np.nan), axis=2
    )
    variance = np.where(np.isnan(variance), borrowed, variance)
    if (missing := known & np.isnan(variance)).any():
        cause = f"{name}_variance is not given for {listing(units.grid.names(missing))}"
        raise InputError(Problem("population", cause, "Add that column to the population."))
    return variance


def _with_calibrated(sample: LogSample, measured: _Measured) -> LogSample:
    units, frame, mean = sample.units, sample.frame, measured.calibration.mean

    def replaced(x: Floats, values: Floats) -> Floats:
        x = x.copy()
        x[..., measured.index] = values
        return x

    x = replaced(units.x, mean.ravel()[units.cell])
    target_x, basis = replaced(units.target_x, mean), orthonormal_basis(x, units.terms)
    if frame is not None:
        frame = replace(frame, x=replaced(frame.x, mean.ravel()[frame.cell]))
    return replace(sample, units=replace(units, x=x, basis=basis, target_x=target_x), frame=frame)


def _fit_in_rounds(model: UnitModel, measured: _Measured) -> tuple[UnitModel, Fitted, Floats]:
    """The further effect's variance holds a^2, so refit until the a that comes out went in.

    Also gives that effect's covariance. A weak covariate has a wild a, so it is held to twice
    the variance that all effects together have without it.
    """
    structure = model.structure
    fitted, ratio, damping, last_move = model.fit(), 0.0, 1.0, 0.0
    iterations, likelihood = fitted.record.iterations, fitted.likelihood
    typical = diagonal(measured.own)[model.units.counts > 0].mean()
    most = 2 * diagonal(fitted.effect_covariance).mean() / fitted.scale / max(typical, 1e-100)
    for _ in range(_MAX_ROUNDS):
        move = min(fitted.coefficients[measured.index] ** 2 / fitted.scale, most) - ratio
        effects = np.abs(fitted.effect_covariance).max() / fitted.scale + 1 / len(model.units.y)
        if abs(move) * np.abs(measured.own).max() <= _CHANGE * effects:
            fitted = replace(fitted, record=replace(fitted.record, iterations=iterations))
            return model, fitted, ratio * fitted.scale * measured.own
        damping /= 2 if move * last_move < -0.5 * last_move**2 else 1
        ratio, last_move = ratio + damping * move, move
        unknown = Summand(KnownEffect(ratio * measured.own))
        model = replace(model, structure=SumOfEffects(Summand(structure), unknown))
        likelihood = replace(likelihood, structure=model.structure)
        fitted = estimate(likelihood, fitted.theta, multistart=False)
        iterations += fitted.record.iterations
    cause = f"the coefficient of {measured.name} did not settle in {_MAX_ROUNDS} rounds"
    raise FitError(Problem("model", cause, "Check its error variances, or use unit_ar1_log."))


def _summary(summary: Summary, measured: _Measured, common: float) -> Summary:
    calibration, notes = measured.calibration, summary.notes
    # a is in effect a slope on W over the reliability, which is an estimate too.
    relative = (1 - calibration.reliability) * calibration.sigma2_w_se / calibration.sigma2_w
    errors = summary.standard_errors.copy()
    slope = summary.coefficients[measured.index]
    errors[measured.index] = np.hypot(errors[measured.index], relative * slope)
    parameters = {
        **summary.parameters,
        "sigma2_v": summary.parameters["sigma2_v"] - common,
        "sigma2_w": calibration.sigma2_w,
        "reliability": calibration.reliability,
    }
    if not calibration.has_signal:
        notes += (
            f"{measured.name} varies no more than its errors would make it. "
            "Its coefficient means little; check its error variances.",
        )
    if parameters["sigma2_v"] == 0 and "sigma2_v" not in summary.optimiser.at_bound:
        notes += (f"sigma2_v is estimated at zero, once the error in {measured.name} is out.",)
    return replace(summary, standard_errors=errors, parameters=parameters, notes=notes)
