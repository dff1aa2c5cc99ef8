import os
import stat
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pandas as pd
import pandera.pandas as pa
import pytest
from pandera.config import config_context

from panelsae.artifacts.schemas import TableArtifact, number, text
from panelsae.errors import InputError
from panelsae.files import sha256_of
from panelsae.runner.job import Job, JobRecord, Order, lineage_file

SCHEMA = pa.DataFrameSchema({"area": text(), "income": number(pa.Check.gt(0))})
INCOMES = TableArtifact("incomes", SCHEMA, private=True)
GOOD = pd.DataFrame({"area": ["01", "02", "03"], "income": [1.5, 2.5, 3.5]})


@pytest.fixture
def order(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("raw.csv").write_text("a\n1\n")
    return Order(
        rule="example",
        wildcards={},
        settings={},
        source_hashes={"raw.csv": sha256_of(Path("raw.csv"))},
        code_digest="0",
        libraries={},
        inputs={"sources": ["raw.csv"]},
        outputs={"first": ["results/first.parquet"], "second": ["results/second.parquet"]},
        threads=1,
    )


def run(order, second):
    with ExitStack() as pending:
        job = Job(order, pending)
        job.write_table("first", INCOMES, GOOD)
        job.write_table("second", INCOMES, second)
        job.record_lineage()


def test_a_job_leaves_private_outputs_and_their_hashes(order):
    run(order, GOOD)
    file = Path("results/second.parquet")
    record = JobRecord.model_validate_json(lineage_file(file).read_text())
    assert record.outputs["second"] == {str(file): sha256_of(file)}
    assert record.inputs == {"sources": order.source_hashes}
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    pd.testing.assert_frame_equal(INCOMES.read(file), GOOD)


def test_a_job_that_fails_leaves_no_output(order):
    with pytest.raises(InputError):
        run(order, GOOD.drop(columns="income"))
    assert not [files for _, _, files in os.walk("results") if files]


def test_a_source_that_changes_during_the_run_stops_it(order):
    Path("raw.csv").write_text("a\n2\n")
    with pytest.raises(InputError, match=r"raw\.csv: changed during the run"):
        run(order, GOOD)
    assert not Path("results/first.parquet").exists()


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (GOOD.assign(income=[1, -987.25, 3]), r"column income: .*greater_than\(0\) in rows 2\."),
        (GOOD.assign(income=[1, 2, np.inf]), "column income: .*finite in rows 3"),
        (GOOD.assign(area=[1, 2, 3]), "column area"),
        (GOOD.drop(columns="area"), "column area"),
        (GOOD.iloc[:0], "no rows"),
    ],
)
def test_a_broken_table_is_refused_without_its_values_even_with_pandera_off(table, message):
    with config_context(validation_enabled=False), pytest.raises(InputError, match=message) as info:
        INCOMES.check(table)
    assert "987" not in str(info.value)
    assert info.value.__context__ is None
