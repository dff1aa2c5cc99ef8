"""Our fits beside glmmTMB, lme4 and metafor: same simulated data, one thread each, CPU time.

Ours includes the formula, predictions and their MSE; the peer's is the fit alone. Neither
includes start-up or reading files. The run fails if the two sides reach different fits.
"""

import os
import shutil
import subprocess
import warnings
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import process_time
from typing import Annotated, Any

import numpy as np
import pandas as pd
import typer
from scipy.special import expit
from threadpoolctl import threadpool_limits

import panelsae
from panelsae.errors import UnusedInputWarning

REFERENCE = Path(__file__).resolve().parents[2] / "shared/reference/unit_time/units.csv"
REPLICATES = 500
LOGLIK_TOLERANCE, SLOPE_TOLERANCE = 0.01, 1e-3


@dataclass(frozen=True)
class Work:
    """Without areas, the reference's data in place of simulated ones."""

    model: str
    areas: int
    periods: int
    units: int = 4

    @property
    def repeats(self) -> int:
        """Short fits are repeated, and their median is taken."""
        return 5 if self.areas < 50 else 1


# A bootstrap replicate stands against a peer's refit.
ROWS = {
    "reference": Work("unit_ar1", 0, 0),
    "ar1_27x13": Work("unit_ar1", 27, 13),
    "ar1_514x13": Work("unit_ar1", 514, 13),
    "ar1_514x40": Work("unit_ar1", 514, 40),
    "bootstrap_27x13": Work("unit_ar1", 27, 13),
    "bootstrap_514x13": Work("unit_ar1", 514, 13),
    "panel": Work("unit_ar1_panel", 27, 13),
    "binomial": Work("unit_ar1_binomial", 27, 13),
    "rao_yu": Work("rao_yu", 100, 13, units=1),
    "nested_error": Work("nested_error", 1000, 1, units=1000),
}


@cache
def simulate(work: Work) -> pd.DataFrame:
    if not work.areas:
        return pd.read_csv(REFERENCE)[["area", "period", "x1", "x2", "y"]]
    generator = np.random.default_rng(0)
    series = generator.normal(0, 1.3, (work.areas, work.periods))
    for t in range(1, work.periods):
        series[:, t] = 0.7 * series[:, t - 1] + np.sqrt(1 - 0.7**2) * series[:, t]
    effects = generator.normal(0, 1.4, (work.areas, 1)) + series
    area, period, unit = np.indices((work.areas, work.periods, work.units)).reshape(3, -1)
    data = pd.DataFrame({"area": [f"A{code:04}" for code in area], "period": period + 1})
    data["x1"], data["x2"] = (
        generator.normal(size=len(area)),
        generator.normal(size=work.areas)[area],
    )
    mean, noise = (
        1.5 * data["x1"] - data["x2"] + effects[area, period],
        generator.normal(size=len(area)),
    )
    if work.model == "nested_error":
        return data.drop(columns="period").assign(y=9 + mean + 4 * noise)
    if work.model == "rao_yu":
        variance = generator.uniform(2, 6, len(area))
        return data.assign(y=9 + mean + np.sqrt(variance) * noise, variance=variance)
    if work.model == "unit_ar1_binomial":
        data["trials"] = generator.integers(25, 90, len(area))
        data["events"] = generator.binomial(data["trials"], expit(-2.4 + 0.15 * mean))
    else:
        panels = generator.normal(0, 2.4, (work.areas, work.periods + work.units))
        data["panel"] = period + unit
        data["y"] = 9 + mean + panels[area, period + unit] + 3.5 * noise
    return data[generator.random(len(area)) < 0.86]


@cache
def peer(work: Work) -> dict[Any, Any]:
    threads = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"), "1")
    with TemporaryDirectory() as folder:
        data, result = Path(folder, "data.csv"), Path(folder, "result.csv")
        simulate(work).to_csv(data, index=False)
        script = Path(__file__).with_suffix(".R")
        command = ["Rscript", script, work.model, data, result, work.repeats]
        subprocess.run(list(map(str, command)), check=True, env=os.environ | threads)
        return pd.read_csv(result).to_dict("records")[0]


def ours(work: Work, bootstrap: bool) -> tuple[float, panelsae.FitResult]:
    """Seconds for one fit or one replicate, after a first fit that pays for the imports."""
    formula = "y ~ x1 + x2" + (" + C(period)" if work.model == "unit_ar1_panel" else "")
    options: dict[str, Any] = {}
    if work.model == "unit_ar1_binomial":
        formula, options = "events ~ x1 + x2", {"method": "ml"}
    data = simulate(work)
    warnings.simplefilter("ignore", UnusedInputWarning)
    fit = panelsae.fit(work.model, formula, data, **options)
    if bootstrap:
        options |= {"mse": "bootstrap", "replicates": REPLICATES}
    seconds = []
    for _ in range(1 if bootstrap else work.repeats):
        start = process_time()
        fit = panelsae.fit(work.model, formula, data, **options)
        seconds.append(process_time() - start)
    return median(seconds) / (REPLICATES if bootstrap else 1), fit


def compare(row: str) -> bool:
    """Print one row, and say whether the fits agree."""
    work = ROWS[row]
    (seconds, fit), theirs = ours(work, row.startswith("bootstrap")), peer(work)
    slope = fit.coefficients.set_index("term")["estimate"]["x1"]
    gap = fit.loglik - theirs["loglik"]
    same = abs(gap) < LOGLIK_TOLERANCE and abs(slope / theirs["slope"] - 1) < SLOPE_TOLERANCE
    ratio = theirs["seconds"] / seconds
    print(
        f"| {row} | {theirs['peer']} | {theirs['seconds']:.2f} s | {1000 * seconds:.1f} ms "
        f"| {ratio:.0f} "
        f"| {gap:+.0e}{'' if same else ', DIFFERENT FITS'} |",
        flush=True,
    )
    return bool(same)


def main(rows: Annotated[list[str] | None, typer.Argument(help=", ".join(ROWS))] = None) -> None:
    """Run the named rows, or all."""
    if unknown := set(rows or ()) - set(ROWS):
        raise typer.BadParameter(f"no row {', '.join(sorted(unknown))}; use {', '.join(ROWS)}")
    if not shutil.which("Rscript"):
        raise SystemExit(
            "This study needs R: apt install r-cran-glmmtmb r-cran-lme4 r-cran-metafor"
        )
    print("| work | peer | its time | ours | ratio | log-likelihood, ours less its |")
    print("|---|---|---|---|---|---|")
    with threadpool_limits(1):
        agreed = [compare(row) for row in rows or ROWS]
    raise typer.Exit(0 if all(agreed) else 1)


if __name__ == "__main__":
    typer.run(main)
