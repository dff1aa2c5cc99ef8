"""Simulated raw surveys, the way from their files to direct estimates, and the textbook's."""

import numpy as np
import pandas as pd

from panelsae.artifacts.cleaning import RECORDS
from panelsae.cleaning.concordance import Geography
from panelsae.cleaning.period import clean_period
from panelsae.config.microdata import Layout, RawFile, RecordNeeds
from panelsae.config.survey import DesignSettings
from panelsae.survey.direct import estimate_direct

AREAS = pd.DataFrame({"area": ["11", "12", "21", "22"], "province": ["1", "1", "2", "2"]})
MEMBERS = {
    **{("area", area): [int(area)] for area in AREAS["area"]},
    ("province", "1"): [11, 12],
    ("province", "2"): [21, 22],
    ("whole", "all"): [11, 12, 21, 22],
}
VARIABLES = {
    "area": "district",
    "weight": "w",
    "stratum": "h",
    "psu": "k",
    "household": "dwelling",
    "unemployed": "status == 2",
    "labour_force": "status in [1, 2]",
    "income": "pay",
}


def raw_survey(seed, periods=("2021Q1",), strata=4):
    """Strata cut across provinces, and one may have a single PSU. Periods share most PSUs.

    The persons of a PSU are of like age, so that a filter on age empties many PSUs.
    """
    rng = np.random.default_rng(seed)
    sizes = rng.integers(1, 13, strata)
    psus = pd.DataFrame({"h": np.repeat(np.arange(strata), sizes), "k": np.arange(sizes.sum())})
    psus = psus.assign(
        district=rng.choice([11, 12, 21, 22], len(psus)),
        N=np.repeat(sizes + rng.integers(0, 9, strata), sizes),
        level=rng.lognormal(4, 0.6, len(psus)),
        age=rng.uniform(20, 50, len(psus)),
    )
    tables = {}
    for period in periods:
        present = psus[(rng.random(len(psus)) < 0.85) | (psus["k"] == 0)]
        table = present.loc[present.index.repeat(rng.integers(2, 9, len(present)))]
        count = len(table)
        tables[period] = table.reset_index(drop=True).assign(
            dwelling=table["k"].to_numpy() * 10 + rng.integers(0, 3, count),
            w=(table["level"].to_numpy() * rng.uniform(0.5, 2, count)).round(2),
            age=(table["age"].to_numpy() + rng.normal(0, 4, count)).round(),
            status=rng.choice([1, 2, 3], count, p=[0.5, 0.3, 0.2]),
            pay=rng.lognormal(table["district"].to_numpy() / 10, 0.5).round(2),
        )
    return tables


def cleaned(folder, tables, variables=(), needs=None, geography=None, **layout):
    """Each period's records, and its report."""
    given = {name: text for name, text in (VARIABLES | dict(variables)).items() if text}
    records, reports = {}, []
    for period, table in tables.items():
        file = folder / f"{period}.csv"
        table.to_csv(file, index=False)
        source = RawFile(
            file=str(file), layout=Layout(files=str(file), variables=given, **layout), named=period
        )
        places = geography or Geography(AREAS["area"].tolist())
        found, report = clean_period(period, [source], places, needs=needs)
        records[period] = RECORDS.check(found)
        reports.append(report)
    return records, reports


def estimated(folder, tables, measure, design=None, direct=None, totals=None, **cleaning):
    design = design or DesignSettings()
    records, _ = cleaned(folder, tables, needs=RecordNeeds.of([measure], design, []), **cleaning)
    return estimate_direct(records, AREAS, measure, "4", design, direct, totals)


def textbook(table, y, counts, stratum, cluster, fraction=0.0, lone=1.0, known=None):
    """A domain's estimate, and each cluster's scaled deviation, from all of the file's rows.

    A variance is the sum of their squares (Cochran 1977, 11.8; Särndal et al. 1992, 5.6).
    """
    weight = table["w"] * counts
    denominator = known or weight.sum()
    estimate = (weight * y).sum() / denominator
    z = weight * (y if known else y - estimate) / denominator
    rows = pd.DataFrame({"h": stratum, "k": cluster, "z": z, "f": fraction})
    deviations = {}
    for h, inside in rows.groupby("h"):
        totals = inside.groupby("k")["z"].sum()
        n, correction = len(totals), 1 - inside["f"].iloc[0]
        centred = (totals - totals.mean()) * np.sqrt(n / (n - 1)) if n > 1 else lone * totals
        deviations |= {(h, k): value * np.sqrt(correction) for k, value in centred.items()}
    return estimate, pd.Series(deviations)


def of_place(result, level, code):
    """A place's direct estimates by period, and its covariances."""
    table, pairs = {
        "area": (result.areas, result.covariance),
        "province": (result.provinces, result.province_covariance),
        "whole": (result.total, result.total_covariance),
    }[level]
    return table[table[level] == code].set_index("period"), pairs[pairs[level] == code]
