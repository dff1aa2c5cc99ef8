"""Small tasks for the fit stage."""

from dataclasses import replace
from functools import cache

from panelsae.config.model import ModelSettings
from panelsae.simulation.design import SurveyDesign
from panelsae.simulation.labour_force import SimulatedSurvey
from studies.in_memory import unemployment


@cache
def survey_task(quarters=7, rotation="4", districts=(12, 9), **design):
    survey = SimulatedSurvey(SurveyDesign(districts, quarters=quarters, **design), seed=5)
    return unemployment(survey.records, survey.areas, rotation, survey.auxiliary).task


def with_model(task, covariates=(), **model):
    return replace(task, model=ModelSettings(**model), covariates=list(covariates))


def without_cells(task, condition):
    """`condition` is a query on area and period."""
    covariance = task.covariance.query(f"not ({condition})")
    return replace(
        task,
        direct=task.direct.query(f"not ({condition})"),
        units=task.units.query(f"not ({condition})"),
        covariance=covariance.query(f"not ({condition.replace('period', 'other_period')})"),
    )
