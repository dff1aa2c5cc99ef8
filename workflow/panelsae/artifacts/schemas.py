"""A table that passes between stages, checked against its pandera schema on the way in and out."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import pandera.pandas as pa
from pandera.config import ValidationDepth, config_context
from pandera.errors import SchemaErrors

from panelsae.errors import InputError, Problem, listing

finite = pa.Check(np.isfinite, error="finite")
_REMEDY = "If the file was edited, delete it and run again; otherwise report a fault in panelsae."


def text(*, nullable: bool = False, required: bool = True) -> pa.Column:
    return pa.Column(str, nullable=nullable, required=required)


def number(*checks: pa.Check, nullable: bool = False, required: bool = True) -> pa.Column:
    """A float that is finite wherever it is present."""
    return pa.Column("float64", [finite, *checks], nullable=nullable, required=required)


def count(*, required: bool = True) -> pa.Column:
    return pa.Column("int64", pa.Check.ge(0), required=required)


def broken_rules(
    table: pd.DataFrame, schema: pa.DataFrameSchema
) -> list[tuple[str, str, list[int]]]:
    """Each broken rule as (column, rule, index labels), and never the values that broke it."""
    # The environment can switch pandera off; a release must not depend on it.
    with config_context(validation_enabled=True, validation_depth=ValidationDepth.SCHEMA_AND_DATA):
        try:
            schema.validate(table, lazy=True, inplace=True)
        except SchemaErrors as errors:
            cases = errors.failure_cases
        else:
            return []
    absent = cases["check"] == "column_in_dataframe"
    cases["column"] = cases["column"].mask(absent, cases["failure_case"]).astype(str)
    return [
        (str(column), str(rule), sorted({int(row) for row in group["index"].dropna()}))
        for (column, rule), group in cases.groupby(["column", "check"], sort=True)
    ]


@dataclass(frozen=True)
class TableArtifact:
    """A private artifact holds person records, and is readable by its owner only."""

    name: str
    schema: pa.DataFrameSchema
    private: bool = False
    may_be_empty: bool = False

    def check(self, table: pd.DataFrame, place: str | None = None) -> pd.DataFrame:
        place = place or f"the {self.name} table"
        if table.empty and not self.may_be_empty:
            raise InputError(Problem(place, "has no rows.", _REMEDY))
        table = table.reset_index(drop=True)
        problems = [
            Problem(f"{place}, column {column}", f"breaks the rule {rule}{_in(rows)}.", _REMEDY)
            for column, rule, rows in broken_rules(table, self.schema)
        ]
        if problems:
            raise InputError(*problems)
        return table

    def read(self, file: Path) -> pd.DataFrame:
        return self.check(pd.read_parquet(file), str(file))

    def write(self, table: pd.DataFrame, file: Path) -> None:
        table = self.check(table)
        # Integers are mostly hashed keys, of which a dictionary is slow to make and saves nothing.
        repeating = [name for name, kind in table.dtypes.items() if kind != np.int64]
        table.to_parquet(file, index=False, use_dictionary=repeating, write_statistics=False)


def _in(rows: list[int]) -> str:
    return f" in rows {listing(row + 1 for row in rows)}" if rows else ""
