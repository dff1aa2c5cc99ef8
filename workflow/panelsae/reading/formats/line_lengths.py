"""Whether the lines of a fixed-width file fit its layout. One that does not has shifted values."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from panelsae.errors import listing
from panelsae.reading.dictionaries.fields import Dictionary
from panelsae.reading.raw import Request

_OTHER_LAYOUT = "Give the layout that came with this very file: they often change between years."


@dataclass(frozen=True)
class Lines:
    """By line number: each record's `length`, and its `content` up to the last mark."""

    length: pd.Series
    content: pd.Series
    in_bytes: bool


def measure_lines(
    lines: Iterable[tuple[int, str]], encoding: str, end: int, request: Request
) -> Lines:
    """SAS and Stata count a position in bytes, and other programs in characters."""
    sizes = [
        (
            number,
            len(line),
            len(line.rstrip()),
            0 if line.isascii() else len(line.encode(encoding, "replace")) - len(line),
        )
        for number, line in lines
    ]
    table = pd.DataFrame(sizes, columns=["number", "length", "content", "extra"], dtype=int)
    table = table.set_index("number").rename_axis(None)
    in_bytes = bool(table["extra"].any()) and _counts_bytes(table, end, request)
    extra = table["extra"] * in_bytes
    return Lines(table["length"] + extra, table["content"] + extra, in_bytes)


def _counts_bytes(table: pd.DataFrame, end: int, request: Request) -> bool:
    plain, accented = table["length"][table["extra"] == 0], table[table["extra"] > 0]
    usual = end if plain.empty or request.read.trimmed else plain.mode().iloc[0]
    characters, in_bytes = (
        (np.count_nonzero(lengths == usual), 0 if request.read.trimmed else -lengths.nunique())
        for lengths in (accented["length"], accented["length"] + accented["extra"])
    )
    if characters == in_bytes:
        cause = (
            f"has accented letters {_in_lines(accented.index)}, and its lines do not show "
            "whether the layout counts characters or bytes."
        )
        raise request.error(cause, "Give the file as its office wrote it, with a full layout.")
    return in_bytes > characters


def check_fit(lines: Lines, dictionary: Dictionary, request: Request) -> None:
    length, end, layout = lines.length, dictionary.end, request.read.layout
    is_short, is_long = length < end, lines.content > end
    if is_short.all() and not request.read.trimmed:
        beyond = listing((each.name for each in dictionary.fields if each.end > length.max()), 5)
        cause = (
            f"does not fit {layout}: its longest line has {length.max()} positions, and the "
            f"layout reaches {end}, with {beyond}."
        )
        remedy = f"{_OTHER_LAYOUT} If the lines lack their last blanks, set `read.trimmed`."
        raise request.error(cause, remedy)
    if is_short.any() and not request.read.trimmed:
        cause = (
            f"is shorter than the {end} positions of {layout} {_in_lines(length.index[is_short])}."
        )
        remedy = (
            "Copy or export the file again. If the lines only lack their last blanks, set "
            "`read.trimmed: true`; if lines of text lie above the records, `read.header_row`."
        )
        raise request.error(cause, remedy)
    if not is_long.any():
        return
    is_even = 2 * np.count_nonzero(length > end) > len(length)
    if not dictionary.has_gaps or not (is_even or request.read.trimmed):
        cause = f"goes on past the {end} positions of {layout} {_in_lines(length.index[is_long])}."
        remedy = (
            f"{_OTHER_LAYOUT} If it is right, correct these lines, or add a last column that "
            f"reaches position {lines.content.max()}."
        )
        raise request.error(cause, remedy)
    usual = length.mode().iloc[-1]
    if not request.read.trimmed and len(odd := length.index[length != usual]):
        cause = f"does not have the {usual} positions of its other lines {_in_lines(odd)}."
        remedy = "Correct these lines. If they only lack their last blanks, set `read.trimmed`."
        raise request.error(cause, remedy)


def _in_lines(numbers: pd.Index) -> str:
    return f"in line{'s' if len(numbers) > 1 else ''} {listing(numbers)}"
