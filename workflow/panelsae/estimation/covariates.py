"""Every area and period, with its covariates from the auxiliary table."""

from collections.abc import Iterator, Sequence

import pandas as pd

from panelsae.cells import CELL, Grid, cell_listing
from panelsae.errors import InputError, Problem, listing, raise_problems, suggestion
from panelsae.reading.names import find_name

# A model reads these columns by name, so a covariate must not take their place.
_RESERVED = frozenset(
    ("y", "n", "N", "size", "panel", "wave", "variance", "multiplier", "events", "trials", "weight")
)


def column_name(covariate: str) -> str:
    """What a covariate is called in a model's tables."""
    reserved = covariate.removesuffix("_variance") in _RESERVED
    return f"auxiliary_{covariate}" if reserved else covariate


def cell_covariates(
    areas: Sequence[str],
    periods: Sequence[str],
    auxiliary: pd.DataFrame | None,
    covariates: Sequence[str],
    place: str,
    source: str = "auxiliary table",
) -> pd.DataFrame:
    """One row for each area and period. No covariate may be missing, sampled or not."""
    every_cell = Grid(pd.Index(areas), pd.Index(periods)).table()
    if not covariates:
        return every_cell
    if auxiliary is None:
        remedy = "Add `auxiliary:` with the file that holds them."
        raise InputError(Problem(f"{place}.covariates", "there is no auxiliary table.", remedy))
    keys = [key for key in CELL if key in auxiliary]
    columns = _matched(covariates, [name for name in auxiliary.columns if name not in keys], place)
    values = auxiliary[keys].assign(**{name: auxiliary[found] for name, found in columns.items()})
    every_cell = every_cell.merge(values, on=keys, how="left", validate="many_to_one")
    raise_problems(_gaps(every_cell, keys, covariates, source))
    return every_cell.rename(columns=column_name)


def _matched(covariates: Sequence[str], columns: list[str], place: str) -> dict[str, str]:
    found = {name: find_name(name, columns) for name in covariates}
    raise_problems(
        Problem(
            f"{place}.covariates",
            f"the auxiliary table has no column '{name}'.{suggestion(name, columns)}",
            f"Choose among: {listing(columns, 20)}.",
        )
        for name in covariates
        if found[name] is None
    )
    return {name: column for name, column in found.items() if column}


def _gaps(
    every_cell: pd.DataFrame, keys: list[str], covariates: Sequence[str], source: str
) -> Iterator[Problem]:
    for name in covariates:
        cells = every_cell.loc[every_cell[name].isna(), keys].drop_duplicates()
        if not cells.empty:
            where = cell_listing(cells)
            yield Problem(
                f"{source}, column {name}",
                f"there is no value for area {where}.",
                "Fill these in, or take the covariate out: every area and period needs one.",
            )
