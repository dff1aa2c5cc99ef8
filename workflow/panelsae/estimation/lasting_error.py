"""How much of an area's sampling error outlasts its panels.

Where households rotate within clusters that stay, as in Sakernas, the clusters' part of the error
never averages out. A unit-level model would take it for a true area effect.
"""

from itertools import combinations

import pandas as pd

from panelsae.cells import CELL, PAIR
from panelsae.periods import sorted_periods

_LARGEST_SHARE = 0.9


def lasting_share(direct: pd.DataFrame, covariance: pd.DataFrame, units: pd.DataFrame) -> float:
    """The pooled correlation of the direct estimates' errors in periods that share no panel."""
    cells = direct.dropna(subset="variance")[[*CELL, "variance"]]
    pairs = cells.merge(_disjoint_periods(units), on="period").merge(
        cells.rename(columns={"period": "other_period", "variance": "other_variance"})
    )
    pairs = pairs.merge(covariance, on=PAIR, how="left")
    if pairs.empty:
        return 0.0
    # Each area counts alike, by a level that no one period's error moves much.
    level = pairs["area"].map(cells.groupby("area")["variance"].mean())
    variances = ((pairs["variance"] + pairs["other_variance"]) / 2 / level).sum()
    if not variances > 0:
        return 0.0
    share = (pairs["covariance"].fillna(0) / level).sum() / variances
    return float(min(max(share, 0.0), _LARGEST_SHARE))


def _disjoint_periods(units: pd.DataFrame) -> pd.DataFrame:
    """Pairs of periods, the earlier first, with no panel in common."""
    visits = units[["period", "panel"]].drop_duplicates()
    panels = {period: set(group.tolist()) for period, group in visits.groupby("period")["panel"]}
    pairs = [
        (earlier, later)
        for earlier, later in combinations(sorted_periods(map(str, panels)), 2)
        if panels[earlier].isdisjoint(panels[later])
    ]
    return pd.DataFrame(pairs, columns=["period", "other_period"], dtype="str")
