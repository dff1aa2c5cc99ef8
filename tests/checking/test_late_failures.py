"""What would stop a run at the fit or at the PDF, and `check` says first."""

from pathlib import Path

import pandas as pd
import pytest
import yaml
from fontTools.ttLib import TTFont

from panelsae.checking.inspection import inspect_project
from panelsae.config.loading import CONFIG_FILE
from panelsae.documents.fonts import SANS_FILES
from panelsae.runner.stage import source_hash

AREAS = [str(101 + at) for at in range(12)]
NAN = "น่าน"


@pytest.fixture(autouse=True)
def project_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    source_hash.cache_clear()
    Path("config").mkdir()


def problems(*, name="A", zones="ab" * 6, unsampled=(), indicator=(), **config):
    """Of a table of direct estimates in three years. The last area never has a sample."""
    areas = pd.DataFrame({"area": AREAS, "name": [name, *AREAS[1:]], "province": [1] * 6 + [2] * 6})
    areas.assign(province_name="P").to_csv("areas.csv", index=False)
    areas[["area"]].assign(zone=list(zones)).to_csv("auxiliary.csv", index=False)
    cells = [(area, year) for area in AREAS[:-1] for year in (2021, 2022, 2023)]
    direct = pd.DataFrame([c for c in cells if c not in unsampled], columns=["area", "period"])
    direct.assign(direct=5 + direct.index % 7, se=1).to_csv("direct.csv", index=False)
    settings = {"direct": {"table": "direct.csv"}, "covariates": ["zone"], "benchmark": "none"}
    config |= {"areas": {"file": "areas.csv"}, "auxiliary": "auxiliary.csv"}
    config["indicators"] = {"u": settings | dict(indicator)}
    CONFIG_FILE.write_text(yaml.safe_dump(config))
    return [f"{each.place}: {each.cause}" for each in inspect_project().problems]


def test_a_sound_project_has_neither_problem():
    assert problems(name="Žiar") == []


@pytest.mark.parametrize(
    ("given", "place"),
    [
        ({"name": NAN}, "areas.csv, column name"),
        ({"release": {"office": NAN}}, "config, release"),
        ({"indicator": {"title": NAN}}, "config, indicators.u"),
    ],
)
def test_characters_that_no_font_has_are_placed(given, place):
    (problem,) = problems(**given)
    assert problem.startswith(f"{place}: no font has the characters")
    assert "U+0E19" in problem


def test_a_text_in_the_other_language_needs_no_font():
    assert problems(release={"office": {"en": "Office", "id": NAN}}) == []


def test_the_offices_font_mends_it():
    font = TTFont(SANS_FILES[0])
    for table in font["cmap"].tables:
        if table.isUnicode():
            table.cmap.update(dict.fromkeys(map(ord, NAN), "a"))
    font.save("thai.ttf")
    assert problems(name=NAN, release={"templates": ["thai.ttf"]}) == []


def test_a_broken_logo_is_found_too():
    Path("logo.png").write_text("not an image")
    (problem,) = problems(release={"logo": "logo.png"})
    assert "logo.png" in problem


@pytest.mark.parametrize("level", ["a", "z"], ids=["first", "last"])
def test_a_level_that_no_sampled_area_has_is_named(level):
    (problem,) = problems(zones="mn" * 5 + "m" + level)
    assert f"no sampled area has the level {level} of zone" in problem
    assert "area 112" in problem


def test_a_dummy_that_is_zero_in_the_sample_is_found_by_the_models_own_check():
    (problem,) = problems(zones=[0] * 11 + [1])
    assert "zone is zero in every sampled row" in problem


def test_a_level_must_be_sampled_in_each_period_that_is_fitted_by_itself():
    given = {"zones": "c" + "ab" * 5 + "a", "unsampled": [("101", 2022)]}
    assert problems(**given) == []
    (problem,) = problems(**given, indicator={"model": "fay_herriot"})
    assert "period 2022: no sampled area has the level c" in problem


def test_a_level_must_be_sampled_in_each_province_that_is_fitted_by_itself():
    zones = "abcabc" + "ababac"
    assert problems(zones=zones) == []
    (problem,) = problems(zones=zones, indicator={"model": {"by_province": True}})
    assert "province 2: no sampled area has the level c" in problem
