"""How far a figure can be relied on: of an area, a province or the total."""

import numpy as np
import pandas as pd

from panelsae.artifacts.quality import QualityReport, Rules

# A rate this near to 0 or 100 rounds to it, and in a smaller sample one person would undo that.
_NEAR_BOUND = 0.5
_ENOUGH_AT_BOUND = 100 / _NEAR_BOUND


def is_sampled(estimates: pd.DataFrame) -> "pd.Series[bool]":
    """A table of direct estimates may not say how many respondents it has."""
    return estimates["n"].astype(float) != 0


def is_unsampled_province(provinces: pd.DataFrame) -> "pd.Series[bool]":
    return (provinces["source"] == "model") & ~(provinces["n"].astype(float) > 0)


def is_above(estimates: pd.DataFrame, limit: float) -> "pd.Series[bool]":
    """A figure of 0 has no RSE, and is above any limit."""
    return ~(estimates["rse"] <= limit)


def is_unproven_extreme(rates: pd.DataFrame) -> "pd.Series[bool]":
    """Near 100 the RSE is small whatever the sample, so it cannot be the judge there.

    The test is on the published rate: one on the direct rate would tell what is withheld.
    """
    estimate = rates["estimate"].to_numpy(float)
    distance = np.minimum(estimate, 100 - estimate)
    few = "n" in rates and rates["n"].astype(float).to_numpy() < _ENOUGH_AT_BOUND
    return pd.Series((distance <= 0) | ((distance <= _NEAR_BOUND) & few), rates.index)


def reliability(rows: pd.DataFrame, kind: str, rules: Rules) -> "pd.Series[str]":
    """`reliable`, `caution` or `unreliable` for one indicator's rows.

    An official figure can come without a standard error, and is not doubted for that.
    """
    extreme = is_unproven_extreme(rows) & (kind == "rate")
    doubts = {
        "reliable": rows["se"].isna(),
        "unreliable": is_above(rows, rules.unreliable_rse),
        "caution": is_above(rows, rules.caution_rse) | extreme,
    }
    return pd.Series(np.select(list(doubts.values()), list(doubts), "reliable"), rows.index)


def flag_aggregates(rows: pd.DataFrame, report: QualityReport) -> "pd.Series[str]":
    """The areas' flags for rows of provinces.csv or totals.csv; empty where no figure exists."""
    flags = pd.Series("", rows.index, dtype="str")
    for key, quality in report.indicators.items():
        own = rows[rows["indicator"] == key]
        found = reliability(own, quality.kind, report.rules)
        if "source" in own:
            found = found.mask(is_unsampled_province(own), "no_sample")
            withheld = own["source"] != "none"
        else:
            withheld = own["period"].isin(quality.totals_withheld)
        found = found.mask(own["estimate"].isna(), "")
        flags[own.index] = found.mask(own["estimate"].isna() & withheld, "suppressed")
    return flags
