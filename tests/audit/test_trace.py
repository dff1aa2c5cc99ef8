import csv
import json
import shutil
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from panelsae.artifacts.estimation import Break, Contradiction
from panelsae.audit.decomposition import figure_parts
from panelsae.audit.gathering import surprises_by_area
from panelsae.audit.tracing import trace_figure
from panelsae.cli.trace_text import trace_text
from panelsae.errors import InputError
from tests.projects import FIXTURE, INDICATOR, PERIOD, RELEASE, forge_a_figure, invoke
from tests.quality.releases import FIT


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
    found = trace_figure(built / RELEASE, INDICATOR, row["name"], project=built)
    own = raw[raw.kode_prov * 100 + raw.kode_kab == int(row["area"])]
    works, seeks = (own.b5_r2a1 == 1) | (own.b5_r3 == 1), (own.b5_r4 == 1) | (own.b5_r5 == 1)
    force = own.assign(y=100.0 * ~works)[works | seeks]
    rates = [np.average(each.y, weights=each.weight) for _, each in force.groupby("paket")]

    assert (found.persons.read, found.kept, found.n) == (len(raw), len(own), len(force))
    assert found.direct == pytest.approx(np.average(force.y, weights=force.weight), abs=1e-6)
    assert sum(unit.n for unit in found.units) == len(force)
    assert sum(unit.weight for unit in found.units) == pytest.approx(force.weight.sum())
    # Some households are away in the first period, so only the new package is one panel for sure.
    assert any(
        unit.value == pytest.approx(rate, abs=1e-4) for unit in found.units for rate in rates
    )
    marked = [source.file for source in found.sources if PERIOD in source.periods]
    assert marked == [f"data/sakernas_{PERIOD}.csv"]
    assert {"data/areas.csv", "data/auxiliary.csv"} <= {source.file for source in found.sources}


def test_a_release_holds_no_unit_and_the_office_sees_them_all(built):
    evidence = json.loads((built / RELEASE / "trace.json").read_text())
    cells = evidence["indicators"][INDICATOR]["cells"]
    assert all(cell["units"] == [] and cell["unit_count"] for cell in cells)
    area = cells[0]["area"]
    outside = trace_figure(built / RELEASE, INDICATOR, area)
    inside = trace_figure(built / RELEASE, INDICATOR, area, project=built)
    assert (len(outside.units), len(inside.units)) == (0, outside.unit_count)
    assert inside.parts == outside.parts
    assert "CONFIDENTIAL" in trace(built / RELEASE, area, "--project", built).stdout


def test_units_are_not_taken_from_the_artifacts_of_another_build(project):
    area = published_rows(project / RELEASE)[0]["area"]
    (file,) = project.rglob("units.parquet")
    pd.read_parquet(file).assign(y=1.0).to_parquet(file)
    refusal = trace(project / RELEASE, area, "--project", project, expect=3).stderr
    assert "units.parquet: is not the one that this release was made from" in refusal
    file.unlink()
    assert "no such file" in trace(project / RELEASE, area, "--project", project, expect=3).stderr


def test_a_figure_altered_together_with_its_hash_is_not_explained(tmp_path):
    copy = shutil.copytree(FIXTURE, tmp_path / "copy")
    forge_a_figure(copy)
    assert "is changed" in trace(copy, published_rows(copy)[0]["area"], expect=3).stderr


def test_an_unknown_figure_or_a_changed_table_is_refused(tmp_path):
    area = published_rows(FIXTURE)[0]["area"]
    assert f"Choose from {area}" in trace(FIXTURE, "0", expect=3).stderr
    assert "no period '1999Q1'" in trace(FIXTURE, area, "--period", "Q1 1999", expect=3).stderr
    copy = shutil.copytree(FIXTURE, tmp_path / "copy")
    (copy / "estimates.csv").write_bytes((copy / "estimates.csv").read_bytes() + b"\n")
    assert "estimates.csv: is changed" in trace(copy, area, expect=3).stderr


def parts_of(neighbour=None, confidential=False, **own):
    """A cell whose model gives 7 + 1 - 0.25 = 7.75, and 7.8734 once benchmarked, and another."""
    plain = {"estimate": 7.87, "direct": 9.0, "model": 7.75, "vintage": "2021Q2"}
    plain |= {"revised": np.nan, "applied": None, "sampled": True, "period": "2021Q1"}
    cells = pd.DataFrame([plain | own | {"area": "a"}, plain | (neighbour or {}) | {"area": "b"}])
    parts = figure_parts(
        cells,
        cells,
        cells.assign(regression=7.0, area_effect=1.0, time_effect=-0.25, other=0.0),
        cells.assign(model=7.75, adjustment=0.1234),
        "2021Q2",
        confidential=confidential,
    )
    return parts.iloc[0].dropna().to_dict()


ALL = {"regression": 7, "area_effect": 1, "time_effect": -0.25}
ALL |= {"benchmarking": 0.1234, "rounding": -0.0034}
FROM_THE_TABLE = {"model": 7.75, "benchmarking": 0.12, "rounding": 0}
WHOLE = {"whole": 7.87, "rounding": 0}
KEPT = {"estimate": 7.5, "vintage": "2021Q1"}
CASES = {
    "plain": ({}, ALL),
    "unsampled": ({"direct": np.nan, "sampled": False}, ALL),
    "few": ({"direct": np.nan}, FROM_THE_TABLE),
    "few, in the office": ({"direct": np.nan, "confidential": True}, ALL),
    "few, and no model": ({"direct": np.nan, "model": np.nan}, WHOLE),
    "suppressed": ({"estimate": np.nan}, {}),
    # The effects of all areas add up to zero, so these would give the neighbour's.
    "beside few": ({"neighbour": {"direct": np.nan}}, FROM_THE_TABLE),
    "beside suppressed": ({"neighbour": {"estimate": np.nan}}, FROM_THE_TABLE),
    "beside a withheld revision": ({"neighbour": KEPT}, FROM_THE_TABLE),
    "kept": (KEPT | {"revised": 7.87}, ALL | {"kept": -0.37}),
    "kept, few": (KEPT | {"revised": 7.87, "direct": np.nan}, WHOLE | {"kept": -0.37}),
    "kept by a correction": (
        {"estimate": 7.5, "revised": 7.87, "applied": False},
        ALL | {"kept": -0.37},
    ),
    "kept alone": (KEPT, {"kept": 7.5}),
    "kept suppressed": (KEPT | {"estimate": np.nan, "revised": 7.87}, {}),
}


@pytest.mark.parametrize(("cell", "expected"), CASES.values(), ids=CASES)
def test_parts_never_show_what_the_tables_withhold(cell, expected):
    assert parts_of(**cell) == pytest.approx(expected)


def test_a_gap_that_rounding_cannot_explain_is_not_called_rounding():
    with pytest.raises(InputError, match="do not add up"):
        parts_of(estimate=7.91)


def test_a_trace_tells_of_its_own_areas_breaks_and_contradictions():
    found = trace_figure(FIXTURE, INDICATOR, published_rows(FIXTURE)[0]["area"])
    assert "departs from the model" not in trace_text(found)
    fit = FIT.model_copy(
        update={
            "breaks": [Break(area="a", period="2021Q1", probability=1, direction="fall")],
            "contradictions": [
                Contradiction(area=area, period=PERIOD, direction=side)
                for area, side in (("a", "below"), ("b", "above"))
            ],
        }
    )
    text = trace_text(found.model_copy(update={"surprises": surprises_by_area(fit)["a"]}))
    assert "2021Q1: a sudden fall is likely from about then on (chance 99%)\n" in text
    assert "three standard errors below the model  <- this period" in text
    assert "above the model" not in text
