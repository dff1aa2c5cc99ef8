"""A user's own table of neighbours."""

from collections.abc import Collection

import pandas as pd

from panelsae.config.tables import TableFile
from panelsae.errors import Problem, listing, raise_problems
from panelsae.reading.tables import Column, read_table


def read_listed_neighbours(table: TableFile, areas: Collection[str]) -> pd.DataFrame:
    """area, neighbour and weight. An area that no row names is a mistake, not an island."""
    columns = [
        Column("area", "code", known=areas),
        Column("neighbour", "code", nullable=True, aliases=["neighbor"], known=areas),
        Column("weight", "number", required=False, nullable=True, minimum=0),
    ]
    listed = read_table(table, columns, unique=["area", "neighbour"])
    pairs = listed.dropna(subset="neighbour")
    pairs = pairs if "weight" in pairs else pairs.assign(weight=1.0)
    problems = []
    if lacking := sorted(set(areas) - {*listed["area"], *pairs["neighbour"]}):
        remedy = "Add their neighbours. List an island with an empty neighbour."
        problems.append(Problem(table.file, f"lacks the areas {listing(lacking, 40)}.", remedy))
    if len(rows := pairs.index[pairs["weight"].isna()]):
        remedy = "Give every pair a weight, or leave the column out."
        problems.append(Problem(table.file, f"rows {listing(rows)} have no weight.", remedy))
    if len(rows := pairs.index[(pairs["area"] == pairs["neighbour"]) & (pairs["weight"] > 0)]):
        cause = f"an area is its own neighbour in rows {listing(rows)}."
        problems.append(Problem(table.file, cause, "Remove those rows."))
    raise_problems(problems)
    return pairs
