import itertools
import math
import operator
import sqlite3

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from panelsae.cleaning.syntax import ExpressionError, parse
from panelsae.cleaning.variables import Variables, check_definitions
from panelsae.config.tables import ReadSettings
from panelsae.errors import InputError
from panelsae.reading.raw import RawTable

NAN = math.nan
GRID = pd.DataFrame(itertools.product([0.0, 1, 2, NAN], repeat=3), columns=list("abc"))
CELLS = pd.DataFrame(
    {
        "x": [1.0, 2, NAN],
        "Final weight": ["10", "20", "30"],
        "class": ["Kota", "DESA", None],
        "b5.r2": ["01", "02", "NA"],
    }
)


def derive(text, cells=CELLS, **others):
    labels = {"x": {1.0: "Bekerja", 2.0: "Menganggur"}}
    raw = RawTable("f.csv", ReadSettings(), "text", list(cells), cells, labels)
    texts = {name: [each] for name, each in {"y": text, **others}.items()}
    check_definitions(raw, texts)
    return Variables(raw, texts).numbers("y")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("X == 2", [0, 1, NAN]),
        ("x != 2", [1, 0, NAN]),
        ("x in [1, 3]", [1, 0, NAN]),
        ("x NOT IN (1, 3)", [0, 1, NAN]),
        ("0 < x < 2", [1, 0, NAN]),
        ("x == 1 or `Final weight` == 30", [1, 0, 1]),
        ("x == 1 and `final weight` < 30", [1, 0, 0]),
        ("Final weight", [10, 20, 30]),
        ("class == 'desa'", [0, 1, NAN]),
        ('x in ["Menganggur"]', [0, 1, NAN]),
        ("b5.r2 == 01", [1, 0, NAN]),
        ("b5.r2 == '2'", [0, 1, NAN]),
        ("missing(class)", [0, 0, 1]),
        ("coalesce(x, 9) // 2 + 7 % 4", [3, 4, 7]),
        ("1 / (x - 1)", [NAN, 1, NAN]),
        ("log(x - 1)", [NAN, 0, NAN]),
        ("x ** 0", [1, 1, NAN]),
        ("9 ** 9 ** 9 ** 9", [NAN] * 3),
        ("10 if x == 1 else -max(x, 3)", [10, -3, NAN]),
        ("column(absent, x)", [1, 2, NAN]),
        ("1", [1, 1, 1]),
    ],
)
def test_values(text, expected):
    np.testing.assert_array_equal(derive(text), expected)


def test_a_name_is_a_column_before_it_is_a_variable():
    np.testing.assert_array_equal(derive("not z", z="x == 1", x="5"), [0, 1, NAN])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x = 2", "Compare with =="),
        ("x == 1 | x == 2", "Write and, or, not"),
        ("x is None", "missing"),
        ("x ==", "neither a column nor an expression"),
        ("x == 1 # or 2", "neither"),
        ("x == 1,5", "neither"),
        ("x in 1", "needs a list"),
        ("x or true", "uses x as a condition"),
        ("x == 1 or 2", "as a condition"),
        ("clas == 1", "no column 'clas'. Did you mean 'class'"),
        ("class + 1", "not a number in rows"),
        ("x == 'Bekerj'", "Did you mean 'Bekerja'"),
        ("lg(x)", "Did you mean 'log'"),
        ("log(x, 2)", "one argument"),
        ("z", "depends on itself: y -> z -> y"),
        ("(" * 300 + "x" + ")" * 300, "deeper than the limit"),
        ("-" * 9000 + "x", "deeper than the limit"),
        ("x" + "+1" * 60, "deeper than the limit"),
        ("x + " * 9000, "longer than the limit"),
    ],
    ids=lambda value: value[:20],
)
def test_mistakes_are_explained(text, cause):
    with pytest.raises(InputError, match=cause):
        derive(text, z="y")


@pytest.mark.parametrize(
    "text",
    [
        "__import__('os').getcwd()",
        "open('f')",
        "(x).real",
        "x[0]",
        "[n for n in x]",
        "(lambda: 1)()",
        "f'{x}'",
        "(y := 1)",
        "'a' * 9",
        "max(*x)",
        "log(x, base=2)",
    ],
)
def test_python_is_not_part_of_the_language(text):
    with pytest.raises(ExpressionError):
        parse(text)


def joined(*parts):
    return st.tuples(*parts).map(lambda texts: f"({' '.join(texts)})")


NUMBERS = st.recursive(
    st.sampled_from(["a", "b", "c", "1.0", "2.0"]),
    lambda inner: joined(inner, st.sampled_from("+-*/"), inner),
    max_leaves=3,
)
CONDITIONS = st.recursive(
    joined(NUMBERS, st.sampled_from(["==", "!=", "<", ">="]), NUMBERS)
    | joined(NUMBERS, st.sampled_from(["in (1, 2)", "not in (0, b)"])),
    lambda inner: (
        joined(inner, st.sampled_from(["and", "or"]), inner) | joined(st.just("not"), inner)
    ),
    max_leaves=5,
)


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(CONDITIONS)
def test_conditions_follow_the_three_valued_logic_of_sql(text):
    database = sqlite3.connect(":memory:")
    GRID.to_sql("grid", database)
    rows = database.execute(f"select {text} from grid").fetchall()
    database.close()
    expected = np.array(list(map(operator.itemgetter(0), rows)), dtype=float)
    np.testing.assert_array_equal(derive(text, GRID), expected)


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.lists(st.sampled_from([*"ab1.()[],+-*<'`_ \n\0é", "==", " in ", " not ", "log"])))
def test_any_text_is_evaluated_or_refused(pieces):
    try:
        assert len(derive("".join(pieces), GRID)) == len(GRID)
    except InputError as error:
        assert all(problem.remedy for problem in error.problems)  # noqa: PT017
