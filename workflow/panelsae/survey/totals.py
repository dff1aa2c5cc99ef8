"""The user's table of known population totals."""

from collections.abc import Collection

import pandas as pd

from panelsae.config.survey import DirectSettings
from panelsae.errors import InputError, Problem, listing
from panelsae.periods import Frequency
from panelsae.reading.tables import Column, read_table


def read_totals(
    direct: DirectSettings, areas: pd.DataFrame, frequency: Frequency | None = None
) -> pd.DataFrame | None:
    """`area` or `province`, then `period` if the table has one, then the totals."""
    if direct.totals is None:
        return None
    greg = direct.estimator == "greg"
    wanted = (direct.variables or []) if greg else ["denominator"]
    columns = [
        Column("area", "code", required=not greg, known=set(areas["area"]), unknown="drop"),
        Column("province", "code", required=False, known=set(areas["province"]), unknown="drop"),
        Column("period", "period", required=False),
        *(Column(name, "number", nullable=True, minimum=None if greg else 0) for name in wanted),
    ]
    keys = ["area", "province", "period"]
    table = read_table(direct.totals, columns, unique=keys, others=not wanted, frequency=frequency)
    if "area" in table:
        table = table.drop(columns="province", errors="ignore")
    figures = table.drop(columns=keys, errors="ignore")
    if words := list(figures.select_dtypes(exclude="number")):
        cause = f"the columns {listing(words)} do not hold numbers."
        remedy = "Name the columns of totals in `direct.variables`."
        raise InputError(Problem(direct.totals.file, cause, remedy))
    if figures.empty or not {"area", "province"} & set(table):
        cause = "needs a column area or province, and at least one of totals."
        raise InputError(Problem(direct.totals.file, cause, "Add the missing column."))
    return table


def known_totals(totals: pd.DataFrame, codes: Collection[str], period: str) -> pd.DataFrame:
    """One period's totals for `codes`, indexed by them. `totals` has `area` or `province` first."""
    level = str(totals.columns[0])
    if "period" in totals:
        totals = totals[totals["period"] == period].drop(columns="period")
    known = totals.set_index(level).reindex(pd.Index(sorted(codes), name=level))
    if (absent := known.isna().any(axis=1)).any():
        cause = f"has no totals for {level} {listing(known.index[absent])} in {period}."
        raise InputError(Problem("direct.totals", cause, f"Give them for every sampled {level}."))
    return known
