"""The sample and the population that a unit-level model takes."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from panelsae.cells import CELL, cell_listing
from panelsae.errors import InputError, Problem
from panelsae.estimation.covariates import column_name
from panelsae.estimation.earlier_round import from_round
from panelsae.estimation.task import Task
from panelsae.estimation.user_tables import UNIT_COVARIATE
from panelsae.models.catalogue.unit_models import LognormalSpecification
from panelsae.models.request import FitRequest
from panelsae.models.specification import ModelSpecification


def unit_covariates(task: Task, model: ModelSpecification) -> list[str]:
    """The names of those that the model uses."""
    columns = task.units.columns if task.units is not None and model.level == "unit" else ()
    return [
        name.removeprefix(UNIT_COVARIATE) for name in columns if name.startswith(UNIT_COVARIATE)
    ]


def with_units(
    request: FitRequest, task: Task, model: ModelSpecification, units: pd.DataFrame
) -> tuple[FitRequest, Sequence[str]]:
    """`request.data` has every area and period, with its covariates. Also gives notes."""
    every_cell = request.data
    shift = None
    if isinstance(model, LognormalSpecification):
        shift = 0.0 if model.shift == "estimated" else model.shift
    qualifier, notes = "", tuple[str, ...]()
    for name, measured in task.model.measured.items():
        if measured.round:
            place, areas = f"{task.place}.model.measured.{name}", sorted(task.areas["area"])
            taken = from_round(units, areas, measured.round, column_name(name), shift, place)
            units, every_cell, notes = (
                taken.units,
                every_cell.merge(taken.values, on="area"),
                taken.notes,
            )
            qualifier = f", less those of {measured.round} that give a covariate"
    terms = [UNIT_COVARIATE + name for name in unit_covariates(task, model)]
    data = units[[*CELL, "panel", "y", "size", "weight", *terms]]
    data = data.merge(every_cell, on=CELL, validate="many_to_one")
    population = _population(task, every_cell, terms, lists_units=shift is not None)
    if task.model.wave_effects:
        contrasts = _wave_contrasts(units["wave"].reset_index(drop=True), task.place)
        data = data.join(contrasts)
        population = population.assign(**dict.fromkeys(contrasts.columns, 0.0))
        terms = [*terms, *contrasts.columns]
    if task.unit_kind == "panel" or (task.unit_kind == "unit" and task.kind == "rate"):
        data = data.drop(columns="weight")
    elif shift is not None or not (task.kind == "rate" or "maximum" in task.model.options):
        # Kish's size says nothing of how much weight a household or a person has in its cell.
        data = data.drop(columns="size")
    formula = " + ".join([request.formula, *(f"`{term}`" for term in terms)]).replace("~ 1 +", "~")
    return replace(
        request, formula=formula, data=data, population=population, qualifier=qualifier
    ), notes


def _population(
    task: Task, every_cell: pd.DataFrame, terms: list[str], lists_units: bool
) -> pd.DataFrame:
    """Only the lognormal models need the frame's units; the others take its means."""
    frame, place = task.frame, f"{task.place}.model.frame"
    if frame is None:
        if terms:
            cause = "`unit_covariates` need their values in the population, and none are given."
            raise InputError(Problem(place, cause, "Name the table of the population's units."))
        return every_cell
    if task.unit_kind == "panel":
        cause = "a frame lists units, and this indicator's units are panels."
        raise InputError(Problem(place, cause, "Set `units` to unit, household or person."))
    keys = [key for key in CELL if key in frame]
    if "N" in frame and frame.duplicated(keys).any():
        cause = f"with a column N it needs one row for each {' and '.join(keys)}, and has more."
        raise InputError(Problem(place, cause, "Remove N if each row is one unit."))
    population = every_cell.merge(frame, on=keys, how="left", indicator=True)
    absent = population.loc[population.pop("_merge") == "left_only", keys].drop_duplicates()
    if not absent.empty:
        cause = f"it has no row for {cell_listing(absent)}."
        raise InputError(Problem(place, cause, "List the units of every area, sampled or not."))
    if lists_units:
        return population
    weight = population.get("weight", pd.Series(1.0, population.index))
    cells = [population[key] for key in CELL]
    totals = population[terms].mul(weight, axis=0).groupby(cells).sum()
    return every_cell.merge(totals.div(weight.groupby(cells).sum(), axis=0).reset_index(), on=CELL)


def _wave_contrasts(waves: pd.Series, place: str) -> pd.DataFrame:
    """Columns that sum to zero over the waves, so that zeros predict the average wave."""
    known = sorted(waves.dropna().unique())
    if len(known) < 2:
        cause = "the sample has fewer than two known waves."
        remedy = "Set `rotation` and a `wave` or `household` variable, or remove wave_effects."
        raise InputError(Problem(f"{place}.model.wave_effects", cause, remedy))
    is_wave = {wave: waves.eq(wave).fillna(False).astype(float) for wave in known}
    return pd.DataFrame({f"wave_{wave}": is_wave[wave] - is_wave[known[-1]] for wave in known[:-1]})
