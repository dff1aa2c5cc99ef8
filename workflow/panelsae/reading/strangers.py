"""Whether the codes that an area table lacks may be shown in a message."""

import pandas as pd

_FEW_STRANGERS = 3


def are_area_codes(codes: pd.Series, is_known: pd.Series) -> bool:
    """A column of incomes, ages or identifiers, given as `area` by mistake, must not be printed.

    Where areas are numbered from 1, many of its values can be known codes by chance.
    """
    known, strangers = codes[is_known].nunique(), codes[~is_known].nunique()
    return bool(is_known.mean() > 0.5 and strangers <= max(min(known, _FEW_STRANGERS), known / 4))
