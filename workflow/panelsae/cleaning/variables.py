"""Derive a layout's variables from one file's columns.

A name in an expression is a column if the file has one, and otherwise another variable.
"""

import ast
import logging
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd

from panelsae.cleaning.exact import Floats, Values, as_floats, is_unknown
from panelsae.cleaning.expressions import as_cells, evaluate, evaluate_text, is_condition
from panelsae.cleaning.long_codes import columns_needing_digits, with_all_digits
from panelsae.cleaning.syntax import (
    ExpressionError,
    names_cut_as_text,
    names_in,
    parse,
    text_function,
    with_columns_chosen,
)
from panelsae.config.microdata import IDENTIFIERS, PLACING, Layout
from panelsae.errors import InputError, Problem, raise_problems, suggestion
from panelsae.reading.codes import check_digits, identifiers, plain_codes, spelled_codes
from panelsae.reading.limits import EXPRESSION_DEPTH
from panelsae.reading.numbers import NumberReader
from panelsae.reading.raw import RawTable, as_text, in_one_form, on_distinct
from panelsae.reading.validation import in_rows

logger = logging.getLogger("panelsae")

# The layout's filter is derived like a variable, under a name that no variable can have.
KEEP = "`keep`"
_CODES = ("area", *IDENTIFIERS, *PLACING)
_SYNTAX_REMEDY = "Correct it in the config. Put a column name that has spaces or signs in `...`."


def definitions(layout: Layout) -> dict[str, list[str]]:
    given = {**layout.variables, **({KEEP: layout.keep} if layout.keep else {})}
    return {name: [text] if isinstance(text, str) else text for name, text in given.items()}


def possible_columns(texts: Mapping[str, list[str]]) -> list[str]:
    """Every name that may be a column. A whole text may be one: `Final weight`, or `b5-r2`."""
    names = [text for parts in texts.values() for text in parts]
    for text in list(names):
        with suppress(ExpressionError):
            names += names_in(parse(text))
    return [name for name in names if not name.isdecimal()]


def check_definitions(raw: RawTable, texts: Mapping[str, list[str]]) -> None:
    """Raise for every expression that cannot be parsed, and every name that nothing answers to."""
    problems: list[Problem] = []
    for variable, parts in texts.items():
        for text in parts:
            try:
                used = names_in(_tree(raw, text))
            except ExpressionError as error:
                problems.append(_expression_problem(raw, variable, text, error))
                continue
            others = [name for name in texts if name not in (variable, KEEP)]
            remedy = (
                f"Correct {variable} in the config. If the questionnaire has changed, "
                "give these periods a `microdata` entry of their own. "
                "If the column is in another file, `join` that."
            )
            absent = [name for name in used if not raw.find(name) and name not in others]
            problems += [raw.missing_column(name, remedy, others) for name in absent]
    raise_problems(problems)


class Variables:
    """The variables of the records in `raw`, each derived when it is first asked for."""

    def __init__(self, raw: RawTable, texts: Mapping[str, list[str]]) -> None:
        self.raw = raw
        self.texts = texts
        self._trees = {name: [_tree(raw, text) for text in parts] for name, parts in texts.items()}
        coding = [tree for name in _CODES for tree in self._trees.get(name, [])]
        self._code_columns = {self._column(tree) for tree in coding}
        every = [tree for trees in self._trees.values() for tree in trees]
        cut = {raw.find(name) for tree in every for name in names_cut_as_text(tree)}
        amounts = [name for name in self._columns_in(every) if name not in self._code_columns | cut]
        self._reader = NumberReader(raw, amounts)
        self._digits_matter = columns_needing_digits(raw, self._trees, _CODES)
        self._derived: dict[str, Values] = {}
        self._columns: dict[tuple[str, bool], Values] = {}
        self._deriving: list[str] = []

    def columns(self, variable: str) -> list[str]:
        return self._columns_in(self._trees[variable])

    def place(self, variable: str) -> str:
        columns = self.columns(variable)
        return self.raw.place(*columns) if columns else f"{self.raw.file}, {variable}"

    def numbers(self, variable: str) -> Floats:
        return as_floats(self.exact_numbers(variable))

    def exact_numbers(self, variable: str) -> Values:
        if variable not in self._derived:
            if len(self._trees[variable]) > 1:
                raise ExpressionError(f"uses {variable}, which is a list, as a number.")
            self._derived[variable] = self._evaluated(variable, 0)
        return self._derived[variable]

    def condition(self, variable: str) -> Floats:
        if not is_condition(values := self.numbers(variable)):
            cause = f"{variable} has values other than 0 and 1."
            raise InputError(Problem(self.place(variable), cause, "Compare it, as in x == 1."))
        return values

    def cells(self, variable: str, part: int = 0, *, labelled: bool = False) -> pd.Series:
        """A column as the file holds it, or the numbers or text that an expression gives."""
        tree = self._trees[variable][part]
        if column := self._column(tree):
            self._check_digits(column)
            if labelled:
                return self.raw.labelled(column)
            return self.raw.column(column) if variable == "area" else self.raw.present(column)
        if isinstance(tree, ast.Name):
            with self._deriving_of(variable, part):
                if len(self._trees[tree.id]) > 1:
                    return self.identifier(tree.id)
                return self.cells(tree.id, labelled=labelled)
        if text_function(tree):
            with self._deriving_of(variable, part):
                return evaluate_text(tree, self._names(variable))
        return as_cells(self._evaluated(variable, part), self.raw.cells.index)

    def area_codes(self) -> pd.Series:
        return spelled_codes(self.cells("area"), self.place("area"))

    def identifier(self, variable: str) -> pd.Series:
        """Text that is the same in every file; missing where any of its parts is."""
        parts = range(len(self._trees[variable]))
        first, *rest = (identifiers(self.cells(variable, at), self.place(variable)) for at in parts)
        for part in rest:
            first = first + "|" + part
        return first

    def column_numbers(self, column: str, coded: bool) -> Values:
        if (column, coded) not in self._columns:
            self._columns[column, coded] = self._read_numbers(column, coded)
        return self._columns[column, coded]

    def _read_numbers(self, column: str, coded: bool) -> Values:
        place = self.raw.place(column)
        self._check_digits(column)
        if column in self._code_columns:  # 32.01 is then 3201
            codes = identifiers(self.raw.present(column), place)
            positions, distinct = pd.factorize(codes)
            if distinct.str.fullmatch(r"\d+").all():
                floats = np.append(distinct.astype(float), np.nan)[positions]
                return with_all_digits(pd.Series(floats, codes.index), codes, place)
        numbers = self._reader.numbers(column, coded=coded)
        if len(rows := numbers.index[np.isinf(numbers.to_numpy())]):
            raise InputError(Problem(place, f"is infinite {in_rows(rows)}.", "Correct these rows."))
        return with_all_digits(numbers, self.raw.cells[column], place)

    def _check_digits(self, column: str) -> None:
        if column in self._digits_matter:
            check_digits(self.raw, column)

    def _evaluated(self, variable: str, part: int) -> Values:
        with self._deriving_of(variable, part):
            return evaluate(self._trees[variable][part], self._names(variable), len(self.raw.cells))

    def _names(self, variable: str) -> "_Names":
        return _Names(self, coded=variable in (*_CODES, "weight"))

    @contextmanager
    def _deriving_of(self, variable: str, part: int) -> Iterator[None]:
        chain = self._deriving
        try:
            self._deriving = [*chain, variable]
            if variable in chain:
                raise ExpressionError(f"depends on itself: {' -> '.join(self._deriving)}.")
            if len(chain) >= EXPRESSION_DEPTH:
                raise RecursionError
            yield
        except (ExpressionError, RecursionError) as error:
            deep = f"rests on variables nested deeper than the limit of {EXPRESSION_DEPTH}."
            cause = deep if isinstance(error, RecursionError) else error
            text = self.texts[variable][part]
            raise InputError(_expression_problem(self.raw, variable, text, cause)) from None
        finally:
            self._deriving = chain

    def _column(self, tree: ast.expr) -> str | None:
        return self.raw.find(tree.id) if isinstance(tree, ast.Name) else None

    def _columns_in(self, trees: list[ast.expr]) -> list[str]:
        found = (self.raw.find(name) for tree in trees for name in names_in(tree))
        return list(dict.fromkeys(filter(None, found)))


@dataclass(frozen=True)
class _Names:
    variables: Variables
    coded: bool

    @property
    def rows(self) -> pd.Index:
        return self.variables.raw.cells.index

    def text(self, name: str) -> pd.Series:
        raw = self.variables.raw
        if column := raw.find(name):
            check_digits(raw, column)
        elif len(self.variables.texts[name]) > 1:
            raise ExpressionError(f"uses {name}, which is a list, as one code.")
        return spelled_codes(self._cells(name), raw.place(column or name))

    def numbers(self, name: str) -> Values:
        if column := self.variables.raw.find(name):
            return self.variables.column_numbers(column, self.coded)
        return self.variables.exact_numbers(name)

    def is_missing(self, name: str) -> Values:
        raw = self.variables.raw
        if (column := raw.find(name)) and raw.missing_codes(column, general=not self.coded):
            with suppress(InputError):  # a column of words has no missing code such as 9.998
                return is_unknown(self.numbers(name)).astype(float)
        return np.asarray(self._cells(name).isna(), dtype=float)

    def equals_text(self, subject: str | pd.Series, text: str) -> Values:
        """True for the code so written, in any letter case, and for a code so labelled."""
        raw = self.variables.raw
        name, given = (subject, self._cells(subject)) if isinstance(subject, str) else ("", subject)
        cells = on_distinct(given, _comparable)
        labels = raw.labels.get(raw.find(name) or "", {})
        meant = [code for code, label in labels.items() if _folded(label) == _folded(text)]
        wanted = _comparable(pd.Series([text, *meant], dtype=object))
        equal = cells.isin(wanted.dropna())
        if not meant and not equal.any():
            place = raw.place(name) if name else raw.file
            _report_absent_text(place, text, cells, list(labels.values()))
        return np.where(cells.isna(), np.nan, equal)

    def _cells(self, name: str) -> pd.Series:
        raw = self.variables.raw
        if column := raw.find(name):
            return raw.present(column) if self.coded else raw.measured(column)
        return self.variables.cells(name)


def _folded(label: str) -> str:
    return unicodedata.normalize("NFKC", label).strip().lower()


def _comparable(cells: pd.Series) -> pd.Series:
    text = in_one_form(as_text(cells)).str.lower()
    return plain_codes(text.str.replace(r"^(\d+)[.,]0{1,2}$", r"\1", regex=True))


def _report_absent_text(place: str, text: str, cells: pd.Series, labels: list[str]) -> None:
    """A word compared with numbers is false for everybody, which must not pass for a rate of 0."""
    if not text.strip():
        raise ExpressionError("compares with empty text. Write missing(x) instead.")
    is_word = any(character.isalpha() for character in text)
    if is_word and cells.notna().any() and cells.dropna().str.fullmatch(r"[-\d.,]+").all():
        hint = suggestion(text, labels)
        raise ExpressionError(f"compares numbers with '{text}', which labels none of them.{hint}")
    logger.warning("%s: no record has the value '%s'.", place, text)


def _tree(raw: RawTable, text: str) -> ast.expr:
    return ast.Name(text) if raw.find(text) else with_columns_chosen(parse(text), raw.find)


def _expression_problem(raw: RawTable, variable: str, text: str, cause: object) -> Problem:
    shown = text if len(text) <= 200 else f"{text[:200]}..."
    hint = suggestion(text, raw.safe_names) if text.replace(" ", "").isalnum() else ""
    return Problem(f"{raw.file}, {variable}", f"'{shown}' {cause}{hint}", _SYNTAX_REMEDY)
