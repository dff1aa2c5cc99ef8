"""The tutorial's commands, edits and Python, in order, on a smaller survey and without the PDFs."""

import re
import shlex
import shutil
from functools import partial
from pathlib import Path

import pandas as pd
import pytest

from panelsae.cli import starter
from panelsae.estimation.selection import cross_validation
from tests.in_process import in_process, run_jobs
from tests.manual.pages import blocks, prose, read
from tests.projects import invoke

pytestmark = pytest.mark.long
__all__ = ["in_process"]

SMALL = starter.DEMO_SETTINGS.model_copy(
    update={"periods": 4, "area_scale": 0.4, "sample_scale": 0.5}
)
DEMO_PERIOD, PERIOD = max(starter.DEMO_SETTINGS.rounds), max(SMALL.rounds)
REASON_NEEDED = 8


def type_command(line):
    match shlex.split(line, comments=True):
        case ["cp", "-r", source, copy]:
            shutil.copytree(source, copy)
        case ["panelsae", "run", project]:
            run_jobs(project)
        case ["panelsae", "run", project, target]:
            run_jobs(project, target=target)
        case ["panelsae", *arguments]:
            return invoke(*arguments, expect=REASON_NEEDED * line.endswith("# refused")).output
        case _:
            raise AssertionError(f"this test cannot run: {line}")
    return ""


def edit_config(difference):
    before, after = (
        "".join(line[1:] for line in difference.splitlines(keepends=True) if line[0] != other)
        for other in "+-"
    )
    file = Path("demo/config/config.yaml")
    assert file.read_text().count(before) == 1
    file.write_text(file.read_text().replace(before, after))


def test_the_tutorial_does_what_it_says(tmp_path, monkeypatch, in_process):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(starter, "start_demo", partial(starter.start_demo, simulation=SMALL))
    monkeypatch.setattr(cross_validation, "FOLDS", 2)
    monkeypatch.setattr(cross_validation, "ROUNDS", 1)
    tutorial = read("docs/tutorial.md").replace(DEMO_PERIOD, PERIOD)
    printed, variables = {}, {}
    for language, content in blocks(tutorial):
        if language == "python":
            exec(content, variables)
        elif language == "diff":
            edit_config(content)
        else:
            printed |= {line.split()[1]: type_command(line) for line in content.splitlines()}

    named = re.findall(r"`(?:demo/|(?=data/))([^`]+)`", prose(tutorial))
    assert named
    assert [name for name in named if not Path("demo", name).exists()] == []
    assert variables["errors"]["estimate"] < variables["errors"]["direct"]
    comparison = pd.read_csv(f"demo/results/comparisons/{PERIOD}/unemployment.csv")
    assert comparison[["cv_mse", "cv_excess", "cv_excess_se"]].notna().all(axis=None)
    assert "rao_yu" in printed["diff"]
    parts = re.findall(r"^- the \*(.+?)\*", tutorial, re.MULTILINE)
    assert parts
    assert [part for part in parts if part not in printed["trace"]] == []
    assert "every file is identical" in printed["verify"]


def test_the_chapters_that_it_names_are_the_quality_report_s():
    table = read("docs/tutorial.md").partition("| chapter |")[2].partition("\n\n")[0]
    chapters = re.findall(r"^\| (.+?) \|", table, re.MULTILINE)
    assert chapters
    phrases = read("reports/translations/en.yaml")
    assert [chapter for chapter in chapters if f": {chapter}\n" not in phrases] == []
