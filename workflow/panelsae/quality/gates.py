"""Hold measures of quality against the limits in the config."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import pandas as pd

from panelsae.artifacts.benchmarking import BenchmarkRecord
from panelsae.artifacts.quality import (
    BrownDiagnostics,
    Gate,
    GateCode,
    GateStatus,
    IndicatorQuality,
)
from panelsae.config.quality import GateSettings, Limits
from panelsae.quality.flags import is_above, is_sampled

_SEVERITY: dict[GateStatus, int] = {"pass": 0, "warn": 1, "fail": 2}
_TRIPS_BELOW = {"interval_overlap"}
_WHAT: dict[GateCode, str] = {
    "adding_up": "The largest relative gap between a province and its areas",
    "contradictions": "The percentage of areas and periods that another indicator contradicts",
    "goodness_of_fit": "The goodness-of-fit statistic per degree of freedom",
    "interval_overlap": "The percentage of direct and model intervals that overlap",
    "calibration": "The mean percentage gap between provinces and the model's means of their areas",
    "bias_slope": "The distance from 1 of the slope of direct on model",
    "precision": "The median ratio of a figure's standard error to its direct estimate's",
    "zero_errors": "The percentage of model estimates with a standard error of 0",
    "unreliable_share": "The percentage of areas above the unreliable RSE",
    "unsampled_share": "The percentage of areas without sample",
    "parameters_at_bound": "The number of parameters on a bound",
    "residual_autocorrelation": "Moran's I of the residuals",
    "revision_size": "The mean absolute revision, in published standard errors,",
    "input_departures": "The number of sharp departures in a period's input",
    "rotation_overlap": "The median gap in points between the overlap found and the scheme's",
}


@dataclass(frozen=True)
class Measurement:
    """`p_value` is given where sampling error alone can take the value beyond a limit."""

    code: GateCode
    value: float
    period: str | None = None
    p_value: float | None = None


def judge(
    measurements: Iterable[Measurement], settings: GateSettings, indicator: str | None
) -> list[Gate]:
    """One gate for each code that has a limit: its worst measurement, or else its first."""
    worst: dict[GateCode, Gate] = {}
    for measurement in measurements:
        limits: Limits = getattr(settings, measurement.code)
        if limits.warn is None and limits.fail is None:
            continue
        gate = _gate(measurement, limits, settings.significance, indicator)
        if gate.code not in worst or _SEVERITY[gate.status] > _SEVERITY[worst[gate.code].status]:
            worst[gate.code] = gate
    return [worst[code] for code in _WHAT if code in worst]


def _gate(found: Measurement, limits: Limits, significance: float, indicator: str | None) -> Gate:
    below = found.code in _TRIPS_BELOW
    ordered: list[tuple[GateStatus, float | None]] = [("fail", limits.fail), ("warn", limits.warn)]
    crossed = [
        (status, limit)
        for status, limit in ordered
        if limit is not None and (found.value < limit if below else found.value > limit)
    ]
    by_chance = bool(crossed) and found.p_value is not None and found.p_value > significance
    when = f" in {found.period}" if found.period else ""
    verdict = "within its limits"
    if crossed:
        verdict = f"{'below' if below else 'above'} the limit of {crossed[0][1]:g}"
        verdict += ", but within sampling error" if by_chance else ""
    return Gate(
        code=found.code,
        indicator=indicator,
        period=found.period,
        status=crossed[0][0] if crossed and not by_chance else "pass",
        value=found.value,
        trips="below" if below else "above",
        warn=limits.warn,
        fail=limits.fail,
        within_chance=by_chance,
        reason=f"{_WHAT[found.code]} is {found.value:.3g}{when}, {verdict}.",
    )


def measure_model(quality: IndicatorQuality, period: str) -> Iterator[Measurement]:
    """The release's period is also judged alone, as a fault in it is diluted among many."""
    diagnostics = quality.diagnostics
    yield from _measure_brown(diagnostics.latest, period)
    yield from _measure_brown(diagnostics.overall, None)
    if diagnostics.precision:
        yield Measurement("precision", diagnostics.precision.median_se_ratio)
    if moran := diagnostics.autocorrelation.residuals:
        yield Measurement(
            "residual_autocorrelation", moran.statistic, period, moran.p_randomisation
        )
    at_bound = {name for fit in quality.fit.fits for name in fit.optimiser.at_bound}
    yield Measurement("parameters_at_bound", len(at_bound))
    if quality.revisions and quality.revisions.in_standard_errors is not None:
        yield Measurement("revision_size", quality.revisions.in_standard_errors)


def _measure_brown(brown: BrownDiagnostics, period: str | None) -> Iterator[Measurement]:
    if fit := brown.goodness_of_fit:
        value = fit.statistic / fit.degrees_of_freedom
        yield Measurement("goodness_of_fit", value, period, fit.p_value)
    if overlap := brown.interval_overlap:
        yield Measurement("interval_overlap", overlap.share, period, overlap.p_value)
    if gaps := brown.calibration:
        yield Measurement("calibration", gaps.mean_absolute_gap, period, gaps.p_value)
    if line := brown.bias_regression:
        yield Measurement("bias_slope", abs(line.slope - 1), period, line.p_value)


def measure_figures(
    estimates: pd.DataFrame, record: BenchmarkRecord, period: str, unreliable_rse: float
) -> Iterator[Measurement]:
    """On the figures before suppression. A release's period with no figures has no sample."""
    # Benchmarking has given such cells another error, but the model is no better for that.
    replaced = sum(note.numbers["count"] for note in record.notes if note.code == "no_model_error")
    without_error = max(replaced, (estimates["model_se"] == 0).sum())
    yield Measurement("zero_errors", 100 * without_error / len(estimates))
    latest = estimates[estimates["period"] == period]
    if latest.empty:
        yield Measurement("unsampled_share", 100, period)
        return
    yield Measurement("unsampled_share", 100 * (~is_sampled(latest)).mean(), period)
    yield Measurement("unreliable_share", 100 * is_above(latest, unreliable_rse).mean(), period)
