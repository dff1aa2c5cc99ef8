"""Find the published release that a new one is compared with."""

import re
from pathlib import Path

from pydantic import BaseModel

from panelsae.config.base import ProjectFile
from panelsae.errors import InputError, Problem, listing
from panelsae.periods import Period, parse_period

_TABLES = ("estimates", "provinces", "totals", "changes", "province_changes", "total_changes")
_NOT_FIGURES = ("revisions", "group_revisions", "sdmx_groups", "sdmx", "sdmx_annual")


class PreviousFiles(BaseModel):
    """`tables` are the CSV files by their stems."""

    period: str
    version: int
    tables: dict[str, ProjectFile]


def find_previous_release(
    published: str, period: str, *, is_correction: bool = False
) -> PreviousFiles | None:
    """The last version of the latest earlier period; for a correction, the one that it replaces.

    Any other release passes over its own period, so that publishing it does not make it stale.
    """
    now = parse_period(period)
    found = [
        (earlier, int(version[1]), folder)
        for folder in Path(published).glob("*/v*")
        if (version := re.fullmatch(r"v(\d+)", folder.name)) and folder.is_dir()
        if (earlier := _period_of(folder.parent.name)) and earlier.per_year == now.per_year
        if earlier < now or (is_correction and earlier == now)
    ]
    if not found:
        return None
    latest, number, folder = max(found)
    files = {name: folder / f"{name}.csv" for name in _TABLES}
    if absent := [file.name for file in files.values() if not file.is_file()]:
        remedy = "Restore the release as it was published; revisions are measured against it."
        raise InputError(Problem(str(folder), f"lacks {listing(absent)}.", remedy))
    files |= {f.stem: f for f in sorted(folder.glob("*.csv")) if f.stem not in _NOT_FIGURES}
    tables = {name: ProjectFile(file.as_posix()) for name, file in files.items()}
    return PreviousFiles(period=str(latest), version=number, tables=tables)


def _period_of(name: str) -> Period | None:
    try:
        period = parse_period(name)
    except ValueError:
        return None
    return period if str(period) == name else None
