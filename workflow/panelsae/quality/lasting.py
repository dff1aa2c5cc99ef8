"""What the previous release hid to protect a household, and this one must hide too.

A cover's figure, put into the release that hid it, gives back what it covered.
"""

import pandas as pd

from panelsae.cells import CELL, PROVINCE_CELL
from panelsae.quality.flags import is_sampled
from panelsae.quality.rounding import among


def still_withheld(cells: pd.DataFrame, previous: pd.DataFrame, column: str) -> "pd.Series[bool]":
    """The sampled cells whose `column` was empty beside another of their province.

    A release does not say why it is empty, but one that was hidden alone covered nothing.
    """
    empty = previous[is_sampled(previous) & previous[column].isna()]
    together = empty[empty.duplicated(PROVINCE_CELL, keep=False)]
    return is_sampled(cells) & among(cells, together, CELL)
