import re
import subprocess
import sys

import pytest

import panelsae
from panelsae import models
from panelsae.errors import InputError
from panelsae.models.catalogue import specification, specifications
from tests.models import simulated
from tests.shared_data import ROOT


def test_the_catalogue_loads_without_the_numerical_libraries():
    code = (
        "import sys; from panelsae.models.catalogue import specifications; specifications(); "
        "print(*sorted({'numpy', 'pandas', 'scipy'} & set(sys.modules)))"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert run.stdout.strip() == ""


@pytest.mark.parametrize("name", specifications())
def test_every_model_declares_its_traits_and_describes_its_options(name):
    model = specification(name)
    assert model.level in ("unit", "area")
    assert isinstance(model.over_time, bool)
    assert getattr(models, type(model).__name__) is type(model)
    assert all(
        field.description for key, field in type(model).model_fields.items() if key != "name"
    )


def test_options_are_added_to_those_already_set():
    model = specification(models.UnitAr1(rho=0.5), maximum=100)
    assert model == models.UnitAr1(rho=0.5, maximum=100)


@pytest.mark.parametrize(
    ("options", "message"), [({"roh": 0.5}, "Did you mean 'rho'"), ({"rho": 1}, "less than 1")]
)
def test_a_wrong_option_is_named(options, message):
    with pytest.raises(InputError, match=message):
        specification("rao_yu", **options)


def test_the_manuals_example_adds_a_model(tmp_path, monkeypatch):
    manual = (ROOT / "docs/methods/linear-models.md").read_text()
    (tmp_path / "example.py").write_text(re.findall(r"```python\n(.*?)```", manual, re.DOTALL)[-1])
    monkeypatch.setattr(models.catalogue, "__path__", [*models.catalogue.__path__, str(tmp_path)])
    specifications.cache_clear()
    try:
        fit = panelsae.fit("independent_periods", "y ~ x", simulated.direct()[0])
    finally:
        specifications.cache_clear()
    assert (fit.model, fit.parameters["rho"]) == ("independent_periods", 0)
