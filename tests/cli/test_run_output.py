import csv
import io
import time

import pytest
from rich.console import Console

from panelsae.cli.progress import StageProgress
from panelsae.cli.run_summary import warning_lines
from panelsae.runner.watching import WatchedJob
from tests.projects import (
    PERIOD,
    RELEASE,
    built,
    panelsae,
    printed_by_the_build,
    project,
    read_config,
    write_config,
)

pytestmark = pytest.mark.long
__all__ = ["built", "project"]


def test_a_run_prints_a_line_a_stage_and_ends_with_the_release(built):
    printed = printed_by_the_build(built)
    with (built / RELEASE / "totals.csv").open() as file:
        (total,) = (row for row in csv.DictReader(file) if row["period"] == PERIOD)
    assert len(printed.splitlines()) < 40
    assert printed.count("Reading and cleaning") == 1
    assert f"unemployment  {float(total['estimate']):.2f}%" in printed
    assert f"{RELEASE}/release.pdf" in printed
    assert " publish " in printed.splitlines()[-1]
    log = min((built / ".snakemake/log").iterdir())
    assert "rule fit_model:" in log.read_text()


def test_with_nothing_to_do_it_says_the_same_of_the_release(built, project):
    def findings(printed):
        return printed[printed.index(f"Release {PERIOD}") : printed.index("Bulletin")]

    again = panelsae("run", project).stderr
    assert "Nothing to be done" in again
    assert findings(again) == findings(printed_by_the_build(built))


def test_a_failure_ends_with_our_message_alone(project):
    config = read_config(project)
    config["microdata"][0]["variables"]["weight"] = "no_such_column"
    write_config(project, config)
    printed = panelsae("run", project, expect=1).stderr
    before, after = printed.split("No release was made.")
    assert "no_such_column" in after
    assert "no_such_column" not in before
    assert not any(word in printed for word in ("Error in rule", "Exception", "WorkflowError"))
    assert "Error in rule clean_period" in panelsae("run", project, "--full-log", expect=1).stderr


def test_long_work_gets_a_bar_on_a_terminal(tmp_path):
    log, screen = tmp_path / "fit.log", io.StringIO()
    log.write_text("INFO fit_model\nINFO Bootstrap: 50 of 200\nINFO Bootstrap: 150 of 200\n")
    progress = StageProgress(Console(file=screen, force_terminal=True, force_interactive=True))
    progress.plan([WatchedJob(1, "fit_model", "fit", (str(log),), (), due=True, is_target=False)])
    progress.start(1)
    deadline = time.monotonic() + 60
    while "150/200" not in screen.getvalue() and time.monotonic() < deadline:
        time.sleep(0.05)
    progress.finish(1)
    progress.end()
    assert "150/200" in screen.getvalue()
    assert progress.is_complete


def test_warnings_that_do_not_fit_are_kept_in_a_file(tmp_path):
    file = tmp_path / "warnings.txt"
    lines = warning_lines([f"number {n}" for n in range(20)], file)
    assert lines[-1].startswith("12 more warnings are in ")
    assert len(file.read_text().splitlines()) == 20
    assert warning_lines(["one"], file) == ["Warning: one"]
    assert not file.exists()
