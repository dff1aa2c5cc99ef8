"""The functions that cut and join codes as text: substr, concat and pad.

A code that was once stored as a number has lost its leading zeros, and its digits have moved.
So each function refuses what would then give a wrong code in silence.
"""

import ast
from collections.abc import Callable

import numpy as np
import pandas as pd

from panelsae.cleaning.exact import Values
from panelsae.cleaning.syntax import ExpressionError, text_function
from panelsae.reading.codes import plain_codes
from panelsae.reading.limits import DOUBLE_LIMIT
from panelsae.reading.raw import as_text
from panelsae.reading.validation import in_rows


def text_of(node: ast.expr, spelled: Callable[[ast.expr], pd.Series]) -> pd.Series:
    """`spelled` gives the text of whatever is not one of these functions."""
    match text_function(node), node:
        case "substr", ast.Call(args=[code, start, length]):
            text, first = text_of(code, spelled), _whole(start) - 1
            if text_function(code) != "pad":
                _require_all_digits(text, first + _whole(length), code)
            return as_text(text.str.slice(first, first + _whole(length)))
        case "pad", ast.Call(args=[code, width]):
            return text_of(code, spelled).str.rjust(_whole(width), "0")
        case "concat", ast.Call(args=arguments):
            return _concatenated([text_of(each, spelled) for each in arguments], node)
    return spelled(node)


def as_numbers(text: pd.Series, node: ast.expr) -> Values:
    """With every digit, however many."""
    if len(rows := text.index[text.notna() & ~text.str.fullmatch(r"-?[0-9]{1,60}")]):
        raise ExpressionError(
            f"uses {ast.unparse(node)} as a number, but it is no whole number {in_rows(rows)}. "
            "Compare it with a text in quotes."
        )
    floats = text.astype(float).to_numpy()
    if not (np.abs(floats) >= DOUBLE_LIMIT).any():
        return floats
    return np.array([int(each) if isinstance(each, str) else np.nan for each in text], object)


def _whole(node: ast.expr) -> int:
    return int(ast.literal_eval(node))


def _require_all_digits(text: pd.Series, reach: int, code: ast.expr) -> None:
    """Neither a few codes that kept their zeros, nor a -9 or an X, vouch for the others."""
    given = text[text.str.fullmatch("[0-9]+", na=False)]
    if given.empty:
        return
    lengths, name = given.str.len(), ast.unparse(code)
    needed = max(reach, int(lengths.max()))
    if len(rows := given.index[lengths < needed]):
        raise ExpressionError(
            f"cuts {name}, which has fewer than {needed} digits {in_rows(rows)}. If it has lost "
            f"leading zeros, cut pad({name}, N), with its full length for N. If its length "
            f"varies by design, cut pad({name}, 1)."
        )


def _concatenated(parts: list[pd.Series], node: ast.expr) -> pd.Series:
    whole = parts[0]
    for part in parts[1:]:
        whole = whole + part
    codes = pd.DataFrame(dict(enumerate([whole, *parts]))).dropna().drop_duplicates()
    codes = codes.apply(plain_codes).drop_duplicates()
    if len(rows := codes.index[codes[0].duplicated(keep=False)]):
        raise ExpressionError(
            f"makes one code of different parts in {ast.unparse(node)}, as of 1 and 11 and of "
            f"11 and 1, {in_rows(rows)}. Give each part its full length, as in pad(x, 2)."
        )
    return whole
