"""The time from a fresh clone to the demo's PDF, for some revisions, with nothing cached."""

import os
import subprocess
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import typer

CHECKOUT = Path(__file__).resolve().parents[1]


def measure(revision: str, scratch: Path) -> None:
    clone = scratch / "clone"
    subprocess.run(["git", "clone", "--quiet", "--no-checkout", CHECKOUT, clone], check=True)
    subprocess.run(["git", "checkout", "--quiet", revision], cwd=clone, check=True)
    caches = {f"{tool}_CACHE_DIR": str(scratch / tool) for tool in ("PIP", "UV")}
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    seconds = []
    for target in ("pango", "release"):  # the first installs what the second needs
        started = time.perf_counter()
        command = ["make", target, "CORES=2"]
        subprocess.run(
            command, cwd=clone, env=environment | caches, check=True, capture_output=True
        )
        seconds.append(time.perf_counter() - started)
    size = sum(file.lstat().st_size for file in (clone / ".venv").rglob("*")) / 1e6
    print(f"| {revision} | {seconds[0]:.0f} s | {seconds[1]:.0f} s | {size:.0f} MB |", flush=True)


def main(revisions: list[str]) -> None:
    print("| revision | installing | the demo | installed |\n|---|---|---|---|")
    for revision in revisions:
        with TemporaryDirectory() as scratch:
            measure(revision, Path(scratch))


if __name__ == "__main__":
    typer.run(main)
