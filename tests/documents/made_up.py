"""Made-up publications of any shape, and a PDF's text."""

import io

import numpy as np
import pandas as pd
import shapely
from pypdf import PdfReader

from panelsae.artifacts.published import PUBLISHED_TABLES
from panelsae.artifacts.quality import QualityReport
from panelsae.config.release import ReleaseSettings, Wording
from panelsae.documents.contents import ReleaseContents
from panelsae.documents.edition import Edition
from panelsae.periods import parse_period

FINGERPRINT = "0a1b-2c3d-4e5f-6789"
UNEMPLOYMENT = Wording(
    title={"en": "Unemployment rate", "id": "Tingkat pengangguran terbuka"},
    count_label={"en": "unemployed people", "id": "penganggur"},
)
SPENDING = Wording(
    title={"en": "Spending per person", "id": "Pengeluaran per kapita"},
    currency="Rp",
    unit_label={"en": "a month", "id": "per bulan"},
)
_SYLLABLES = ["ba", "ci", "du", "ga", "ja", "ku", "ma", "nu", "ra", "su", "ta", "wi"]


def publication(
    areas=10,
    provinces=2,
    periods=5,
    *,
    last="2022Q1",
    kinds=("rate",),
    names=(),
    location="boundaries",
    aggregates=True,
    draft=False,
    **release,
):
    """The second area has no sample, and the third is withheld, in the last period."""
    rng = np.random.default_rng(3)
    table, boundaries = _areas(areas, provinces, names, location, rng)
    labels = [str(parse_period(last).shifted(step)) for step in range(1 - periods, 1)]
    keys = {f"{kind}_{position}": kind for position, kind in enumerate(kinds)}
    parts = [_figures(key, kind, table, labels, aggregates, rng) for key, kind in keys.items()]
    tables = {
        each.name: each.typed(
            pd.concat([part.get(each.name, each.empty()) for part in parts]).reindex(
                columns=each.columns
            )
        )
        for each in PUBLISHED_TABLES
    }
    edition = Edition(ReleaseSettings(**release), quality_report(keys, last, draft), FINGERPRINT)
    wordings = {key: UNEMPLOYMENT if kind == "rate" else SPENDING for key, kind in keys.items()}
    return ReleaseContents(edition, wordings, tables, table, boundaries)


def pages(pdf):
    """Each page's text, on one line."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


def _areas(count, provinces, names, location, rng):
    points = rng.uniform((105, -8), (111, -5), (count, 2))
    points = points[np.argsort(points[:, 0])]
    invented = ["".join(rng.choice(_SYLLABLES, 4)).title() for _ in range(count - len(names))]
    province = np.arange(count) * provinces // count + 1
    table = pd.DataFrame(
        {
            "area": [f"{code:02}{row:04}" for row, code in enumerate(province)],
            "name": [*names, *invented],
            "province": [f"{code:02}" for code in province],
            "province_name": [f"Nusa {_SYLLABLES[code % 12].title()}{code}" for code in province],
        }
    )
    if location == "points":
        table[["lon", "lat"]] = points
    if location != "boundaries":
        return table, None
    land = shapely.box(105, -8, 111, -5)
    cells = shapely.voronoi_polygons(shapely.multipoints(points), extend_to=land, ordered=True)
    shapes = shapely.intersection(shapely.get_parts(cells), land) if count > 1 else [land]
    return table, pd.DataFrame({"area": table["area"], "geometry": shapely.to_wkb(shapes)})


def _figures(key, kind, areas, periods, aggregates, rng):
    rows = areas.merge(pd.DataFrame({"period": periods}), how="cross")
    rows = rows.assign(indicator=key, vintage=periods[-1], benchmarked=aggregates)
    shape = (len(areas), len(periods))
    walk = rng.normal(0, 0.3, (shape[0], 1)) + rng.normal(0, 0.07, shape).cumsum(axis=1)
    walk -= 0.03 * np.arange(shape[1])
    rows["estimate"] = (8 if kind == "rate" else 1.3e6) * np.exp(walk).ravel()
    rows["se"] = rows["estimate"] * np.repeat(rng.lognormal(-1.8, 0.5, shape[0]), shape[1])
    rows["direct_se"], rows["model_se"] = 1.6 * rows["se"], 0.97 * rows["se"]
    rows["direct"] = (rows["estimate"] + rng.normal(0, rows["se"])).abs()
    rows["model"] = rows["estimate"] * rng.normal(1, 0.01, len(rows))
    rows["n"] = rng.integers(80, 400, len(rows))
    rows["denominator"] = np.repeat(rng.integers(1e5, 1e6, shape[0]), shape[1]).astype(float)
    if not aggregates:
        rows["denominator"] = np.nan
    rows["count"] = (
        (rows["denominator"] * rows["estimate"] / 100).round() if kind == "rate" else None
    )
    tables = {
        "provinces": _pooled(rows, ["indicator", "province", "province_name", "period"]),
        "totals": _pooled(rows, ["indicator", "period"]),
    }
    rows = _with_intervals(rows)
    rows["flag"] = pd.cut(
        rows["rse"], [0, 25, 50, np.inf], labels=["reliable", "caution", "unreliable"]
    ).astype(str)
    special = rows.index[rows["period"] == periods[-1]]
    rows.loc[special[1:2], ["flag", "n", "direct", "direct_se"]] = ["no_sample", 0, np.nan, np.nan]
    hidden = ["direct", "direct_se", "model", "model_se", "estimate", "se", "lower", "upper", "rse"]
    rows.loc[special[2:3], [*hidden, "count"]] = np.nan
    rows.loc[special[2:3], "flag"] = "suppressed"
    return tables | {
        "estimates": rows,
        "changes": _changes(rows, ["indicator", "area"]),
        "province_changes": _changes(tables["provinces"], ["indicator", "province"]),
        "total_changes": _changes(tables["totals"], ["indicator"]),
    }


def _with_intervals(rows):
    estimate, se = rows["estimate"], rows["se"]
    lower = (estimate - 1.96 * se).clip(lower=0)
    return rows.assign(lower=lower, upper=estimate + 1.96 * se, rse=100 * se / estimate)


def _pooled(rows, keys):
    parts = rows.assign(
        estimate=rows["estimate"] * rows["denominator"], se=(rows["se"] * rows["denominator"]) ** 2
    ).astype({"count": float})
    sums = parts.groupby(keys)[["estimate", "se", "denominator", "count", "n"]].sum(min_count=1)
    sums["estimate"] /= sums["denominator"]
    sums["se"] = np.sqrt(sums["se"]) / sums["denominator"]
    return _with_intervals(sums.reset_index()).assign(source="survey", vintage=rows["vintage"][0])


def _changes(rows, keys):
    found = []
    for lag in sorted({1, parse_period(rows["period"][0]).per_year}):
        base = rows.groupby(keys)[["estimate", "period"]].shift(lag)
        change, se = rows["estimate"] - base["estimate"], 0.5 * rows["se"]
        found.append(
            rows[[*keys, "period"]]
            .assign(lag=lag, change=change, se=se, base_period=base["period"])
            .assign(lower=change - 1.96 * se, upper=change + 1.96 * se)
            .dropna(subset="base_period")
        )
    return pd.concat(found)


def quality_report(kinds, period, draft):
    gate = {
        "code": "goodness_of_fit",
        "indicator": next(iter(kinds)),
        "period": period,
        "status": "fail" if draft else "pass",
        "value": 4.57 if draft else 0.93,
        "trips": "above",
        "warn": 1.5,
        "fail": 4,
        "within_chance": False,
        "reason": "A made-up reason.",
    }
    rules = {
        "caution_rse": 25,
        "unreliable_rse": 50,
        "suppress_rse": 80,
        "suppress_unsampled": False,
        "minimum_respondents": 10,
        "revisions": "revise",
    }
    return QualityReport(
        period=period,
        draft=draft,
        rules=rules,
        gates=[gate],
        warnings=[],
        indicators={key: _indicator_quality(kind) for key, kind in kinds.items()},
        cleaning=[],
        rotation=None,
        previous=None,
    )


def _indicator_quality(kind):
    group = {
        "province": None,
        "period": None,
        "formula": "y ~ schooling",
        "coefficients": [{"term": "schooling", "estimate": -0.412, "se": 0.101}],
        "parameters": {"sigma2_v": 0.0734, "rho": 0.618, "sigma2_panel": 0.21},
        "loglik": -1234.5,
        "ml_loglik": -1230.1,
        "likelihood_of": "units",
        "observations": 1768,
        "free_parameters": 4,
        "optimiser": {
            "algorithm": "L-BFGS-B",
            "starts": 1,
            "iterations": 12,
            "gradient_norm": 1e-8,
            "at_bound": [],
        },
        "notes": [],
    }
    fit = {
        "model": "unit_ar1_panel",
        "options": {"scale": "linearised_logit" if kind == "rate" else "linear", "rho": None},
        "method": "reml",
        "mse_method": "analytic",
        "replicates": None,
        "seed": None,
        "covariates": ["schooling"],
        "period_effects": True,
        "wave_effects": False,
        "smoothed_variances": False,
        "sampling_covariance": False,
        "fits": [group],
        "notes": [],
    }
    benchmark = {
        "kind": kind,
        "method": "ratio",
        "target": "survey",
        "denominators": "weights",
        "covers": "all",
        "interval": "symmetric",
        "notes": [],
    }
    brown = dict.fromkeys(["bias_regression", "goodness_of_fit", "interval_overlap", "calibration"])
    diagnostics = dict.fromkeys(["precision", "shrinkage", "adjustment", "residuals"]) | {
        "latest": brown,
        "overall": brown,
        "effects": {"area": [], "time": []},
        "waves": [],
        "autocorrelation": {"direct": None, "residuals": None},
    }
    return {
        "kind": kind,
        "fit": fit,
        "benchmark": benchmark,
        "diagnostics": diagnostics,
        "flags": {},
        "suppressed": 1,
        "direct_withheld": 0,
        "left_out": {},
        "revisions": None,
    }
