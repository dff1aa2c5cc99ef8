import csv
import json
import shutil
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from panelsae.audit.decomposition import figure_parts, showable_units
from panelsae.audit.tracing import trace_figure
from panelsae.errors import InputError
from tests.projects import FIXTURE, INDICATOR, PERIOD, RELEASE, invoke


def published_rows(release):
    with (release / "estimates.csv").open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def trace(release, area, *more, expect=0):
    return invoke("trace", release, "--indicator", INDICATOR, "--area", area, *more, expect=expect)


@pytest.mark.parametrize("which", ["today", "fixture"])
def test_the_parts_of_every_figure_add_up_in_a_copied_folder(request, tmp_path, which):
    release = FIXTURE if which == "fixture" else request.getfixturevalue("built") / RELEASE
    copy = shutil.copytree(release, tmp_path / "copy")
    for row in published_rows(copy):
        found = json.loads(trace(copy, row["area"], "--period", row["period"], "--json").stdout)
        parts = found["parts"]
        assert sum(parts.values()) == pytest.approx(float(row["estimate"]), abs=1e-8)
        model = parts["regression"] + parts["area_effect"] + parts["time_effect"]
        assert model == pytest.approx(float(row["model"]), abs=1e-6)
        assert abs(parts["rounding"]) < 1e-6

        text = trace(copy, row["area"], "--period", row["period"]).stdout
        *lines, total = text.partition("to the published figure\n")[2].splitlines()
        figures = [Decimal(line.split()[-1]) for line in lines]
        assert sum(figures) == Decimal(total.split()[-1]) == Decimal(row["estimate"])


def test_a_trace_agrees_with_the_raw_file(built):
    raw = pd.read_csv(built / f"data/sakernas_{PERIOD}.csv")
    row = published_rows(built / RELEASE)[0]
    found = trace_figure(built / RELEASE, INDICATOR, row["name"])
    own = raw[raw.kode_prov * 100 + raw.kode_kab == int(row["area"])]
    works, seeks = (own.b5_r2a1 == 1) | (own.b5_r3 == 1), (own.b5_r4 == 1) | (own.b5_r5 == 1)
    force = own.assign(y=100.0 * ~works)[works | seeks]
    rates = [np.average(each.y, weights=each.weight) for _, each in force.groupby("paket")]

    assert (found.persons.read, found.kept, found.n) == (len(raw), len(own), len(force))
    assert found.direct == pytest.approx(np.average(force.y, weights=force.weight), abs=1e-6)
    assert found.units
    for unit in found.units:
        assert unit.n >= found.minimum_respondents
    # Some households are away in the first period, so only the new package is one panel for sure.
    assert any(
        unit.value == pytest.approx(rate, abs=1e-4) for unit in found.units for rate in rates
    )
    marked = [source.file for source in found.sources if PERIOD in source.periods]
    assert marked == [f"data/sakernas_{PERIOD}.csv"]
    assert {"data/areas.csv", "data/auxiliary.csv"} <= {source.file for source in found.sources}


def test_an_unknown_figure_or_a_changed_table_is_refused(tmp_path):
    area = published_rows(FIXTURE)[0]["area"]
    assert f"Choose from {area}" in trace(FIXTURE, "0", expect=3).stderr
    assert "no period '1999Q1'" in trace(FIXTURE, area, "--period", "Q1 1999", expect=3).stderr
    copy = shutil.copytree(FIXTURE, tmp_path / "copy")
    (copy / "estimates.csv").write_bytes((copy / "estimates.csv").read_bytes() + b"\n")
    assert "estimates.csv: is changed" in trace(copy, area, expect=3).stderr


def parts_of(estimate, direct=9.0, vintage="2021Q2", revised=np.nan, sampled=True):
    """One cell, whose model gives 7 + 1 - 0.25 = 7.75, and 7.8734 once benchmarked."""
    cell = pd.DataFrame({"area": ["a"], "period": ["2021Q1"]})
    parts = figure_parts(
        cell.assign(estimate=estimate, direct=direct, vintage=vintage),
        cell.assign(revised=revised),
        cell.assign(regression=7.0, area_effect=1.0, time_effect=-0.25, other=0.0),
        cell.assign(model=7.75, adjustment=0.1234, sampled=sampled),
        "2021Q2",
    )
    return parts.iloc[0].dropna().to_dict()


MODEL = {"regression": 7, "area_effect": 1, "time_effect": -0.25}
REST = {"benchmarking": 0.1234, "rounding": -0.0034}


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ({"estimate": 7.87}, MODEL | REST),
        ({"estimate": 7.87, "direct": np.nan, "sampled": False}, MODEL | REST),
        ({"estimate": 7.87, "direct": np.nan}, {"model": 7.75} | REST),
        ({"estimate": np.nan}, {}),
        ({"estimate": 7.5, "vintage": "2021Q1", "revised": 7.87}, MODEL | REST | {"kept": -0.37}),
        ({"estimate": 7.5, "vintage": "2021Q1"}, {"kept": 7.5}),
        ({"estimate": np.nan, "vintage": "2021Q1", "revised": 7.87}, {}),
    ],
    ids=["plain", "unsampled", "few", "suppressed", "kept", "kept alone", "kept suppressed"],
)
def test_parts_never_show_what_the_tables_withhold(cell, expected):
    assert parts_of(**cell) == pytest.approx(expected)


def test_a_gap_that_rounding_cannot_explain_is_not_called_rounding():
    with pytest.raises(InputError, match="do not add up"):
        parts_of(7.91)


@pytest.mark.parametrize(
    ("sizes", "direct", "minimum", "shown"),
    [
        ([10, 20, 30], 5.0, 10, [10, 20, 30]),
        ([2, 20, 30], 5.0, 10, [30]),  # or the direct estimate less the two would give the third
        ([4, 6, 20, 30], 5.0, 10, [20, 30]),
        ([9, 30], 5.0, 10, []),
        ([20, 30], np.nan, 10, []),
        ([1, 20, 30], 5.0, 0, [30]),
    ],
)
def test_no_unit_of_few_respondents_is_shown_or_follows_by_difference(
    sizes, direct, minimum, shown
):
    units = pd.DataFrame(
        {"area": "a", "period": "p", "panel": list("zyxw"[: len(sizes)]), "n": sizes}
    )
    published = pd.DataFrame({"area": ["a"], "period": "p", "direct": direct, "estimate": 5.0})
    assert sorted(showable_units(units, published, minimum)["n"]) == shown
