"""A spreadsheet shows 5.2% and holds 0.052. In a column that is in percent, that cell is 5.2."""

from decimal import Decimal

import pandas as pd

from panelsae.errors import InputError, Problem
from panelsae.reading.raw import RawTable
from panelsae.reading.validation import in_rows

_WRITE_PLAINLY = (
    "Write the rates and their errors as plain numbers in percent, such as 5.2. "
    "For direct estimates that are all on the scale of 0.052, set `direct.rates` to fraction."
)


def in_percent(raw: RawTable, name: str, stored: pd.Series) -> pd.Series:
    formatted = stored.index.isin(_rows(raw, name))
    if formatted.any() and len(rows := stored.index[~formatted & (stored > 0) & (stored <= 1)]):
        cause = (
            "some cells are formatted as percentages, "
            f"so the scale of the plain number {in_rows(rows)} is unclear."
        )
        raise InputError(Problem(raw.place(name), cause, _WRITE_PLAINLY))
    shown = stored.map(lambda number: float(Decimal(repr(number)).scaleb(2)))
    return stored.mask(formatted, shown)


def check_formats_are_known(raw: RawTable, name: str, stored: pd.Series) -> None:
    if raw.percentages is None and 0 < stored.max() <= 1:
        cause = (
            "no value is above 1, so its cells may be formatted as percentages, "
            "which cannot be seen in this kind of workbook."
        )
        raise InputError(Problem(raw.place(name), cause, "Save it from Excel as xlsx."))


def check_one_scale(raw: RawTable, rates: str, errors: str | None) -> None:
    """Beside 5.2%, a plain 0.01 may be on either scale. Without `errors`, they are always plain."""
    rows = raw.cells.index[raw.cells.index.isin(_rows(raw, rates))]
    if errors:
        rows = rows[raw.measured(errors)[rows].notna() & ~rows.isin(_rows(raw, errors))]
    if len(rows):
        cause = (
            "its cells are formatted as percentages, which show 5.2% and hold 0.052, "
            "so the scale of their standard errors, variances or covariances is unclear."
        )
        raise InputError(Problem(raw.place(rates), cause, _WRITE_PLAINLY))


def _rows(raw: RawTable, name: str) -> list[int]:
    return list((raw.percentages or {}).get(name, ()))
