"""The bulletin's figures: which are drawn, and their titles, legends and notes."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from panelsae.arrays import Floats, Indices
from panelsae.config.release import Colours
from panelsae.documents import alternatives
from panelsae.documents.amounts import Amounts
from panelsae.documents.area_tables import subtitle
from panelsae.documents.charts import maps, ranking, series
from panelsae.documents.charts.canvas import INK, Strip
from panelsae.documents.charts.geometry import MapLayout
from panelsae.documents.exhibit import Exhibit, Key
from panelsae.documents.history_notes import break_sentences
from panelsae.documents.indicator_figures import Figures, Level
from panelsae.documents.language import capitalised
from panelsae.documents.marks import mark_notes, marks

# So many areas fit one page by name; of more, the ranking names those at each end.
MOST_RANKED, _AT_EACH_END = 52, 18
_RSE_COLOURS = ("#e8e0f1", "#cdbde1", "#ab92ca", "#8158ad", "#4a1f7a")


def overview(figures: Figures, colours: Colours, height: float) -> Exhibit | None:
    """The whole over time; without such a series, how the areas are spread."""
    if figures.whole.history["estimate"].count() < 3:
        if len(figures.areas.ranked) < 8:
            return None
        strips = [Strip(ranking.spread(figures, colours, height))]
        title, about = figures.words("figure.spread"), subtitle(figures, [figures.period])
        ends = alternatives.ends(figures, figures.areas.ranked)
        return Exhibit(title, about, strips, description=ends)
    words, legend = figures.words, []
    if figures.whole.history["lower"].notna().any():
        legend.append(Key("box", series.tint(colours.primary), words("legend.interval")))
    if "adjusted" in figures.whole.history:
        legend.append(Key("line", series.ADJUSTED, words("seasonal.name")))
    if len(figures.provinces.ranked) > 3:
        legend.append(Key("line", series.UNNAMED, words("legend.other_provinces")))
    picture = series.overview(figures, colours, height)
    title = words("figure.overview", noun=figures.amounts.noun)
    about, course = subtitle(figures, figures.periods), alternatives.over_time(figures)
    return Exhibit(capitalised(title), about, [Strip(picture)], legend, description=course)


def estimate_map(figures: Figures, layout: MapLayout, colours: Colours) -> Exhibit:
    amounts, words = figures.amounts, figures.words
    estimates = figures.areas.ranked["estimate"]
    classes, legend = map_classes(estimates.to_numpy(float), amounts, colours)
    fills = pd.Series([legend[position].colour for position in classes], estimates.index)
    title = capitalised(words("figure.map", noun=amounts.noun))
    exhibit = _map(figures, layout, fills, title, subtitle(figures, [figures.period]), legend)
    return replace(exhibit, description=alternatives.ends(figures, figures.areas.ranked))


def map_classes(estimates: Floats, amounts: Amounts, colours: Colours) -> tuple[Indices, list[Key]]:
    """Each figure's place in the legend. It is classed as printed, so the map fits the table."""
    values = np.array([amounts.rounded(each) for each in estimates.tolist()])
    breaks = maps.class_breaks(values, len(colours.map), amounts.decimals)
    picks = np.linspace(0, len(colours.map) - 1, len(breaks) + 1).round().astype(int)
    step = 10.0**-amounts.decimals
    edges = pairwise([values.min(), *breaks, values.max() + step])
    spans = [(amounts.plain(low), amounts.plain(high - step)) for low, high in edges]
    labels = [
        low if low == high else amounts.words("amounts.interval", lower=low, upper=high)
        for low, high in spans
    ]
    legend = [Key("box", colours.map[at], label) for at, label in zip(picks, labels, strict=True)]
    return np.searchsorted(breaks, values, side="right"), legend


def rse_map(figures: Figures, layout: MapLayout) -> Exhibit:
    """The classes end at the limits of the flags, and divide the reliable range further."""
    words, rules, ranked = figures.words, figures.rules, figures.areas.ranked
    breaks = sorted({rules.caution_rse * part / 5 for part in (2, 3, 5)} | {rules.unreliable_rse})
    limits = [words.exact(each) for each in breaks]
    labels = [
        words("legend.up_to", value=limits[0]),
        *(words("amounts.interval", lower=low, upper=high) for low, high in pairwise(limits)),
        words("legend.over", value=limits[-1]),
    ]
    legend = [Key("box", *entry) for entry in zip(_RSE_COLOURS, labels, strict=False)]
    rse = ranked["rse"].dropna()
    fills = pd.Series([_RSE_COLOURS[each] for each in np.searchsorted(breaks, rse)], rse.index)
    about = words("figure.rse_about", period=words.period(figures.period))
    exhibit = _map(figures, layout, fills, words("figure.rse"), about, legend)
    return replace(exhibit, description=alternatives.precision(figures))


def _map(
    figures: Figures,
    layout: MapLayout,
    fills: "pd.Series[str]",
    title: str,
    about: str,
    legend: list[Key],
) -> Exhibit:
    words, latest, ranked = figures.words, figures.areas.latest, figures.areas.ranked
    hatched = ranked.index[ranked["doubt"] == "unreliable"]
    if len(hatched):
        legend.append(Key("hatch", INK, words("legend.unreliable")))
    if len(fills) < len(latest):
        legend.append(Key("box", maps.NO_FIGURE, words("legend.no_figure")))
    labels, notes = {}, []
    if len(latest) <= MOST_RANKED:
        ranks = ranked["rank"].astype(str).reindex(latest.index).fillna("")
        labels = {str(code): (name, ranks[str(code)]) for code, name in latest["name"].items()}
    if layout.is_points:
        notes.append(words("note.map_points"))
    if layout.form == "tiles":
        notes.append(words("note.map_tiles"))
    if absent := len(latest.index.difference(layout.shapes.index)):
        notes.append(words("note.not_mapped", count=absent))
    picture, numbered = maps.area_map(layout, fills, hatched, labels)
    if numbered:
        notes.append(words("note.map_numbers"))
    return Exhibit(title, about, [Strip(picture)], legend, notes)


def rankings(figures: Figures, colours: Colours) -> list[Exhibit]:
    """Few provinces are all named among the main points. Short rankings share a page."""
    areas, provinces = len(figures.areas.ranked), len(figures.provinces.ranked)
    if not 3 < provinces <= MOST_RANKED:
        provinces = 0
    shared = _pitch(areas + provinces, 152) if provinces and areas + provinces <= 40 else None
    found = []
    if provinces:
        found.append(_province_ranking(figures, colours, shared or _pitch(provinces, 194)))
    if areas:
        found.append(_area_ranking(figures, colours, shared or _pitch(areas, 194)))
    return found


def _pitch(rows: int, room: float) -> float:
    return min(room / rows, 6.0)


def _area_ranking(figures: Figures, colours: Colours, pitch: float) -> Exhibit:
    words, ranked = figures.words, figures.areas.ranked
    if len(ranked) <= MOST_RANKED:
        rows, strips, notes = ranked, [], []
    else:
        rows = pd.concat([ranked.head(_AT_EACH_END), ranked.tail(_AT_EACH_END)])
        strips = [Strip(ranking.caterpillar(figures, colours))]
        notes = [words("note.ranking_ends", total=len(ranked), count=_AT_EACH_END)]
        pitch = _pitch(len(rows) + 1, 146)
    strips.append(Strip(ranking.ranking(figures, figures.areas, rows, colours, pitch)))
    if withheld := len(figures.areas.latest) - len(ranked):
        notes.append(words("note.not_ranked", count=withheld))
    return Exhibit(
        words("figure.ranking"),
        subtitle(figures, [figures.period]),
        strips,
        _ranking_legend(figures, figures.areas, rows, colours),
        [*mark_notes(figures, rows), *notes],
        alternatives.ends(figures, ranked),
    )


def _province_ranking(figures: Figures, colours: Colours, pitch: float) -> Exhibit:
    ranked = figures.provinces.ranked
    return Exhibit(
        figures.words("figure.province_ranking"),
        subtitle(figures, [figures.period]),
        [Strip(ranking.ranking(figures, figures.provinces, ranked, colours, pitch))],
        _ranking_legend(figures, figures.provinces, ranked, colours),
        mark_notes(figures, ranked),
        alternatives.ends(figures, ranked),
    )


def _ranking_legend(
    figures: Figures, level: Level, rows: pd.DataFrame, colours: Colours
) -> list[Key]:
    words = figures.words
    legend = [Key("dot", colours.primary, words("column.estimate"))]
    if any(marks(rows)):
        legend.append(Key("ring", colours.primary, words("legend.flagged")))
    legend.append(Key("line", series.tint(colours.primary, 0.4), words("legend.interval")))
    for name in figures.reference["name"]:
        legend.append(Key("line", colours.accent, capitalised(name)))
    for comparison in figures.comparisons[-1:]:
        found = set(level.change(comparison).loc[rows.index, "verdict"]) - {"untested"}
        legend.extend(
            Key("dot", colour, words(f"legend.{verdict}"))
            for verdict, colour in ranking.VERDICT_COLOURS.items()
            if verdict in found
        )
    return legend


def area_series(figures: Figures, colours: Colours, most: int) -> Exhibit | None:
    words, latest = figures.words, figures.areas.latest
    if len(figures.periods) < 2 or not most:
        return None
    about = subtitle(figures, figures.periods[-series.PANEL_PERIODS :])
    if len(latest) > most:
        basis = "largest" if latest["denominator"].notna().any() else "first"
        about += ". " + words(f"note.series_{basis}", count=most, total=len(latest))
        latest = latest.sort_values("denominator", ascending=False, kind="stable").head(most)
    latest = latest.sort_values("name", key=lambda names: names.str.casefold(), kind="stable")
    legend = [
        Key("line", colours.primary, words("legend.estimate")),
        Key("box", series.tint(colours.primary), words("legend.interval")),
        Key("dot", series.DIRECT_COLOUR, words("legend.direct")),
    ]
    return Exhibit(
        words("figure.series"),
        about,
        series.small_multiples(figures, latest.index.tolist(), colours),
        legend,
        [words("note.series"), *mark_notes(figures, latest), *break_sentences(figures)],
    )
