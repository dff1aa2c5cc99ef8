import json

import numpy as np
import pandas as pd
import pytest
import shapely

from panelsae.config.loading import load_config
from panelsae.config.simulation import SCENARIOS, SimulationSettings
from panelsae.errors import InputError
from panelsae.simulation.design import DEMO
from panelsae.simulation.island import as_geojson, invent_boundaries
from panelsae.simulation.labour_force import SimulatedSurvey
from panelsae.simulation.places import invent_areas
from panelsae.simulation.scenarios import scenario_contents, write_scenario
from tests.shared_data import ROOT


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_a_scenario_writes_the_files_that_it_names_and_the_same_again(scenario, tmp_path):
    periods = 2 if scenario == "national" else None
    settings = SimulationSettings(scenario=scenario, periods=periods, area_scale=0.2, folder="in")
    write_scenario(settings, tmp_path / "in")
    written = {str(file.relative_to(tmp_path)): file.read_bytes() for file in tmp_path.glob("in/*")}
    assert sorted(written) == sorted(settings.files)
    assert written == {f"in/{name}": content for name, content in scenario_contents(settings)}


def test_the_demos_config_recovers_the_simulated_status_from_the_answers(tmp_path):
    config = load_config(ROOT / "config/config.yaml")
    settings = config.simulate.model_copy(update={"periods": 1})
    write_scenario(settings, tmp_path)
    answers = pd.read_csv(tmp_path / "sakernas_2011Q1.csv")
    expected = SimulatedSurvey(DEMO.adjusted(settings), settings.seed).records["2011Q1"]
    for name in ("area", "unemployed", "labour_force"):
        derived = answers.eval(config.microdata[0].variables[name])
        np.testing.assert_array_equal(derived.astype(float), expected[name].astype(float))


def test_an_unknown_scenario_names_the_nearest():
    with pytest.raises(InputError, match="Did you mean 'national'"):
        list(SimulationSettings(scenario="nation").files)


@pytest.mark.parametrize("counts", [(1,), (5, 2), (26, 8), (155,), (40,) * 30])
def test_areas_tile_one_island_with_exactly_shared_edges(counts):
    rng = np.random.default_rng(len(counts))
    areas = invent_areas(counts, rng)
    features = json.loads(as_geojson(areas, invent_boundaries(counts, rng)))["features"]
    shapes = [shapely.geometry.shape(feature["geometry"]) for feature in features]
    assert areas.area.nunique() == areas.name.nunique() == len(shapes) == sum(counts)
    assert shapely.is_valid(shapes).all()
    assert shapely.coverage_is_valid(shapes)
    assert shapely.coverage_union_all(shapes).geom_type == "Polygon"
