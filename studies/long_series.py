"""CPU time and peak memory of `unit_ar1_panel` as its series grows, on simulated rates."""

import resource
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Annotated

import numpy as np
import pandas as pd
import typer
from scipy.signal import lfilter
from scipy.special import expit
from threadpoolctl import threadpool_limits

import panelsae
from panelsae.models import UnitAr1Panel

AREAS, PANELS, RHO = 51, 4, 0.8


def panel_rates(periods: int) -> pd.DataFrame:
    """Each panel stays for four periods."""
    rng = np.random.default_rng(0)
    area, period, wave = np.indices((AREAS, periods, PANELS)).reshape(3, -1)
    series = lfilter([1], [1, -RHO], rng.normal(0, 0.08, (AREAS, periods)))
    logits = -2.5 + rng.normal(0, 0.3, AREAS)[area] + rng.normal(0, 0.1, periods)[period]
    logits += (
        series[area, period] + rng.normal(0, 0.25, (AREAS, periods + PANELS))[area, period + wave]
    )
    size = rng.integers(40, 160, len(area))
    y = 100 * rng.binomial(size, expit(logits)) / size
    return pd.DataFrame(
        {"area": area, "period": period, "panel": period + wave, "y": y, "size": size}
    )


def measure(periods: int, averaged: bool) -> dict[str, object]:
    model = UnitAr1Panel(scale="linearised_logit", maximum=100, averaged=averaged, breaks=averaged)

    def seconds(data: pd.DataFrame) -> float:
        start = time.process_time()
        panelsae.fit(model, "y ~ C(period)", data)
        return time.process_time() - start

    with threadpool_limits(1):
        seconds(panel_rates(6))  # pays for the imports
        spent = seconds(panel_rates(periods))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    return {"periods": periods, "averaged": averaged, "cpu_s": spent, "peak_mb": peak}


def main(periods: Annotated[list[int] | None, typer.Argument()] = None) -> None:
    cases = [(each, averaged) for averaged in (False, True) for each in periods or (24, 120, 240)]
    # Each in a new process, so that the peak memory is its own.
    with ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as pool:
        rows = list(pool.map(measure, *zip(*cases, strict=True)))
    print(pd.DataFrame(rows).round(2).to_string(index=False))


if __name__ == "__main__":
    typer.run(main)
