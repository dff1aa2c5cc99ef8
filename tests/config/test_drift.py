"""Files that repeat what stands elsewhere must still agree with it."""

import re
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from panelsae.config import reference
from panelsae.config.loading import load_config
from panelsae.config.model import ModelSettings
from panelsae.estimation.model_choice import specify
from panelsae.models.catalogue import specifications
from tests.estimation.tasks import survey_task, with_model
from tests.shared_data import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
CONFIGS = [ROOT / "config/config.yaml", *sorted(ROOT.glob("examples/*/config/config.yaml"))]


def test_the_reference_is_current():
    assert (ROOT / "config/README.md").read_text() == reference.readme(), "run `make reference`"
    assert (ROOT / "config/schema.json").read_text() == reference.json_schema()


def test_every_key_is_described():
    rows = re.findall(r"^\| `(\w+)` .*\| ([^|]*) \|$", reference.readme(), re.MULTILINE)
    assert len(rows) > 200
    assert [key for key, meaning in rows if len(meaning.split("Default:")[0].split()) < 2] == []


def test_a_model_s_option_shows_the_default_that_a_run_gives_it():
    task, page = survey_task(quarters=6, districts=(6,)), reference.readme()
    for name, specification in specifications().items():
        if specification.needs_neighbours:
            continue
        model, _ = specify(with_model(task, name=name))
        own = page.partition(f"### {name}\n")[2].partition("###")[0]
        common = page.partition("### Area-level models\n")[2].partition("###")[0]
        for key, value in model.model_dump(exclude_defaults=True).items():
            if key not in ModelSettings.model_fields:
                default = re.search(rf"\| `{key}` \|.*?\| (.*?) \|", own + common)[1]
                shown = f"`{value:g}`" if key == "maximum" else f"`{value}`"
                assert default.startswith("estimated" if key == "lasting_share" else shown)


def test_the_conda_environment_has_the_package_s_dependencies():
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert pip == {"pip": PROJECT["dependencies"]}
    assert f"python{PROJECT['requires-python']}" in conda


def test_the_lock_pins_every_dependency_exactly():
    locked = [Requirement(line) for line in (ROOT / "requirements.lock").read_text().splitlines()]
    pins = {canonicalize_name(each.name): str(each.specifier) for each in locked if not each.url}
    assert len(pins) == len(locked)
    assert all(re.fullmatch(r"==[\w.]+", pin) for pin in pins.values())
    wanted = PROJECT["dependencies"] + PROJECT["optional-dependencies"]["dev"]
    for each in map(Requirement, wanted):
        assert pins[canonicalize_name(each.name)][2:] in each.specifier, "run `make lock`"


@pytest.mark.parametrize("file", CONFIGS, ids=lambda file: file.parents[1].name)
def test_each_shipped_config_is_valid(file):
    assert load_config(file).indicators
