"""What the jobs that fit a model read and write."""

from panelsae.artifacts.estimation import (
    ERROR_COVARIANCE,
    PREDICTIONS,
    RESIDUALS,
    IndicatorFit,
    SelectionRecord,
)
from panelsae.artifacts.geography import NEIGHBOURS
from panelsae.artifacts.reading import AREAS, AUXILIARY
from panelsae.artifacts.survey import CLUSTERS, COVARIANCE, DIRECT, UNITS, UnitsReport
from panelsae.config.model import ModelSettings
from panelsae.config.survey import Kind
from panelsae.estimation.small_cells import without_small_cells
from panelsae.estimation.task import Task
from panelsae.estimation.user_tables import read_frame, read_replicated
from panelsae.periods import frequency_of
from panelsae.runner.job import Job


def read_task(job: Job, *, with_frame: bool = True) -> Task:
    selection = job.read_record("selection", SelectionRecord) if job.inputs("selection") else None
    model, areas = job.setting("model", ModelSettings), job.read_table("areas", AREAS)
    direct, units = job.read_table("direct", DIRECT), job.read_optional_table("units", UNITS)
    frequency = frequency_of(direct["period"].iloc[0])
    columns = () if units is None else units.columns
    task = Task(
        indicator=job.wildcards["indicator"],
        kind=job.setting("kind", Kind),
        covariates=selection.used if selection else job.setting("covariates", list[str]),
        model=model,
        areas=areas,
        direct=direct,
        covariance=job.read_table("covariance", COVARIANCE),
        units=units,
        auxiliary=job.read_optional_table("auxiliary", AUXILIARY),
        neighbours=job.read_optional_table("neighbours", NEIGHBOURS),
        selection=selection,
        unit_kind="panel" if units is None else job.read_record("units_report", UnitsReport).unit,
        frame=read_frame(model, areas, columns, frequency) if with_frame else None,
        replicated=read_replicated(model, areas, frequency),
        clusters=job.read_optional_table("clusters", CLUSTERS),
    )
    if "minimum_households" not in job.order.settings:  # a rate keeps every cell
        return task
    return without_small_cells(task, job.setting("minimum_households", int))


def write_fit(job: Job, fit: IndicatorFit) -> None:
    job.write_table("predictions", PREDICTIONS, fit.predictions)
    job.write_table("error_covariance", ERROR_COVARIANCE, fit.error_covariance)
    job.write_table("residuals", RESIDUALS, fit.residuals)
    job.write_record("report", fit.record)
