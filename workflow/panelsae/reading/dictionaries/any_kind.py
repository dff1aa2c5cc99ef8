"""Read a layout of any kind. Its content says which."""

import codecs
from collections.abc import Callable, Sequence
from pathlib import Path

from panelsae.config.tables import ReadSettings
from panelsae.reading.dictionaries.ddi import is_ddi, read_ddi
from panelsae.reading.dictionaries.fields import Dictionary, check_fields, refusal
from panelsae.reading.dictionaries.positions import HEADINGS, read_positions
from panelsae.reading.dictionaries.sas import is_sas, read_sas
from panelsae.reading.dictionaries.spss import is_spss, read_spss
from panelsae.reading.dictionaries.stata import is_stata, read_stata
from panelsae.reading.raw import RawTable, Request

TableLoader = Callable[[str, ReadSettings, Sequence[str]], RawTable]
_LARGEST = 2**28


def read_dictionary(file: str, request: Request, load_table: TableLoader) -> Dictionary:
    """`request` is for the fixed-width file that the layout `file` describes."""
    text = _text(file, request.read.encoding)
    if is_ddi(text):
        dictionary = read_ddi(text, file, request)
    elif is_spss(text):
        dictionary = read_spss(text, file)
    elif is_stata(text):
        dictionary = read_stata(text, file)
    elif is_sas(text):
        dictionary = read_sas(text, file)
    else:
        dictionary = read_positions(load_table(file, ReadSettings(), HEADINGS))
    check_fields(dictionary.fields, file)
    return dictionary


def _text(file: str, encoding: str | None) -> str:
    """Empty for what is no text. A wrong guess at the encoding can spoil only labels."""
    try:
        if Path(file).stat().st_size > _LARGEST:
            raise refusal(file, "is too large for a layout.")
        content = Path(file).read_bytes()
    except OSError:  # which the loader of tables puts into words
        return ""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = content.decode("utf-16", "replace")
    else:
        try:
            text = content.decode("utf-8-sig")
        except UnicodeError:
            text = content.decode(encoding or "cp1252", "replace")
    return "" if "\0" in text else text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
