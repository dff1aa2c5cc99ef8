"""The bulletin's tables: the release's period in full, and the estimates over time."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import pandas as pd

from panelsae.documents.charts.canvas import WIDTH
from panelsae.documents.history_notes import break_sentences
from panelsae.documents.indicator_figures import Figures, Level
from panelsae.documents.language import MISSING, capitalised
from panelsae.documents.marks import WITHHELD, mark_notes, marks
from panelsae.documents.news import ARROWS
from panelsae.documents.printed_tables import PrintedColumn, Row, Table, column_width

_ROOM_FOR_NAMES = 40.0


def latest_table(figures: Figures, *, with_areas: bool) -> Table:
    amounts, words, latest = figures.amounts, figures.words, figures.areas.latest
    columns = {
        "code": PrintedColumn(words("column.code"), kind="label"),
        "name": PrintedColumn(
            words("column.area" if with_areas else "column.province"), kind="name"
        ),
        "estimate": PrintedColumn(words("column.estimate"), amounts.unit),
        "lower": PrintedColumn(words("column.lower"), words("column.interval")),
        "upper": PrintedColumn(words("column.upper"), words("column.interval")),
        "rse": PrintedColumn(words("column.rse"), "%"),
        "count": PrintedColumn(
            words("column.count"), amounts.count_label or words("amounts.people")
        ),
    }
    if latest["count"].isna().all():
        del columns["count"]
    if "adjusted" in latest:
        columns["adjusted"] = PrintedColumn(words("seasonal.column"), amounts.unit)
    for each in figures.comparisons:
        period = words.period(each.base_period, "short").replace(" ", "\N{NO-BREAK SPACE}")
        unit = words("column.points") if amounts.is_rate else amounts.change_unit
        if each.adjusted:
            unit = ", ".join(filter(None, (unit, words("seasonal.unit"))))
        columns[each.name] = PrintedColumn(words("column.change", period=period), unit)
    if latest["n"].gt(0).any():
        columns["n"] = PrintedColumn(words("column.sample"), words("column.persons"))
    rows = list(_grouped(figures, lambda level: _latest_rows(figures, level, columns), with_areas))
    notes = _notes(figures, [figures.period], with_areas)
    if figures.comparisons:
        notes.append(words("note.arrows"))
    if "adjusted" in columns:
        notes.append(words("seasonal.note"))
    notes.extend(break_sentences(figures))
    subtitle = f"{amounts.title}, {words.period(figures.period)}"
    title = words("table.latest" if with_areas else "table.provinces")
    return Table(title, list(columns.values()), rows, subtitle, notes)


def history_table(figures: Figures, *, with_areas: bool) -> Table:
    """As many of the latest periods as fit the page."""
    amounts, words, areas = figures.amounts, figures.words, figures.areas.history
    largest = amounts.plain(areas["estimate"].max())
    widest = [*(f"{mark} {largest}" for mark in set(marks(areas))), "0000"]
    periods = figures.periods[-max(int((WIDTH - _ROOM_FOR_NAMES) / column_width(widest)), 2) :]

    def rows_of(level: Level) -> dict[str, Row]:
        shown = level.history.loc[level.history["period"].isin(periods)]
        wide = shown.assign(text=_estimates(figures, shown)).pivot(
            index="code", columns="period", values="text"
        )
        wide = wide.reindex(index=level.latest.index, columns=periods).fillna(MISSING)
        return {
            code: Row([name, *cells], styles={len(periods): "lead"})
            for code, name, cells in zip(
                wide.index, level.latest["name"], wide.to_numpy().tolist(), strict=True
            )
        }

    columns = [
        PrintedColumn(words("column.area" if with_areas else "column.province"), kind="name")
    ]
    for period in periods:
        year, part = period[:4], words.period(period, "part")
        columns.append(PrintedColumn(year, "" if part == year else part))
    rows = list(_grouped(figures, rows_of, with_areas))
    notes = _notes(figures, periods, with_areas)
    if periods != figures.periods:
        notes.append(words("note.earlier_periods", period=words.period(figures.periods[0])))
    return Table(words("table.history"), columns, rows, subtitle(figures, periods), notes)


def subtitle(figures: Figures, periods: list[str]) -> str:
    """What is shown, in which unit, and when."""
    first, last = (figures.words.period(periods[end], "short") for end in (0, -1))
    span = figures.words("amounts.interval", lower=first, upper=last)
    unit = f" ({figures.amounts.unit})" if figures.amounts.unit else ""
    when = span if len(periods) > 1 else figures.words.period(periods[0])
    return f"{figures.amounts.title}{unit}, {when}"


def _notes(figures: Figures, periods: list[str], with_areas: bool) -> list[str]:
    levels = [figures.whole, figures.provinces, *([figures.areas] if with_areas else [])]
    marked = ["period", "doubt", "unsampled", "series_break", "rse"]
    rows = pd.concat([level.history[marked] for level in levels])
    return mark_notes(figures, rows.loc[rows["period"].isin(periods)])


def _grouped(
    figures: Figures, rows_of: Callable[[Level], dict[str, Row]], with_areas: bool
) -> Iterator[Row]:
    """The whole, then each province followed by its areas."""
    if not figures.whole.ranked.empty:
        (whole,) = rows_of(figures.whole).values()
        yield replace(whole, cells=[_capital(figures, cell) for cell in whole.cells], kind="total")
    provinces = rows_of(figures.provinces)
    if not with_areas:
        yield from provinces.values()
        return
    areas = rows_of(figures.areas)
    for province, members in figures.areas.latest.groupby("province"):
        if str(province) in provinces:
            row = provinces[str(province)]
            blank = [cell if cell != MISSING else "" for cell in row.cells]
            has_figure = province in figures.provinces.ranked.index
            yield replace(row, cells=row.cells if has_figure else blank, kind="group")
        yield from (areas[code] for code in members.index)


def _capital(figures: Figures, cell: str) -> str:
    return capitalised(cell) if cell == figures.words("terms.total") else cell


def _estimates(figures: Figures, rows: pd.DataFrame) -> list[str]:
    """Marks stand before the figure, so that the digits stay in line."""
    return [
        mark if mark == WITHHELD else f"{mark} {figures.amounts.plain(value)}".strip()
        for mark, value in zip(marks(rows), rows["estimate"], strict=True)
    ]


def _latest_rows(
    figures: Figures, level: Level, columns: dict[str, PrintedColumn]
) -> dict[str, Row]:
    amounts, words, latest = figures.amounts, figures.words, level.latest
    cells = {
        "code": latest.index.tolist(),
        "name": latest["name"].tolist(),
        "estimate": _estimates(figures, latest),
        "lower": [amounts.plain(value) for value in latest["lower"]],
        "upper": [amounts.plain(value) for value in latest["upper"]],
        "adjusted": [amounts.plain(value) for value in latest.get("adjusted", ())],
        "rse": [words.number(value, 1) for value in latest["rse"]],
        "count": [words.number(value) for value in latest["count"]],
        "n": [words.number(value) for value in latest["n"]]
        if "n" in latest
        else [""] * len(latest),
    }
    styles = {"code": ["quiet"] * len(latest), "estimate": ["lead"] * len(latest)}
    for comparison in figures.comparisons:
        change = level.change(comparison)
        styles[comparison.name] = change["verdict"].tolist()
        cells[comparison.name] = [
            ARROWS.get(verdict, "") + amounts.plain(value, signed=True)
            for verdict, value in zip(change["verdict"], change["change"], strict=True)
        ]
    return {
        code: Row(
            [cells[name][row] for name in columns],
            styles={i: styles[name][row] for i, name in enumerate(columns) if name in styles},
        )
        for row, code in enumerate(latest.index)
    }
