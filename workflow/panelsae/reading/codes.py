"""Codes, which are the same code whether written 3201, 3201.0, 03201 or 32.01."""

from collections import defaultdict
from collections.abc import Callable, Collection
from decimal import Decimal

import pandas as pd

from panelsae.errors import InputError, Problem
from panelsae.reading.limits import DOUBLE_LIMIT
from panelsae.reading.raw import RawTable, as_text, in_one_form, on_distinct
from panelsae.reading.validation import in_rows

_SEPARATORS = "[.,/_ '\u00a0\u202f\u2019-]"
# Not the point, which offices also write between the parts of a code.
_IN_THOUSANDS = "[0-9]{1,3}([, \u00a0\u202f][0-9]{3})*"
# The usual code, which has only this one spelling.
_PLAIN = "(0|[1-9][0-9]*)"
_SCIENTIFIC = r"\d([.,]\d+)?[eE]\+\d\d"
# A spreadsheet shortens a code of twelve digits or more to 3.20101E+11.
_SHORTENED = r"\d([.,]\d{1,8})?E\+(1[1-9]|[2-9]\d)"


def spelled_codes(cells: pd.Series, place: str) -> pd.Series:
    """Codes as their file spells them, less what storing them as numbers did to them."""
    return _converted(cells, place, _restored)


def plain_codes(codes: pd.Series) -> pd.Series:
    """Without leading zeros, which a file keeps or loses by the type of its column.

    And in one Unicode form, which differs by the program that saved it.
    """
    return in_one_form(codes).str.replace(r"^0+(\d[\d.,]*)$", r"\1", regex=True)


def identifiers(cells: pd.Series, place: str) -> pd.Series:
    """One spelling for each code, the same in every file, where no table says which exist."""
    return _converted(
        cells, place, lambda distinct: plain_codes(_joined(in_one_form(_restored(distinct))))
    )


def match_codes(codes: pd.Series, known: Collection[str]) -> pd.Series:
    """Each code as `known` spells it; missing where it is unknown, or could be two of them."""
    exact = pd.Series(sorted(set(known)), dtype="str")

    def matched(distinct: pd.Series) -> pd.Series:
        found = as_text(distinct).where(as_text(distinct).isin(exact))
        if found.notna().all():
            return found
        spelled = _restored(distinct)
        for key in (_folded, _compact):
            holders = defaultdict(list)
            for each, code in zip(key(exact), exact, strict=True):
                holders[each].append(code)
            only = {each: held[0] for each, held in holders.items() if len(held) == 1}
            found = found.fillna(key(spelled).map(only).astype("str"))
        return found

    return on_distinct(codes, matched)


def check_digits(raw: RawTable, name: str) -> None:
    """Refuse a column of codes that are too long for the short floats that hold them."""
    if limit := raw.short_floats.get(name):
        cells = raw.column(name)
        if len(rows := cells.index[cells.abs() >= limit]):
            raise lost_digits(raw.place(name), rows, limit)


def lost_digits(place: str, rows: pd.Index, limit: int = DOUBLE_LIMIT) -> InputError:
    cause = f"codes stored as numbers have lost their last digits {in_rows(rows)}."
    if limit < DOUBLE_LIMIT:
        cause += f" The column's type is exact only below {limit:,}."
    return InputError(Problem(place, cause, "Export this column again from its source, as text."))


def _converted(
    cells: pd.Series, place: str, convert: Callable[[pd.Series], pd.Series]
) -> pd.Series:
    def checked(distinct: pd.Series) -> pd.Series:
        if distinct.dtype == "str" and distinct.str.fullmatch(_PLAIN).all():
            return distinct
        if distinct.dtype == float:
            is_lost = distinct.abs() >= DOUBLE_LIMIT
        else:
            is_lost = as_text(distinct).str.fullmatch(_SHORTENED)
        if distinct.dtype == object:  # a spreadsheet's numbers, among its texts
            is_lost |= distinct.map(lambda cell: isinstance(cell, float) and cell >= DOUBLE_LIMIT)
        if is_lost.any():
            raise lost_digits(place, cells.index[cells.isin(distinct[is_lost])])
        return convert(distinct)

    return on_distinct(cells, checked)


def _folded(codes: pd.Series) -> pd.Series:
    return plain_codes(in_one_form(codes).str.lower())


def _compact(codes: pd.Series) -> pd.Series:
    return _folded(in_one_form(codes).str.replace(_SEPARATORS, "", regex=True))


def _restored(distinct: pd.Series) -> pd.Series:
    # ="0101" and '0101 are how spreadsheets are told to keep a leading zero.
    codes = as_text(distinct).str.replace(r"""^=?["']([^"']+)["']?$""", r"\1", regex=True)
    if (scientific := codes.str.fullmatch(_SCIENTIFIC)).any():
        exact = codes[scientific].str.replace(",", ".").map(lambda code: f"{Decimal(code):f}")
        codes = codes.mask(scientific, exact)
    if codes.str.fullmatch(_IN_THOUSANDS).all():
        return codes.str.replace(_SEPARATORS, "", regex=True)
    dotted = codes.str.fullmatch(r"\d+[.,]\d+")
    if not dotted.any():
        return codes
    heads = codes[dotted].str.replace(r"[.,]\d+", "", regex=True)
    tails = codes[dotted].str.replace(r"\d+[.,]", "", regex=True)
    is_zero = tails.str.fullmatch("0+")
    if is_zero.all():
        codes[dotted] = heads
    elif tails[~is_zero].str.startswith("0").any():
        # Beside 32.01, the code 32.1 is 32.10 that was once stored as a number.
        codes[dotted] = heads + "." + tails.str.ljust(int(tails.str.len().max()), "0")
    return codes


def _joined(codes: pd.Series) -> pd.Series:
    """Without separators, where the parts have fixed widths; 1.11 and 11.1 must stay apart."""
    if not codes.str.contains(_SEPARATORS).any():
        return codes
    shapes = codes.str.replace(r"^\d+", "", regex=True).str.replace(r"\d", "9", regex=True)
    is_fixed = shapes.nunique() == 1 and codes.str.fullmatch(rf"\d+({_SEPARATORS}\d\d+)+").all()
    in_thousands = codes.str.fullmatch(rf"\d{{1,3}}({_SEPARATORS}\d{{3}})*").all()
    return codes.str.replace(_SEPARATORS, "", regex=True) if is_fixed or in_thousands else codes
