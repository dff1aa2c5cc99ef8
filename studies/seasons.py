"""Seasonally adjusted figures: on simulated surveys with seasons, and on South Africa's QLFS."""

from contextlib import chdir
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import typer
from scipy import stats
from scipy.special import expit, logit

from panelsae.artifacts.benchmarking import Benchmarked
from panelsae.artifacts.quality import Rules, SeasonalRecord
from panelsae.cleaning.concordance import Geography
from panelsae.cleaning.period import clean_period
from panelsae.config.loading import load_config
from panelsae.config.quality import QualitySettings
from panelsae.periods import parse_period, period_range
from panelsae.quality.breaks import with_breaks
from panelsae.quality.rounding import Tables, rounded_tables, rounding_of
from panelsae.quality.seasons.tables import seasonal_tables
from panelsae.reading.areas import read_areas
from panelsae.runner.plan import make_plan
from panelsae.simulation.design import SurveyDesign
from panelsae.simulation.labour_force import SimulatedSurvey
from studies.in_memory import unemployment
from studies.replicates import run_all

QUARTERLY = SurveyDesign(
    districts=(8,) * 4, blocks=(8, 20), quarters=20, seasons=(0.15, 0.05, 0.04)
)
DESIGNS = {
    "quarterly": QUARTERLY,
    "monthly": replace(QUARTERLY, first_period="2020M01", quarters=48, change_rho=0.9),
}
_KEYS = ["level", "code", "period"]
app = typer.Typer(add_completion=False)


def adjusted(figures: Benchmarked) -> tuple[Tables, SeasonalRecord]:
    """As a release that withholds nothing would have them."""
    rounding = rounding_of(figures)
    shown = dict(with_breaks(rounded_tables(figures, "now", rounding), []))
    shown["estimates"] = shown["estimates"].assign(flag="reliable")
    rules = Rules(**QualitySettings().model_dump(include=set(Rules.model_fields)))
    return seasonal_tables("unemployment", figures, shown, rules, rounding)


def true_rates(survey: SimulatedSurvey) -> pd.Series:
    """Without seasons, by level, code and period."""
    cells = survey.adjusted_truth.merge(survey.areas[["area", "province"]]).assign(total="total")
    cells["count"] = cells["rate"] * cells["denominator"]
    sums = {
        level: cells.groupby([level, "period"])[["count", "denominator"]].sum()
        for level in ("total", "province", "area")
    }
    joined = pd.concat(sums, names=_KEYS)
    return (joined["count"] / joined["denominator"]).rename("truth")


def is_seasonal(series: pd.Series, per_year: int) -> bool:
    """At the 1% level, by the F test of the seasons' mean changes."""
    steps = np.diff(logit(series.to_numpy(float) / 100))
    return bool(stats.f_oneway(*(steps[at::per_year] for at in range(per_year))).pvalue < 0.01)


def measures(survey: SimulatedSurvey, tables: Tables) -> pd.DataFrame:
    truth, per_year = true_rates(survey), parse_period(survey.design.first_period).per_year
    levels = tables["seasonal"].join(truth, on=_KEYS)
    changes = tables["seasonal_changes"].query("lag == 1").join(truth, on=_KEYS)
    changes["truth"] -= changes.join(truth.rename("base"), on=[*_KEYS[:2], "base_period"])["base"]
    found: dict[str, pd.Series] = {
        name: 100
        * rows["truth"].between(rows["lower"], rows["upper"]).groupby(rows["level"]).mean()
        for name, rows in (("levels covered", levels), ("changes covered", changes))
    }
    for column in ("unadjusted", "estimate", "truth"):
        seasonal = levels.groupby(_KEYS[:2])[column].agg(is_seasonal, per_year).astype(float)
        found[f"seasonal: {column}"] = 100 * seasonal.groupby("level").mean()
    return pd.DataFrame(found)


def replicate(case: tuple[str, int]) -> pd.DataFrame:
    survey = SimulatedSurvey(DESIGNS[case[0]], case[1])
    figures = unemployment(survey.records, survey.areas, "4").published({})
    return measures(survey, adjusted(figures)[0])


@app.command()
def simulated(design: str = "quarterly", replicates: int = 40) -> None:
    """Coverage, and the share of series that test as seasonal, in percent."""
    outcomes = run_all(replicate, [(design, seed) for seed in range(replicates)], design)
    by_level = pd.concat(outcomes).groupby("level")
    typer.echo(by_level.mean().round(1).to_string())
    typer.echo(f"Their standard errors:\n{by_level.sem().round(1).to_string()}")


@app.command()
def qlfs() -> None:
    """The adjusted total beside statsmodels' basic structural model of its logit."""
    from statsmodels.tsa.statespace.structural import UnobservedComponents

    with chdir(Path(__file__).parents[1] / "examples/qlfs"):
        config = load_config(Path("config/config.yaml"), {"release": {"period": "2014Q4"}})
        areas = read_areas(config.areas.table)
        geography = Geography(areas["area"].tolist())
        records = {
            period: clean_period(period, files, geography)[0]
            for period, files in make_plan(config).raw_files.items()
        }
    tables, record = adjusted(unemployment(records, areas, config.rotation).published({}))
    total = tables["seasonal"].query("level == 'total'").set_index("period")
    total = total[["unadjusted", "estimate", "se"]].reindex(period_range("2008Q1", "2014Q4"))
    logits = 100 * logit(total["unadjusted"].to_numpy() / 100)
    model = UnobservedComponents(logits, "local linear trend", seasonal=4, use_exact_diffuse=True)
    pattern = model.fit(disp=False, maxiter=500).seasonal.smoothed
    total["statsmodels"] = 100 * expit((logits - pattern) / 100)
    gap = (total["estimate"] - total["statsmodels"]).abs()
    typer.echo(f"{total.round(2).to_string()}\n{record}")
    typer.echo(f"Mean gap {gap.mean():.3f}, largest {gap.max():.3f}")


if __name__ == "__main__":
    app()
