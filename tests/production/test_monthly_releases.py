"""Two releases of a monthly survey, under a window and with seasonal adjustment."""

import json

import numpy as np
import pandas as pd
import pytest
from frictionless import validate

from panelsae.config.loading import parse_config
from panelsae.errors import InputError
from panelsae.periods import period_range
from panelsae.runner.plan import make_plan
from tests.in_process import run_jobs
from tests.production.years import NO_GATES
from tests.projects import invoke, write_config

pytestmark = pytest.mark.long
MONTHS = period_range("2019M01", "2023M02")
JOBLESS = {
    "direct": {"table": "direct.csv"},
    "model": {"name": "rao_yu", "averaged": False, "breaks": False},
    "seasonal_adjustment": True,
}
CONFIG = {
    "areas": {"file": "areas.csv"},
    "frequency": "monthly",
    "window": 48,
    "indicators": {"jobless": JOBLESS},
    "quality": {"gates": NO_GATES},
    "production": {"settle_seconds": 0},
}


@pytest.fixture
def office(tmp_path, monkeypatch):
    rng = np.random.default_rng(0)
    areas = pd.DataFrame({"area": list("abcdef"), "province": list("111222")})
    areas.assign(name=areas["area"], province_name=areas["province"]).to_csv(
        tmp_path / "areas.csv", index=False
    )
    cells = areas[["area"]].merge(pd.DataFrame({"period": MONTHS}), how="cross")
    season = np.cos(np.pi / 6 * cells["period"].str[-2:].astype(int))
    level = np.repeat(rng.uniform(5, 9, 6), len(MONTHS)) * (1 + 0.2 * season)
    cells.assign(
        period=cells["period"].str.replace("M", "-"),
        direct=level + rng.normal(0, 0.6, len(cells)),
        se=0.5,
        denominator=np.repeat(rng.integers(1e4, 9e4, 6), len(MONTHS)),
    ).to_csv(tmp_path / "direct.csv", index=False)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"window": 12}, "too short to hold the change on the year"),
        ({"window": 47}, "which is 48 periods, and there are 47"),
        ({"quality": {"revise_periods": ["2019-02"]}}, "the window starts in 2019M03"),
    ],
)
def test_what_cannot_be_done_is_refused_before_any_job(office, settings, message):
    with pytest.raises(InputError, match=message):
        make_plan(parse_config(CONFIG | settings))


def test_the_series_grows_beyond_the_window(office, in_process):
    for month in ("2023-01", "2023-02"):
        write_config(office, CONFIG | {"release": {"period": month}})
        run_jobs(office)
        invoke("publish", office)
    first, second = (office / "published" / month / "v1" for month in MONTHS[-2:])
    for name in ("estimates", "totals", "seasonal"):
        then, now = (pd.read_csv(each / f"{name}.csv", dtype=str) for each in (first, second))
        assert len(now) > len(then)
        left_behind = then[then["period"] == "2019M02"]
        assert len(left_behind.merge(now)) == len(left_behind) > 0
    assert json.loads((second / "quality.json").read_bytes())["before_window"] == ["2019M02"]
    assert validate(second / "datapackage.json").valid
    assert ",M,jobless@SA,TOTAL,_T,2023-02," in (second / "sdmx.csv").read_text()
    invoke("verify", second)
    assert "seasonal.csv" in invoke("diff", first, second).output

    def traced(month):
        return invoke("trace", second, "--indicator=jobless", "--area=a", "--period", month).output

    assert "kept from the release of 2023M01" in traced("2019-02")
    assert "area effect" in traced("2023-02")
    assert "seasonally adjusted figure" in traced("2023-02")
