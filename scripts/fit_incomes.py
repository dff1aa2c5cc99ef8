import pandas as pd

from panelsae.artifacts.estimation import RESIDUALS, SHARED_COVARIANCE, SHARED_PREDICTIONS
from panelsae.config.survey import Measure
from panelsae.estimation.jobs import read_task
from panelsae.estimation.poverty import fit_measures
from panelsae.runner.job import Job


def run(job: Job) -> None:
    task, measures = read_task(job, with_frame=False), job.setting("measures", dict[str, Measure])
    fits = fit_measures(task, measures, job.threads)
    for role, kind in (
        ("predictions", SHARED_PREDICTIONS),
        ("error_covariance", SHARED_COVARIANCE),
    ):
        tables = [getattr(fit, role).assign(indicator=name) for name, fit in fits.items()]
        job.write_table(role, kind, pd.concat(tables))
    job.write_table("residuals", RESIDUALS, fits[task.indicator].residuals)
    job.write_record("report", fits[task.indicator].record)
