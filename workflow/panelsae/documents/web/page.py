"""Put the page together: what it shows without a script, and the data that the script explores."""

import base64
import hashlib
import json
import string
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd
from markupsafe import Markup

from panelsae.config.survey import NOT_ADDITIVE
from panelsae.documents.area_tables import latest_table
from panelsae.documents.bulletin import closing_notes
from panelsae.documents.charts.maps import NO_FIGURE
from panelsae.documents.contents import ReleaseContents
from panelsae.documents.group_page import group_page
from panelsae.documents.indicator_figures import Figures, figures_of
from panelsae.documents.language import MINUS, MISSING
from panelsae.documents.method_note import method_paragraphs
from panelsae.documents.news import findings, headline, key_figures
from panelsae.documents.web import look, wording
from panelsae.documents.web.group_series import GroupFigures, groups_of
from panelsae.documents.web.outlines import outlines_of
from panelsae.documents.web.packing import packed
from panelsae.documents.web.places import places_of
from panelsae.documents.web.series import series_of
from panelsae.documents.web.years import years_of
from panelsae.periods import ordinal, parse_period
from panelsae.runner.bundle import REPORTS

_WEB = REPORTS / "web"


def render_web_page(contents: ReleaseContents, traced: Mapping[str, pd.DataFrame]) -> str:
    """`traced` is what trace.json holds of each indicator's cells; see `series_of`."""
    edition = contents.edition
    release, words, rules = edition.release, edition.words, edition.quality.rules
    indicators = [figures_of(contents, key) for key in contents.wordings]
    places = pd.concat(map(places_of, indicators)).drop_duplicates("id")
    ids = places["id"].tolist()
    outlines = outlines_of(contents.areas, contents.boundaries)
    groups = {figures.key: list(groups_of(contents, figures)) for figures in indicators}
    index = {
        "period": edition.quality.period,
        "draft": edition.quality.draft,
        "fingerprint": edition.fingerprint,
        "cautionRse": rules.caution_rse,
        "noFigure": NO_FIGURE,
        "phrases": wording.phrases_of(words, rules.caution_rse, rules.unreliable_rse),
        "separators": wording.separators_of(words),
        "places": places.to_dict("records"),
        "indicators": [_described(figures, groups[figures.key]) for figures in indicators],
    }
    blocks = {"index": packed(index), "outlines": packed(outlines)}
    for position, figures in enumerate(indicators):
        own = series_of(figures, ids, release.colours, traced.get(figures.key))
        blocks[f"series-{position}-0"] = packed(own | {"years": years_of(contents, figures)})
        for number, group in enumerate(groups[figures.key], start=1):
            series = series_of(group.figures, ids, release.colours, is_group=True)
            blocks[f"series-{position}-{number}"] = packed(series)
    script = _script()
    content = {
        "edition": edition,
        "words": words,
        "t": words.rich,
        "place": "",
        "chapters": [_chapter(figures) for figures in indicators],
        "groups": group_page(contents, indicators, None),
        "has_map": outlines is not None,
        "logo": release.logo and look.logo_url(Path(release.logo)),
        "primary": look.legible(release.colours.primary),
        "style": Markup((_WEB / "page.css").read_text(encoding="utf-8")),
        "script": Markup(script),
        "script_hash": base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        "blocks": blocks,
        **closing_notes(indicators),
    }
    template = _environment().get_template("page.html")
    text = template.render(content, fonts="") + json.dumps(index, ensure_ascii=False)
    letters = "".join(sorted({*text, *text.upper(), *string.printable, MINUS, MISSING}))
    return template.render(content, fonts=Markup(look.font_faces(letters)))


def _chapter(figures: Figures) -> dict[str, object]:
    return {
        "figures": figures,
        "headline": headline(figures),
        "key_figures": key_figures(figures),
        "findings": findings(figures),
        "tables": [latest_table(figures, with_areas=True)],
    }


def _described(figures: Figures, groups: list[GroupFigures]) -> dict[str, Any]:
    amounts, words = figures.amounts, figures.words
    return {
        "key": figures.key,
        "title": amounts.title,
        "noun": amounts.noun,
        "unit": amounts.unit,
        "changeUnit": words("column.points") if amounts.is_rate else amounts.change_unit,
        "countLabel": amounts.count_label or words("amounts.people"),
        "decimals": amounts.decimals,
        "formats": wording.formats_of(amounts),
        "method": method_paragraphs(figures),
        "groups": [{"id": "", "label": words("groups.everyone")}, *(each.about for each in groups)],
        "isMoney": bool(amounts.currency) and not amounts.is_rate,
        "isSum": figures.amounts.kind == "total",
        "addsUp": figures.amounts.kind not in NOT_ADDITIVE,
        "isDerived": figures.quality.of is not None,
        "periods": [
            {
                "label": label,
                "position": ordinal(label),
                "year": parse_period(label).year,
                "opensYear": parse_period(label).part == 1,
                **{form: words.period(label, form) for form in ("long", "short", "part")},
            }
            for label in figures.periods
        ],
    }


def _script() -> str:
    """The files share one scope, and start.js, which sets the page going, comes last."""
    files = sorted(_WEB.glob("script/*.js"), key=lambda file: (file.stem == "start", file.name))
    parts = "\n".join(file.read_text(encoding="utf-8") for file in files)
    return f'\n(() => {{\n"use strict";\n{parts}}})();\n'


def _environment() -> jinja2.Environment:
    """Ours alone: an office's templates are made for paper, and may use files of their own."""
    return jinja2.Environment(
        loader=jinja2.FileSystemLoader([_WEB, REPORTS / "templates"]),
        autoescape=True,
        extensions=["jinja2.ext.do"],
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
