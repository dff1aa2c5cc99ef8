"""Table 1 of Muchlisoh et al. (2017) again, with a row for rho estimated jointly.

26 areas, 13 periods, 4 units drawn from 300. The paper gives neither its covariate nor its
coefficients: ours is 9 + 0.5 x with a standard normal x. The paper keeps one population for a
setting; we draw a new one for each sample, so that no figure rests on one draw of the effects.
"""

from itertools import product

import numpy as np
import pandas as pd
import typer

import panelsae
from panelsae.models.catalogue import specification
from studies.replicates import run_all

AREAS, PERIODS, POPULATION, SAMPLE = 26, 13, 300, 4
SIGMA2_INNOVATION, SIGMA2_E = 0.5, 19.5
SETTINGS = list(product((0.2, 0.5, 0.9), (2.5, 5.0, 10.0)))
# The paper's MSEs, in the order of SETTINGS.
PUBLISHED = {
    "Model-1": (0.839, 0.875, 0.885, 0.901, 0.937, 0.947, 1.021, 1.024, 1.034),
    "Model-2": (0.856, 0.893, 0.903, 0.916, 0.953, 0.963, 1.035, 1.037, 1.048),
    "Rao-Yu": (1.413, 1.464, 1.474, 1.474, 1.524, 1.534, 1.648, 1.654, 1.666),
    "direct": (4.739, 4.739, 4.739, 4.739, 4.739, 4.739, 4.839, 4.839, 4.838),
}


def simulate(rho: float, sigma2_v: float, seed: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The sampled units, and the population's cells with their true means."""
    generator = np.random.default_rng(seed)
    series = generator.normal(0, SIGMA2_INNOVATION**0.5, (AREAS, PERIODS))
    series[:, 0] /= np.sqrt(1 - rho**2)
    for t in range(1, PERIODS):
        series[:, t] += rho * series[:, t - 1]
    effects = (generator.normal(0, sigma2_v**0.5, (AREAS, 1)) + series).reshape(-1, 1)
    x = generator.normal(size=(len(effects), POPULATION))
    y = 9 + 0.5 * x + effects + generator.normal(0, SIGMA2_E**0.5, x.shape)
    cells = pd.DataFrame(product(range(AREAS), range(PERIODS)), columns=["area", "period"])
    units = cells.loc[cells.index.repeat(SAMPLE)]
    return (
        units.assign(x=x[:, :SAMPLE].ravel(), y=y[:, :SAMPLE].ravel()),
        cells.assign(N=POPULATION, x=x.mean(axis=1), truth=y.mean(axis=1)),
    )


def replicate(case: tuple[tuple[float, float], int]) -> dict[str, float]:
    (rho, sigma2_v), seed = case
    units, cells = simulate(rho, sigma2_v, seed)
    by_cell = units.groupby(["area", "period"])["y"]
    variance = by_cell.var().to_numpy() * (1 / SAMPLE - 1 / POPULATION)
    direct = cells.assign(y=by_cell.mean().to_numpy(), variance=variance)

    def model(name: str, data: pd.DataFrame, rho: float | None) -> "pd.Series[float]":
        fit = panelsae.fit(specification(name, rho=rho), "y ~ x", data, population=cells)
        return fit.estimates["estimate"]

    estimates = {
        "Model-1": model("unit_ar1", units, rho),
        "Model-1, rho estimated": model("unit_ar1", units, None),
        "Model-2": model("rao_yu_pooled", units, rho),
        "Rao-Yu": model("rao_yu", direct, rho),
        "direct": direct["y"],
    }
    errors = {
        name: float(((each - cells["truth"]) ** 2).mean()) for name, each in estimates.items()
    }
    return {"rho": rho, "sigma2_v": sigma2_v, **errors}


def main(samples: int = 100) -> None:
    """Print our MSE for each estimator and setting, with the paper's in brackets."""
    outcomes = run_all(replicate, list(product(SETTINGS, range(samples))), "Samples")
    ours = pd.DataFrame(outcomes).groupby(["rho", "sigma2_v"]).mean()
    table = ours.map("{:.3f}".format)
    for name, published in PUBLISHED.items():
        table[name] += [f" ({value:.3f})" for value in published]
    print(table.to_string())
    gaps = ours[list(PUBLISHED)] / pd.DataFrame(PUBLISHED, ours.index) - 1
    print("\nLargest gap to the paper:", gaps.abs().max().map("{:.1%}".format).to_dict())


if __name__ == "__main__":
    typer.run(main)
