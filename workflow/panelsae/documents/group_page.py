"""The bulletin's page on groups, such as women, men and the young."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import pandas as pd
from markupsafe import Markup

from panelsae.artifacts.groups import GROUP
from panelsae.crossing import JOIN, OTHER, Gap
from panelsae.documents.charts.canvas import FAINT, Strip
from panelsae.documents.charts.gaps import GapPanel, gap_panels
from panelsae.documents.contents import ReleaseContents
from panelsae.documents.exhibit import Exhibit, Key
from panelsae.documents.indicator_figures import Figures, add_doubts
from panelsae.documents.language import MISSING, capitalised
from panelsae.documents.marks import WITHHELD, mark_notes, marks
from panelsae.documents.printed_tables import PrintedColumn, Row, Table

# The page stays one page. The data files have every group and every gap.
_MOST_GAPS, _MOST_ROWS, _MOST_INDICATORS, _FEWEST_AREAS = 6, 12, 4, 3


@dataclass(frozen=True)
class GroupPage:
    heading: str
    findings: list[Markup]
    table: Table
    exhibit: Exhibit | None


@dataclass(frozen=True)
class _Compared:
    """One gap of one indicator in the release's period, for the whole and for its areas."""

    figures: Figures
    names: tuple[str, str]
    whole: pd.DataFrame
    areas: pd.DataFrame


def group_page(
    contents: ReleaseContents, indicators: Sequence[Figures], province: str | None
) -> GroupPage | None:
    """It compares the first two groups of each breakdown, so no gap is chosen for its size."""
    grouped = [each for each in indicators if each.quality.groups][:_MOST_INDICATORS]
    if not grouped:
        return None
    words, gaps = contents.edition.words, [pair for each in grouped for pair in _first_gaps(each)]
    order = list(dict.fromkeys(gap.group.breakdown for _, gap in gaps))
    gaps.sort(key=lambda pair: order.index(pair[1].group.breakdown))
    compared = [_compare(contents, *pair, province) for pair in gaps[:_MOST_GAPS]]
    is_usual = {name for _, gap in gaps for name in (gap.group.group, gap.base.group)}
    return GroupPage(
        words("groups.usual" if {"women", "men", "young"} <= is_usual else "groups.heading"),
        [sentence for each in compared if (sentence := _finding(each))],
        _table(contents, grouped, province),
        _exhibit(contents, compared),
    )


def _first_gaps(figures: Figures) -> Iterator[tuple[Figures, Gap]]:
    gaps = figures.quality.groups.crossing.gaps if figures.quality.groups else []
    for breakdown in dict.fromkeys(gap.group.breakdown for gap in gaps):
        yield figures, next(gap for gap in gaps if gap.group.breakdown == breakdown)


def _compare(
    contents: ReleaseContents, figures: Figures, gap: Gap, province: str | None
) -> _Compared:
    rows = contents.rows("group_gaps", figures.key).dropna(subset=["gap", "lower"])
    rows = rows[
        (
            rows[[*GROUP, "base_group", "period"]]
            == [gap.group.breakdown, gap.group.group, gap.base.group, figures.period]
        ).all(axis=1)
    ]
    # A gap is called real only where its interval excludes zero.
    rows = rows.assign(is_clear=(rows["lower"] > 0) | (rows["upper"] < 0))
    is_whole = rows["level"] == "total"
    if province is not None:
        is_whole = (rows["level"] == "province") & (rows["code"] == province)
    areas = rows[(rows["level"] == "area") & rows["code"].isin(figures.areas.latest.index)]
    name, base = (contents.group_name(each.breakdown, each.group) for each in (gap.group, gap.base))
    return _Compared(figures, (name, base), rows[is_whole], areas)


def _finding(compared: _Compared) -> Markup | None:
    if compared.whole.empty:
        return None
    words, amounts, areas = compared.figures.words, compared.figures.amounts, compared.areas
    gap, is_clear = compared.whole.iloc[0][["gap", "is_clear"]]
    high, low = compared.names if gap > 0 else compared.names[::-1]
    values = {"title": amounts.title, "high": high, "low": low, "size": amounts.distance(gap)}
    sentences = [words.rich("groups.clear" if is_clear else "groups.unclear", **values)]
    same, opposite = (
        int((areas["is_clear"] & (way * areas["gap"] * gap > 0)).sum()) for way in (1, -1)
    )
    if is_clear and same == len(compared.figures.areas.latest):
        sentences.append(words.rich("groups.everywhere"))
    elif is_clear and len(areas):
        sentences.append(words.rich("groups.same_way", count=same, total=len(areas)))
        sentences += [words.rich("groups.other_way", count=opposite)] * bool(opposite)
    elif same + opposite:
        sentences.append(words.rich("groups.either_way", count=same + opposite, total=len(areas)))
    return Markup(" ").join(sentences)


def _table(contents: ReleaseContents, indicators: Sequence[Figures], province: str | None) -> Table:
    words, first = contents.edition.words, indicators[0]
    margins = list(
        dict.fromkeys(
            (margin.breakdown, margin.group)
            for each in indicators
            if each.quality.groups
            for margin in each.quality.groups.crossing.margins
        )
    )
    shown = [each for each in margins if JOIN not in each[0] or OTHER not in each[1].split(JOIN)]
    if len(shown) > _MOST_ROWS:
        shown = [each for each in shown if JOIN not in each[0]]
    rows_of = {each.key: _latest(contents, each, province) for each in indicators}
    latest = {
        (key, margin): own[(own["breakdown"] == margin[0]) & (own["group"] == margin[1])]
        for key, own in rows_of.items()
        for margin in shown
    }
    styles = {1 + at: "quiet" if at % 2 else "lead" for at in range(2 * len(indicators))}
    everyone = [cell for each in indicators for cell in _cells(each, each.whole.latest)]
    rows = [Row([words("groups.everyone"), *everyone], "total")]
    for margin in shown:
        cells = [
            cell for each in indicators for cell in _cells(each, latest.get((each.key, margin)))
        ]
        rows.append(Row([capitalised(contents.group_name(*margin)), *cells], styles=styles))
    columns = [PrintedColumn(words("groups.group"), kind="name")]
    for each in indicators:
        columns += [
            PrintedColumn(each.amounts.title, each.amounts.unit),
            PrintedColumn(words("legend.interval")),
        ]
    notes = [*mark_notes(first, pd.concat(latest.values())), words("groups.elsewhere")]
    notes += [words("groups.other_note")] * any(group == OTHER for _, group in shown)
    place = capitalised(first.whole.history["name"].iloc[0])
    return Table(
        words("groups.table"), columns, rows, f"{place}, {words.period(first.period)}", notes
    )


def _latest(contents: ReleaseContents, figures: Figures, province: str | None) -> pd.DataFrame:
    """Each group's row for all that the bulletin covers."""
    rows = contents.rows("total_groups" if province is None else "province_groups", figures.key)
    rows = rows[rows["period"] == figures.period]
    rows = rows.assign(flag=rows["flag"].fillna(""))
    add_doubts(rows, figures.quality.kind, figures.rules)
    return rows if province is None else rows[rows["province"] == province]


def _cells(figures: Figures, latest: pd.DataFrame | None) -> list[str]:
    if latest is None or latest.empty:
        return [MISSING, ""]
    amounts, (mark,), row = figures.amounts, marks(latest), latest.iloc[0]
    if mark == WITHHELD or pd.isna(row["estimate"]):
        return [mark or MISSING, ""]
    limits = {name: amounts.plain(row[name]) for name in ("lower", "upper")}
    return [
        f"{mark} {amounts.plain(row['estimate'])}".strip(),
        figures.words("amounts.interval", **limits),
    ]


def _exhibit(contents: ReleaseContents, compared: Sequence[_Compared]) -> Exhibit | None:
    words, colours = contents.edition.words, contents.edition.release.colours
    panels = [
        GapPanel(
            each.figures.amounts.title,
            capitalised(words("groups.less", group=each.names[0], base=each.names[1]))
            + (f" ({unit})" if (unit := _unit(each.figures)) else ""),
            each.areas,
        )
        for each in compared
        if len(each.areas) >= _FEWEST_AREAS
    ]
    if not panels:
        return None
    legend = [
        Key("dot", colours.primary, words("groups.clear_gap")),
        Key("dot", FAINT, words("groups.no_clear_gap")),
    ]
    about = words("groups.figure_about", period=words.period(contents.edition.quality.period))
    ranges = (
        words(
            "groups.range",
            title=each.title,
            gap=each.subtitle,
            low=words.significant(each.areas["gap"].min()),
            high=words.significant(each.areas["gap"].max()),
        )
        for each in panels
    )
    strips = [Strip(gap_panels(panels, words, colours))]
    return Exhibit(words("groups.figure"), about, strips, legend, description=" ".join(ranges))


def _unit(figures: Figures) -> str:
    return (
        figures.words("column.points") if figures.amounts.is_rate else figures.amounts.change_unit
    )
