"""The user's table of poverty lines."""

from collections.abc import Sequence

import pandas as pd

from panelsae.cells import CELL, cell_listing
from panelsae.config.tables import TableFile
from panelsae.errors import InputError, Problem
from panelsae.periods import frequency_of
from panelsae.reading.tables import Column, read_table
from panelsae.reading.validation import in_rows

_KEYS = ["area", "province", "period"]
# Of the period's median line. Prices differ less than this, and a slipped digit gives more.
_WIDEST = 4


def read_lines(table: TableFile, areas: pd.DataFrame, periods: Sequence[str]) -> pd.DataFrame:
    """area, period and line, for every area in each of `periods`."""
    columns = [
        *(
            Column(name, "code", required=False, known=set(areas[name]), unknown="drop")
            for name in ("area", "province")
        ),
        Column("period", "period", required=False),
        Column("line", "number", minimum=0),
    ]
    given = read_table(table, columns, unique=_KEYS, frequency=frequency_of(periods[-1]))
    if len(zero := given.index[given["line"] == 0]):
        place = f"{table.file}, column line"
        raise InputError(Problem(place, f"is zero {in_rows(zero)}.", "Give positive lines."))
    if "area" in given:
        given = given.drop(columns="province", errors="ignore")
    if not (keys := [key for key in _KEYS if key in given]):
        cause = "has none of the columns area, province and period."
        raise InputError(Problem(table.file, cause, "Add one, or give `line` as a number."))
    if len(twice := given.index[given.duplicated(keys, keep=False)]):
        cause = f"has several lines for one {' and '.join(keys)} {in_rows(twice)}."
        raise InputError(Problem(table.file, cause, "Keep one."))
    cells = areas[["area", "province"]].merge(pd.Series(periods, name="period"), how="cross")
    lines = cells.merge(given, how="left", on=keys)
    if len(absent := lines.loc[lines["line"].isna(), keys].drop_duplicates()):
        cause = f"has no line for {keys[0]} {cell_listing(absent)}."
        remedy = "Give one for every place, sampled or not, in every period with a survey."
        raise InputError(Problem(table.file, cause, remedy))
    relative = lines["line"] / lines.groupby("period")["line"].transform("median")
    if len(odd := lines.loc[~relative.between(1 / _WIDEST, _WIDEST), keys].drop_duplicates()):
        cause = (
            f"has a line over {_WIDEST} times higher or lower than most "
            f"for {keys[0]} {cell_listing(odd)}."
        )
        remedy = (
            "Correct its unit. If it is right, divide the income by the line and set `line: 1`."
        )
        raise InputError(Problem(table.file, cause, remedy))
    return lines[[*CELL, "line"]]
