"""The estimates as an SDMX-CSV 2.0 data message."""

from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from panelsae.documents.contents import ReleaseContents
from panelsae.periods import parse_period

_FREQUENCIES = {1: "A", 2: "S", 4: "Q"}
# SDMX's code list CL_OBS_STATUS: estimated, low reliability, imputed, suppressed.
_STATUS = {"reliable": "E", "caution": "U", "unreliable": "U", "no_sample": "I", "suppressed": "Q"}
_LEVELS = {"totals": "TOTAL", "provinces": "PROVINCE", "estimates": "AREA"}
_CODES = {"provinces": "province", "estimates": "area"}


def write_sdmx(contents: ReleaseContents, file: Path) -> None:
    message = pd.concat([_observations(contents, table) for table in _LEVELS])
    message.to_csv(
        file,
        index=False,
        lineterminator="\r\n",
        encoding="utf-8",
        float_format=partial(np.format_float_positional, trim="-"),
    )


def time_period(label: str) -> str:
    period = parse_period(label)
    if period.per_year == 1:
        return str(period.year)
    return f"{period.year}-{_FREQUENCIES[period.per_year]}{period.part}"


def _observations(contents: ReleaseContents, table: str) -> pd.DataFrame:
    """An area and a province may share a code, so the level is a dimension too."""
    edition, rows = contents.edition, contents.tables[table]
    if "flag" in rows:
        status = rows["flag"].map(_STATUS)
    else:
        measured = rows["source"].isin(["survey", "official"]) if "source" in rows else False
        status = pd.Series(np.where(measured, "A", "E"), rows.index).mask(
            rows["estimate"].isna(), "O"
        )
    units = {
        key: "PT" if amounts.is_rate else amounts.unit for key, amounts in contents.amounts.items()
    }
    return pd.DataFrame(
        {
            "STRUCTURE": "dataflow",
            "STRUCTURE_ID": f"{edition.release.agency}:DF_SMALL_AREAS(1.0)",
            "ACTION": "I",
            "FREQ": _FREQUENCIES[parse_period(edition.quality.period).per_year],
            "INDICATOR": rows["indicator"],
            "AREA_LEVEL": _LEVELS[table],
            "REF_AREA": rows[_CODES[table]] if table in _CODES else "_T",
            "TIME_PERIOD": rows["period"].map({p: time_period(p) for p in rows["period"].unique()}),
            "OBS_VALUE": rows["estimate"],
            "OBS_STATUS": status,
            "UNIT_MEASURE": rows["indicator"].map(units),
            "STD_ERROR": rows["se"],
            "LOWER_BOUND": rows["lower"],
            "UPPER_BOUND": rows["upper"],
            "RELIABILITY": rows.get("flag", ""),
            "COMMENT_OBS": " ".join(edition.notices),
        }
    )
