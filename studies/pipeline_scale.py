"""Time and peak memory of whole runs on two cores, from raw files to the release.

The projects are simulated: the demo with its three rates by sex and age; that of `panelsae init`,
with one rate; the national one; and that with a tenth of its persons or of its districts. Writing
their raw files is not timed. Times are also given in empty workflows, of one trivial job each.
"""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

import typer

from panelsae.cli.starter import start_demo
from panelsae.config.loading import CONFIG_FILE
from panelsae.config.simulation import SimulationSettings

PROJECTS: dict[str, dict[str, object]] = {
    "demo": {"scenario": "demo", "group_spread": 0.15},
    "one_rate": {"scenario": "demo"},
    "national": {"scenario": "national", "periods": 21},
    "tenth_of_persons": {"scenario": "national", "periods": 21, "sample_scale": 0.1},
    "tenth_of_districts": {"scenario": "national", "periods": 21, "area_scale": 0.1},
}
_REPEATS = 5
_DEMO = Path(__file__).resolve().parents[1] / CONFIG_FILE
_EMPTY = 'rule all:\n    output: "done"\n    shell: "touch {output}"\n'


def timed(arguments: Sequence[str], folder: Path) -> tuple[float, int]:
    """The seconds on the clock, and the peak megabytes of the largest process under it."""
    log = folder / "study.log"
    started = time.perf_counter()
    with log.open("w") as stream:
        command = [sys.executable, "-m", *arguments]
        process = subprocess.Popen(command, cwd=folder, stdout=stream, stderr=stream)
        _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise SystemExit(log.read_text())
    return time.perf_counter() - started, usage.ru_maxrss // 1024


def median_seconds(arguments: Sequence[str], folder: Path) -> float:
    return statistics.median(timed(arguments, folder)[0] for _ in range(_REPEATS))


def measure(name: str, project: Path, empty: float) -> None:
    start_demo(project, SimulationSettings.model_validate({"folder": "data", **PROJECTS[name]}))
    if name == "demo":
        text = _DEMO.read_text(encoding="utf-8").replace("results/simulated", "data")
        (project / CONFIG_FILE).write_text(text[text.index("\nrelease:") :], encoding="utf-8")
    newest = max((project / "data").glob("sakernas_*"))
    held_back = newest.rename(project / newest.name)
    run = ["panelsae", "run", ".", "--cores", "2"]
    first, first_peak = timed(run, project)
    held_back.rename(newest)
    following, following_peak = timed(run, project)
    idle, peak = median_seconds(run, project), max(first_peak, following_peak)
    runs = " | ".join(f"{each:.0f} s, {each / empty:.1f} empty" for each in (first, following))
    print(f"| {name} | {runs} | {idle:.1f} s | {peak} MB |", flush=True)


def main(
    projects: Annotated[list[str] | None, typer.Argument(help=", ".join(PROJECTS))] = None,
) -> None:
    with TemporaryDirectory() as folder:
        Path(folder, "Snakefile").write_text(_EMPTY)
        empty = median_seconds(["snakemake", "--cores", "2", "--forceall"], Path(folder))
        usage = median_seconds(["panelsae", "--help"], Path(folder))
    print(f"An empty Snakemake workflow: {empty:.1f} s. panelsae --help: {usage:.2f} s.\n")
    print("| project | from nothing | next quarter | nothing to do | largest job |")
    print("|---|---|---|---|---|")
    for name in projects or PROJECTS:
        with TemporaryDirectory() as folder:
            measure(name, Path(folder), empty)


if __name__ == "__main__":
    typer.run(main)
