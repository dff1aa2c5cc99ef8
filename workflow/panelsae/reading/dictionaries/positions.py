"""A table of positions: name, start, and width or end; optionally decimals, or a format."""

import re
from dataclasses import replace
from itertools import pairwise

import pandas as pd

from panelsae.errors import InputError, Problem, listing, raise_problems
from panelsae.reading.dictionaries.fields import Dictionary, Field, refusal
from panelsae.reading.names import tidy_name
from panelsae.reading.numbers import NumberReader
from panelsae.reading.raw import RawTable, as_text
from panelsae.reading.validation import Bounds, in_rows, value_problems

_HEADINGS = {
    "name": "name variable var varname variable_name column field nombre nome variável variavel "
    "nom nama variabel",
    "start": "start begin from start_position position pos inicio início posición posicion "
    "posição_inicial posicao_inicial début debut awal",
    "width": "width length len size ancho longitud tamanho longueur lebar panjang",
    "end": "end to stop end_position fin fim akhir",
    "decimals": "decimals decimal dec dcml decimal_places implied_decimals decimales décimales "
    "decimais desimal",
}
# Any of these may give the decimals too, and a table may have several.
_FORMATS = ("format", "informat", "formato", "type", "tipo", "tipe", "picture", "pic")
_DESCRIPTIONS = ("label", "description", "descripción", "descripcion", "descrição", "descricao")
HEADINGS = [*" ".join(_HEADINGS.values()).split(), *_FORMATS, *_DESCRIPTIONS]
_LIKE_DECIMALS = r"(?i)\bd[eé][cs]im|\bdec\b|impli|^(d|e?scal[ae]|precisi[oó]n|divisor|casas)$"
_TELLS_OF_DECIMALS = r"(?i)impl[ií]\w+\s+d[eé]cim|d[eé]cim\w+(?:\s+places?)?\s+(?:are\s+)?impl[ií]"
_BOUNDS = {
    **dict.fromkeys(("start", "width", "end"), Bounds(False, minimum=1, whole=True)),
    "decimals": Bounds(minimum=0, whole=True),
}
_PLAIN = "Write plain whole numbers, without any separator."
_REMEDY = (
    "A layout is a table of name, start (from 1), width and optionally decimals; "
    "or a SAS INPUT statement, a Stata dictionary, SPSS DATA LIST, or a DDI codebook."
)


def read_positions(raw: RawTable) -> Dictionary:
    columns = _columns(raw)
    raw = raw.rows(raw.cells[list(columns.values())].notna().any(axis=1).to_numpy())
    bounds = {role: each for role, each in _BOUNDS.items() if role in columns}
    reader = NumberReader(raw, [columns[role] for role in bounds])
    try:
        table = pd.DataFrame({role: reader.numbers(columns[role], bounds[role]) for role in bounds})
    except InputError as error:  # its remedies are settings, which a layout does not take
        raise InputError(*(replace(each, remedy=_PLAIN) for each in error.problems)) from None
    table["name"] = as_text(raw.column(columns["name"]))
    places = {role: raw.place(column) for role, column in columns.items()}
    raise_problems(value_problems(table, bounds | {"name": Bounds(False)}, places, _REMEDY))
    if "end" in table:
        widths = table["end"] - table["start"] + 1
        if len(rows := table.index[widths != table.get("width", widths)]):
            raise refusal(raw.file, f"has a width that contradicts start and end {in_rows(rows)}.")
        table["width"] = widths
    table["decimals"] = table.get("decimals", float("nan"))
    for column in filter(None, map(raw.find, _FORMATS)):
        table["decimals"] = table["decimals"].fillna(_decimals_of(as_text(raw.column(column))))
    numbers = table[["start", "width", "decimals"]].fillna(0).to_numpy()
    fields = [
        Field(tidy_name(name), int(start), int(width), f"{raw.file}, row {row}", int(decimals))
        for (row, name), (start, width, decimals) in zip(
            table["name"].items(), numbers, strict=True
        )
    ]
    for column in filter(None, map(raw.find, _DESCRIPTIONS)):
        tells = as_text(raw.column(column)).str.contains(_TELLS_OF_DECIMALS, na=False)
        obstacle = f"has implied decimals by its {column}, and none under `decimals`."
        fields = [
            replace(each, obstacle=obstacle) if is_unstated else each
            for each, is_unstated in zip(fields, tells & table["decimals"].isna(), strict=True)
        ]
    return Dictionary(_with_overlaps_marked(fields))


def _decimals_of(formats: pd.Series) -> pd.Series:
    """As in F8.2, 8.2, %8.2f and N(8,2), or COBOL's 9(6)V99 and 9(6)V9(2)."""
    written = formats.str.extract(r"[0-9][.,] ?([0-9]+)")[0].astype(float)
    picture = formats.str.extract(r"(?i)[9)]V(?:9\(([0-9]+)\)|(9+))")
    return written.fillna(picture[0].astype(float)).fillna(picture[1].str.len().astype(float))


def _with_overlaps_marked(fields: list[Field]) -> list[Field]:
    """One column may lie within another, as a part of a code. Half within, it is mistyped."""
    crossed = {
        one: other
        for left, right in pairwise(sorted(range(len(fields)), key=lambda at: fields[at].start))
        if fields[left].start < fields[right].start <= fields[left].end < fields[right].end
        for one, other in ((left, right), (right, left))
    }
    return [
        replace(each, obstacle=f"overlaps {fields[crossed[at]].name}.") if at in crossed else each
        for at, each in enumerate(fields)
    ]


def _columns(raw: RawTable) -> dict[str, str]:
    columns = {
        role: column
        for role, names in _HEADINGS.items()
        if (column := next(filter(None, map(raw.find, names.split())), None))
    }
    needed = ["name", "start", "end" if "end" in columns else "width"]
    raise_problems(raw.missing_column(role, _REMEDY) for role in needed if role not in columns)
    # Passed over, such a column would leave every amount ten or a hundred times too large.
    alike = [name for name in raw.safe_names if re.search(_LIKE_DECIMALS, name)]
    if alike and "decimals" not in columns:
        cause = f"has the column {listing(alike)}, which may give implied decimals."
        raise InputError(Problem(raw.file, cause, "Call it decimals if it does; else remove it."))
    return columns
