"""Corrections under `revisions: keep`, and a published folder that has lost a version."""

import json
import shutil

import pandas as pd
import pytest

from tests.in_process import jobs_in_process, run_jobs
from tests.production.years import Office
from tests.projects import INDICATOR, contents, invoke

pytestmark = pytest.mark.long
Q1, Q2, Q3, Q4 = (f"2021Q{number}" for number in range(1, 5))


@pytest.fixture
def office(tmp_path):
    """With the second and the third quarter published."""
    with jobs_in_process():
        office = Office(tmp_path)
        office.switch_the_policy(None)
        office.arrive()
        invoke("unattended", office.project, "--reason", "Figures are kept from now on.")
        yield office


def figures(office, version, period):
    table = pd.read_csv(office.project / "published" / version / "estimates.csv", dtype=str)
    return table[table["period"] == period].fillna("").to_numpy().tolist()


def quality(office, version):
    return json.loads((office.project / "published" / version / "quality.json").read_bytes())


def lose_some_records(office, period):
    lines = office.raw_file(period).read_bytes().splitlines(keepends=True)
    office.raw_file(period).write_bytes(b"".join(lines[:-15]))


def test_a_correction_builds_on_the_version_that_it_replaces(office):
    lose_some_records(office, Q1)
    office.revise(Q1)
    invoke("unattended", office.project, "--reason", "Duplicates.")
    assert figures(office, f"{Q3}/v2", Q1) != figures(office, f"{Q3}/v1", Q1)

    office.revise()
    lose_some_records(office, Q3)
    run_jobs(office.project)
    invoke("publish", office.project, "--reason", "More duplicates.")
    for period, is_kept in ((Q1, True), (Q2, True), (Q3, False)):
        same = figures(office, f"{Q3}/v3", period) == figures(office, f"{Q3}/v2", period)
        assert same == is_kept
    report = quality(office, f"{Q3}/v3")
    assert report["previous"] == {"period": Q3, "version": 2}
    history = report["indicators"][INDICATOR]["history"]
    assert [(each["reason"], each["periods"]) for each in history["not_kept"]] == [
        ("corrected", [Q3])
    ]
    assert history["outdated"] == []

    before = contents(office.project / "published")
    invoke("publish", office.project, "--reason", "More duplicates.")
    invoke("unattended", office.project, "--reason", "More duplicates.", expect=10)
    invoke("publish", office.project)
    assert contents(office.project / "published") == before
    version = office.project / "published" / Q3 / "v3"
    rebuilt = json.loads(invoke("verify", version, "--rebuild", "--json").stdout)["rebuild"]
    assert rebuilt["verdict"] == "identical"
    area = pd.read_csv(version / "estimates.csv", dtype=str)["area"][0]
    trace = invoke("trace", version, "--indicator", INDICATOR, "--area", area, "--period", Q1)
    assert "kept from an earlier version" in trace.stdout


def test_a_correction_of_an_earlier_period_is_not_undone_by_the_next_release(office):
    lose_some_records(office, Q2)
    run_jobs(office.project, {"release": {"period": Q2}})
    invoke("publish", office.project, "--period", Q2, "--reason", "Duplicates.")
    office.arrive()
    refusal = invoke("unattended", office.project, "--reason", "Takes it in.", expect=8).stdout
    assert f"other figures for {Q2}, and" in refusal
    office.revise(Q2)
    invoke("unattended", office.project, "--reason", "Takes it in.")
    assert quality(office, f"{Q4}/v1")["indicators"][INDICATOR]["history"]["outdated"] == []


def test_one_series_does_not_mix_two_definitions(office):
    office.change_a_definition(None)
    office.arrive()
    for periods in ([], [Q1, Q2]):
        office.revise(*periods)
        refusal = invoke("unattended", office.project, "--reason", "Narrower.", expect=8).stdout
        assert "would mix the two" in refusal
    office.revise(Q1, Q2, Q3)
    invoke("unattended", office.project, "--reason", "Narrower.")


@pytest.mark.parametrize("lost", ["published", f"published/{Q3}"])
def test_a_lost_version_does_not_pass_for_a_fresh_start(office, lost):
    shutil.rmtree(office.project / lost)
    for command in ("publish", "unattended"):
        refusal = invoke(command, office.project, "--reason", "Any.", expect=3).output
        assert f"published/{Q3}/v1" in refusal
        assert "delete last_published.json" in refusal
    assert not (office.project / lost).exists()
    (office.project / "last_published.json").unlink()
    invoke("unattended", office.project, "--reason", "Afresh.")
