"""The groups' fits and figures as tables. A cell's row holds its covariances as a list."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pandera.pandas as pa

from panelsae.arrays import Floats
from panelsae.artifacts.groups import (
    GROUP,
    SERIES,
    Finest,
    FinestGroups,
    GroupFitted,
    GroupModel,
    GroupRecord,
    GroupResults,
    stacked,
    with_series_keys,
)
from panelsae.artifacts.level_figures import LevelFigures
from panelsae.artifacts.schemas import TableArtifact, number, text
from panelsae.cells import Grid
from panelsae.crossing import Margin
from panelsae.prediction import Prediction

_KEYS = {key: text() for key in ("level", "code", "period", "group")}
_TABLES = (
    "estimates",
    "provinces",
    "totals",
    "changes",
    "province_changes",
    "total_changes",
    "gaps",
)

# Both have their rows in the order of their grids.
GROUP_PREDICTIONS = TableArtifact(
    "predictions by group",
    pa.DataFrameSchema(
        {
            **_KEYS,
            "model": number(),
            "own_weight": number(),
            "within": pa.Column(object),
            "shared": pa.Column(object),
        }
    ),
)
GROUP_FIGURES = TableArtifact(
    "figures by group, with their errors",
    pa.DataFrameSchema(
        {
            **_KEYS,
            **{name: number(nullable=True) for name in ("estimate", "denominator", "count")},
            "share": number(pa.Check.ge(0), required=False),
            "estimate_within": pa.Column(object),
            "denominator_within": pa.Column(object),
        }
    ),
)
# Any of an indicator's own tables, with a row for each group.
GROUP_TABLE = TableArtifact(
    "figures by group",
    pa.DataFrameSchema(
        {**{key: text() for key in GROUP}, "se": number(pa.Check.ge(0), nullable=True)}
    ),
    may_be_empty=True,
)


def predictions_table(fit: GroupFitted) -> pd.DataFrame:
    found = fit.prediction
    return _table(
        found.grid,
        model=found.estimate,
        own_weight=fit.own_weight,
        within=found.within,
        shared=found.shared,
    )


def as_fitted(table: pd.DataFrame, model: GroupModel) -> GroupFitted:
    grid = _grid(table)
    point, within, shared = (_array(table, name, grid) for name in ("model", "within", "shared"))
    return GroupFitted(
        Prediction(grid, point, within, shared), _array(table, "own_weight", grid), model
    )


def finest_table(finest: Finest) -> pd.DataFrame:
    return pd.concat(
        _level_table(x.figures).assign(share=x.shares.ravel()) for x in finest.values()
    )


def as_finest(table: pd.DataFrame) -> Finest:
    found = {}
    for level, rows in table.groupby("level", sort=False):
        grid = _grid(rows)
        shares = rows["share"].to_numpy(float).reshape([*map(len, grid.axes.values())])
        found[str(level)] = FinestGroups(_as_level(rows, grid), shares)
    return found


def write_results(files: Callable[[str], Path], results: GroupResults, finest: Finest) -> None:
    """`files` gives the file of each role."""
    for name in _TABLES:
        GROUP_TABLE.write(results.tables[name], files(name))
    margins = pd.concat(
        _stacked_table(results, level) for level in next(iter(results.margins.values()))
    )
    GROUP_FIGURES.write(margins, files("margins"))
    GROUP_FIGURES.write(finest_table(finest), files("finest"))
    files("report").write_text(results.record.model_dump_json(indent=1) + "\n", encoding="utf-8")


def read_results(files: Callable[[str], Path]) -> GroupResults:
    record = GroupRecord.model_validate_json(files("report").read_bytes())
    margins: dict[Margin, dict[str, LevelFigures]] = {each: {} for each in record.crossing.margins}
    by_name = {(margin.breakdown, margin.group): levels for margin, levels in margins.items()}
    for keys, rows in GROUP_FIGURES.read(files("margins")).groupby([*GROUP, "level"], sort=False):
        breakdown, group, level = map(str, keys)
        by_name[breakdown, group][level] = _as_level(rows, replace(_grid(rows), groups=None))
    return GroupResults({name: GROUP_TABLE.read(files(name)) for name in _TABLES}, margins, record)


def _stacked_table(results: GroupResults, level: str) -> pd.DataFrame:
    figures, keys = stacked(results.margins, level)
    table = _level_table(figures).rename(columns={"code": SERIES}).assign(level=level)
    return with_series_keys(table, keys.rename(columns={level: "code"}))


def _level_table(level: LevelFigures) -> pd.DataFrame:
    return _table(
        level.figures.grid,
        estimate=level.figures.estimate,
        denominator=level.denominators.estimate,
        count=level.counts,
        estimate_within=level.figures.within,
        denominator_within=level.denominators.within,
    )


def _as_level(rows: pd.DataFrame, grid: Grid) -> LevelFigures:
    figures, denominators = (
        Prediction.independent(grid, _array(rows, name, grid), _array(rows, f"{name}_within", grid))
        for name in ("estimate", "denominator")
    )
    return LevelFigures(figures, denominators, _array(rows, "count", grid))


def _table(grid: Grid, **arrays: Floats) -> pd.DataFrame:
    columns: dict[str, Any] = {
        name: list(values.reshape(-1, values.shape[2])) if values.ndim == 3 else values.ravel()
        for name, values in arrays.items()
    }
    return grid.table().rename(columns={grid.level: "code"}).assign(level=grid.level, **columns)


def _grid(rows: pd.DataFrame) -> Grid:
    places, periods, groups = (pd.Index(rows[key].unique(), dtype="str") for key in list(_KEYS)[1:])
    return Grid(places, periods, groups, rows["level"].iloc[0])


def _array(rows: pd.DataFrame, name: str, grid: Grid) -> Floats:
    values = np.array(rows[name].tolist(), dtype=float)
    return values.reshape(*grid.shape, *values.shape[1:])
