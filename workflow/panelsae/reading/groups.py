"""A user's table that may have a row for each group."""

import pandas as pd

from panelsae.cells import CELL
from panelsae.config.tables import TableFile
from panelsae.crossing import JOIN, OTHER, Crossing
from panelsae.errors import InputError, Problem, listing, suggestion
from panelsae.reading.tables import Column

# Empty in a row for all groups together.
GROUP_COLUMN = Column("group", "text", required=False, nullable=True)


def rows_by_group(table: pd.DataFrame, file: TableFile, crossing: Crossing) -> pd.DataFrame:
    """The rows that name a group; there may be none."""
    rows = table.assign(group=table.get("group")).dropna(subset="group")
    strangers = [name for name in rows["group"].unique() if name not in crossing.labels]
    # A table may list those in no group, though the sample has none of them.
    if unknown := [name for name in strangers if OTHER not in name.split(JOIN)]:
        cause = f"names {listing(unknown)}.{suggestion(unknown[0], crossing.labels)}"
        remedy = f"Give the groups of the finest crossing: {listing(crossing.labels, 24)}."
        raise InputError(Problem(f"{file.file}, column group", cause, remedy))
    return rows


def all_groups_together(table: pd.DataFrame) -> pd.DataFrame:
    """The rows that name no group."""
    return table[table["group"].isna()].drop(columns="group") if "group" in table else table


def summed_over_groups(table: pd.DataFrame) -> pd.DataFrame:
    """Each area's denominator: that of its own row, or else the sum of its groups'."""
    if "group" not in table:
        return table
    sums = table.dropna(subset="group").groupby(CELL, as_index=False)[["denominator"]].sum()
    return pd.concat([all_groups_together(table), sums], ignore_index=True).drop_duplicates(CELL)
