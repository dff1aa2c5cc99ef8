import numpy as np
import pandas as pd
import pytest

import panelsae
from panelsae.config.model import ModelSettings
from panelsae.config.survey import Measure
from panelsae.config.tables import TableFile
from panelsae.errors import InputError
from panelsae.estimation.frame_agreement import frame_notes
from panelsae.estimation.poverty import fit_measures
from panelsae.estimation.task import Task
from panelsae.reading import limits
from panelsae.reading.formats import typed
from panelsae.reading.tables import Column, read_pieces, read_table
from panelsae.survey.direct import estimate_direct
from panelsae.survey.income_units import build_income_units
from tests.poverty.oracle import census

SHARED = {"variable": "y", "members": "members", "unit_covariates": ["x"]}
MEASURES = {
    "headcount": Measure(kind="poverty", line=600, **SHARED),
    "severity": Measure(kind="poverty", measure="severity", line=600, **SHARED),
    "gini": Measure(kind="gini", **SHARED),
    "median": Measure(kind="quantile", **SHARED),
}
COLUMNS = [Column("area", "code"), Column("x", "number")]


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    monkeypatch.setattr(limits, "PIECE_BYTES", 60_000)
    monkeypatch.setattr(typed, "PIECE_ROWS", 2000)


def households(**design):
    tables = census(areas=10, size=700, **design)
    return (each.astype({"area": "str"}).rename(columns={"weight": "members"}) for each in tables)


def fits(tmp_path, frame, sample):
    frame.to_csv(tmp_path / "frame.csv", index=False)
    records = {"2020": sample.assign(weight=28.0)}
    areas = pd.DataFrame({"area": list("0123456789"), "province": "1"})
    direct = estimate_direct(records, areas, MEASURES["headcount"], "none").areas
    units, report = build_income_units(records, MEASURES["headcount"])
    model = ModelSettings(name="unit_ar1_log", frame=str(tmp_path / "frame.csv"))
    task = Task("headcount", "mean", [], model, areas, direct, units=units, unit_kind=report.unit)
    return fit_measures(task, MEASURES)


def test_a_frame_in_pieces_and_classes_gives_what_the_whole_frame_gives(tmp_path):
    frame, sample = households()
    units, population = (each.assign(weight=each["members"]) for each in (sample, frame))
    whole = panelsae.fit("unit_ar1_log", "y ~ x", units, population=population).distribution(600)
    for name, fit in fits(tmp_path, frame.drop(columns="y"), sample).items():
        expected, found = whole[whole["measure"] == name], fit.predictions
        np.testing.assert_allclose(found["model"], expected["estimate"], rtol=2e-3)
        np.testing.assert_allclose(found["mse"], expected["mse"], rtol=5e-3)
        parts = found[["regression", "area_effect", "time_effect", "other"]]
        np.testing.assert_allclose(parts.sum(axis=1), found["model"])
        assert fit.record.empirical_best
        assert not fit.record.notes


def test_psus_get_an_effect_and_skewed_residuals_a_note(tmp_path):
    frame, sample = households(power=0.6)
    record = fits(tmp_path, frame, sample.assign(psu=sample.index // 5))["gini"].record
    assert "sigma2_panel" in record.fits[0].parameters
    assert any("far from normal" in note for note in record.notes)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda frame: frame.drop(columns="members"), "how many persons each row holds"),
        (lambda frame: frame[frame["area"] != "9"], "has no units in 9"),
        (lambda frame: frame[::50], "fewer units than the sample in 0"),
        (lambda frame: frame.assign(x=10 + frame["x"]), "far from the survey's x in 2020"),
        (lambda frame: frame[::700].assign(N=700), "each area's means"),
    ],
)
def test_a_frame_that_is_not_the_population_is_refused(tmp_path, spoil, message):
    frame, sample = households()
    with pytest.raises(InputError, match=message):
        fits(tmp_path, spoil(frame), sample)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda frame: frame.assign(x=frame["x"] + 0.4), "differ in x"),
        (lambda frame: frame.assign(area=frame["area"].array[::-1]), "differ in x"),
        (lambda frame: frame[::2], "factor of over 1.5 in 2020"),
    ],
)
def test_a_frame_that_disagrees_with_the_survey_gets_a_note(tmp_path, spoil, message):
    frame, sample = households()
    (note,) = fits(tmp_path, spoil(frame), sample)["headcount"].record.notes
    assert message in note


def test_a_covariate_that_is_alike_within_psus_raises_no_false_alarm():
    for seed in range(10):
        rng = np.random.default_rng(seed)
        psus = pd.DataFrame({"area": np.repeat(range(30), 50), "x_x": rng.normal(size=1500)})
        psus["weight"] = rng.uniform(50, 150, 1500)
        drawn = psus.groupby("area").sample(3, random_state=seed).reset_index(names="panel")
        units = drawn.loc[drawn.index.repeat(10)].reset_index(drop=True)
        units = units.assign(period="2020", weight=units["weight"] * 50 / 30)
        assert not list(frame_notes(units, psus, ["x"], "frame.csv"))


def test_incomes_of_zero_ask_for_a_shift_and_not_to_be_left_out(tmp_path):
    frame, sample = households()
    with pytest.raises(InputError, match="in 8 units") as error:
        fits(tmp_path, frame, sample.assign(y=sample["y"] * (sample.index % 700 > 0)))
    assert "leave_out" not in str(error.value)


@pytest.mark.parametrize("name", ["frame.csv", "frame.csv.gz", "frame.parquet"])
def test_pieces_are_the_whole_table_with_its_row_numbers(tmp_path, name):
    frame, _ = households()
    frame["address"] = 'Street "A",\nflat 1'
    table = TableFile(file=str(tmp_path / name))

    def write():
        if "parquet" in name:
            frame.to_parquet(table.file)
        else:
            frame.to_csv(table.file, index=False)

    write()
    pieces = list(read_pieces(table, COLUMNS))
    assert len(pieces) > 3
    pd.testing.assert_frame_equal(pd.concat(pieces), read_table(table, COLUMNS))
    frame.loc[6000, "x"] = np.nan
    write()
    with pytest.raises(InputError, match=f"row {6001 if 'parquet' in name else 6002}"):
        list(read_pieces(table, COLUMNS))
