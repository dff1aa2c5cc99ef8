import re
from dataclasses import replace

import pandas as pd
import pytest

from panelsae.artifacts.published import REVISIONS_CSV
from panelsae.artifacts.quality import QualityReport
from panelsae.documents.bulletin import render_bulletin
from panelsae.documents.quality_report import render_quality_report
from tests.documents.made_up import pages, publication

SPREAD = {
    "minimum": -0.9,
    "lower_quartile": 0,
    "median": 0.1,
    "upper_quartile": 0.2,
    "maximum": 0.7,
}
POINTS = [{"x": x, "y": 0.9 * x} for x in (-1, 0, 1)]
BROWN = {
    "bias_regression": {
        "intercept": -0.31,
        "intercept_se": 0.2,
        "slope": 1.07,
        "slope_se": 0.04,
        "r_squared": 0.7,
        "p_value": 0.0001,
    },
    "goodness_of_fit": {"statistic": 41.3, "degrees_of_freedom": 48, "p_value": 0.742},
    "interval_overlap": {"cells": 48, "share": 97.9, "p_value": 0.9},
    "calibration": None,
}
SIZES = {"cells": 1, "mean": -0.25, "mean_absolute": 0.25, "largest_absolute": 0.25}
DIAGNOSTICS = {
    "overall": BROWN,
    "adjustment": {"cells": 48, "mean_absolute": 0.2, "spread": SPREAD, "relative": None},
    "effects": {"area": POINTS, "time": []},
    "waves": [
        {"wave": 1, "n": 5100, "difference": 0.62, "se": 0.2, "index": 108.1},
        {"wave": 2, "n": 4900, "difference": -0.3, "se": 0.2, "index": 96.0},
    ],
}
SELECTION = {
    "criterion": "bic",
    "approximate": False,
    "candidates": ["schooling", "rainfall"],
    "forced": [],
    "starting_criterion": 810.4,
    "steps": [
        {"stage": "correlation", "covariate": "rainfall", "dropped": True, "value": 0.02},
    ],
    "chosen": ["schooling"],
    "pinned": False,
    "used": ["schooling"],
}
WARNINGS = [
    {
        "stage": "cleaning",
        "code": "sample_size",
        "period": "2021Q2",
        "numbers": {"found": 37132, "expected": 47705},
        "reason": "The sample is <small>.",
    },
    {"stage": "fit", "code": "added_later", "reason": "Something new."},
]


def with_full_record(language):
    made_up = publication(
        names=["Kota $A$"], draft=True, location=None, max_series=0, language=language
    )
    record = made_up.edition.quality.model_dump() | {
        "warnings": WARNINGS,
        "previous": {"period": "2021Q4", "version": 2},
        "cleaning": [
            {"period": "2022Q1", "read": 9000, "kept": 8877, "dropped": {"zero_weight": 123}}
        ],
    }
    indicator = record["indicators"]["rate_0"]
    indicator["diagnostics"] |= DIAGNOSTICS
    indicator["fit"]["selection"] = SELECTION
    indicator["revisions"] = SIZES | {
        "kept": 0,
        "in_standard_errors": 0.2,
        "outside_interval": 0,
        "by_period": [SIZES | {"period": "2021Q4"}],
    }
    revised = [["rate_0", "010000", "2021Q4", 7.5, 1.25, 7.25, -0.25, True]]
    revisions = REVISIONS_CSV.typed(pd.DataFrame(revised, columns=REVISIONS_CSV.columns))
    return replace(
        made_up,
        edition=replace(made_up.edition, quality=QualityReport(**record)),
        tables={**made_up.tables, "revisions": revisions},
    )


def report_text(language):
    pdf = render_quality_report(with_full_record(language))
    return " ".join(pages(pdf)).replace("\N{MINUS SIGN}", "-")


@pytest.fixture(scope="module")
def english():
    return report_text("en")


@pytest.mark.parametrize(
    "wanted",
    [
        "One gate failed, so the release is a draft",
        "per degree of freedom: 4.57, above the limit of 4.",
        "Q1 2022 4.57 > 1.5 > 4 Fail",
        "Q2 2021: The sample is <small>.",
        "sigma2_v 0.0734",
        "schooling -0.412 0.101 -4.1",
        "Slope \N{EN DASH} 1.07",
        "Wald statistic \N{EN DASH} 41.3",
        "by 0.9 percentage points at most",
        "Wave 1 differs by more than sampling error",
        "1 5,100 +0.62 0.20 108.1",
        "rainfall 0.02 \N{EN DASH} \N{EN DASH} Dropped",
        "Quarter 4 2021, version 2",
        "Kota $A$ Q4 2021 7.50 7.25 -0.25",
        "Q1 2022 9,000 123 8,877",
    ],
)
def test_the_report_holds_what_the_record_holds(english, wanted):
    assert wanted in english


def test_indonesian_is_worded_from_the_codes():
    text = report_text("id")
    assert "Ukuran sampel 37.132" in text
    assert "4,57, di atas batas 4." in text
    assert "(bahasa Inggris): Something new." in text
    assert not re.search(r"\b(the|of|and|is)\b", text)


def test_the_bulletin_tells_of_the_revisions_and_the_selection():
    text = pages(render_bulletin(with_full_record("en")))[-1]
    assert "release for Q4 2021, figures have moved by 0.3 percentage points on average" in text
    assert "selected from 2 candidates" in text


def test_warnings_that_run_over_leave_no_page_nearly_empty():
    made_up = publication(3, 1, 1, location=None)
    report = made_up.edition.quality
    (warning, *_) = with_full_record("en").edition.quality.warnings
    warnings = [warning.model_copy(update={"reason": f"Warning {at}."}) for at in range(32)]
    edition = replace(made_up.edition, quality=report.model_copy(update={"warnings": warnings}))
    third = pages(render_quality_report(replace(made_up, edition=edition)))[2]
    assert "Reviewed by" in third
    assert "The model" in third
