"""Time and peak memory of whole runs on two cores, from raw files to the release.

The projects are simulated: the demo, the national one, and the national one with a tenth of its
persons or of its districts. Writing their raw files is not timed.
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
from panelsae.config.simulation import SimulationSettings

PROJECTS: dict[str, dict[str, object]] = {
    "demo": {"scenario": "demo"},
    "national": {"scenario": "national", "periods": 21},
    "tenth_of_persons": {"scenario": "national", "periods": 21, "sample_scale": 0.1},
    "tenth_of_districts": {"scenario": "national", "periods": 21, "area_scale": 0.1},
}
_REPEATS = 5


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


def measure(name: str, project: Path) -> None:
    start_demo(project, SimulationSettings.model_validate({"folder": "data", **PROJECTS[name]}))
    newest = max((project / "data").glob("sakernas_*"))
    held_back = newest.rename(project / newest.name)
    run = ["panelsae", "run", ".", "--cores", "2"]
    first, first_peak = timed(run, project)
    held_back.rename(newest)
    following, following_peak = timed(run, project)
    idle, peak = median_seconds(run, project), max(first_peak, following_peak)
    print(f"| {name} | {first:.0f} s | {following:.0f} s | {idle:.1f} s | {peak} MB |", flush=True)


def main(
    projects: Annotated[list[str] | None, typer.Argument(help=", ".join(PROJECTS))] = None,
) -> None:
    print("| project | from nothing | next quarter | nothing to do | largest job |")
    print("|---|---|---|---|---|")
    for name in projects or PROJECTS:
        with TemporaryDirectory() as folder:
            measure(name, Path(folder))
    with TemporaryDirectory() as folder:
        Path(folder, "Snakefile").write_text("rule all:\n    input: []\n")
        empty = median_seconds(["snakemake", "--cores", "2"], Path(folder))
        usage = median_seconds(["panelsae", "--help"], Path(folder))
    print(f"\nAn empty Snakemake workflow: {empty:.1f} s. panelsae --help: {usage:.2f} s.")


if __name__ == "__main__":
    typer.run(main)
