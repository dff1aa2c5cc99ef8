"""Formulas, such as `y ~ x + C(period)`, as design matrices.

formulaic evaluates Python, so every term is first checked to be plain arithmetic on columns.
"""

import ast
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from formulaic import Formula, model_matrix
from formulaic.errors import FormulaicError

from panelsae.arrays import Floats
from panelsae.errors import InputError, Problem
from panelsae.models.inputs.columns import check_complete, require_columns

_Design = tuple[tuple[str, ...], Floats]
_FUNCTIONS = ("C", "I", "log", "log10", "log1p", "exp", "sqrt")
_CONTEXT = {"log1p": np.log1p, "sqrt": np.sqrt}
_ARITHMETIC = (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow, ast.USub, ast.UAdd, ast.Load)
_REMEDY = (
    "Write it like y ~ x1 + x2, with column names (in backquotes if they hold spaces), "
    f"the operators + - * : and the functions {', '.join(_FUNCTIONS)}."
)


@dataclass(frozen=True)
class ModelFormula:
    """A checked formula: the column `response`, and the columns that its right side reads."""

    response: str
    covariates: tuple[str, ...]
    right_side: Any

    def design(self, tables: Mapping[str, pd.DataFrame]) -> tuple[tuple[str, ...], list[Floats]]:
        """The terms, and each named table's design matrix, with categories coded alike in all."""
        for place, table in tables.items():
            require_columns(table, self.covariates, place)
            check_complete(table, self.covariates, place)
        lengths = [len(table) for table in tables.values()]
        terms, x = self._plain_matrix(tables) or self._matrix(tables, sum(lengths))
        if (undefined := ~np.isfinite(x)).any():
            first = int(undefined.any(axis=0).argmax())
            cause = f"{terms[first]} is infinite or undefined in {undefined[:, first].sum()} rows"
            remedy = "Correct those rows, or shift the column, as in log(x + 1)."
            raise InputError(Problem("formula", cause, remedy))
        return terms, np.split(x, np.cumsum(lengths)[:-1])

    def _plain_matrix(self, tables: Mapping[str, pd.DataFrame]) -> _Design | None:
        """A sum of numeric columns and C(column) is built here: formulaic doubles a small fit."""
        intercept, *others = (term.factors for term in self.right_side)
        if intercept[0].eval_method.value != "literal" or len(others) != len(self.covariates):
            return None
        terms, columns = ["Intercept"], [np.ones((sum(map(len, tables.values())), 1))]
        for (factor, *interacting), name in zip(others, self.covariates, strict=True):
            column = _stacked(name, tables)
            if (
                not interacting
                and factor.eval_method.value == "lookup"
                and column.dtype.kind in "if"
            ):
                terms.append(name)
                columns.append(column.to_numpy(float)[:, None])
            elif not interacting and factor.expr == f"C({name})":
                codes, levels = pd.factorize(column, sort=True)
                terms += [f"{factor.expr}[T.{level}]" for level in levels[1:]]
                columns.append(np.eye(len(levels))[:, 1:][codes])
            else:
                return None
        return tuple(terms), np.hstack(columns)

    def _matrix(self, tables: Mapping[str, pd.DataFrame], rows: int) -> _Design:
        columns = {name: _stacked(name, tables).reset_index(drop=True) for name in self.covariates}
        frame = pd.DataFrame(columns, index=pd.RangeIndex(rows))
        try:
            with np.errstate(all="ignore"):
                matrix = model_matrix(
                    self.right_side, frame, context=_CONTEXT, output="numpy", na_action="ignore"
                )
        except (FormulaicError, TypeError, ValueError):
            cause = "a term cannot be computed; arithmetic and functions need numeric columns"
            raise InputError(Problem("formula", cause, _REMEDY)) from None
        return tuple(matrix.model_spec.column_names), np.ascontiguousarray(matrix, dtype=float)


def parse_formula(text: str) -> ModelFormula:
    if not isinstance(text, str):
        raise InputError(Problem("formula", f"{text!r} cannot be read", _REMEDY))
    return _parsed(text)


@lru_cache
def _parsed(text: str) -> ModelFormula:
    try:
        parsed = Formula(text)
    except (FormulaicError, SyntaxError, ValueError, KeyError):
        parsed = None
    sides = [getattr(parsed, side, None) for side in ("lhs", "rhs")]
    if any(side is None or isinstance(side, tuple) for side in sides):
        raise InputError(Problem("formula", f"{text!r} cannot be read", _REMEDY))
    left, right = ([factor for term in side or () for factor in term.factors] for side in sides)
    if len(left) != 1 or left[0].eval_method.value != "lookup":
        remedy = "Name the outcome's column. To transform it, choose a model with that scale."
        raise InputError(Problem("formula", "the left side is not one column", remedy))
    if not right:
        raise InputError(Problem("formula", "the right side is empty", "Keep the intercept: ~ 1."))
    covariates = dict.fromkeys(name for factor in right for name in _columns_of(factor))
    if left[0].expr in covariates:
        remedy = "Take it off the right side."
        raise InputError(Problem("formula", f"{left[0].expr} is on both sides", remedy))
    return ModelFormula(left[0].expr, tuple(covariates), sides[1])


def _columns_of(factor: Any) -> list[str]:
    if factor.eval_method.value == "lookup":
        return [factor.expr]
    quoted: list[str] = []

    def stand_in(match: re.Match[str]) -> str:
        quoted.append(match[1])
        return f" _quoted_{len(quoted) - 1} "

    refused = InputError(Problem("formula", f"the term {factor.expr} is not allowed", _REMEDY))
    # A quote or a comment could make formulaic see the backquotes otherwise than we do.
    if re.search(r"""["'#\\]""", factor.expr):
        raise refused
    try:
        tree = ast.parse(re.sub(r"`([^`]*)`", stand_in, factor.expr).strip(), mode="eval").body
    except SyntaxError:
        raise refused from None
    nodes = list(ast.walk(tree))
    if not all(map(_is_allowed, nodes)):
        raise refused
    called = [node.func for node in nodes if isinstance(node, ast.Call)]
    names = [node.id for node in nodes if isinstance(node, ast.Name) and node not in called]
    originals = {f"_quoted_{index}": name for index, name in enumerate(quoted)}
    return [originals.get(name, name) for name in names]


def _is_allowed(node: ast.AST) -> bool:
    match node:
        case ast.Call(func=ast.Name(id=name), args=[_], keywords=[]):
            return name in _FUNCTIONS
        case ast.Constant(value=value):
            return isinstance(value, int | float)
        case ast.BinOp(op=ast.Pow(), left=base):
            # A power of bare whole numbers, such as 9**9**9, would never finish.
            return any(isinstance(part, ast.Name) for part in ast.walk(base))
    return isinstance(node, (ast.Name, ast.BinOp, ast.UnaryOp, *_ARITHMETIC))


def _stacked(name: str, tables: Mapping[str, pd.DataFrame]) -> "pd.Series[Any]":
    parts = [table[name] for table in tables.values() if len(table)]
    numeric = [pd.api.types.is_numeric_dtype(part) for part in parts]
    if any(numeric) != all(numeric):
        cause = f"{name} holds numbers in one table and text in the other"
        raise InputError(Problem(" and ".join(tables), cause, "Give it one type in both."))
    column = pd.concat(parts, ignore_index=True) if len(parts) > 1 else parts[0]
    if all(numeric):
        return column
    if column.dtype == object and pd.api.types.infer_dtype(column) != "string":
        return column.infer_objects()
    return column.astype("category").cat.remove_unused_categories()
