"""Whole numbers of persons that add up exactly."""

import numpy as np
import pandas as pd

from panelsae.arrays import Flags, Floats
from panelsae.cells import Nesting

# Remainders that differ only by rounding error tie, so that every machine breaks the tie alike.
_DECIMALS = 6


def nearest_whole(quotas: Floats) -> Floats:
    return np.floor(np.round(quotas, _DECIMALS) + 0.5)


def apportion(nesting: Nesting, quotas: Floats, members: Flags, totals: Floats) -> Floats:
    """Round the members by largest remainder to their province's total, the rest to the nearest.

    Of equal remainders, that of the earlier area goes up first.
    """
    quotas = np.round(quotas, _DECIMALS)
    floors = np.where(members, np.floor(quotas), 0)
    remainders = np.where(members, np.round(quotas - floors, _DECIMALS), -1)
    by_province = pd.DataFrame(remainders).groupby(nesting.province_of)
    places = by_province.rank(method="first", ascending=False).to_numpy()
    spare = (totals - nesting.sum(floors))[nesting.province_of]
    return np.where(members, floors + (places <= spare), nearest_whole(quotas))
