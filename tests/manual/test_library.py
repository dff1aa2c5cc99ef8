"""docs/library.md against the names and signatures that it describes."""

import inspect
import re
from dataclasses import fields
from pkgutil import resolve_name

import pytest

from panelsae import FitResult
from panelsae.models.catalogue import specifications
from tests.manual.pages import blocks, read
from tests.test_released_names import RELEASED

_, *_PARTS = re.split(r"^### `([\w.]+)`$", read("docs/library.md"), flags=re.MULTILINE)
SECTIONS = dict(zip(_PARTS[::2], _PARTS[1::2], strict=True))


def column(text, number):
    """The names in backquotes in one column of the text's tables."""
    rows = (line.split("|") for line in text.splitlines() if line.startswith("| `"))
    return [name for row in rows for name in re.findall(r"`(\w+)`", row[number])]


def without_types(function):
    parameters = inspect.signature(function).parameters.values()
    bare = [each.replace(annotation=each.empty) for each in parameters if each.name != "self"]
    return str(inspect.Signature(bare))


def test_it_describes_the_released_names_and_no_others():
    released = {
        f"panelsae{module}.{name}" for module, names in RELEASED.items() for name in names.split()
    }
    classes = {f"panelsae.models.{name}" for name in column(SECTIONS["panelsae.models"], 1)}
    assert (SECTIONS.keys() - {"panelsae.models"}) | classes == released


def test_it_pairs_every_model_s_class_with_its_name():
    table = SECTIONS["panelsae.models"]
    shown = dict(zip(column(table, 2), column(table, 1), strict=True))
    assert shown == {name: kind.__name__ for name, kind in specifications().items()}


@pytest.mark.parametrize("path", SECTIONS)
def test_its_signatures_are_the_real_ones(path):
    text = " ".join(" ".join(content for _, content in blocks(SECTIONS[path])).split())
    shown = dict(re.findall(r"([\w.]+)(\((?:[^()]|\(\))*\))", text))
    assert shown or not inspect.isfunction(resolve_name(path))
    module = path.rpartition(".")[0]
    assert shown == {name: without_types(resolve_name(f"{module}:{name}")) for name in shown}


def test_it_explains_every_argument_of_a_fit_and_all_of_its_result():
    arguments = inspect.signature(resolve_name("panelsae.fit")).parameters
    assert column(SECTIONS["panelsae.fit"], 1) == list(arguments)
    section = SECTIONS["panelsae.FitResult"]
    shown = {*column(section, 1), *re.findall(r"FitResult\.(\w+)", section)}
    real = {*(each.name for each in fields(FitResult)), *dir(FitResult)}
    # `incomes` is what `distribution` works on.
    assert shown == {name for name in real if not name.startswith("_")} - {"incomes"}


def test_its_example_comes_closer_to_the_truth_than_the_direct_estimates():
    (example,) = (code for kind, code in blocks(read("docs/library.md")) if kind == "python")
    exec(example, made := {})
    cells = made["fit"].estimates.merge(made["data"]).merge(made["survey"].truth)
    assert len(cells) == len(made["data"])
    errors = cells[["estimate", "direct"]].sub(cells["rate"], axis=0).abs().mean()
    assert errors["estimate"] < errors["direct"]
