"""Reliability flags, and the figures that are withheld."""

import numpy as np
import pandas as pd

from panelsae.config.quality import QualitySettings

_DIRECT = ["direct", "direct_se"]
_FIGURES = [*_DIRECT, "model", "model_se", "estimate", "se", "lower", "upper", "rse", "count"]


def is_sampled(estimates: pd.DataFrame) -> "pd.Series[bool]":
    """A table of direct estimates may not say how many respondents it has."""
    return estimates["n"].astype(float) != 0


def is_above(estimates: pd.DataFrame, limit: float) -> "pd.Series[bool]":
    """A figure of 0 has no RSE, and is above any limit."""
    return ~(estimates["rse"] <= limit)


def has_few_respondents(estimates: pd.DataFrame, minimum: int) -> "pd.Series[bool]":
    return is_sampled(estimates) & (estimates["n"].astype(float) < minimum)


def disclose(estimates: pd.DataFrame, settings: QualitySettings) -> pd.DataFrame:
    """Flag every row, and empty what may not be published."""
    sampled = is_sampled(estimates)
    # A kept figure that was suppressed when it was published stays so.
    suppressed = estimates["estimate"].isna() | (~sampled & settings.suppress_unsampled)
    if settings.suppress_rse is not None:
        suppressed |= is_above(estimates, settings.suppress_rse)
    flags = {
        "suppressed": suppressed,
        "no_sample": ~sampled,
        "unreliable": is_above(estimates, settings.unreliable_rse),
        "caution": is_above(estimates, settings.caution_rse),
    }
    shown = estimates.assign(flag=np.select(list(flags.values()), list(flags), "reliable"))
    shown.loc[suppressed, _FIGURES] = np.nan
    shown.loc[has_few_respondents(shown, settings.minimum_respondents), _DIRECT] = np.nan
    if settings.protect_by_difference:
        shown.loc[_complements(shown, settings.minimum_respondents), _DIRECT] = np.nan
    return shown


def _complements(estimates: pd.DataFrame, minimum: int) -> "pd.Series[int]":
    """The smallest area shown, in each province and period whose hidden ones are too few."""
    n, hidden = estimates["n"].astype(float), estimates["direct"].isna()
    groups = [estimates["province"], estimates["period"]]
    behind = n.where(hidden, 0).groupby(groups).transform("sum")
    candidates = n[~hidden & (behind > 0) & (behind < minimum)].dropna()
    return candidates.groupby(groups).idxmin().astype(int)
