"""The Excel workbook: a sheet of notes, then each published table."""

from collections.abc import Iterator
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd
import xlsxwriter

from panelsae.artifacts.benchmarking import COUNT_ERRORS
from panelsae.artifacts.published import ALL_TABLES, COLUMNS, FLAGS, PublishedTable
from panelsae.documents.contents import ReleaseContents
from panelsae.documents.history_notes import break_sentences, revision_sentences
from panelsae.documents.indicator_figures import figures_of
from panelsae.documents.language import Words
from panelsae.documents.method_note import method_paragraphs
from panelsae.quality.rounding import look_up
from panelsae.regions import region_table

_ROWS_IN_SHEET = 1_048_575
# Cells that are held until the end share their texts, which is faster. Each takes some 100 bytes.
_CELLS_IN_MEMORY = 1_000_000
# The earliest date that a zip file can hold. A real one would differ from run to run.
_NO_DATE = datetime(1980, 1, 1)
_OWN_DECIMALS = {"rse": 1, "denominator": 0, **dict.fromkeys(COUNT_ERRORS, 0)}
_WIDTHS = {"indicator": 18, "name": 32, "province_name": 24}


def write_workbook(contents: ReleaseContents, file: Path) -> None:
    edition = contents.edition
    tables = [table for table in ALL_TABLES if len(contents.tables.get(table.name, ()))]
    is_large = sum(contents.tables[table.name].size for table in tables) > _CELLS_IN_MEMORY
    with xlsxwriter.Workbook(file, {"constant_memory": is_large}) as book:
        book.set_properties({"title": edition.title, "author": edition.office, "created": _NO_DATE})
        _write_notes(book, contents, tables)
        for table in tables:
            rows = _with_names(contents, table)
            for part, start in enumerate(range(0, len(rows), _ROWS_IN_SHEET), 1):
                name = table.name if part == 1 else f"{table.name} {part}"
                _write_table(book, name, rows.iloc[start : start + _ROWS_IN_SHEET], contents)


def describe_column(name: str, words: Words) -> str:
    """English is the CSV files' own language."""
    return words(f"field.{name}") if f"field.{name}" in words else COLUMNS[name].description


def describe_table(table: PublishedTable, words: Words) -> str:
    return words(f"file.{table.name}") if f"file.{table.name}" in words else table.description


def _with_names(contents: ReleaseContents, table: PublishedTable) -> pd.DataFrame:
    """A reader of a sheet should not have to look a code up."""
    rows = contents.tables[table.name].copy()
    for code, name in (("area", "name"), ("province", "province_name")):
        if code in table.keys and name not in rows:
            names = contents.areas.groupby(code)[name].first()
            rows.insert(list(rows).index(code) + 1, name, rows[code].map(names))
    if "code" in table.keys and "name" not in rows:
        areas, provinces = (
            rows["code"]
            .map(contents.areas.groupby(level)[name].first())
            .where(rows["level"] == level)
            for level, name in (("area", "name"), ("province", "province_name"))
        )
        regions = look_up(rows, region_table(contents.areas), ["level", "code"], "name")
        rows.insert(list(rows).index("code") + 1, "name", areas.fillna(provinces).fillna(regions))
    return rows


def _write_table(book: Any, name: str, rows: pd.DataFrame, contents: ReleaseContents) -> None:
    """Every cell is written by its type, so that a name such as =1+1 stays text."""
    edition, sheet = contents.edition, book.add_worksheet(name)
    colour = edition.release.colours.primary
    head = book.add_format({"bold": True, "font_color": "white", "bg_color": colour})

    @cache
    def number_format(decimals: int) -> Any:
        return book.add_format({"num_format": f"#,##0.{'0' * decimals}".rstrip(".")})

    def style(column: str, decimals: int) -> Any:
        if COLUMNS[column].type == "integer":
            return number_format(0)
        numeric = COLUMNS[column].type == "number"
        return number_format(_OWN_DECIMALS.get(column, decimals)) if numeric else None

    styles = {
        key: [style(column, amounts.decimals) for column in rows.columns]
        for key, amounts in contents.amounts.items()
    }
    by_type = {"string": sheet.write_string, "boolean": sheet.write_boolean}
    writers = [by_type.get(COLUMNS[column].type, sheet.write_number) for column in rows.columns]
    for position, column in enumerate(rows.columns):
        sheet.set_column(position, position, _WIDTHS.get(column, max(len(column) + 4, 12)))
        sheet.write_string(0, position, column, head)
    values = rows.astype(object).where(rows.notna(), None).to_numpy().tolist()
    for row, (key, cells) in enumerate(zip(rows["indicator"].tolist(), values, strict=True), 1):
        formats = styles[key]
        for position, value in enumerate(cells):
            if value is not None:
                writers[position](row, position, value, formats[position])
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(rows), len(rows.columns) - 1)
    sheet.repeat_rows(0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    if edition.notices:
        sheet.set_header("&C" + " ".join(edition.notices).replace("&", "&&")[:240])


def _write_notes(book: Any, contents: ReleaseContents, tables: list[PublishedTable]) -> None:
    edition = contents.edition
    sheet = book.add_worksheet(edition.words("workbook.notes"))
    colour = edition.release.colours.primary
    title, heading = (
        book.add_format({"bold": True, "font_size": size, "font_color": colour})
        for size in (16, 12)
    )
    label = book.add_format({"bold": True, "valign": "top", "text_wrap": True})
    text = book.add_format({"valign": "top", "text_wrap": True})
    sheet.hide_gridlines(2)
    sheet.fit_to_pages(1, 0)
    sheet.set_column(0, 0, 24)
    sheet.set_column(1, 1, 110)
    sheet.write_string(0, 0, edition.title, title)
    row = 1
    for name, entries in _notes(contents, tables):
        sheet.write_string(row + 1, 0, name, heading)
        row += 2
        for entry, meaning in entries:
            if meaning:
                sheet.write_string(row, 0, entry, label)
                sheet.write_string(row, 1, meaning, text)
                row += 1


def _notes(
    contents: ReleaseContents, tables: list[PublishedTable]
) -> Iterator[tuple[str, list[tuple[str, str]]]]:
    edition = contents.edition
    words, rules = edition.words, edition.quality.rules
    figures = {key: figures_of(contents, key) for key in contents.amounts}
    revisions = " ".join(revision_sentences(list(figures.values())))
    yield (
        words("section.about"),
        [
            *((words("workbook.notice"), notice) for notice in edition.notices),
            (words("about.correction"), edition.correction),
            (words("head.period"), edition.period),
            (words("workbook.office"), edition.office),
            (words("about.source"), edition.source),
            (words("about.contact"), edition.contact),
            (words("cover.fingerprint"), edition.fingerprint),
            (words("reading.revisions.head"), revisions),
            (words("workbook.empty.head"), words("workbook.empty.text")),
        ],
    )
    for key, amounts in contents.amounts.items():
        entries = [
            (words("workbook.key"), key),
            (words("workbook.definition"), amounts.definition),
            (words("workbook.unit"), amounts.unit),
            (words("history.break_head"), " ".join(break_sentences(figures[key]))),
        ]
        yield amounts.title, [*entries, *method_paragraphs(figures[key])]
    yield words("workbook.sheets"), [(table.name, describe_table(table, words)) for table in tables]
    limits = {"caution": words.exact(rules.caution_rse), "limit": words.exact(rules.unreliable_rse)}
    yield words("workbook.flags"), [(flag, words(f"note.{flag}", **limits)) for flag in FLAGS]
    columns = dict.fromkeys(column for table in tables for column in table.columns)
    yield words("workbook.columns"), [(name, describe_column(name, words)) for name in columns]
