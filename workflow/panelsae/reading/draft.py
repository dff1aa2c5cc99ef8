"""Draft a config from a survey file's column names. No person's value goes into it."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations_with_replacement
from pathlib import Path, PurePath

from panelsae.config.tables import ReadSettings
from panelsae.errors import InputError, Problem, listing
from panelsae.periods import parse_period
from panelsae.reading.any_format import load_table
from panelsae.reading.dates import PERIOD_COLUMNS, find_period_columns
from panelsae.reading.names import find_name
from panelsae.reading.raw import RawTable, cell_text

# What each thing is usually called, in English, Indonesian and Spanish.
_USUAL_NAMES = {
    "area": "area area_code district district_code kabkota kab_kota idkab aglomerado region",
    "weight": "weight final_weight final_weig weightbc weightbc2 wgt wt bobot penimbang fwt "
    "pondera fact_cal factor",
    "stratum": "stratum strata estrato estrato_unico",
    "psu": "psu nks cluster blok_sensus conglomerado upm",
    "household": "household household_id hhid hh_id no_ruta nurt urut codusu",
    "person": "person person_id pid no_art nart componente",
    "panel": "panel",
    "wave": "wave",
    "rotation_group": "rotation_group paket",
}
_PROVINCE_AND_DISTRICT = (("kode_prov", "kode_kab"), ("b1p01", "b1p02"), ("prov", "kab"))
# Known questionnaires: the columns that say a person works, and those that say they seek work.
_SAKERNAS = (
    ("b5p2a1 b5p3", "b5p4 b5p5"),
    ("b5_r2a1 b5_r3", "b5_r4 b5_r5"),
    ("r10a r10b r10c r11", "r38a r38b"),
    ("r9a r9b r9c r10a", "r22a r22b"),
    ("r9a r9b r9c r10", "r31a r31b"),
)
_STATUS = {"estado": ("[1, 2]", "[2]"), "cae_especifico": (str(list(range(1, 10))), "[8, 9]")}
_YAML_WORDS = ("yes", "no", "true", "false", "on", "off", "null")
_MOST_LABELS = 20
_TO_FILL = "FILL_IN"
_TEMPLATE = """\
# A draft: each column below was guessed from its name. Check every line against the
# questionnaire, replace each {to_fill}, and run `panelsae check` on this folder.
release:
  title: Unemployment by area
  language: en  # or id

areas:
  file: data/areas.csv  # write this table: area, name, province, province_name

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


def draft_config(file: Path, shown_as: str | None = None) -> str:
    """The text of a config.yaml, in which the file's path is `shown_as`."""
    usual = " ".join([*_USUAL_NAMES.values(), *map(" ".join, _PROVINCE_AND_DISTRICT)]).split()
    raw = load_table(str(file), ReadSettings(), [*usual, *PERIOD_COLUMNS])
    if raw.doubtful_header:
        cause = "seems to have no row of column names: its first row is like those below it."
        remedy = (
            "Add a first row that names the columns. If it has one, "
            "start from `panelsae init DIR` and edit the config."
        )
        raise InputError(Problem(str(file), cause, remedy))
    pattern = _pattern(PurePath(shown_as or file))
    is_dated = "{period}" in pattern or find_period_columns(raw)
    undated = "    # period: 2021Q1  # say which, as neither the file's name nor its columns do\n"
    return _TEMPLATE.format(
        to_fill=_TO_FILL,
        files=_scalar(pattern),
        period="" if is_dated else undated,
        variables="\n".join(f"      {line}" for line in _variables(raw.header)),
        columns="\n".join(f"#   {_described(raw, name)}" for name in raw.header if name),
    )


def _pattern(file: PurePath) -> str:
    """The path, with {period} for the longest part of the name that reads as one."""
    name = file.name
    words = list(re.finditer(r"\d+|[^\W\d_]+", name))
    spans = [(a.start(), b.end()) for a, b in combinations_with_replacement(words, 2)]
    for start, end in sorted(spans, key=lambda span: span[0] - span[1]):
        with suppress(ValueError):
            if 1900 < parse_period(name[start:end]).year < 2200:
                return file.with_name(f"{name[:start]}{{period}}{name[end:]}").as_posix()
    return file.as_posix()


def _variables(header: list[str]) -> Iterator[str]:
    guessed: dict[str, str] = {}
    for variable, names in _USUAL_NAMES.items():
        if column := next(filter(None, (find_name(name, header) for name in names.split())), None):
            guessed[variable] = _scalar(column)
    for pair in _PROVINCE_AND_DISTRICT:
        if (found := _all_of(" ".join(pair), header)) and not find_name("area", header):
            guessed["area"] = f"{found[0]} * 100 + {found[1]}"
    if found := _all_of("codusu nro_hogar", header):
        guessed["household"] = f"[{', '.join(found)}]"
    if "household" not in guessed:
        guessed.pop("person", None)
    for variable in _USUAL_NAMES:
        if variable in guessed or variable in ("area", "weight"):
            yield f"{variable}: {guessed.get(variable, _TO_FILL)}"
        else:
            yield f"# {variable}:"
    yield from _labour_variables(header)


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
    return "".join(character if character.isprintable() else " " for character in text)


def _scalar(text: str) -> str:
    """JSON's strings are YAML's too."""
    is_plain = re.fullmatch(r"[A-Za-z./][\w./{}-]*", text) and text.lower() not in _YAML_WORDS
    return text if is_plain else json.dumps(text, ensure_ascii=False)
