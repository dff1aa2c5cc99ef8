"""What each way of benchmarking adds to the areas' errors, and whether another would do better."""

from collections.abc import Mapping

import numpy as np

from panelsae.artifacts.benchmarking import BenchmarkCosts, SettingCost
from panelsae.benchmarking.constraint import Constrained
from panelsae.config.benchmark import BenchmarkLevel, Span

Setting = tuple[BenchmarkLevel, Span]
# Another setting is advised only if it leaves at most this share of the error.
_WORTH_A_CHANGE = 0.9
# Squared adjustments beyond this multiple of what chance gives show that the model is off.
_BEYOND_CHANCE = 1.5


def compare_settings(outcomes: Mapping[Setting, Constrained], used: Setting) -> BenchmarkCosts:
    """The figures are rounded, so that no withheld cell can be solved for from them."""
    costs = {setting: _cost(setting, outcome) for setting, outcome in outcomes.items()}
    own, model = outcomes[used], outcomes[used].model
    expected = (own.areas.mse - model.mse).sum()
    found = ((own.estimate - model.estimate) ** 2).sum()
    corrects = bool(expected > 0 and found > _BEYOND_CHANCE * expected)
    least = _WORTH_A_CHANGE * costs[used].all_periods
    # Of those that help, the one that does most for the period that readers look at.
    better = [c for c in costs.values() if c.all_periods <= least and c.newest < costs[used].newest]
    return BenchmarkCosts(
        settings=list(costs.values()),
        corrects_the_model=corrects,
        advised=None if corrects else min(better, key=_order_of_advice, default=None),
    )


def _order_of_advice(cost: SettingCost) -> tuple[bool, float]:
    """Giving up both the provinces and the periods comes last."""
    return (cost.level, cost.span) == ("total", "year"), cost.newest + cost.all_periods


def _cost(setting: Setting, outcome: Constrained) -> SettingCost:
    after, before, times = outcome.areas.mse, outcome.model.mse, outcome.model.grid.times
    newest = times == np.max(times)
    return SettingCost(
        level=setting[0],
        span=setting[1],
        all_periods=round(float(after.sum() / before.sum()), 2),
        newest=round(float(after[:, newest].sum() / before[:, newest].sum()), 2),
    )
