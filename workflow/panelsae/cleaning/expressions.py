"""Evaluate a parsed expression over whole columns.

Logic has three values: 1, 0 and NaN for unknown. `1 or unknown` is 1, and `0 and unknown` is 0;
whatever else rests on a missing value is unknown, and so is a division by zero.
"""

import ast
from collections.abc import Callable
from functools import partial, reduce
from typing import Protocol

import numpy as np
import pandas as pd

from panelsae.cleaning.exact import Values, as_digits, as_floats, combine, floor, is_unknown
from panelsae.cleaning.syntax import ExpressionError, is_text, text_function
from panelsae.cleaning.text_functions import as_numbers, text_of
from panelsae.reading.raw import as_text

_OPERATORS: dict[type[ast.AST], np.ufunc] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.FloorDiv: np.floor_divide,
    ast.Mod: np.mod,
    ast.Pow: np.power,
    ast.Eq: np.equal,
    ast.NotEq: np.not_equal,
    ast.Lt: np.less,
    ast.LtE: np.less_equal,
    ast.Gt: np.greater,
    ast.GtE: np.greater_equal,
}
_OF_ONE: dict[str, Callable[[Values], Values]] = {
    "abs": lambda values: np.asarray(np.abs(values), values.dtype),
    "floor": floor,
    "log": lambda values: np.log(as_floats(values)),
    "sqrt": lambda values: np.sqrt(as_floats(values)),
}
_OF_MANY: dict[str, Callable[[Values, Values], Values]] = {
    "min": partial(combine, np.minimum),
    "max": partial(combine, np.maximum),
    "coalesce": lambda first, second: np.where(is_unknown(first), second, first),
}


class Names(Protocol):
    """What the names in an expression stand for, as one value a record."""

    @property
    def rows(self) -> pd.Index: ...
    def numbers(self, name: str) -> Values: ...
    def text(self, name: str) -> pd.Series: ...
    def equals_text(self, subject: str | pd.Series, text: str) -> Values: ...
    def is_missing(self, name: str) -> Values: ...


def evaluate(tree: ast.expr, names: Names, length: int) -> Values:
    with np.errstate(all="ignore"):
        # Adding zero copies, and makes -0 the same as 0.
        return np.asarray(np.broadcast_to(_value(tree, names), length) + 0)


def evaluate_text(tree: ast.expr, names: Names) -> pd.Series:
    def spelled(node: ast.expr) -> pd.Series:
        match node:
            case ast.Name(name):
                return names.text(name)
            case ast.Constant(str(text)):
                return pd.Series(text, names.rows, "str")
        return as_text(as_cells(evaluate(node, names, len(names.rows)), names.rows))

    return text_of(tree, spelled)


def as_cells(values: Values, rows: pd.Index) -> pd.Series:
    """Long numbers become text, which keeps their digits."""
    if values.dtype == object:
        return pd.Series(as_digits(values), rows, "str")
    return pd.Series(values, rows)


def is_condition(values: Values) -> bool:
    return bool(((values == 0) | (values == 1) | is_unknown(values)).all())


def _value(node: ast.expr, names: Names) -> Values:
    match node:
        case ast.Constant(value=float(number)):
            return np.array(number)
        case ast.Constant(value=int(long_number)):
            return np.array(long_number, dtype=object)
        case ast.Name(name):
            return names.numbers(name)
        case ast.UnaryOp(ast.Not(), operand):
            return 1 - _truth(operand, names)
        case ast.UnaryOp(sign, operand):
            factor = np.array(-1.0 if isinstance(sign, ast.USub) else 1.0)
            return combine(np.multiply, factor, _value(operand, names))
        case ast.BinOp(left, op, right):
            return _apply(op, _value(left, names), _value(right, names))
        case ast.BoolOp(op, operands):
            join = _both if isinstance(op, ast.And) else _either
            return reduce(join, (_truth(operand, names) for operand in operands))
        case ast.IfExp(test, body, orelse):
            truth = _truth(test, names)
            return np.select(
                [truth == 1, truth == 0], [_value(body, names), _value(orelse, names)], np.nan
            )
        case ast.Compare():
            return _comparison(node, names)
        case ast.Call() if text_function(node):
            return as_numbers(evaluate_text(node, names), node)
        case ast.Call(ast.Name(function), arguments):
            return _call(function.lower(), arguments, names)
    raise ExpressionError("is not an expression.")


def _comparison(node: ast.Compare, names: Names) -> Values:
    match node.ops, node.comparators:
        case [ast.In() | ast.NotIn()], [ast.List(items) | ast.Tuple(items)]:
            subject = node.left
        case [ast.Eq() | ast.NotEq()], [right]:
            subject, items = (right, [node.left]) if is_text(node.left) else (node.left, [right])
        case _:
            values = [_value(side, names) for side in (node.left, *node.comparators)]
            return reduce(_both, map(_apply, node.ops, values, values[1:]))
    equal = _is_among(subject, items, names)
    return 1 - equal if isinstance(node.ops[0], ast.NotIn | ast.NotEq) else equal


def _is_among(subject: ast.expr, items: list[ast.expr], names: Names) -> Values:
    found = []
    numbers = None
    for item in items:
        match subject, item:
            case ast.Name(name), ast.Constant(str(text)):
                found.append(names.equals_text(name, text))
            case _, ast.Constant(str(text)):
                found.append(names.equals_text(evaluate_text(subject, names), text))
            case _:
                numbers = _value(subject, names) if numbers is None else numbers
                found.append(_apply(ast.Eq(), numbers, _value(item, names)))
    return reduce(_either, map(as_floats, found)) if found else np.array(0.0)


def _call(function: str, arguments: list[ast.expr], names: Names) -> Values:
    first = arguments[0]
    if function == "missing":
        if isinstance(first, ast.Name):
            return names.is_missing(first.id)
        if text_function(first):
            return np.asarray(evaluate_text(first, names).isna(), dtype=float)
        return np.asarray(is_unknown(_value(first, names)), dtype=float)
    if function in _OF_ONE:
        result = _OF_ONE[function](_value(first, names))
        return np.where(np.isfinite(as_floats(result)), result, np.nan)
    return reduce(_OF_MANY[function], (_value(argument, names) for argument in arguments))


def _apply(op: ast.AST, left: Values, right: Values) -> Values:
    return combine(_OPERATORS[type(op)], np.asarray(left), np.asarray(right))


def _truth(node: ast.expr, names: Names) -> Values:
    """Questionnaires code no as 2, which most languages would take for true."""
    values = _value(node, names)
    if not is_condition(values):
        shown = ast.unparse(node)
        raise ExpressionError(
            f"uses {shown} as a condition, but it has values other than 0 and 1. "
            f"Compare it, as in {shown} == 1."
        )
    return as_floats(values)


def _both(left: Values, right: Values) -> Values:
    return _decided(np.minimum(left, right), (left == 0) | (right == 0), 0.0)


def _either(left: Values, right: Values) -> Values:
    return _decided(np.maximum(left, right), (left == 1) | (right == 1), 1.0)


def _decided(truth: Values, is_decided: Values, value: float) -> Values:
    """One side alone can decide. Choosing only where `truth` is unknown is several times faster."""
    return np.where(is_decided & is_unknown(truth), value, truth)
