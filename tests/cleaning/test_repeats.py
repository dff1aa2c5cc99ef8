from pathlib import Path

import pytest

from panelsae.checking.findings import Findings
from panelsae.errors import InputError, Problem
from panelsae.runner.failures import failure_summary, report_failure
from panelsae.runner.repeats import is_repeat, said_once
from tests.cleaning.surveys import clean, persons


@pytest.mark.parametrize("text", ["status = 2", "stauts == 2", "status and w > 1"])
def test_one_bad_expression_is_said_once_for_all_files(tmp_path, monkeypatch, text):
    monkeypatch.chdir(tmp_path)
    findings = Findings()
    for at in range(3):
        with pytest.raises(InputError) as caught:
            clean(Path(f"{at}.csv"), persons(at), {"unemployed": text})
        findings.add(caught.value.problems)
        report_failure(f"clean_{at}", caught.value)
    (problem,) = findings.problems
    assert problem.place.startswith("0.csv")
    assert problem.cause.endswith("The same holds for 1.csv, 2.csv.")
    assert failure_summary().count("Remedy") == 1


def test_problems_of_other_columns_or_causes_stay_apart():
    problems = [
        Problem("a.csv, column w", "is missing in row 2.", "Fill it in."),
        Problem("a.csv, column x", "is missing in row 2.", "Fill it in."),
        Problem("b.csv, column w", "is missing in row 3.", "Fill it in."),
    ]
    assert said_once(problems * 2) == problems
    assert not is_repeat(problems[1:], problems[:2])
    assert is_repeat([Problem("c.csv, column w", "is missing in row 3.", "Fill it in.")], problems)
