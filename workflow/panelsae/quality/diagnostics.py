"""How an indicator's estimates compare with the survey's own."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from panelsae.artifacts.benchmarking import Benchmarked
from panelsae.artifacts.estimation import FitRecord
from panelsae.artifacts.groups import GroupResults
from panelsae.artifacts.quality import (
    Adjustment,
    Autocorrelation,
    Diagnostics,
    Precision,
    Quartiles,
    ResidualSummary,
    Shrinkage,
    WaveBias,
)
from panelsae.artifacts.survey import DirectReport, UnitsReport
from panelsae.cells import CELL, PROVINCE_CELL
from panelsae.config.quality import DisclosureRule
from panelsae.geography.moran import morans_i
from panelsae.quality.brown import brown_diagnostics, has_direct_error, standardised_gaps
from panelsae.quality.disclosure import fails_together
from panelsae.quality.residuals import summarise_effects, summarise_residuals
from panelsae.quality.rounding import Tables


@dataclass(frozen=True)
class IndicatorResults:
    """All that the earlier stages found for one indicator. A table of estimates has no `units`."""

    benchmarked: Benchmarked
    fit: FitRecord
    predictions: pd.DataFrame
    residuals: pd.DataFrame
    direct: DirectReport | None = None
    units: UnitsReport | None = None
    groups: GroupResults | None = None
    # The rate that this one is the remainder `of`, and the one that either is `within`.
    of: str | None = None
    within: str | None = None

    @property
    def on_units(self) -> bool:
        """Whether the model was fitted to several observations in a cell."""
        return bool(self.residuals.duplicated(CELL).any())


def diagnose(
    results: IndicatorResults,
    shown: Tables,
    period: str,
    neighbours: pd.DataFrame | None,
    rule: DisclosureRule,
) -> Diagnostics:
    """Of the `shown` estimates and provinces alone: any statistic of a withheld figure, beside
    those that are published, is an equation that can be solved for it.
    """
    estimates, provinces = shown["estimates"], shown["provinces"].dropna(subset="estimate")
    kind = results.benchmarked.record.kind
    cells = estimates.dropna(subset="direct")
    # A cover stays withheld after the cell that it covered has grown.
    covers = estimates["sampled"] & estimates["direct"].isna() & estimates["estimate"].notna()
    guarded = bool((rule.withholds(estimates) | covers).any())
    # The waves give the whole sample's figure, and that less the other provinces gives the last.
    has_small_province = rule.withholds(results.benchmarked.provinces).any()
    latest = cells[cells["period"] == period]
    return Diagnostics(
        latest=brown_diagnostics(latest, provinces[provinces["period"] == period], kind),
        overall=brown_diagnostics(cells, provinces, kind),
        precision=_precision(cells[has_direct_error(cells)]),
        shrinkage=_shrinkage(cells),
        adjustment=_adjustment(estimates.dropna(subset="estimate"), provinces),
        residuals=_residuals(results, cells, rule, guarded=guarded),
        # Effects add up to zero, so those of the other cells give a withheld one's.
        effects=summarise_effects(results.predictions, cells[:0] if guarded else cells),
        waves=[] if has_small_province else _waves(results.units, _enough_persons(rule)),
        autocorrelation=_autocorrelation(latest.set_index("area"), kind, neighbours),
    )


def _enough_persons(rule: DisclosureRule) -> int:
    """Where households are not counted, so many persons stand for enough of them."""
    return rule.minimum_respondents * max(rule.minimum_households, 1)


def _residuals(
    results: IndicatorResults, open_cells: pd.DataFrame, rule: DisclosureRule, *, guarded: bool
) -> ResidualSummary | None:
    """Residuals offset one another too. Those of units give only the sum of the cells left out;
    those of direct estimates give the regression, and so each of those cells.
    """
    cells = results.benchmarked.estimates
    hidden = cells[cells["sampled"] & ~cells.index.isin(open_cells.index)]
    if guarded and (not results.on_units or fails_together(hidden, rule)):
        return None
    by_person = results.units is not None and results.units.unit == "person"
    minimum = _enough_persons(rule) if by_person else rule.minimum_respondents
    return summarise_residuals(results.residuals, open_cells, minimum)


def _spread(values: "pd.Series[float]") -> Quartiles:
    quartiles = np.percentile(values, [0, 25, 50, 75, 100])
    return Quartiles(**dict(zip(Quartiles.model_fields, quartiles, strict=True)))


def _relative(part: "pd.Series[float]", whole: "pd.Series[float]") -> Quartiles | None:
    percent = (100 * part / whole.abs())[whole != 0]
    return None if percent.empty else _spread(percent)


def _precision(cells: pd.DataFrame) -> Precision | None:
    if cells.empty:
        return None
    ratio = cells["se"] / cells["direct_se"]
    return Precision(
        cells=len(cells),
        direct_rse=_relative(cells["direct_se"], cells["direct"]),
        model_rse=_relative(cells["model_se"], cells["model"]),
        estimate_rse=_relative(cells["se"], cells["estimate"]),
        median_se_ratio=ratio.median(),
        improved_share=100 * (ratio < 1).mean(),
    )


def _shrinkage(cells: pd.DataFrame) -> Shrinkage | None:
    figures = cells[["direct", "model"]]
    squares = ((figures - figures.groupby(cells["period"]).transform("mean")) ** 2).sum()
    freedom = len(cells) - cells["period"].nunique()
    if freedom == 0 or squares["direct"] == 0:
        return None
    direct, model = np.sqrt(squares / freedom)
    return Shrinkage(direct_sd=direct, model_sd=model, ratio=model / direct)


def _adjustment(estimates: pd.DataFrame, provinces: pd.DataFrame) -> Adjustment | None:
    targeted = provinces.loc[provinces["target"].notna(), PROVINCE_CELL]
    cells = estimates[estimates["benchmarked"]].merge(targeted)
    if cells.empty:
        return None
    return Adjustment(
        cells=len(cells),
        mean_absolute=cells["adjustment"].abs().mean(),
        spread=_spread(cells["adjustment"]),
        relative=_relative(cells["adjustment"], cells["model"]),
    )


def _waves(units: UnitsReport | None, minimum: int) -> list[WaveBias]:
    waves = units.by_wave if units else []
    # The waves' differences offset one another, so the rest would give a small one away.
    if any(wave.n < minimum for wave in waves):
        return []
    return [
        WaveBias(
            wave=wave.wave,
            n=wave.n,
            difference=wave.difference,
            se=wave.se,
            index=100 * wave.estimate / of_all
            if (of_all := wave.estimate - wave.difference) > 0
            else None,
        )
        for wave in waves
    ]


def _autocorrelation(
    cells: pd.DataFrame, kind: str, neighbours: pd.DataFrame | None
) -> Autocorrelation:
    if neighbours is None or neighbours.empty or cells.empty:
        return Autocorrelation(direct=None, residuals=None)
    return Autocorrelation(
        direct=morans_i(cells["direct"], neighbours),
        residuals=morans_i(standardised_gaps(cells, kind), neighbours),
    )
