"""Where an area has probably had a sudden change, and where its sample contradicts the model."""

from collections.abc import Iterator

from markupsafe import Markup

from panelsae.documents.indicator_figures import Figures
from panelsae.documents.printed_tables import PrintedColumn, Row, Table
from panelsae.documents.sections import Section
from panelsae.periods import ordinal, parse_period

_MOST_NAMED = 4


def sudden_changes(figures: Figures) -> Iterator[Markup]:
    """For the main points: those of the last year, the likeliest first.

    One that comes with a change of boundaries is left to the note on that.
    """
    words, names, now = figures.words, figures.areas.latest["name"], parse_period(figures.period)
    redrawn = {(area, each.period) for each in figures.quality.breaks for area in each.areas}
    recent = [
        each
        for each in sorted(figures.quality.fit.breaks, key=lambda each: -each.probability)
        if each.area in names.index
        and ordinal(each.period) > now.ordinal - now.per_year
        and (each.area, each.period) not in redrawn
    ]
    for direction in ("rise", "fall"):
        places = [
            words.rich("surprise.place", name=names[area], period=words.period(period, "short"))
            for area, period in ((e.area, e.period) for e in recent if e.direction == direction)
        ]
        if len(places) > _MOST_NAMED + 1:
            more = words.rich("history.more", count=len(places) - _MOST_NAMED)
            places = [*places[:_MOST_NAMED], more]
        if places:
            yield words.rich(f"surprise.likely_{direction}", places=Markup(words.list(places)))


def surprise_section(figures: Figures) -> Section:
    words, fit = figures.words, figures.quality.fit
    text = []
    if fit.options.get("breaks"):
        text.append(words("surprise.breaks" if fit.breaks else "surprise.no_breaks"))
    text.append(words("surprise.contradictions" if fit.contradictions else "surprise.agreement"))
    text.append(words("surprise.withheld"))
    tables = [table for table in (_breaks(figures), _contradictions(figures)) if table.rows]
    return Section(words("surprise.heading"), " ".join(text), tables=tables)


def _breaks(figures: Figures) -> Table:
    words, names = figures.words, figures.areas.latest["name"]
    rows = [
        Row(
            [
                names[each.area],
                words.period(each.period, "short"),
                words(f"legend.{each.direction}"),
                words.number(min(100 * each.probability, 99)),
            ]
        )
        for each in sorted(figures.quality.fit.breaks, key=lambda each: -ordinal(each.period))
    ]
    columns = [
        PrintedColumn(words("head.area"), kind="name"),
        PrintedColumn(words("surprise.since"), kind="label"),
        PrintedColumn(words("surprise.direction"), kind="label"),
        PrintedColumn(words("surprise.chance")),
    ]
    return Table(words("surprise.break_table"), columns, rows)


def _contradictions(figures: Figures) -> Table:
    """One row for each area, those with the latest first."""
    words, names = figures.words, figures.areas.latest["name"]
    periods: dict[str, dict[str, list[str]]] = {}
    for each in sorted(figures.quality.fit.contradictions, key=lambda each: -ordinal(each.period)):
        sides = periods.setdefault(each.area, {"above": [], "below": []})
        sides[each.direction].insert(0, words.period(each.period, "short"))
    rows = [Row([names[area], *map(", ".join, sides.values())]) for area, sides in periods.items()]
    heads = ("head.area", "surprise.above", "surprise.below")
    columns = [PrintedColumn(words(head), kind="name") for head in heads]
    return Table(words("surprise.contradiction_table"), columns, rows)
