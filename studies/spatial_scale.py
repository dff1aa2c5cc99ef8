"""Time and peak memory of the spatial models, analytic MSE included, on simulated estimates.

The graphs are Indonesia's 514 districts, and invented boundaries of 700 and 7,000 areas.
"""

import resource
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
import typer
from threadpoolctl import threadpool_limits

from panelsae.config.boundaries import BoundaryFile, NeighbourSettings
from panelsae.geography.boundaries import read_boundaries
from panelsae.geography.neighbours import find_neighbours
from panelsae.models.api import fit
from panelsae.models.families.spatial import sweep
from panelsae.simulation.island import invent_boundaries
from panelsae.simulation.subdistricts import sar_effects

DISTRICTS = Path(__file__).resolve().parents[2] / "shared/data/indonesia/districts.geojson"


def direct_estimates(areas: pd.Index, neighbours: pd.DataFrame, periods: int) -> pd.DataFrame:
    """spatial_rho is 0.7 and rho 0.6; one cell in twenty has no estimate."""
    rng = np.random.default_rng(0)
    shape, times = (len(areas), periods), np.arange(periods)
    x, variance = rng.normal(size=shape), rng.uniform(0.5, 4, shape)
    y = 8 + x + sar_effects(areas, neighbours, 0.7, rng)[:, None] + rng.normal(0, variance**0.5)
    if periods > 1:
        y += rng.multivariate_normal(0 * times, 0.6 ** np.abs(times[:, None] - times), len(areas))
    y[rng.random(shape) < 0.05] = np.nan
    cells = pd.MultiIndex.from_product([areas, times], names=["area", "period"])
    table = pd.DataFrame({"x": x.ravel(), "y": y.ravel(), "variance": variance.ravel()}, cells)
    return table.reset_index()


def measure(boundaries: pd.DataFrame, periods: int, share: bool) -> dict[str, object]:
    """Without `share`, the MSE takes a column for each area, as it does where they are few."""
    if not share:
        sweep._MANY_AREAS = len(boundaries) + 1
    started = time.process_time()
    neighbours, report = find_neighbours(boundaries[["area"]], boundaries, NeighbourSettings())
    found = time.process_time()
    data = direct_estimates(pd.Index(boundaries["area"]), neighbours, periods)
    with threadpool_limits(1):
        before = time.process_time()
        model = "spatial" if periods == 1 else "spatio_temporal"
        result = fit(model, "y ~ x + C(period)", data, neighbours=neighbours)
    return {
        "model": model,
        "areas": report.areas,
        "periods": periods,
        "shared_columns": share,
        "islands": len(report.islands),
        "spatial_rho": result.parameters["spatial_rho"],
        "neighbours_cpu_s": found - started,
        "fit_cpu_s": time.process_time() - before,
        "peak_mb": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024,
    }


def invented(areas: int) -> pd.DataFrame:
    shapes = invent_boundaries([areas], np.random.default_rng(0), area_degrees=0.07)
    return pd.DataFrame({"area": np.arange(areas).astype(str), "geometry": shapely.to_wkb(shapes)})


def main(districts: Path = DISTRICTS, areas: int = 7000) -> None:
    many = invented(areas)
    cases = [(invented(areas // 10), 1, True), (many, 1, True), (many, 1, False)]
    if districts.exists():
        real = read_boundaries(BoundaryFile.model_validate(str(districts)))
        cases = [(real, 1, True), (real, 13, True), *cases]
    else:
        print(f"The real districts are skipped: there is no {districts}.")
    # One at a time, each in a new process, so that the peak memory is its own.
    with ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as pool:
        rows = list(pool.map(measure, *zip(*cases, strict=True)))
    print(pd.DataFrame(rows).round(2).to_string(index=False))


if __name__ == "__main__":
    typer.run(main)
