"""The user's tables that a model's settings name."""

from collections.abc import Iterable
from dataclasses import replace

import pandas as pd

from panelsae.config.model import ModelSettings
from panelsae.errors import InputError
from panelsae.models.inputs.measured import from_replicates
from panelsae.periods import Frequency
from panelsae.reading.tables import Column, read_table

# What UNITS puts before the name of a unit-level covariate.
UNIT_COVARIATE = "x_"


def read_frame(
    model: ModelSettings, areas: pd.DataFrame, unit_columns: Iterable[str], frequency: Frequency
) -> pd.DataFrame | None:
    """With the covariates among `unit_columns`, named as they are there."""
    if model.frame is None:
        return None
    names = {
        column.removeprefix(UNIT_COVARIATE): column
        for column in unit_columns
        if column.startswith(UNIT_COVARIATE)
    }
    sizes = [Column(name, "number", required=False, minimum=0) for name in ("N", "weight")]
    columns = [*cell_columns(areas), *sizes, *(Column(name, "number") for name in names)]
    return read_table(model.frame, columns, frequency=frequency).rename(columns=names)


def read_replicated(
    model: ModelSettings, areas: pd.DataFrame, frequency: Frequency
) -> dict[str, pd.DataFrame]:
    """Each covariate that comes from replicates, with its error variance."""
    tables = {}
    for name, measured in model.measured.items():
        if source := measured.replicates:
            columns = [*cell_columns(areas), Column(name, "number")]
            replicates = read_table(source, columns, frequency=frequency)
            try:
                tables[name] = from_replicates(replicates, name, measured.kind)
            except InputError as error:
                raise InputError(*(replace(p, place=source.file) for p in error.problems)) from None
    return tables


def cell_columns(areas: pd.DataFrame) -> list[Column]:
    return [
        Column("area", "code", known=areas["area"].tolist()),
        Column("period", "period", required=False),
    ]
