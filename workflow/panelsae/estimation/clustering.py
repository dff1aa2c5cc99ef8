"""What a survey's PSUs add to a fit."""

import numpy as np
import pandas as pd

from panelsae.arrays import Floats, diagonal, outer
from panelsae.cells import CELL
from panelsae.estimation.task import Task
from panelsae.models.clusters import ClusterErrors
from panelsae.periods import ordinal

# An area's units have one dense covariance matrix, which must stay small.
_MOST_UNITS = 600
# A design variance from fewer PSUs is too low, and so says nothing against the implied one.
_PSUS_FOR_A_VARIANCE = 10
_FEWEST_COMPARED = 10
_LEAST_DESIGN_SHARE = 0.6
# Of the pieces of panels that have been seen before, the share in PSUs that have been too.
_LEAST_KEPT_SHARE = 0.25

_NEW_CODES = (
    "Panels go on from period to period, but their PSU codes do not, so the model cannot follow "
    "the PSUs. If these stay in the sample, the intervals of the areas are too short. Define "
    "`stratum` and `psu` so that they are the same in every period."
)
_FEW_PSUS = (
    "Too few PSUs share an area to show how much of a PSU's error lasts, so the intervals of the "
    "areas may be too short. Fit more areas together, or give `lasting_share` from another source."
)


def errors_of_panels(task: Task) -> tuple[ClusterErrors | None, list[str]]:
    """For the default model, where its units are a few panels in each cell.

    With a note where the PSUs are known and cannot be used.
    """
    if task.units is None or task.unit_kind != "panel" or "lasting_share" in task.model.options:
        return None, []
    pieces = _pieces(task)
    if pieces is None or task.units["area"].value_counts().max() > _MOST_UNITS:
        return None, []
    is_known = _is_seen_before(pieces, "psu")
    # Under new codes even one panel's errors would count as independent over time.
    if is_known[_is_seen_before(pieces, "panel")].mean() < _LEAST_KEPT_SHARE:
        return None, [_NEW_CODES]
    errors = ClusterErrors.estimated(pieces)
    return errors, [_FEW_PSUS] * bool(errors is None and is_known.any())


def _is_seen_before(pieces: pd.DataFrame, key: str) -> "pd.Series[bool]":
    codes, periods = pd.factorize(pieces["period"])
    times = pd.Series(np.array([ordinal(period) for period in periods])[codes], pieces.index)
    return times > times.groupby([pieces["area"], pieces[key]]).transform("min")


def errors_of_direct_rates(task: Task) -> tuple["pd.Series[float]", pd.DataFrame] | None:
    """A variance for each row of `task.direct`, and the table of their covariances."""
    pieces = _pieces(task)
    if pieces is None or task.kind != "rate" or not task.model.smoothed_variances:
        return None
    sums = pieces.assign(weighted=pieces["weight"] * pieces["y"])
    cells = sums.groupby(CELL)[["weighted", "weight"]].sum()
    direct = task.direct.join(cells, on=CELL)
    # A calibrated estimator has errors of its own, which the PSUs' means do not show.
    if not np.allclose(direct["weighted"] / direct["weight"], direct["direct"]):
        return None
    size = pieces["size"].groupby(pieces["period"]).sum()
    events = (pieces["size"] * pieces["y"] / 100).groupby(pieces["period"]).sum()
    rate = (events + 0.5) / (size + 1)
    spread = (rate * (1 - rate)) ** 0.5
    errors = ClusterErrors.estimated(
        pieces.assign(y=pieces["y"] / spread.loc[pieces["period"]].to_numpy())
    )
    if errors is None:
        return None
    grid = errors.grid
    covariances = errors.of_cells() * outer(spread.reindex(grid.periods).to_numpy(float))
    variances = diagonal(covariances).ravel()[grid.locate(task.direct)]
    if not task.model.clusters and _design_is_more_precise(task.direct, pieces, variances):
        return None
    return pd.Series(variances), grid.pairs(covariances)


def _design_is_more_precise(direct: pd.DataFrame, pieces: pd.DataFrame, implied: Floats) -> bool:
    """As with strata inside the areas, or a large sampling fraction, which PSUs do not show."""
    psus = direct.join(pieces.groupby(CELL)["psu"].nunique(), on=CELL)["psu"]
    ratios = (direct["variance"] / implied)[psus >= _PSUS_FOR_A_VARIANCE].dropna()
    return len(ratios) >= _FEWEST_COMPARED and float(ratios.mean()) < _LEAST_DESIGN_SHARE


def _pieces(task: Task) -> pd.DataFrame | None:
    if task.clusters is None or task.clusters.empty or task.model.clusters is False:
        return None
    return task.clusters.merge(task.direct[CELL])
