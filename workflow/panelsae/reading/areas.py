"""The table of areas, and the table of their covariates."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from panelsae.config.tables import TableFile
from panelsae.errors import Problem, listing, raise_problems
from panelsae.periods import PER_YEAR, Frequency, ordinal, parse_period
from panelsae.reading.codes import plain_codes
from panelsae.reading.groups import GROUP_COLUMN
from panelsae.reading.tables import Column, read_table
from panelsae.regions import CODES, NAMES

_AREA_COLUMNS = (
    Column("area", "code"),
    Column("name", "text"),
    Column("province", "code"),
    Column("province_name", "text"),
    Column("lon", "number", False, True, ["longitude"], minimum=-180, maximum=360),
    Column("lat", "number", False, True, ["latitude"], minimum=-90, maximum=90),
)


def read_areas(table: TableFile, levels: Sequence[str] = ()) -> pd.DataFrame:
    """In the order of their codes, so that nothing later depends on the file's order."""
    further = [Column(level, "code", nullable=True) for level in levels]
    further += [Column(f"{level}_name", "text", required=False, nullable=True) for level in levels]
    areas = read_table(table, [*_AREA_COLUMNS, *further], unique=["area"])
    raise_problems(
        problem for level in ("province", *levels) for problem in _name_places(areas, level, table)
    )
    for level in levels:
        areas = areas.rename(columns={level: CODES + level, f"{level}_name": NAMES + level})
    width = int(areas["area"].str.len().max())
    ordered = areas.sort_values("area", key=lambda codes: codes.str.rjust(width, "0"))
    return ordered.reset_index(drop=True)


def _name_places(areas: pd.DataFrame, level: str, table: TableFile) -> list[Problem]:
    """Give each place of a level one spelling of its code and name. Its code can name it."""
    column, codes = f"{level}_name", areas[level].dropna()
    if codes.empty:
        remedy = "Fill it in, or remove it from `areas.levels`."
        return [Problem(f"{table.file}, column {level}", "is empty.", remedy)]
    areas[level] = codes.groupby(plain_codes(codes)).transform("min")
    names = _one_spelling(areas.get(column, areas[level]).dropna())
    by_place = names.groupby(areas[level])
    areas[column] = areas[level].map(by_place.first()).fillna(areas[level]).astype("str")
    return [
        Problem(
            f"{table.file}, column {column}",
            f"{level} {code} has several names: {listing(own.unique())} "
            f"(rows {listing(own.drop_duplicates().index)}).",
            f"Give each {level} one name.",
        )
        for code, own in by_place
        if own.nunique() > 1
    ]


def read_auxiliary(
    table: TableFile,
    areas: pd.DataFrame,
    frequency: Frequency | None = None,
    *,
    by_group: bool = False,
) -> pd.DataFrame:
    """Covariates for every area. A row for a year holds for each of the survey's periods in it."""
    keys = [
        Column("area", "code", known=areas["area"], unknown="drop"),
        Column("period", "period", required=False),
    ]
    keys += [replace(GROUP_COLUMN, required=True, nullable=False)] * by_group
    cell = [key.name for key in keys]
    auxiliary = read_table(table, keys, unique=cell, others=True, frequency=frequency)
    for name in auxiliary.columns.difference(cell):
        if auxiliary[name].dtype == "str":
            auxiliary[name] = _one_spelling(auxiliary[name])
    problems = []
    if len(absent := areas["area"][~areas["area"].isin(auxiliary["area"])]):
        remedy = "Add a row for each, under the code that the area table gives it."
        problems.append(Problem(table.file, f"lacks the areas {listing(absent, 40)}.", remedy))
    order = {"area": {area: at for at, area in enumerate(areas["area"])}}
    if "period" in auxiliary:
        auxiliary = _by_survey_period(auxiliary, frequency)
        order["period"] = {label: ordinal(label) for label in auxiliary["period"].unique()}
        if len(rows := auxiliary.index[auxiliary.duplicated(cell, keep=False)].unique()):
            cause = f"gives an area's values twice for one period (rows {listing(rows)})."
            problems.append(Problem(table.file, cause, "Give either the year or its parts."))
    raise_problems(problems)
    ordered = auxiliary.sort_values(list(order), key=lambda key: key.map(order[str(key.name)]))
    return ordered.reset_index(drop=True)


def _one_spelling(texts: pd.Series) -> pd.Series:
    """Urban and URBAN are one category, under its commonest spelling."""
    alike = texts.str.normalize("NFKC").str.casefold().str.rstrip(".")
    return alike.map(texts.groupby(alike).agg(lambda each: each.mode().iloc[0])).astype("str")


def _by_survey_period(auxiliary: pd.DataFrame, frequency: Frequency | None) -> pd.DataFrame:
    if frequency is None:
        return auxiliary
    parts = {
        label: [str(part) for part in parse_period(label).divided(PER_YEAR[frequency])]
        for label in auxiliary["period"].unique()
    }
    spread = auxiliary.assign(period=auxiliary["period"].astype(object).map(parts.get))
    return spread.explode("period").astype({"period": "str"})
