"""A release's estimates against those last published."""

from typing import Any

import pandas as pd

from panelsae.artifacts.quality import PeriodRevision, RevisionSummary
from panelsae.cells import CELL
from panelsae.intervals import Z95
from panelsae.periods import sorted_periods
from panelsae.quality.rounding import Rounding, group_keys, look_up


def revision_table(
    fresh: pd.DataFrame, published: pd.DataFrame, previous: pd.DataFrame, rounding: Rounding
) -> pd.DataFrame:
    """A row for each cell of both releases. `fresh` is what would be published under `revise`.

    A figure that this release suppresses is not shown as it was, nor as it would be.
    """
    keys = [*group_keys(fresh), *CELL]
    before = previous[[*keys, "estimate", "se"]].set_axis(
        [*keys, "previous", "previous_se"], axis=1
    )
    table = fresh[[*keys, "estimate", "vintage"]].merge(before, on=keys)
    suppressed = look_up(table, published, keys, "estimate").isna()
    table.loc[suppressed, ["estimate", "previous", "previous_se"]] = float("nan")
    return table.assign(
        revised=table["estimate"],
        revision=(table["estimate"] - table["previous"]).round(rounding.decimals),
        applied=look_up(table, published, keys, "vintage") == table["vintage"],
    )


def summarise_revisions(table: pd.DataFrame) -> RevisionSummary | None:
    known = table.dropna(subset="revision")
    if known.empty:
        return None
    revision = known["revision"]
    in_errors = (revision.abs() / known["previous_se"])[known["previous_se"] > 0]
    by_period = revision.groupby(known["period"])
    return RevisionSummary(
        **_sizes(revision),
        kept=int((~table["applied"]).sum()),
        in_standard_errors=None if in_errors.empty else in_errors.mean(),
        outside_interval=None if in_errors.empty else 100 * (in_errors > Z95).mean(),
        by_period=[
            PeriodRevision(period=period, **_sizes(by_period.get_group(period)))
            for period in sorted_periods(known["period"])
        ],
    )


def _sizes(revision: "pd.Series[float]") -> dict[str, Any]:
    return {
        "cells": len(revision),
        "mean": revision.mean(),
        "mean_absolute": revision.abs().mean(),
        "largest_absolute": revision.abs().max(),
    }
