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
    "format": "format informat formato",
}
HEADINGS = " ".join(_HEADINGS.values()).split()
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
    if "format" in columns:  # as F8.2, 8.2 or %8.2f
        stated = as_text(raw.column(columns["format"])).str.extract(r"[0-9][.,]([0-9]+)")[0]
        table["decimals"] = table["decimals"].fillna(stated.astype(float))
    numbers = table[["start", "width", "decimals"]].fillna(0).to_numpy()
    fields = [
        Field(tidy_name(name), int(start), int(width), f"{raw.file}, row {row}", int(decimals))
        for (row, name), (start, width, decimals) in zip(
            table["name"].items(), numbers, strict=True
        )
    ]

    return Dictionary(_with_overlaps_marked(fields))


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
    alike = [name for name in raw.safe_names if re.search(r"(?i)\bd[eé][cs]im|\bdec\b|impli", name)]
    if alike and "decimals" not in columns:
        cause = f"has the column {listing(alike)}, which may give implied decimals."
        raise InputError(Problem(raw.file, cause, "Call it decimals if it does; else remove it."))
    return columns
