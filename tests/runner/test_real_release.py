"""examples/eph, from the real records to the PDF. Its income indicator is tested by itself."""

import re

import numpy as np
import pandas as pd
import pytest

from tests.documents.made_up import pages
from tests.projects import panelsae, read_config, write_config
from tests.shared_data import ROOT, shared

# One worker builds the release for all of these.
pytestmark = [pytest.mark.long, pytest.mark.xdist_group("eph")]
CODES = {"area": str, "province": str}


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    base = tmp_path_factory.mktemp("eph")
    (base / "shared").symlink_to(shared("data/eph").parents[1])
    project = base / "checkout/examples/eph"
    project.mkdir(parents=True)
    config = read_config(ROOT / "examples/eph")
    del config["indicators"]["income"]
    write_config(project, config)
    panelsae("run", project)
    return project / "results/releases/2022Q1"


@pytest.fixture(scope="module")
def estimates(release):
    return pd.read_csv(release / "estimates.csv", dtype=CODES).set_index(["area", "period"])


def test_every_cell_is_estimated_the_unsampled_too(estimates):
    assert len(estimates) == 416
    assert set(estimates.index[estimates["n"] == 0]) == {("8", "2019Q3"), ("31", "2020Q3")}
    assert estimates.eval("0 <= lower < estimate < upper <= 100").all()


def test_the_direct_rates_are_the_published_ones(estimates):
    published = pd.read_csv(shared("data/eph/published_rates.csv"), dtype=CODES)
    both = published.join(estimates["direct"], on=["area", "period"]).dropna()
    differing = both[(both["direct"] - both["rate"]).abs() > 0.05 + 1e-6]
    assert len(both) == 414
    # The two sources have these two areas swapped.
    assert set(differing["area"] + " " + differing["period"]) == {"22 2019Q1", "29 2019Q1"}


def test_the_areas_add_up_to_their_regions(release, estimates):
    cells = estimates.eval("total = estimate * denominator")
    sums = cells.groupby(["province", "period"])[["total", "denominator", "count"]].sum()
    regions = pd.read_csv(release / "provinces.csv", dtype=CODES).set_index(["province", "period"])
    regions = regions.loc[sums.index]
    np.testing.assert_allclose(sums["total"] / sums["denominator"], regions["estimate"], atol=1e-6)
    np.testing.assert_array_equal(sums["count"], regions["count"])


def test_the_pdf_prints_every_estimate_of_the_periods_that_fit_the_page(release, estimates):
    text = " ".join(pages((release / "release.pdf").read_bytes()))
    text = " ".join(re.sub(r"[*†]", "", text).split())
    # Ten, as a column has room for the three marks of an unsampled, unreliable cell.
    assert "over time Unemployment rate (%), Q4 2019 to Q1 2022" in text
    for name, series in estimates.groupby("name")["estimate"]:
        assert " ".join([name, *(f"{value:.1f}" for value in series.iloc[-10:])]) in text
