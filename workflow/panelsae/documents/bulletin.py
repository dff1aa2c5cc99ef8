"""The statistical bulletin, of the whole release or of one province."""

from dataclasses import dataclass

from markupsafe import Markup

from panelsae.documents import bulletin_exhibits as exhibits
from panelsae.documents.area_tables import history_table, latest_table
from panelsae.documents.charts.cover import cover_picture
from panelsae.documents.charts.geometry import MapLayout, lay_out
from panelsae.documents.charts.tiles import in_usable_shape
from panelsae.documents.contents import ReleaseContents
from panelsae.documents.derived_tables import derived_tables
from panelsae.documents.exhibit import Exhibit
from panelsae.documents.group_page import group_page
from panelsae.documents.history_notes import revision_sentences
from panelsae.documents.indicator_figures import Figures, figures_of, known_province, province_names
from panelsae.documents.method_note import method_notes
from panelsae.documents.news import KeyFigure, findings, headline, key_figures
from panelsae.documents.printed_tables import Table
from panelsae.documents.typesetting import typeset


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


def render_bulletin(contents: ReleaseContents, province: str | None = None) -> bytes:
    if province is not None:
        province = known_province(province, province_names(contents))
    indicators = [figures_of(contents, key, province) for key in contents.wordings]
    areas = contents.areas
    if province is not None:
        areas = areas.loc[areas["province"] == province]
    layout = in_usable_shape(lay_out(areas, contents.boundaries))
    edition = contents.edition
    lists_areas = len(areas) * len(indicators) <= edition.release.max_table_rows
    content = {
        "place": "" if province is None else province_names(contents)[province],
        "cover_picture": cover_picture(indicators[0], edition.release.colours),
        "chapters": [_chapter(contents, each, layout, lists_areas) for each in indicators],
        "groups": group_page(contents, indicators, province),
        **closing_notes(indicators),
    }
    return typeset("bulletin.html", edition, content)


def closing_notes(indicators: list[Figures]) -> dict[str, object]:
    """What reading.html and method.html need, here and in the web page."""
    return {
        "methods": method_notes(indicators),
        "respondents_known": all(each.areas.history["n"].gt(0).any() for each in indicators),
        "revisions": revision_sentences(indicators),
        "rules": indicators[0].rules,
    }


def _chapter(
    contents: ReleaseContents, figures: Figures, layout: MapLayout | None, lists_areas: bool
) -> Chapter:
    release, is_whole = contents.edition.release, len(figures.areas.latest) == len(contents.areas)
    colours, points = release.colours, findings(figures)
    # A remainder is mostly the mirror of another chapter.
    in_full = not figures.quality.of
    maps = []
    if in_full and layout and not figures.areas.ranked.empty:
        maps = [exhibits.estimate_map(figures, layout, colours), exhibits.rse_map(figures, layout)]
    tables = [latest_table(figures, with_areas=lists_areas)]
    if in_full and len(figures.periods) > 1:
        tables.append(history_table(figures, with_areas=lists_areas))
    if is_whole:
        tables += derived_tables(contents, figures, with_areas=lists_areas)
    return Chapter(
        figures=figures,
        headline=headline(figures),
        key_figures=key_figures(figures),
        findings=points,
        overview=exhibits.overview(figures, colours, _room_for_chart(contents, figures, points)),
        maps=maps,
        rankings=exhibits.rankings(figures, colours) if in_full else [],
        series=exhibits.area_series(figures, colours, release.max_series) if in_full else None,
        tables=[table for table in tables if table.rows],
        lists_areas=lists_areas,
    )


def _room_for_chart(contents: ReleaseContents, figures: Figures, points: list[Markup]) -> float:
    """In millimetres, about what the main points leave of their page."""
    first, *others = contents.wordings
    texts = [point.striptags() for point in points]
    lines = len(figures.amounts.definition) / 105
    # The first indicator's page also has any correction, and lists the other indicators.
    if figures.key == first:
        texts += [reason] * 2 if (reason := contents.edition.correction) else []
        lines += 1.8 + 1.3 * len(others) if others else 0
    lines += sum(len(text) // 105 + 1.4 for text in texts)
    return min(max(150 - 5 * lines, 44), 92)
