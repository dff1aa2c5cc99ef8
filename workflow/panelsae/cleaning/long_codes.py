"""Give expressions every digit of a long code, or refuse a column that has lost some."""

import ast
from collections.abc import Collection, Iterator, Mapping

import numpy as np
import pandas as pd

from panelsae.cleaning.exact import Values
from panelsae.cleaning.syntax import names_in_arithmetic
from panelsae.reading.codes import lost_digits
from panelsae.reading.limits import DOUBLE_LIMIT
from panelsae.reading.raw import RawTable

# No code is this long. Such a number is a program's mark for a missing value, as are 1e20 and 9e20.
_BEYOND_CODES = 1e30
_ROUND_MARK = r"-?(\d|9\.9+)e\+\d+"


def with_all_digits(numbers: pd.Series, cells: pd.Series, place: str) -> Values:
    """The floats that `cells` were read as; where those are too long, the integers as written."""
    floats = numbers.to_numpy(float)
    is_long = (np.abs(floats) >= DOUBLE_LIMIT) & (np.abs(floats) < _BEYOND_CODES)
    if not is_long.any():
        return floats
    text = cells[is_long].map(lambda cell: cell if isinstance(cell, str) else "").astype("str")
    digits = text.str.replace(r"[.,]0{1,2}$", "", regex=True)
    is_written = digits.str.fullmatch(r"[-+]?\d+")
    rounded = numbers[is_long][~is_written].map(repr).astype("str")
    if len(rows := rounded.index[~rounded.str.fullmatch(_ROUND_MARK)]):
        raise lost_digits(place, rows)
    values = floats.astype(object)
    values[np.flatnonzero(is_long)[is_written]] = list(map(int, digits[is_written]))
    return values


def columns_needing_digits(
    raw: RawTable, trees: Mapping[str, list[ast.expr]], codes: Collection[str]
) -> set[str]:
    """The columns of short floats that are used as codes. As amounts, they are precise enough."""
    if not raw.short_floats:
        return set()
    waiting = [tree for name in codes for tree in trees.get(name, [])]
    shortest = min(raw.short_floats.values())
    for tree in (tree for parts in trees.values() for tree in parts):
        waiting += _taken_by_digits(tree, shortest)
    columns, followed = set(), set()
    while waiting:
        for name in names_in_arithmetic(waiting.pop()):
            if column := raw.find(name):
                columns.add(column)
            elif name not in followed:
                followed.add(name)
                waiting += trees.get(name, [])
    return columns


def _taken_by_digits(tree: ast.expr, limit: int) -> Iterator[ast.expr]:
    """What a remainder is taken of, and what must equal a number that short floats cannot hold."""
    for node in ast.walk(tree):
        match node:
            case ast.BinOp(left, ast.Mod(), _):
                yield left
            case ast.Compare(left, [ast.Eq() | ast.NotEq() | ast.In() | ast.NotIn()], [right]):
                constants = (each for each in ast.walk(node) if isinstance(each, ast.Constant))
                if any(_is_rounded(each.value, limit) for each in constants):
                    yield from (left, right)


def _is_rounded(value: object, limit: int) -> bool:
    """A round amount, such as 100000000, is no code; and it is exact, if the float's steps fit."""
    if not isinstance(value, int | float) or value < limit:
        return False
    step: int = 2 ** (int(value) // limit).bit_length()
    return int(value) % step != 0 or int(value) % 1000 != 0
