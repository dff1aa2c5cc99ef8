"""Whether the PDF files can be typeset: the office's files, and a font for every character."""

from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from panelsae.checking.findings import Findings
from panelsae.config.project import Config
from panelsae.config.release import ReleaseSettings, Wording
from panelsae.documents.language import Words, one_line
from panelsae.documents.phrases import read_phrases
from panelsae.errors import PanelsaeError, Problem


def inspect_documents(config: Config, areas: pd.DataFrame | None, findings: Findings) -> None:
    release = config.release
    if not all(Path(file).is_file() for file in (*release.templates, release.logo) if file):
        return  # reported with the other missing files
    words = findings.attempt(Words, release)
    if words is None:
        return
    named = [release.title, release.office, release.source, release.contact, release.correction]
    texts = {"config, release": [*map(words.text, [*named, *dict(release.terms).values()])]}
    for name, indicator in config.indicators.items():
        wording = dict(indicator.part(Wording)) | {"decimals": None}
        texts[f"config, indicators.{name}"] = [name, *map(words.text, wording.values())]
    if areas is not None:
        for column in ("area", "name", "province", "province_name"):
            texts[f"{config.areas.table.file}, column {column}"] = [*map(one_line, areas[column])]
    if release.translation:
        texts[release.translation] = list(read_phrases(Path(release.translation)).values())

    # The built-in fonts have all of ASCII, so most projects need no page at all.
    pages = {place: shown for place, each in texts.items() if (shown := _beyond_ascii(each))}
    if release.templates or release.logo:
        pages.setdefault("config, release", [])
    for place, shown in pages.items():
        findings.add(_typesetting_problems(release, shown, place))


def _typesetting_problems(
    release: ReleaseSettings, texts: list[str], place: str
) -> tuple[Problem, ...]:
    from panelsae.documents.typesetting import typeset_specimen  # slow to import

    try:
        typeset_specimen(release, texts, place)
    except PanelsaeError as error:  # not only bad input: Pango may be missing
        return error.problems
    return ()


def _beyond_ascii(texts: Iterable[str]) -> list[str]:
    """Enough of them to hold every such character. Whole, as letters combine with neighbours."""
    seen, needed = set(map(chr, range(128))), []
    for text in texts:
        if not seen.issuperset(text):
            seen.update(text)
            needed.append(text)
    return needed
