"""A table of populations must leave room for the sample."""

import pandas as pd

from panelsae.errors import Problem, listing


def oversized_samples(
    populations: pd.DataFrame, direct: pd.DataFrame, areas: pd.DataFrame, file: str
) -> list[Problem]:
    """Both tables have area, period and denominator; `direct` may have `n`.

    The table may be in thousands, so it is also tried on the scale of its province's weights.
    """
    sampled = direct.reindex(columns=["area", "period", "n", "denominator"])
    cells = populations[["area", "period", "denominator"]].merge(
        sampled.rename(columns={"denominator": "weights"}), on=["area", "period"]
    )
    cells = cells.merge(areas[["area", "province"]], on="area")
    ratios = (cells["weights"] / cells["denominator"]).groupby([cells["province"], cells["period"]])
    scale = ratios.transform(lambda each: each.quantile(0.5, interpolation="lower"))
    over = cells[cells["denominator"] * scale.fillna(1).clip(lower=1) < cells["n"]]
    if over.empty:
        return []
    named = listing(over["area"] + " in " + over["period"])
    cause = f"the sample is larger than the population for area {named}."
    return [Problem(f"{file}, column denominator", cause, "Correct these denominators.")]
