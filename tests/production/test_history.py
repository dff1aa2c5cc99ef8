"""Each way to depart from the stored fixture, which an earlier version of panelsae published."""

import copy
import shutil
from pathlib import Path

import pytest

from panelsae.audit.manifest import Manifest, read_manifest
from panelsae.config.loading import parse_config
from panelsae.production.dated_tables import hashes_by_period
from panelsae.production.history import Basis, departures, routine_changes
from tests.projects import FIXTURE, INDICATOR, NEXT_PERIOD, PERIOD, tiny_config

FIRST = "2021Q1"
OTHER_HASH = "f" * 64


def raw(period):
    return f"data/sakernas_{period}.csv"


class Next:
    """The next quarter's release, as today's code would describe it if nothing else changed."""

    def __init__(self, folder):
        self.folder = folder
        self.manifest = read_manifest(FIXTURE).model_dump()
        # The same file as then, so that a default that has changed since shows here.
        self.config = parse_config(tiny_config()).model_dump(mode="json")
        self.manifest.update(period=NEXT_PERIOD, config=self.config)
        self.indicator = self.config["indicators"][INDICATOR]
        self.add_records(NEXT_PERIOD)
        shutil.copyfile(FIXTURE / "estimates.csv", folder / "estimates.csv")

    def cleaning(self, period):
        return next(job for job in self.manifest["jobs"] if job["wildcards"] == {"period": period})

    def layout(self, period=FIRST):
        return self.cleaning(period)["settings"]["files"][0]["layout"]

    def add_records(self, period):
        job = copy.deepcopy(self.cleaning(PERIOD)) | {"wildcards": {"period": period}}
        self.manifest["jobs"].insert(1, job)
        self.read_from(period, raw(period), period * 8)

    def read_from(self, period, file, sha=None):
        job = self.cleaning(period)
        job["settings"]["files"][0]["file"] = file
        job["inputs"]["sources"] = {file: sha or next(iter(job["inputs"]["sources"].values()))}

    def change(self, file):
        self.manifest["inputs"][file] = OTHER_HASH

    def replace_in_table(self, old, new):
        table = self.folder / "estimates.csv"
        table.write_text(table.read_text().replace(old, new))

    def bases(self, tables_before=None, tables_now=None):
        return (
            Basis(FIXTURE, read_manifest(FIXTURE), tables_before or {}),
            Basis(self.folder, Manifest.model_validate(self.manifest), tables_now or {}),
        )

    def places(self, *tables):
        return [each.place for each in departures(*self.bases(*tables))]


@pytest.fixture
def release(tmp_path):
    return Next(tmp_path)


def add_an_indicator(release, variable="informal"):
    release.config["indicators"]["second"] = release.indicator | {"variable": variable}
    release.layout()["variables"][variable] = "b5_r3 == 1"


HARMLESS = {
    "a new quarter": lambda _: None,
    "the title": lambda r: r.config["release"].update(title="Another"),
    "an indicator's title": lambda r: r.indicator.update(title="Another", decimals=2),
    "a gate": lambda r: r.config["quality"]["gates"].update(significance=0.5),
    "the waiting time": lambda r: r.config["production"].update(settle_seconds=5),
    "a moved file": lambda r: r.read_from(FIRST, "archive/first.csv"),
    "an end to the old layout": lambda r: r.layout().update(last=PERIOD),
    "the new quarter's layout": lambda r: r.layout(NEXT_PERIOD)["variables"].update(weight="w"),
    "a new indicator": add_an_indicator,
}
DEPARTING = {
    raw(FIRST): lambda r: r.read_from(FIRST, raw(FIRST), OTHER_HASH),
    raw("2020Q4"): lambda r: r.add_records("2020Q4"),
    "data/areas.csv": lambda r: r.change("data/areas.csv"),
    "data/auxiliary.csv": lambda r: r.change("data/auxiliary.csv"),
    "config, rotation": lambda r: r.config.update(rotation="2-2-2"),
    "config, quality.revisions": lambda r: r.config["quality"].update(revisions="keep"),
    "config, quality.suppress_rse": lambda r: r.config["quality"].update(suppress_rse=60),
    "config, quality.revise_periods": lambda r: r.config["quality"].update(
        revise_periods=[FIRST], revisions="revise"
    ),
    f"config, indicators.{INDICATOR}.covariates": lambda r: r.indicator.update(covariates=[]),
    "config, microdata.keep": lambda r: r.layout().update(keep="no_art < 4"),
    "config, microdata.variables.weight": lambda r: r.layout()["variables"].update(weight="w"),
    "config, microdata.variables.stratum": lambda r: add_an_indicator(r, "stratum"),
}


@pytest.mark.parametrize("change", HARMLESS.values(), ids=HARMLESS)
def test_what_leaves_the_past_alone_needs_no_reason(release, change):
    change(release)
    assert release.places() == []


@pytest.mark.parametrize("place", DEPARTING)
def test_what_shaped_a_published_figure_and_has_changed_is_named(release, place):
    DEPARTING[place](release)
    assert release.places() == [place]


def test_a_lost_period_and_a_lost_indicator_are_drops(release):
    release.manifest["jobs"].remove(release.cleaning(FIRST))
    assert [each.drops for each in departures(*release.bases())] == [FIRST]
    release.replace_in_table(INDICATOR, "renamed")
    assert [each.drops for each in departures(*release.bases())] == [INDICATOR, FIRST]


def test_a_file_of_several_periods_may_grow_but_not_change(release):
    for period in (PERIOD, NEXT_PERIOD):
        release.read_from(period, raw(PERIOD), OTHER_HASH)
    assert release.places() == []
    release.cleaning(PERIOD)["outputs"]["records"] = {"records.parquet": OTHER_HASH}
    assert release.places() == [raw(PERIOD)]


@pytest.mark.parametrize(
    ("rows", "departs"),
    [
        ("b,2021Q2,4\nb,2021Q3,6\na,2021Q3,5\na,2021Q2,3\na,2021,1\n", False),
        ("a,2021,1\na,2021Q2,3\nb,2021Q2,4\na,2022,7\n", False),
        ("a,2021,1\na,2021Q2,3.5\nb,2021Q2,4\n", True),
        ("a,2021,2\na,2021Q2,3\nb,2021Q2,4\n", True),
        ("a,2021,1\na,2021Q2,3\nb,2021Q2,4\na,2021Q1,0\n", True),
        ("a,2021,1\na,2021Q2,3\n", True),
    ],
)
def test_a_table_may_gain_later_periods_only(release, monkeypatch, rows, departs):
    monkeypatch.chdir(release.folder)
    file, hashes = Path("data/auxiliary.csv"), []
    file.parent.mkdir()
    for content in ("a,2021,1\na,2021Q2,3\nb,2021Q2,4\n", rows):
        file.write_text(f"area,period,x\n{content}")
        hashes.append(hashes_by_period(parse_config(release.config)))
    release.change(str(file))
    assert release.places(*hashes) == ([str(file)] if departs else [])


def test_a_release_states_its_re_estimation_and_its_other_code(release):
    stated = " ".join(routine_changes(*release.bases()))
    assert f"estimated again with the data up to {NEXT_PERIOD}" in stated
    assert "protect_by_difference: has a new default" in stated
    assert f"indicators.{INDICATOR}.model.breaks: has a new default" in stated
    release.config["quality"]["revisions"] = "keep"
    release.manifest["jobs"][0]["code_digest"] = OTHER_HASH
    stated = " ".join(routine_changes(*release.bases()))
    assert "Code or libraries have changed" in stated
    assert "estimated again" not in stated
