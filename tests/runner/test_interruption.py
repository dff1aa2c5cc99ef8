"""Ctrl-C reaches every process of a run, as from a terminal, and none shows it as a fault."""

import signal
import subprocess
import sys

import pytest

from panelsae.runner.interruption import INTERRUPTED

WHILE_A_JOB_RUNS = """
from panelsae.cli.run_output import RunOutput
from panelsae.runner.snakemake_internals import watch_run

watch_run(workflow, RunOutput(".", []))

rule stopped:
    output: "never"
    shell: "sleep 0.1; kill -INT 0; sleep 30"
"""
# Time for the interpreter to start, and too little for the imports.
WHILE_THE_WARM_PROCESS_STARTS = """
import os, signal, time
from panelsae.runner.warming import WarmProcess

WarmProcess().serve(1, [])
signal.signal(signal.SIGINT, signal.SIG_IGN)
time.sleep(0.1)
os.killpg(0, signal.SIGINT)
assert os.wait()[1] == signal.SIGINT
"""


def python(folder, *arguments):
    """In a group of its own, which hears Ctrl-C even where the tests run in the background."""
    return subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        capture_output=True,
        text=True,
        timeout=60,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


@pytest.mark.parametrize("error", ["KeyboardInterrupt", "ValueError"])
def test_while_snakemake_loads_only_a_fault_gets_a_traceback(tmp_path, error):
    (tmp_path / "snakemake.py").write_text(f"raise {error}")
    done = python(tmp_path, "-m", "panelsae.runner.start")
    assert done.returncode != 0
    assert ("Traceback" in done.stderr) == (error == "ValueError")
    assert (INTERRUPTED in done.stderr) == (error == "KeyboardInterrupt")


@pytest.mark.skipif(sys.platform != "linux", reason="jobs are forked on Linux alone")
def test_the_warm_process_ends_in_silence_while_it_starts(tmp_path):
    done = python(tmp_path, "-c", WHILE_THE_WARM_PROCESS_STARTS)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.long
def test_a_stopped_job_is_not_reported_as_an_error(tmp_path):
    (tmp_path / "Snakefile").write_text(WHILE_A_JOB_RUNS)
    done = python(tmp_path, "-m", "snakemake", "--cores", "1")
    assert done.returncode == 1
    assert INTERRUPTED in done.stderr
    assert not any(word in done.stderr for word in ("Error", "Exception", "Traceback"))
