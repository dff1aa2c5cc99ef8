"""Draft a project from a survey file's column names and area codes, and no person's values."""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, combinations_with_replacement
from pathlib import Path, PurePath

import pandas as pd

from panelsae.config.base import ProjectFile
from panelsae.config.tables import ReadSettings
from panelsae.errors import InputError, Problem, listing
from panelsae.periods import parse_period
from panelsae.reading.any_format import load_table
from panelsae.reading.dates import PERIOD_COLUMNS, find_period_columns
from panelsae.reading.draft_areas import draft_areas, name_columns
from panelsae.reading.guesses import Guess, candidates, exact_names
from panelsae.reading.names import find_name
from panelsae.reading.raw import RawTable, cell_text

_DESIGN = ("weight", "stratum", "psu", "household", "person", "panel", "wave", "rotation_group")
_HOUSEHOLDS = ("codusu nro_hogar", "v1008 v1014", "id_directorio hogar")
# So few values are more likely town and country than areas.
_FEW_AREAS = 3
_PROVINCE_AND_DISTRICT = (("kode_prov", "kode_kab"), ("b1p01", "b1p02"), ("prov", "kab"))
# Known questionnaires: the columns that say a person works, and those that say they seek work.
_SAKERNAS = (
    ("b5p2a1 b5p3", "b5p4 b5p5"),
    ("b5_r2a1 b5_r3", "b5_r4 b5_r5"),
    ("r10a r10b r10c r11", "r38a r38b"),
    ("r9a r9b r9c r10a", "r22a r22b"),
    ("r9a r9b r9c r10", "r31a r31b"),
)
_STATUS = {
    "estado": ("[1, 2]", "[2]"),
    "cae_especifico": (str(list(range(1, 10))), "[8, 9]"),
    "lfstat": ("[1, 2]", "[2]"),
}
_YAML_WORDS = ("yes", "no", "true", "false", "on", "off", "null")
_MOST_LABELS = 20
_TO_FILL = "FILL_IN"
_WRITE_AREAS = "write this table: area, name, province, province_name"
_CHECK_AREAS = "drafted from the file: correct the names, and add unsampled areas"
_TEMPLATE = """\
# A draft: each column below was guessed from its name. Check every line against the
# questionnaire, replace each {to_fill}, and run `panelsae check` on this folder.
release:
  title: Unemployment by area
  language: en  # or es, id

areas:
  file: data/areas.csv  # {areas}

rotation: none  # periods in, out, in: 4, 2-2-2, or none for independent samples

microdata:
  - files: {files}
{period}    variables:  # our name: a column, or an expression over columns
{variables}

indicators:
  unemployment:
    count_label: {{en: unemployed people, id: penganggur}}
    kind: rate
    variable: unemployed
    among: labour_force

# The file's columns:
{columns}
"""


@dataclass(frozen=True)
class Draft:
    """The text of a config.yaml, and the table of areas if the file gives one."""

    config: str
    areas: pd.DataFrame | None


def draft_config(file: Path, shown_as: str | None = None) -> str:
    return draft_project(file, shown_as=lambda path: shown_as or str(path)).config


def draft_project(
    file: Path, layout: Path | None = None, shown_as: Callable[[Path], str] = str
) -> Draft:
    """`shown_as` gives a file's path as the config is to have it."""
    read = ReadSettings(layout=ProjectFile(layout) if layout else None)
    usual = [*exact_names(), *chain(*_PROVINCE_AND_DISTRICT), *PERIOD_COLUMNS]
    raw = load_table(str(file), read, usual)
    if raw.doubtful_header:
        cause = "seems to have no row of column names: its first row is like those below it."
        remedy = (
            "Add a first row that names the columns. If it has one, "
            "start from `panelsae init DIR` and edit the config."
        )
        raise InputError(Problem(str(file), cause, remedy))
    places = [each.column for kind in ("area", "province") for each in candidates(kind, raw.header)]
    places += [
        name for pair in _PROVINCE_AND_DISTRICT for name in _all_of(" ".join(pair), raw.header)
    ]
    further = [*places, *(name for column in places for name in name_columns(column))]
    if any(find_name(name, raw.header) and not raw.find(name) for name in further):
        raw = load_table(str(file), read, [*usual, *further])
    area, areas = _areas(raw)
    pattern, dates = _pattern(PurePath(shown_as(file))), list(_period_variables(raw))
    is_dated = "{period}" in pattern or find_period_columns(raw)
    if is_dated and len(dates) == 1:  # the year alone adds nothing
        dates = []
    undated = "    # period: 2021Q1  # say which, as neither the file's name nor its columns do\n"
    reading = (
        f"    read: {{layout: {json.dumps(shown_as(layout), ensure_ascii=False)}}}\n"
        if layout
        else ""
    )
    variables = [area, *_design_variables(raw.header), *dates, *_labour_variables(raw.header)]
    config = _TEMPLATE.format(
        to_fill=_TO_FILL,
        areas=_WRITE_AREAS if areas is None else _CHECK_AREAS,
        files=_scalar(pattern),
        period=reading + ("" if is_dated or dates else undated),
        variables="\n".join(f"      {line}" for line in variables),
        columns="\n".join(f"#   {_described(raw, name)}" for name in raw.header if name),
    )
    return Draft(config, areas)


def _pattern(file: PurePath) -> str:
    """The path, with {period} for the longest part of the name that reads as one."""
    name = file.name
    words = list(re.finditer(r"\d+|[^\W\d_]+", name))
    spans = [(a.start(), b.end()) for a, b in combinations_with_replacement(words, 2)]
    # In ene_2020Q1, ene_2020 is not January: it ends within a word.
    spans.sort(key=lambda span: (name[span[1] :][:1].isalnum(), span[0] - span[1]))
    for start, end in spans:
        with suppress(ValueError):
            if 1900 < parse_period(name[start:end]).year < 2200:
                return file.with_name(f"{name[:start]}{{period}}{name[end:]}").as_posix()
    return file.as_posix()


def _areas(raw: RawTable) -> tuple[str, pd.DataFrame | None]:
    """The line of the variable `area`, and the table that goes with it."""
    guesses = candidates("area", raw.header)
    sizes = {each.column: raw.cells[each.column].nunique() for each in guesses}
    guesses.sort(key=lambda each: sizes[each.column] <= _FEW_AREAS)
    has_own = any(sizes[name] > _FEW_AREAS for name in _all_of("area", raw.header))
    for pair in _PROVINCE_AND_DISTRICT:
        if (found := _all_of(" ".join(pair), raw.header)) and not has_own:
            return _area_within_province(raw, *found)
    if not guesses:
        return f"area: {_TO_FILL}", None
    guess = guesses[0]
    if sizes[guess.column] <= _FEW_AREAS:
        guess = replace(guess, doubt="it has few values, which may be town and country")
    wider = (
        each.column
        for each in candidates("province", raw.header)
        if raw.cells[each.column].nunique() < sizes[guess.column]
    )
    return _line("area", guess), draft_areas(raw, [guess.column], next(wider, None))


def _area_within_province(
    raw: RawTable, province: str, district: str
) -> tuple[str, pd.DataFrame | None]:
    """Some files number the districts from 1 in each province, and some give the whole code."""
    if pd.to_numeric(raw.cells[district], errors="coerce").min() > 100:
        return f"area: {district}", draft_areas(raw, [district], province)
    areas = draft_areas(raw, [province, district], province)
    return f"area: {province} * 100 + {district}", areas


def _design_variables(header: list[str]) -> Iterator[str]:
    lines = {name: _line(name, found[0]) for name in _DESIGN if (found := candidates(name, header))}
    for names in _HOUSEHOLDS:
        if columns := _all_of(names, header):
            lines["household"] = f"household: [{', '.join(columns)}]"
    if "household" not in lines:
        lines.pop("person", None)
    for name in _DESIGN:
        yield lines.get(name, f"weight: {_TO_FILL}" if name == "weight" else f"# {name}:")


def _period_variables(raw: RawTable) -> Iterator[str]:
    """None where the reader finds the period by itself."""
    year, quarter, month = (
        candidates(part, raw.header)[:1] for part in ("year", "quarter", "month")
    )
    if not year or find_period_columns(raw).keys() & {"period", "quarter", "half"}:
        return
    yield _line("year", year[0])
    if quarter:
        yield _line("quarter", quarter[0])
    elif month:
        doubt = "is it the survey's month? Then set `frequency: monthly`, or `pooled_weights`"
        yield _line("month", replace(month[0], doubt=doubt))


def _line(variable: str, guess: Guess) -> str:
    doubt = f"  # doubtful: {_printable(guess.doubt)}" if guess.doubt else ""
    return f"{variable}: {_scalar(guess.column)}{doubt}"


def _labour_variables(header: list[str]) -> list[str]:
    if found := _all_of("unemployed labour_force", header):
        return [f"unemployed: {_scalar(found[0])}", f"labour_force: {_scalar(found[1])}"]
    for working, seeking in _SAKERNAS:
        if (works := _all_of(working, header)) and (seeks := _all_of(seeking, header)):
            return [
                f"employed: {' or '.join(f'{name} == 1' for name in works)}",
                f"seeking: {' or '.join(f'{name} == 1' for name in seeks)}",
                "unemployed: not employed and seeking",
                "labour_force: employed or seeking",
            ]
    if found := _all_of("vd4002 vd4001", header):  # the first is blank outside the labour force
        return [f"unemployed: {found[0]} == 2", f"labour_force: {found[1]} == 1"]
    for name, (active, unemployed) in _STATUS.items():
        if column := find_name(name, header):
            return [f"unemployed: {column} in {unemployed}", f"labour_force: {column} in {active}"]
    return [
        f"unemployed: {_TO_FILL}  # a condition, such as status == 2",
        f"labour_force: {_TO_FILL}  # such as status in [1, 2]",
    ]


def _all_of(names: str, header: list[str]) -> list[str]:
    found = [column for name in names.split() if (column := find_name(name, header))]
    return found if len(found) == len(names.split()) else []


def _described(raw: RawTable, name: str) -> str:
    labels = [f"{cell_text(code)} {label}" for code, label in raw.labels.get(name, {}).items()]
    # Labels that are many, or about one a record, may be the persons' names or addresses.
    are_answers = 0 < len(labels) <= min(_MOST_LABELS, max(len(raw.cells.index) // 10, 3))
    text = f"{name}: {listing(labels, 8)}" if are_answers else name
    return _printable(text)


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def _scalar(text: str) -> str:
    """JSON's strings are YAML's too."""
    is_plain = re.fullmatch(r"[A-Za-z./][\w./{}-]*", text) and text.lower() not in _YAML_WORDS
    return text if is_plain else json.dumps(text, ensure_ascii=False)
