"""Whether the frame of a poverty map and the survey describe the same population.

Benchmarking hides a frame that is out of date or coded otherwise, and leaves the areas wrong.
"""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from panelsae.cells import CELL
from panelsae.errors import InputError, Problem, listing
from panelsae.estimation.user_tables import UNIT_COVARIATE

# In standard deviations of a covariate: a gap that matters, and one that only another unit gives.
_NOTABLE, _IMPOSSIBLE = 0.1, 2.0
_SIGNIFICANCE = 1e-4
# The areas' squared gaps, over what sampling explains.
_MOST_SCATTER = 3
_MOST_SIZE_RATIO = 1.5


def frame_notes(
    units: pd.DataFrame, classes: pd.DataFrame, covariates: Sequence[str], file: str
) -> Iterator[str]:
    """`units` is the sample, and `classes` the frame. Only the sampled cells are compared."""
    keys = [key for key in CELL if key in classes]
    cells = units.groupby(CELL)["weight"].sum().reset_index()
    cells = cells.join(classes.groupby(keys)["weight"].sum().rename("listed"), on=keys)
    totals = cells.groupby("period")[["weight", "listed"]].sum()
    apart = np.abs(np.log(totals["listed"] / totals["weight"])) > np.log(_MOST_SIZE_RATIO)
    if places := listing(totals.index[apart]):
        yield (
            f"The frame's persons and the survey's weights differ by a factor of over 1.5 in "
            f"{places}. Check that the frame lists the whole population, and that both count "
            "persons."
        )
    for name in covariates:
        column = UNIT_COVARIATE + name
        sums = classes[keys].assign(total=classes[column] * classes["weight"]).groupby(keys).sum()
        listed = cells.join(sums, on=keys).set_index(CELL)
        gaps = _gaps(units, column, listed["total"] / listed["listed"])
        sizes = gaps.groupby("period").apply(_clear_gap)
        if places := listing(sizes.index[sizes > _IMPOSSIBLE]):
            cause = f"is far from the survey's {name} in {places}."
            remedy = "Give it the survey's definition and unit, and the areas the survey's codes."
            raise InputError(Problem(f"{file}, column {name}", cause, remedy))
        if places := listing(sizes.index[sizes > _NOTABLE]):
            yield (
                f"The frame and the survey differ in {name} by more than sampling explains, in "
                f"{places}. That biases the figures. Check its definition, the areas' codes and "
                "the frame's date."
            )


def _gaps(units: pd.DataFrame, column: str, listed: "pd.Series[float]") -> pd.DataFrame:
    """By cell: the sample's mean less the frame's, in standard deviations, and its variance."""
    by_cell = [units[key] for key in CELL]
    share = units["weight"] / units["weight"].groupby(by_cell).transform("sum")
    x, sd = units[column], units[column].std() or np.nan
    parts = share * (x - (share * x).groupby(by_cell).transform("sum")) / sd
    of_psus = parts.groupby([*by_cell, units["panel"]]).sum()
    count = of_psus.groupby(CELL).size()
    return pd.DataFrame(
        {
            "gap": ((share * x).groupby(by_cell).sum() - listed) / sd,
            # A lone PSU can lie as far out as a single unit.
            "variance": ((of_psus**2).groupby(CELL).sum() * count / (count - 1)).where(
                count > 1, 1
            ),
            "weight": units["weight"].groupby(by_cell).sum(),
        }
    )


def _clear_gap(cells: pd.DataFrame) -> float:
    """The overall gap or the areas' typical one, as far as chance does not explain them."""
    gap, variance, weight = (cells[name].to_numpy() for name in ("gap", "variance", "weight"))
    share, found = weight / weight.sum(), [0.0]
    # A covariate that is the same throughout an area has no sampling error.
    variance = np.maximum(variance, 1e-12)
    if chdtrc(1, (share @ gap) ** 2 / (share**2 @ variance)) < _SIGNIFICANCE:
        found.append(abs(share @ gap))
    scatter = (gap**2).sum() / variance.sum()
    if scatter > _MOST_SCATTER and chdtrc(len(gap), len(gap) * scatter) < _SIGNIFICANCE:
        found.append(np.sqrt((gap**2 - variance).mean()))
    return float(max(found))
