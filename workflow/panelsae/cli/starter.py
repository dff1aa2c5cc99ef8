"""`panelsae init`: a new project folder."""

import os
from collections.abc import Iterable
from pathlib import Path

from panelsae.config.loading import CONFIG_FILE
from panelsae.config.simulation import SimulationSettings
from panelsae.errors import Problem, raise_problems
from panelsae.files import replacing
from panelsae.simulation.scenarios import write_scenario

DEMO_SETTINGS = SimulationSettings.model_validate({"scenario": "demo", "seed": 1, "folder": "data"})
STARTER_CONFIG = """\
# Paths start from the project folder. config/README.md of panelsae lists every key.
release:
  title: Unemployment by district
  # period: 2014Q4              # default: the latest period in the data
  language: en                  # or es, id
  synthetic: true               # the files in data/ are simulated; remove this with them

areas:
  file: data/areas.csv          # area, name, province, province_name
  boundaries: data/areas.geojson  # optional, for the maps

auxiliary: data/auxiliary.csv   # optional: area, optionally period, then covariates

rotation: 4                     # periods in, out, in: 4, 2-2-2, or none

microdata:                      # one entry for each questionnaire layout
  - files: data/sakernas_{period}.csv
    variables:                  # our name: a column, or an expression over columns
      area: kode_prov * 100 + kode_kab
      weight: weight
      psu: nks
      household: no_ruta
      person: no_art
      rotation_group: paket
      unemployed: b5_r2a1 == 2 and b5_r3 == 2 and (b5_r4 == 1 or b5_r5 == 1)
      labour_force: b5_r2a1 == 1 or b5_r3 == 1 or b5_r4 == 1 or b5_r5 == 1

indicators:
  unemployment:
    title: {en: Unemployment rate, id: Tingkat pengangguran terbuka}
    count_label: {en: unemployed people, id: penganggur}
    kind: rate                  # or mean
    variable: unemployed
    among: labour_force
    covariates: [urban_share, schooling_years]
    model: unit_ar1_panel       # the default
    benchmark: ratio            # the default; or difference, optimal, none
"""


def start_demo(project: Path, simulation: SimulationSettings = DEMO_SETTINGS) -> None:
    """The simulated files are the project's own from here on: no rule writes them again."""
    _refuse_to_overwrite(project, [CONFIG_FILE, *map(Path, simulation.files)])
    write_scenario(simulation, project / simulation.folder)
    _write_config(project, STARTER_CONFIG)


def start_from(survey_file: Path, project: Path, layout: Path | None = None) -> list[Path]:
    """The survey's file stays where it is, and the draft points at it. Returns what is written."""
    from panelsae.reading.draft import draft_project

    def from_project(file: Path) -> str:
        return os.path.relpath(file.parent.resolve() / file.name, project.resolve())

    _refuse_to_overwrite(project, [CONFIG_FILE])
    draft, areas = draft_project(survey_file, layout, from_project), project / "data/areas.csv"
    _write_config(project, draft.config)
    if draft.areas is None or os.path.lexists(areas):
        return [project / CONFIG_FILE]
    with replacing(areas) as scratch:
        draft.areas.to_csv(scratch, index=False)
    return [project / CONFIG_FILE, areas]


def _write_config(project: Path, text: str) -> None:
    with replacing(project / CONFIG_FILE) as scratch:
        scratch.write_text(text, encoding="utf-8")


def _refuse_to_overwrite(project: Path, files: Iterable[Path]) -> None:
    taken = [project / file for file in files if os.path.lexists(project / file)]
    remedy = "Choose a new or empty folder: `init` overwrites nothing."
    raise_problems(Problem(str(file), "exists already.", remedy) for file in taken[:1])
