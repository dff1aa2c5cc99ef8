"""`check` compares an official table, and successive periods, as a run would."""

import pandas as pd
import pytest
import yaml

from panelsae.cli.check import check
from panelsae.errors import InputError
from tests.survey.whole_design import AREAS, VARIABLES, raw_survey


@pytest.fixture
def checked(tmp_path):
    def run(shift=0, **official):
        tables = raw_survey(3, ("2021Q1", "2021Q2"))
        tables["2021Q2"]["h"] += shift
        for period, table in tables.items():
            table.to_csv(tmp_path / f"lfs_{period}.csv", index=False)
        named = AREAS.assign(name=AREAS["area"], province_name=AREAS["province"])
        named.to_csv(tmp_path / "areas.csv", index=False)
        cells = {"province": [1, 1, 2, 2], "period": [*tables] * 2}
        pd.DataFrame(cells | official).to_csv(tmp_path / "official.csv", index=False)
        indicator = {"variable": "unemployed", "among": "labour_force", "model": "fay_herriot"}
        config = {
            "areas": {"file": "areas.csv"},
            "rotation": "4",
            "microdata": [{"files": "lfs_{period}.csv", "variables": VARIABLES}],
            "indicators": {"u": indicator | {"benchmark": {"official": "official.csv"}}},
        }
        (tmp_path / "config").mkdir()
        (tmp_path / "config/config.yaml").write_text(yaml.safe_dump(config))
        check(tmp_path)

    return run


def test_official_fractions_are_refused(checked):
    with pytest.raises(InputError, match="look like fractions"):
        checked(estimate=0.37)


def test_official_thousands_with_a_gap_are_refused(checked):
    with pytest.raises(InputError, match="different scale"):
        checked(estimate=37, denominator=[3, 3, None, None])


def test_renumbered_strata_are_a_warning(checked, capsys):
    checked(shift=100, estimate=37)
    assert "100% are in another stratum" in "".join(capsys.readouterr())
