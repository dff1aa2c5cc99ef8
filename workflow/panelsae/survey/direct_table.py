"""Direct estimates that a user already holds, as a table."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from panelsae.artifacts.survey import DirectEstimates, DirectReport
from panelsae.cells import CELL
from panelsae.config.survey import DirectSettings, Kind
from panelsae.config.tables import TableFile
from panelsae.errors import InputError, Problem, listing
from panelsae.intervals import is_noise, typical_size
from panelsae.models.smoothing import smooth_variances
from panelsae.periods import Frequency, ordinal
from panelsae.reading.tables import Column, read_table
from panelsae.survey.covariance_table import read_covariance
from panelsae.survey.direct import DIRECT_COLUMNS, no_covariance

_optional_number = partial(Column, kind="number", required=False, nullable=True, minimum=0)


def read_direct(
    settings: DirectSettings,
    kind: Kind,
    areas: pd.DataFrame,
    periods: Sequence[str],
    frequency: Frequency | None = None,
) -> DirectEstimates:
    """The rows of `periods` that have an estimate. A table without periods describes the last."""
    if settings.table is None:
        raise ValueError("`settings` names no table")
    table = _sampled_rows(
        settings.table, _estimate_columns(settings, kind), areas, periods, frequency
    )
    variance, size = _variances(table, settings.table), typical_size(table["direct"].to_numpy())
    table["variance"] = variance.mask(is_noise(np.asarray(variance, dtype=float), size), 0.0)
    scale = _scale_to_percent(table["direct"], settings, settings.table) if kind == "rate" else 1
    table[["direct", "variance"]] *= [scale, scale**2]
    notes = _keep_sample_sizes(table) + _check_denominators(table, settings.table.file)
    table = table.sort_values(["area", "time"], ignore_index=True)
    covariance = no_covariance("area")
    if settings.covariance:
        covariance = read_covariance(settings.covariance, table, areas, scale, frequency)
    by_area = _with_totals(table, kind)[["area", *DIRECT_COLUMNS]]
    by_province, province_covariance = _aggregate(table, covariance, areas, kind)
    report = DirectReport(
        estimator="table",
        cells=len(table),
        without_variance=table["variance"].isna().sum(),
        zero_variance=(table["variance"] == 0).sum(),
        notes=notes,
    )
    no_total = by_area[:0].rename(columns={"area": "whole"})
    return DirectEstimates(
        by_area,
        by_province,
        covariance,
        province_covariance,
        report,
        no_total,
        no_covariance("whole"),
    )


def _estimate_columns(settings: DirectSettings, kind: Kind) -> list[Column]:
    direct = Column("direct", "number", nullable=True, aliases=["y"])
    variance = _optional_number("variance", aliases=["var"], error_of="direct")
    se = _optional_number("se", aliases=["direct_se"], error_of="direct")
    if kind == "rate" and settings.rates != "fraction":
        direct = replace(direct, unit="plain %" if settings.covariance else "%")
        variance, se = replace(variance, unit="% squared"), replace(se, unit="%")
    return [direct, variance, se, _optional_number("rse", unit="%")]


def _sampled_rows(
    file: TableFile,
    estimates: list[Column],
    areas: pd.DataFrame,
    periods: Sequence[str],
    frequency: Frequency | None,
) -> pd.DataFrame:
    columns = [
        Column("area", "code", known=set(areas["area"])),
        Column("period", "period", required=False),
        *estimates,
        *map(_optional_number, ("n", "households", "denominator")),
    ]
    table = read_table(file, columns, unique=CELL, frequency=frequency)
    if "period" not in table:
        table["period"] = periods[-1]
    table = table[table["direct"].notna() & table["period"].isin(periods)]
    if table.empty:
        cause = f"has no estimate for the periods {listing(periods)}."
        raise InputError(Problem(file.file, cause, "Check its columns, and `release.period`."))
    unknown = ("n", "households", "dominance", "size", "denominator")
    absent = {name: np.nan for name in unknown if name not in table}
    return table.assign(time=table["period"].map({p: ordinal(p) for p in periods}), **absent)


def _variances(table: pd.DataFrame, file: TableFile) -> "pd.Series[float]":
    """From the column that the config names, else from the most direct one."""
    given = [name for name in ("variance", "se", "rse") if table.filter([name]).count().any()]
    if not given:
        remedy = "Add a column variance, se or rse, or set `read: {columns: {se: ITS_NAME}}`."
        raise InputError(Problem(file.file, "gives no sampling variances.", remedy))
    name = min(given, key=lambda name: name not in file.read.columns)
    if name == "rse":
        return (table["rse"] * table["direct"] / 100) ** 2
    return table["se"] ** 2 if name == "se" else table["variance"]


def _scale_to_percent(rates: "pd.Series[float]", settings: DirectSettings, file: TableFile) -> int:
    if settings.rates is None and 0 < rates.max() <= 1:
        cause = "no rate is above 1, so they could be fractions or percentages."
        raise InputError(Problem(file.file, cause, "Set `direct.rates` to fraction or percent."))
    scale = 100 if settings.rates == "fraction" else 1
    if len(outside := rates.index[~(rates * scale).between(0, 100)]):
        cause = f"the rates in rows {listing(outside)} are outside 0 to {100 // scale}."
        remedy = "Correct them, check `direct.rates`, or set `kind: mean` if this is no rate."
        raise InputError(Problem(file.file, cause, remedy))
    return scale


def _keep_sample_sizes(table: pd.DataFrame) -> list[str]:
    """Tables often give a weighted count as n, which says nothing of the sample."""
    notes = []
    for name in ("n", "households"):
        if not (table[name].dropna() % 1 == 0).all():
            table[name] = np.nan
            notes += [f"The column {name} is not whole numbers, so it is not used as sample size."]
        table[name] = table[name].astype("Int64")
    return notes


def _check_denominators(table: pd.DataFrame, file: str) -> list[str]:
    if len(zero := table.index[table["denominator"] == 0]):
        cause = f"rows {listing(zero)} have an estimate, and a denominator of zero."
        raise InputError(Problem(file, cause, "Correct the denominator, or empty the estimate."))
    if not (lacking := table["denominator"].isna()).any():
        return []
    where = "" if lacking.all() else f" where they hold {listing(table['area'][lacking].unique())}"
    return [f"For want of denominators, the table gives no figures for provinces{where}."]


def _with_totals(table: pd.DataFrame, kind: Kind) -> pd.DataFrame:
    factor = table["denominator"] / (100 if kind == "rate" else 1)
    return table.assign(
        total=table["direct"] * factor, total_variance=table["variance"] * factor**2
    )


def _aggregate(
    table: pd.DataFrame, covariance: pd.DataFrame, areas: pd.DataFrame, kind: Kind
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Provinces as weighted means of independent areas; no area's variance counts as zero."""
    usable = table["variance"].where(table["variance"] > 0, smooth_variances(table, kind))
    cells = table.assign(variance=usable).merge(areas[["area", "province"]], on="area")
    keys = ["province", "time", "period"]
    total = cells.groupby(keys)["denominator"].transform("sum", skipna=False)
    cells = cells.assign(share=cells["denominator"] / total).dropna(subset="share")
    terms = cells.assign(
        direct=cells["share"] * cells["direct"], variance=cells["share"] ** 2 * cells["variance"]
    )
    added = ["n", "households", "size", "denominator", "direct", "variance"]
    sums = terms.groupby(keys)[added].sum(skipna=False).assign(dominance=np.nan)
    if kind == "rate":
        sums["direct"] = sums["direct"].clip(upper=100)
    shares = cells[[*CELL, "share"]].add_prefix("other_")
    pairs = covariance.merge(cells, on=CELL).merge(
        shares, left_on=["area", "other_period"], right_on=["other_area", "other_period"]
    )
    pairs["covariance"] *= pairs["share"] * pairs["other_share"]
    by_pair = pairs.groupby(["province", "period", "other_period"])["covariance"].sum()
    provinces = _with_totals(sums.reset_index(), kind)[["province", *DIRECT_COLUMNS]]
    return provinces, by_pair.reset_index()
