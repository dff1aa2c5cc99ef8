"""Fill a workbook's sheets with their rows, a column at a time.

XlsxWriter makes the workbook around them. It writes cell by cell, which is many times slower.
"""

import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any
from xml.sax.saxutils import escape

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from xlsxwriter.utility import xl_col_to_name

from panelsae.arrays import Indices

_ROWS_AT_ONCE = 10_000
_LONGEST_TEXT = 32_767
# Excel's own escape, _xHHHH_, is for what XML cannot hold and for text that looks like it.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")
_SPECIMENS = re.compile(rb'<row r="2".*?</row>')


@dataclass(frozen=True)
class SheetRows:
    """What goes under a sheet's head, in place of a row of specimens: a blank for each format.

    `formats` has the columns of numbers, with the position of each cell's specimen.
    """

    rows: pd.DataFrame
    formats: Mapping[str, Indices]


def fill_sheets(workbook: IO[bytes], sheets: Mapping[int, SheetRows], file: Path) -> None:
    """`sheets` are known by their positions in the workbook, from 0."""
    parts = {f"xl/worksheets/sheet{position + 1}.xml": each for position, each in sheets.items()}
    with (
        zipfile.ZipFile(workbook) as empty,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=4) as filled,
    ):
        for name in empty.namelist():
            xml = empty.read(name)
            with filled.open(name, "w") as part:
                part.writelines(_filled(xml, parts[name]) if name in parts else [xml])


def _filled(xml: bytes, sheet: SheetRows) -> Iterator[bytes]:
    (specimens,) = _SPECIMENS.findall(xml)
    styles = pa.array(re.findall(r' s="\d+"', specimens.decode()))
    before, after = xml.split(specimens)
    corner = f"{xl_col_to_name(len(sheet.rows.columns) - 1)}{len(sheet.rows) + 1}"
    yield re.sub(rb'(?<=<dimension ref="A1:)\w+', corner.encode(), before)
    for start in range(0, len(sheet.rows), _ROWS_AT_ONCE):
        some = slice(start, start + _ROWS_AT_ONCE)
        rows = sheet.rows.iloc[some]
        numbers, cells = pa.array(np.arange(len(rows)) + start + 2).cast(pa.string()), []
        for position, (name, values) in enumerate(rows.items()):
            if (formats := sheet.formats.get(str(name))) is not None:
                content = [styles.take(formats[some]), "><v>", _numbers(values), "</v>"]
            elif pd.api.types.is_bool_dtype(values):
                content = [' t="b"><v>', pa.array(values).cast(pa.int8()).cast(pa.string()), "</v>"]
            else:
                content = [' t="inlineStr"><is>', _texts(values), "</is>"]
            cell = _joined([f'<c r="{xl_col_to_name(position)}', numbers, '"', *content, "</c>"])
            cells.append(cell.fill_null(""))
        yield "".join(_joined(['<row r="', numbers, '">', *cells, "</row>"]).to_pylist()).encode()
    yield after


def _joined(parts: Sequence[Any]) -> Any:
    """Null where any part is."""
    return pc.binary_join_element_wise(*parts, "")


def _numbers(values: "pd.Series[Any]") -> Any:
    numbers = pa.array(values)
    if pc.any(pc.is_inf(numbers)).as_py():
        raise ValueError(f"a workbook cannot hold the infinite number in {values.name}")
    return numbers.cast(pa.string())


def _texts(values: "pd.Series[Any]") -> Any:
    positions, distinct = pd.factorize(values)
    elements = pa.array([_text(each) for each in distinct.tolist()], pa.string())
    return elements.take(pa.array(positions, mask=positions < 0))


def _text(text: str) -> str:
    text = _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", text[:_LONGEST_TEXT])
    space = "" if text == text.strip() else ' xml:space="preserve"'
    return f"<t{space}>{escape(text)}</t>"
