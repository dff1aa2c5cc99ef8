"""The bulletin's short tables of regions and of annual averages."""

from collections.abc import Iterator

import pandas as pd

from panelsae.documents.contents import ReleaseContents
from panelsae.documents.indicator_figures import Figures, add_doubts, province_names, verdicts
from panelsae.documents.language import capitalised, one_line
from panelsae.documents.marks import WITHHELD, mark_notes, marks
from panelsae.documents.news import ARROWS
from panelsae.documents.printed_tables import PrintedColumn, Row, Table
from panelsae.periods import parse_period

_CHANGE = {"lower": "change_lower", "upper": "change_upper"}
# The most rows that a page holds.
_ONE_PAGE = 44


def derived_tables(
    contents: ReleaseContents, figures: Figures, *, with_areas: bool
) -> Iterator[Table]:
    """For the bulletin of the whole release. A year is news in the release that completes it."""
    now = parse_period(figures.period)
    if "regions" in contents.tables:
        yield _regions(contents, figures)
    if "total_annual" in contents.tables and 1 < now.part == now.per_year:
        places = len(figures.areas.latest) + len(figures.provinces.latest) + 1
        yield _year(contents, figures, now.year, with_areas and places <= _ONE_PAGE)


def _regions(contents: ReleaseContents, figures: Figures) -> Table:
    words, now = figures.words, parse_period(figures.period)
    rows, changes = (
        each[each["period"] == figures.period]
        for each in (contents.rows(name, figures.key) for name in ("regions", "region_changes"))
    )
    lag = int(changes["lag"].max()) if len(changes) else now.per_year
    changes = changes.loc[changes["lag"] == lag, ["level", "code", "change", *_CHANGE]]
    rows = rows.merge(changes.rename(columns=_CHANGE), how="left", on=["level", "code"])
    if rows["level"].nunique() > 1:
        rows["name"] += " (" + rows["level"].str.replace("_", " ") + ")"
    base = words.period(str(now.shifted(-lag)), "short")
    return _table(figures, rows, "regions", "region", words.period(figures.period), base)


def _year(contents: ReleaseContents, figures: Figures, year: int, with_areas: bool) -> Table:
    total, provinces = (contents.rows(x, figures.key) for x in ("total_annual", "province_annual"))
    names = province_names(contents)
    rows = provinces.assign(name=provinces["province"].map(names))
    if with_areas:
        areas = contents.rows("annual", figures.key)
        about = figures.areas.latest.reindex(areas["area"]).set_index(areas.index)
        areas = areas.assign(name=about["name"], province=about["province"])
        rows = pd.concat([rows.assign(kind="group"), areas], ignore_index=True)
        rows = rows.sort_values("province", kind="stable")
    if len(names) > 1:
        whole = capitalised(figures.whole.history["name"].iloc[0])
        rows = pd.concat([total.assign(name=whole, kind="total"), rows], ignore_index=True)
    rows = rows[(rows["year"] == str(year)) & rows["flag"].notna()]
    place = "area" if with_areas else "province"
    return _table(figures, rows, "annual", place, str(year), str(year - 1))


def _table(
    figures: Figures, rows: pd.DataFrame, name: str, place: str, when: str, base: str
) -> Table:
    words, amounts = figures.words, figures.amounts
    rows = rows.assign(flag=rows["flag"].fillna(""), kind=rows.get("kind")).fillna({"kind": ""})
    add_doubts(rows, amounts.kind, figures.rules)
    unit = words("column.points") if amounts.is_rate else amounts.change_unit
    columns = [
        PrintedColumn(words(f"column.{place}"), kind="name"),
        PrintedColumn(words("column.estimate"), amounts.unit),
        PrintedColumn(words("column.lower"), words("column.interval")),
        PrintedColumn(words("column.upper"), words("column.interval")),
        PrintedColumn(words("column.change", period=base), unit),
    ]
    moves = verdicts(rows[list(_CHANGE.values())].set_axis(list(_CHANGE), axis=1))
    lines = [
        Row(
            [
                one_line(row["name"]),
                mark if mark == WITHHELD else f"{mark} {amounts.plain(row['estimate'])}".strip(),
                amounts.plain(row["lower"]),
                amounts.plain(row["upper"]),
                ARROWS.get(move, "") + amounts.plain(row["change"], signed=True),
            ],
            kind=row["kind"],
            styles={1: "lead", 4: move},
        )
        for row, mark, move in zip(rows.to_dict("records"), marks(rows), moves, strict=True)
    ]
    notes = [*mark_notes(figures, rows), words("note.arrows")]
    return Table(words(f"table.{name}"), columns, lines, f"{amounts.title}, {when}", notes)
