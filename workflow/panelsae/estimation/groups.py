"""Fit the joint model of an indicator's groups."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from panelsae.artifacts.groups import GroupFitted, GroupModel, GroupSample, rows_of
from panelsae.cells import Grid
from panelsae.config.tables import TableFile
from panelsae.crossing import OTHER, Crossing
from panelsae.errors import InputError, PanelsaeError, Problem, listing
from panelsae.estimation.covariates import cell_covariates
from panelsae.estimation.task import indicator_place
from panelsae.models.families.groups import GroupData, fit_groups
from panelsae.models.links import LinkScale
from panelsae.periods import frequency_of, sorted_periods
from panelsae.reading.areas import read_auxiliary
from panelsae.reading.groups import rows_by_group


def fit_indicator_groups(
    indicator: str,
    areas: pd.DataFrame,
    direct: pd.DataFrame,
    sample: GroupSample,
    covariates: Sequence[str] = (),
    auxiliary: pd.DataFrame | None = None,
    by_group: TableFile | None = None,
    minimum_households: int = 0,
) -> GroupFitted:
    """`direct` is GROUP_DIRECT. As for areas, a mean leaves out cells of very few households."""
    crossing, place = sample.crossing, indicator_place(indicator)
    cells = rows_of(direct, "area", crossing.finest)
    periods = sorted_periods(cells["period"].unique())
    grid = Grid.by_group(areas["area"], periods, crossing.labels)
    cells = cells[cells["households"] >= minimum_households]
    if lost := sorted_periods(set(periods) - set(cells["period"])):
        cause = f"in {listing(lost)} no area has a group of {minimum_households} households."
        raise InputError(Problem(f"{place}.by", cause, "Use fewer or larger groups."))
    table = grid.table().merge(
        cell_covariates(list(grid.places), periods, auxiliary, covariates, place), how="left"
    )
    x = table.drop(columns=list(grid.axes))
    own = group_covariates(by_group, grid, crossing) if by_group else x[[]]
    x = pd.get_dummies(pd.concat([x, own], axis=1), drop_first=True) if x.size + own.size else x
    data = GroupData(
        grid,
        crossing,
        grid.values(cells, "direct"),
        np.nan_to_num(grid.values(cells, "size")),
        sample.errors,
        LinkScale(sample.link),
        x.to_numpy(float).reshape(*grid.shape, x.shape[1]),
        list(x.columns),
    )
    try:
        fit = fit_groups(data)
    except PanelsaeError as error:
        raise type(error)(
            *(replace(each, place=f"{place}.by") for each in error.problems)
        ) from None
    model = GroupModel(
        link=sample.link,
        covariates=[*covariates, *own.columns],
        parameters={name: float(f"{value:.2g}") for name, value in fit.parameters.items()},
        rounds=fit.rounds,
    )
    return GroupFitted(fit.prediction, fit.own_weight, model)


def group_covariates(file: TableFile, grid: Grid, crossing: Crossing) -> pd.DataFrame:
    """A row for each cell of the grid. Those in no group take their area's mean, unless given."""
    areas, frequency = (
        grid.table()[["area"]].drop_duplicates(),
        frequency_of(grid.axes["period"][0]),
    )
    given = rows_by_group(read_auxiliary(file, areas, frequency, by_group=True), file, crossing)
    table = grid.table().merge(given, how="left", on=[key for key in grid.axes if key in given])
    values = table.drop(columns=list(grid.axes))
    if values.empty or len(values.select_dtypes(exclude="number").columns):
        cause = "needs covariates beside its keys, and all of them numbers."
        raise InputError(Problem(file.file, cause, "Give a category as columns of 0 and 1."))
    is_other = np.resize([OTHER in cell for cell in crossing.cells], len(table))
    means = values.groupby([table["area"], table["period"]]).transform("mean")
    values.loc[is_other] = values[is_other].fillna(means[is_other])
    if gaps := grid.names(values.isna().any(axis=1).to_numpy()):
        remedy = "Fill these in: every area, period and group needs a value."
        raise InputError(Problem(file.file, f"has no value for {listing(gaps)}.", remedy))
    return values
