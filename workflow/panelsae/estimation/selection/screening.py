"""The two stages of covariate selection that need no model: correlation, and variance inflation."""

import numpy as np
import pandas as pd
from scipy import special

from panelsae.artifacts.estimation import SelectionStep

# Below this share of a column's variance left over, it is a combination of the others.
_EXHAUSTED = 1e-12


def screen(
    values: pd.DataFrame, direct: pd.Series, areas: pd.Series, level: float
) -> list[SelectionStep]:
    """Pearson's test of each column of `values` against the direct estimates."""
    return [_correlation(name, values[name], direct, areas, level) for name in values.columns]


def _correlation(
    name: str, values: pd.Series, direct: pd.Series, areas: pd.Series, level: float
) -> SelectionStep:
    if values.groupby(areas).nunique().max() == 1:
        # More periods of a covariate that never moves are no further evidence on it.
        values, direct = values.groupby(areas).first(), direct.groupby(areas).mean()
    if values.nunique() < 2 or direct.nunique() < 2 or len(values) < 3:
        return SelectionStep(stage="correlation", covariate=name, dropped=True, value=None)
    r = float(np.corrcoef(values, direct)[0, 1])
    p_value = float(special.betainc((len(values) - 2) / 2, 0.5, max(1 - r * r, 0.0)))
    return SelectionStep(
        stage="correlation", covariate=name, dropped=p_value > level, value=r, p_value=p_value
    )


def deflate(values: pd.DataFrame, forced: pd.DataFrame, limit: float) -> list[SelectionStep]:
    """Drop the most inflated column until none passes `limit`. `forced` columns always stay."""
    steps: list[SelectionStep] = []
    kept = list(values.columns)
    while kept:
        factors = {
            name: _inflation(values[name], values[kept].drop(columns=name), forced) for name in kept
        }
        # Of columns that tie, such as two copies, the later goes.
        worst = max(reversed(kept), key=lambda name: float(f"{factors[name]:.9g}"))
        if factors[worst] <= limit:
            return steps + [_step(name, factors[name], dropped=False) for name in kept]
        steps.append(_step(worst, factors[worst], dropped=True))
        kept.remove(worst)
    return steps


def _inflation(column: pd.Series, *others: pd.DataFrame) -> float:
    y = _standardised(column.to_numpy(float)[:, None])[:, 0]
    x = _standardised(np.hstack([table.to_numpy(float) for table in others]))
    left_over = float(np.mean((y - x @ np.linalg.lstsq(x, y)[0]) ** 2))
    return 1 / left_over if left_over > _EXHAUSTED else np.inf


def _standardised(columns: np.ndarray) -> np.ndarray:
    spread = columns.std(axis=0)
    return np.asarray((columns - columns.mean(axis=0)) / np.where(spread > 0, spread, 1.0))


def _step(name: str, factor: float, *, dropped: bool) -> SelectionStep:
    value = factor if np.isfinite(factor) else None
    return SelectionStep(stage="inflation", covariate=name, dropped=dropped, value=value)
