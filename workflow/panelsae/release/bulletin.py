"""The statistical bulletin, of the whole release or of one province."""

from dataclasses import dataclass

from markupsafe import Markup

from panelsae.release import bulletin_exhibits as exhibits
from panelsae.release.area_tables import history_table, latest_table
from panelsae.release.charts.cover import cover_picture
from panelsae.release.charts.geometry import Layout, lay_out
from panelsae.release.exhibit import Exhibit
from panelsae.release.figures import Figures, figures_of, province_names
from panelsae.release.findings import KeyFigure, findings, headline, key_figures
from panelsae.release.method_note import method_notes
from panelsae.release.publication import Publication
from panelsae.release.tables import Table
from panelsae.release.typesetting import typeset


@dataclass(frozen=True)
class Chapter:
    """One indicator. A part that the data does not allow is None or empty."""

    figures: Figures
    headline: str
    key_figures: list[KeyFigure]
    findings: list[Markup]
    overview: Exhibit | None
    maps: list[Exhibit]
    rankings: list[Exhibit]
    series: Exhibit | None
    tables: list[Table]
    lists_areas: bool


def render_bulletin(publication: Publication, province: str | None = None) -> bytes:
    indicators = [figures_of(publication, key, province) for key in publication.wordings]
    areas = publication.areas
    if province is not None:
        areas = areas.loc[areas["province"] == province]
    layout = lay_out(areas, publication.boundaries)
    edition = publication.edition
    lists_areas = len(areas) * len(indicators) <= edition.release.max_table_rows
    content = {
        "place": "" if province is None else province_names(publication)[province],
        "cover_picture": cover_picture(indicators[0], edition.release.colours),
        "chapters": [_chapter(publication, each, layout, lists_areas) for each in indicators],
        "methods": method_notes(indicators),
        "respondents_known": all(each.areas.history["n"].gt(0).any() for each in indicators),
        "rules": edition.quality.rules,
    }
    return typeset("bulletin.html", edition, content)


def _chapter(
    publication: Publication, figures: Figures, layout: Layout | None, lists_areas: bool
) -> Chapter:
    release = publication.edition.release
    colours, points = release.colours, findings(figures)
    maps = []
    if layout and not figures.areas.ranked.empty:
        maps = [exhibits.estimate_map(figures, layout, colours), exhibits.rse_map(figures, layout)]
    tables = [latest_table(figures, with_areas=lists_areas)]
    if len(figures.periods) > 1:
        tables.append(history_table(figures, with_areas=lists_areas))
    return Chapter(
        figures=figures,
        headline=headline(figures),
        key_figures=key_figures(figures),
        findings=points,
        overview=exhibits.overview(figures, colours, _room_for_chart(points)),
        maps=maps,
        rankings=exhibits.rankings(figures, colours),
        series=exhibits.area_series(figures, colours, release.max_series),
        tables=[table for table in tables if table.rows],
        lists_areas=lists_areas,
    )


def _room_for_chart(points: list[Markup]) -> float:
    """In millimetres, about what the main points leave of their page."""
    lines = sum(len(point.striptags()) // 105 + 1.4 for point in points)
    return min(max(150 - 5 * lines, 44), 92)
