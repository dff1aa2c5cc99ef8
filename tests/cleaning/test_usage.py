from panelsae.cleaning.departures import find_departures
from panelsae.cleaning.usage import unused_variables
from panelsae.config.project import Config
from tests.cleaning.surveys import clean, persons


def unused(variables, keep=None, **indicator):
    variables = {"area": "kab", "weight": "w", "y": "status == 2", **variables}
    config = Config(
        areas={"file": "areas.csv"},
        microdata=[{"files": "lfs.csv", "variables": variables, "keep": keep}],
        indicators={"u": {"variable": "y", **indicator}},
    )
    return unused_variables(config)


def test_a_variable_that_only_unused_ones_use_is_unused():
    variables = {"strata": "strata", "a": "x", "b": "a + 1", "fpc": "N", "month": "m"}
    assert unused(variables) == ["strata", "a", "b"]


def test_every_way_to_use_a_variable_counts():
    variables = dict.fromkeys("abcdefg", "x") | {"household": ["a", "h"], "c": "b + 1"}
    greg = {"estimator": "greg", "totals": "t.csv", "variables": ["F"], "constants": "g"}
    found = unused(variables, "c > 1", among="d < 2", unit_covariates=["e"], direct=greg)
    assert found == []
    assert unused(variables, "c > 1", weight="d") == ["e", "f", "g"]


def test_the_warning_suggests_the_part_of_the_design(tmp_path):
    _, report = clean(tmp_path / "survey.csv", persons())
    (warning,) = find_departures([report], ["strata"])
    assert warning.message.endswith(
        "strata has no effect, as nothing uses it. Did you mean 'stratum'?"
    )
