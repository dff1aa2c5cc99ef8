"""The published CSV files: their columns, their flags, and how they are written and read.

An empty cell is a figure that does not exist or is withheld. Rows are in the order of the
config's indicators, then of the codes, then of the calendar.
"""

import csv
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, get_args

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from pandas.api.types import pandas_dtype

from panelsae.errors import InputError, Problem, listing

Flag = Literal["reliable", "caution", "unreliable", "no_sample", "suppressed"]
FLAGS: tuple[Flag, ...] = get_args(Flag)
ColumnType = Literal["string", "integer", "number", "boolean"]
_DTYPES = {
    "string": pandas_dtype("str"),
    "integer": pandas_dtype("Int64"),
    "number": pandas_dtype("float64"),
    "boolean": pandas_dtype("boolean"),
}
_ROWS_AT_ONCE = 20_000
# The columns that the first releases lack, and what they hold there.
_ADDED = {"series_break": False} | dict.fromkeys(("count_se", "count_lower", "count_upper"), np.nan)


@dataclass(frozen=True)
class PublishedColumn:
    """`type` is a Frictionless field type."""

    type: ColumnType
    description: str


COLUMNS: Mapping[str, PublishedColumn] = {
    "indicator": PublishedColumn("string", "The indicator's key."),
    "breakdown": PublishedColumn("string", "The breakdown, or a crossing such as sex+age."),
    "group": PublishedColumn("string", "The group, such as women+young; other for those in none."),
    "base_group": PublishedColumn("string", "The group from which the gap is taken."),
    "gap": PublishedColumn("number", "The group's figure less that of the base group."),
    "area": PublishedColumn("string", "The area's code."),
    "name": PublishedColumn("string", "The place's name."),
    "province": PublishedColumn("string", "The province's code."),
    "province_name": PublishedColumn("string", "The province's name."),
    "period": PublishedColumn("string", "The period, such as 2021M01, 2021Q1, 2021H1 or 2021."),
    "n": PublishedColumn("integer", "Respondents in the indicator's denominator."),
    "denominator": PublishedColumn("number", "The population that the figure refers to."),
    "direct": PublishedColumn(
        "number", "The survey's direct estimate; withheld where it could tell of a household."
    ),
    "direct_se": PublishedColumn("number", "The standard error of the direct estimate."),
    "model": PublishedColumn("number", "The model's estimate, before benchmarking."),
    "model_se": PublishedColumn("number", "The root mean squared error of the model's estimate."),
    "estimate": PublishedColumn("number", "The published figure. A rate is in percent."),
    "se": PublishedColumn("number", "The standard error of the published figure."),
    "lower": PublishedColumn("number", "The lower end of the 95% interval."),
    "upper": PublishedColumn("number", "The upper end of the 95% interval."),
    "rse": PublishedColumn("number", "The standard error in percent of the figure."),
    "flag": PublishedColumn("string", f"One of {', '.join(FLAGS)}."),
    "count": PublishedColumn("integer", "For a rate, the number of persons that it stands for."),
    "count_se": PublishedColumn("number", "The standard error of the count."),
    "count_lower": PublishedColumn("number", "The lower end of the count's 95% interval."),
    "count_upper": PublishedColumn("number", "The upper end of the count's 95% interval."),
    "benchmarked": PublishedColumn(
        "boolean", "Whether the area is among those that add up to the province."
    ),
    "source": PublishedColumn(
        "string", "Where the figure comes from: survey, official, model or none."
    ),
    "vintage": PublishedColumn("string", "The period of the release that estimated the figure."),
    "series_break": PublishedColumn(
        "boolean", "Whether the figure is the first that cannot be compared with earlier ones."
    ),
    "level": PublishedColumn("string", "The kind of place, such as area, province or total."),
    "code": PublishedColumn("string", "The place's code."),
    "unadjusted": PublishedColumn("number", "The figure before seasonal adjustment."),
    "lag": PublishedColumn("integer", "The number of periods over which the change is taken."),
    "base_period": PublishedColumn("string", "The period from which the change is taken."),
    "change": PublishedColumn("number", "The figure less that of the base period."),
    "year": PublishedColumn("string", "The calendar year."),
    "change_se": PublishedColumn("number", "The standard error of the change."),
    "change_lower": PublishedColumn("number", "The lower end of the change's 95% interval."),
    "change_upper": PublishedColumn("number", "The upper end of the change's 95% interval."),
    "previous": PublishedColumn("number", "The figure in the last published release."),
    "previous_se": PublishedColumn("number", "Its standard error in that release."),
    "revised": PublishedColumn("number", "The figure as estimated now."),
    "revision": PublishedColumn("number", "The revised figure less the previous one."),
    "applied": PublishedColumn("boolean", "Whether this release publishes the revised figure."),
}


@dataclass(frozen=True)
class PublishedTable:
    """`name` is the file's stem. `keys` identify a row, and `columns` include them."""

    name: str
    description: str
    keys: tuple[str, ...]
    columns: tuple[str, ...]

    @property
    def file_name(self) -> str:
        return f"{self.name}.csv"

    def type_of(self, column: str) -> ColumnType:
        """A year's count is the mean of its periods', unrounded so that it still adds up."""
        return "number" if column == "count" and "year" in self.keys else COLUMNS[column].type

    def typed(self, table: pd.DataFrame) -> pd.DataFrame:
        absent = {n: value for n, value in _ADDED.items() if n in self.columns and n not in table}
        table = table.assign(**absent) if absent else table
        if tuple(table.columns.to_numpy(object)) != self.columns:
            table = table[list(self.columns)]
        table = table.reset_index(drop=True)
        for position, (name, given) in enumerate(zip(self.columns, table.dtypes, strict=True)):
            if given != (wanted := _DTYPES[self.type_of(name)]):
                table.isetitem(position, table[name].array.astype(wanted))
        return table

    def empty(self) -> pd.DataFrame:
        return self._empty.copy()

    @cached_property
    def _empty(self) -> pd.DataFrame:
        return self.typed(pd.DataFrame(columns=list(self.columns)))

    def read(self, file: Path) -> pd.DataFrame:
        """Codes stay text, and only an empty cell is missing: an area may be called NA."""
        dtypes = {name: _DTYPES[self.type_of(name)] for name in COLUMNS}
        remedy = "Restore the file as it was released; `panelsae verify` names what has changed."
        try:
            table = pd.read_csv(file, dtype=dtypes, keep_default_na=False, na_values=[""])
        except (OSError, ValueError, TypeError) as error:
            cause = f"cannot be read as a release's {self.file_name}."
            raise InputError(Problem(str(file), cause, remedy)) from error
        known = {*table, *_ADDED}
        if absent := [name for name in self.columns if name not in known]:
            raise InputError(Problem(str(file), f"lacks the columns {listing(absent)}.", remedy))
        if table.duplicated(list(self.keys)).any():
            raise InputError(Problem(str(file), f"repeats a row's {listing(self.keys)}.", remedy))
        return self.typed(table)

    def write(self, table: pd.DataFrame, file: Path) -> None:
        table = self.typed(table)
        with file.open("w", encoding="utf-8", newline="") as stream:
            writer = csv.writer(stream, lineterminator="\n")
            writer.writerow(self.columns)
            for start in range(0, len(table), _ROWS_AT_ONCE):
                rows = table.iloc[start : start + _ROWS_AT_ONCE]
                columns = (_texts(rows[name], self.type_of(name)) for name in self.columns)
                writer.writerows(zip(*columns, strict=True))


def _texts(column: "pd.Series[Any]", kind: ColumnType) -> list[str | None]:
    """None for an empty cell.

    A number has the shortest digits that read back as it, with no exponent and no minus zero.
    """
    values = column.to_numpy() + 0.0 if kind == "number" else column
    texts = pa.array(values, from_pandas=True).cast(pa.string())
    listed: list[str | None] = texts.to_numpy(zero_copy_only=False).tolist()
    if kind == "number":
        for row in pc.indices_nonzero(pc.match_substring(texts, "e")).to_pylist():
            listed[row] = np.format_float_positional(values[row], trim="-")
    return listed


def _table(name: str, description: str, keys: str, columns: str) -> PublishedTable:
    return PublishedTable(name, description, tuple(keys.split()), tuple(columns.split()))


_CHANGE = "period lag change se lower upper base_period"
_COUNT = "count_se count_lower count_upper"

ESTIMATES_CSV = _table(
    "estimates",
    "Every area and period.",
    "indicator area period",
    "indicator area name province period n denominator direct direct_se model model_se "
    f"estimate se lower upper rse flag count benchmarked vintage series_break {_COUNT}",
)
PROVINCES_CSV = _table(
    "provinces",
    "Every province and period.",
    "indicator province period",
    "indicator province period estimate se denominator count lower upper rse n source "
    f"province_name vintage series_break {_COUNT}",
)
TOTALS_CSV = _table(
    "totals",
    "All provinces together.",
    "indicator period",
    f"indicator period estimate se denominator count lower upper rse vintage series_break {_COUNT}",
)
CHANGES_CSV = _table(
    "changes",
    "Each area's change on the period before and on the year before.",
    "indicator area period lag",
    f"indicator area {_CHANGE}",
)
PROVINCE_CHANGES_CSV = _table(
    "province_changes",
    "Each province's change on the period before and on the year before.",
    "indicator province period lag",
    f"indicator province {_CHANGE}",
)
TOTAL_CHANGES_CSV = _table(
    "total_changes",
    "The change of all provinces together.",
    "indicator period lag",
    f"indicator {_CHANGE}",
)
REVISIONS_CSV = _table(
    "revisions",
    "The areas' figures against those of the last published release.",
    "indicator area period",
    "indicator area period previous previous_se revised revision applied",
)
PUBLISHED_TABLES = (
    ESTIMATES_CSV,
    PROVINCES_CSV,
    TOTALS_CSV,
    CHANGES_CSV,
    PROVINCE_CHANGES_CSV,
    TOTAL_CHANGES_CSV,
    REVISIONS_CSV,
)

SEASONAL_CSV = _table(
    "seasonal",
    "Seasonally adjusted figures, at every level.",
    "indicator level code period",
    "indicator level code period unadjusted estimate se lower upper rse flag vintage series_break",
)
SEASONAL_CHANGES_CSV = _table(
    "seasonal_changes",
    "The changes of the seasonally adjusted figures.",
    "indicator level code period lag",
    f"indicator level code {_CHANGE}",
)

_DERIVED = f"estimate se lower upper rse flag count {_COUNT} denominator"


def _annual(name: str, whose: str, place: str, more: str = "") -> PublishedTable:
    description = f"The annual averages of {whose}, with the change on the year before."
    columns = f"{_DERIVED} change change_se change_lower change_upper vintage series_break"
    keys = f"indicator {place} year"
    return _table(name, description, keys, f"{keys} {columns} {more}")


ANNUAL_TABLES = (
    _annual("annual", "each area", "area"),
    _annual("province_annual", "each province", "province"),
    _annual("total_annual", "all provinces together", ""),
    _annual("region_annual", "each region", "level code", "name"),
)
REGIONS_CSV = _table(
    "regions",
    "Every region of the further levels of geography, and every period.",
    "indicator level code period",
    f"indicator level code name period n {_DERIVED} vintage series_break",
)
REGION_CHANGES_CSV = _table(
    "region_changes",
    "Each region's change on the period before and on the year before.",
    "indicator level code period lag",
    f"indicator level code {_CHANGE}",
)


def _by_group(table: PublishedTable, name: str, *more: str) -> PublishedTable:
    group = ("indicator", "breakdown", "group")
    description = f"As {table.file_name}, for each group."
    return PublishedTable(
        name, description, (*group, *table.keys[1:]), (*group, *table.columns[1:], *more)
    )


# By the name of an indicator's own table, that of its groups.
BY_GROUP: Mapping[str, PublishedTable] = {
    table.name: _by_group(table, *names.split())
    for table, names in (
        (ESTIMATES_CSV, "groups"),
        (PROVINCES_CSV, "province_groups flag"),
        (TOTALS_CSV, "total_groups flag"),
        (CHANGES_CSV, "group_changes"),
        (PROVINCE_CHANGES_CSV, "province_group_changes"),
        (TOTAL_CHANGES_CSV, "total_group_changes"),
        (REVISIONS_CSV, "group_revisions"),
        *((each, each.name.replace("annual", "group_annual")) for each in ANNUAL_TABLES[:3]),
    )
}
GROUP_GAPS_CSV = _table(
    "group_gaps",
    "The gaps between the groups of each breakdown, in areas, provinces and the total.",
    "indicator breakdown group base_group level code period",
    "indicator breakdown group base_group level code period gap se lower upper",
)
# A release has these only where its config asks for them. The first releases have no years.
OPTIONAL_TABLES = (
    REGIONS_CSV,
    REGION_CHANGES_CSV,
    *ANNUAL_TABLES,
    SEASONAL_CSV,
    SEASONAL_CHANGES_CSV,
    *BY_GROUP.values(),
    GROUP_GAPS_CSV,
)
ALL_TABLES = (*PUBLISHED_TABLES, *OPTIONAL_TABLES)
