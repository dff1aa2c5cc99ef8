"""One fit of the incomes, and from it every indicator's empirical best predictor."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from panelsae.artifacts.estimation import MODEL_PARTS, FitRecord, IndicatorFit
from panelsae.cells import CELL, cell_listing
from panelsae.config.survey import Measure
from panelsae.config.tables import TableFile
from panelsae.errors import InputError, Problem, raise_problems
from panelsae.estimation.census_frame import CensusFrame
from panelsae.estimation.estimability import covariate_problems
from panelsae.estimation.fitting import fit_record, located_fit
from panelsae.estimation.frame_agreement import frame_notes
from panelsae.estimation.model_choice import specify
from panelsae.estimation.requests import fit_request
from panelsae.estimation.task import Task
from panelsae.estimation.user_tables import UNIT_COVARIATE
from panelsae.models.poverty import Predicted, Statistic
from panelsae.models.result import FitResult
from panelsae.periods import frequency_of
from panelsae.reading.poverty_lines import read_lines

# Of a unit's standard deviation. Taking such a class at its mean moves a rate by about 0.05% of it.
_CLASS_WIDTH = 1 / 16
_MOST_SKEWNESS, _MOST_KURTOSIS = 0.5, 2.0
# A note on the error of the mean, whose remedy does not serve a distribution.
_OF_THE_MEAN = "The spread of log "


def fit_measures(
    task: Task, measures: Mapping[str, Measure], workers: int = 1
) -> dict[str, IndicatorFit]:
    """By indicator. `task` is that of the incomes' mean, with its frame yet unread."""
    statistics = {name: _statistic(task, measure) for name, measure in measures.items()}
    task = _with_cluster_effect(replace(task, covariance=None))
    model, notes = specify(task)
    raise_problems(covariate_problems(task, model))
    _require_logs(task, next(iter(measures.values())))
    if task.model.frame and task.units is not None:
        measure, has_several = next(iter(measures.values())), bool((task.units["n"] > 1).any())
        frequency = frequency_of(task.periods[-1])
        frame = CensusFrame(task.model.frame, task.areas, frequency, measure, has_several)
        units, classes = task.units, frame.classes(_slopes(task, frame))
        task = replace(task, frame=classes)
        _require_whole_population(task, frame)
        notes += frame_notes(units, classes, measure.unit_covariates, frame.table.file)
    request, added, _ = fit_request(task, model)
    request = replace(request, workers=workers)
    # The mean's own errors are not wanted, so its bootstrap is spared.
    result = located_fit(task, model, replace(request, mse="analytic"))
    if result.incomes is None:
        cause = "poverty and inequality need the default `predictor`."
        raise InputError(Problem(f"{task.place}.model", cause, "Remove it."))
    found, further = result.incomes[0].predicted(list(statistics.values()), request)
    notes = [*notes, *added, *further, *_normality_notes(result)]
    kept = [note for note in result.notes if not note.startswith(_OF_THE_MEAN)]
    reported = replace(result, mse_method=request.mse, notes=tuple(kept))
    record = fit_record(task, model, reported, request, notes)
    record = record.model_copy(update={"empirical_best": True})
    residuals = result.residuals[[*CELL, "fitted", "standardised"]]
    return {
        name: IndicatorFit(each.prediction, _parts(each, result), residuals, record)
        for name, each in zip(statistics, found, strict=True)
    }


def with_notes_of(kind: str, record: FitRecord) -> FitRecord:
    """The shared fit's record, as one of its indicators reports it."""
    if kind != "gini":
        return record
    note = (
        "The model gives every area the same spread, so the intervals of its Gini coefficients "
        "are too short on real incomes. Those without a frame are more honest."
    )
    return record.model_copy(update={"notes": [*record.notes, note]})


def _require_logs(task: Task, measure: Measure) -> None:
    """The model's own remedy, to leave such units out, would drop the poorest."""
    shift = task.model.options.get("shift", 0)
    if task.units is None or shift == "estimated":
        return
    if count := int((task.units["y"] + float(shift) <= 0).sum()):
        cause = f"{measure.variable} + shift is zero or negative in {count} units, and has no log."
        remedy = "Set `shift: estimated`, or with `box_cox` a larger shift."
        raise InputError(Problem(f"{task.place}.model", cause, remedy))


def _statistic(task: Task, measure: Measure) -> Statistic:
    given = measure.line
    line = read_lines(given, task.areas, task.periods) if isinstance(given, TableFile) else given
    name = (measure.measure or "headcount") if measure.kind == "poverty" else measure.kind
    return Statistic(name, line, measure.probability or 0.5)


def _with_cluster_effect(task: Task) -> Task:
    """The households of a PSU are alike, and so is one household in two periods."""
    if task.units is None or "panel_effect" in task.model.options:
        return task
    panels = task.units.drop_duplicates(["area", "panel"])
    if len(panels) == len(task.units) or not panels.duplicated("area").any():
        return task
    return replace(task, model=task.model.model_copy(update={"panel_effect": True}))


def _slopes(task: Task, frame: CensusFrame) -> dict[str, float]:
    """The unit covariates' coefficients in class widths, from a fit that has no frame yet."""
    names = [UNIT_COVARIATE + name for name in frame.measure.unit_covariates]
    if task.units is None or not names:
        return {}
    stand_in = task.areas[["area"]].assign(units=1e12, **task.units[names].mean())
    model, _ = specify(task)
    request, *_ = fit_request(replace(task, frame=stand_in), model)
    result = located_fit(task, model, replace(request, mse="analytic"))
    slopes = result.coefficients.set_index("term")["estimate"]
    width = _CLASS_WIDTH * result.parameters["sigma2_e"] ** 0.5
    return {name: slopes[name] / width for name in names}


def _require_whole_population(task: Task, frame: CensusFrame) -> None:
    if task.units is None or task.frame is None:
        return
    frame.require_cells(task.frame, task.periods)
    keys = [key for key in CELL if key in task.frame]
    sampled = task.units.groupby(CELL).size().reset_index(name="sampled")
    cells = sampled.merge(task.frame.groupby(keys)["units"].sum().reset_index(), on=keys)
    if len(short := cells.loc[cells["sampled"] > cells["units"], CELL]):
        cause = f"has fewer units than the sample in {cell_listing(short)}."
        remedy = "List every unit. Where a row stands for several, give their number as `units`."
        raise InputError(Problem(frame.table.file, cause, remedy))


def _normality_notes(result: FitResult) -> list[str]:
    skewness, kurtosis = result.normality[["skewness", "excess_kurtosis"]]
    if abs(skewness) <= _MOST_SKEWNESS and kurtosis <= _MOST_KURTOSIS:
        return []
    return [
        f"The residuals are far from normal, with a skewness of {skewness:.1f} and an excess "
        f"kurtosis of {kurtosis:.1f}. That biases poverty and inequality beyond the MSE. Try an "
        "estimated shift or Box-Cox power, or a model of the direct estimates."
    ]


def _parts(predicted: Predicted, result: FitResult) -> pd.DataFrame:
    prediction, parts = predicted.prediction, dict(predicted.parts)
    other = prediction.estimate - np.sum(list(parts.values()), axis=0)
    table = prediction.grid.table(**parts, other=other)
    return result.estimates[[*CELL, "sampled"]].merge(table[[*CELL, *MODEL_PARTS]], on=CELL)
