"""Periods that SPSS, SAS and Stata store as counts, and show as dates by a column's format."""

import datetime
import re
from functools import partial

import pandas as pd

from panelsae.reading.raw import cell_text, on_distinct

_DAY = 86_400
# For each program: the day that it counts from, and its formats with the length of one count
# (in seconds, or as a part of a year) and what they show. ReadStat converts the plainest dates.
_FORMATS: dict[str, tuple[str, list[tuple[str, float | str, str]]]] = {
    "SPSS": (
        "1582-10-14",
        [
            (r"QYR\d*", 1, "quarter"),
            (r"MOYR\d*", 1, "month"),
            (r"(WKYR|[AEJS]?DATE|DATETIME|YMDHMS)[\d.]*", 1, "day"),
        ],
    ),
    "SAS": (
        "1960-01-01",
        [
            (r"(YYQR?[CDNPS]?|YYQZ|NLDATEYQ[LMS]?)[\d.]*", _DAY, "quarter"),
            (r"(MONYY|YYMON|(YYMM|MMYY)[CDNPS]?|NLDATEYM[LMS]?)[\d.]*", _DAY, "month"),
            (r"(YEAR|NLDATEYR)[\d.]*", _DAY, "year"),
            (r"QTRR?[\d.]*", _DAY, "quarter of the year"),
            (r"(MONTH|MONNAME)[\d.]*", _DAY, "month of the year"),
            (r"((YYMMDD|DDMMYY|MMDDYY)[BCDNPS]?|(NL)?DATE|(WORD|WEEK)DAT[EX])[\d.]*", _DAY, "day"),
            (r"([BE]8601DA|JULIAN)[\d.]*", _DAY, "day"),
            (r"DTYYQC[\d.]*", 1, "quarter"),
            (r"DTMONYY[\d.]*", 1, "month"),
            (r"DTYEAR[\d.]*", 1, "year"),
            (r"(DATETIME|DTDATE|DATEAMPM|[BE]8601D[NT])[\d.]*", 1, "day"),
        ],
    ),
    "Stata": (
        "1960-01-01",
        [
            (r"%-?tq.*", "quarter", "quarter"),
            (r"%-?th.*", "half", "half"),
            (r"%-?tm.*", "month", "month"),
            (r"%-?tw.*", "week", "day"),
            (r"%-?t?d.*", _DAY, "day"),
            (r"%-?t[cC].*", 0.001, "day"),
        ],
    ),
}
_MONTHS_IN = {"month": 1, "quarter": 3, "half": 6}
_SHOWN = {
    "day": "{year}-{month:02}-{day:02}",
    "month": "{year}M{month:02}",
    "quarter": "{year}Q{quarter}",
    "half": "{year}H{half}",
    "year": "{year}",
    "quarter of the year": "{quarter}",
    "month of the year": "{month}",
}


def dated(values: pd.Series, display_format: str | None, kind: str) -> pd.Series:
    """Text such as 2021Q1 where the format shows a period; any other column as it is."""
    epoch, formats = _FORMATS[kind.split()[0]]
    fitting = [each for each in formats if re.fullmatch(each[0], display_format or "")]
    if not fitting or pd.api.types.infer_dtype(values) not in (
        "floating",
        "integer",
        "mixed-integer-float",
    ):
        return values
    _, step, shown = fitting[0]
    convert = partial(_text, datetime.date.fromisoformat(epoch), step, _SHOWN[shown])
    return on_distinct(values.astype(float), lambda counts: counts.map(convert).astype("str"))


def _text(epoch: datetime.date, step: float | str, shown: str, count: float) -> str:
    """A count that is no date, such as a missing code, stays the number that it is."""
    try:
        date = _date(epoch, step, count)
    except (ValueError, OverflowError):
        return cell_text(count)
    parts = {"quarter": (date.month + 2) // 3, "half": (date.month + 5) // 6}
    return shown.format(year=date.year, month=date.month, day=date.day, **parts)


def _date(epoch: datetime.date, step: float | str, count: float) -> datetime.date:
    if not isinstance(step, str):
        return epoch + datetime.timedelta(days=count * step // _DAY)
    if step == "week":  # Stata's year has 52 weeks, the first of which starts on 1 January
        years, weeks = divmod(int(count), 52)
        return datetime.date(epoch.year + years, 1, 1) + datetime.timedelta(weeks=weeks)
    years, months = divmod(int(count) * _MONTHS_IN[step], 12)
    return datetime.date(epoch.year + years, months + 1, 1)
