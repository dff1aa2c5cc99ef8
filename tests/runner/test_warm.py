"""The warm process, with a stand-in for Snakemake and a job that reports where it runs."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest

from panelsae.runner import relay

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="jobs are forked on Linux alone")

SNAKEMAKE = """
import os
from panelsae.runner.warming import ADDRESS, WarmProcess
WarmProcess().serve(2, ["any", "later"])
print(os.environ[ADDRESS], flush=True)
input()
"""
JOB = """
import os, runpy, sys, time

def run(job):
    print(os.getpid(), os.getppid(), getattr(sys, "left_behind", False), flush=True)
    sys.left_behind = True
    time.sleep(job.setting("seconds", int))
    1 / job.setting("divisor", int)

def load(script):
    with open("loaded", "a") as loaded:
        print(os.getpid(), os.path.basename(script), file=loaded)
    return {"run": run}

runpy.run_path = load
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(JOB)
    path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    environment = os.environ | {"PYTHONPATH": path}
    options = {"cwd": tmp_path, "text": True, "stdout": subprocess.PIPE}
    with subprocess.Popen(
        [sys.executable, "-c", SNAKEMAKE], stdin=subprocess.PIPE, env=environment, **options
    ) as snakemake:
        environment[relay.ADDRESS] = snakemake.stdout.readline().strip()

        def start_job(seconds=0, divisor=1):
            order = {
                key: {} for key in ("wildcards", "libraries", "source_hashes", "inputs", "outputs")
            }
            order |= {"rule": "any", "code_digest": "", "threads": 1}
            order["settings"] = {"seconds": seconds, "divisor": divisor}
            (tmp_path / "order.json").write_text(json.dumps(order))
            command = [sys.executable, "-I", "-S", relay.__file__, "order.json", "job.log"]
            job = subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, **options)
            pid, parent, left_behind = job.stdout.readline().split()
            assert left_behind == "False"
            return job, int(pid), int(parent)

        yield snakemake, start_job
        snakemake.kill()


def comes_true(condition):
    deadline = time.monotonic() + 30
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.01)
    return condition()


def ends(pid):
    def has_ended():
        try:
            return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] == "Z"
        except OSError:
            return True

    return comes_true(has_ended)


def test_jobs_are_forks_of_one_process_and_report_as_their_own_would(run):
    _, start_job = run
    first, pid, warm = start_job()
    assert (first.wait(), pid == first.pid) == (0, False)
    second, _, parent = start_job(divisor=0)
    assert parent == warm
    assert "unexpected ZeroDivisionError" in second.communicate()[1]
    assert second.returncode == 1


def test_an_idle_core_imports_for_the_rules_that_are_due(run, tmp_path):
    _, start_job = run
    job, _, warm = start_job()
    job.wait()
    assert comes_true(lambda: f"{warm} later.py" in (tmp_path / "loaded").read_text())


def test_a_run_without_local_jobs_does_not_wait_for_the_imports(tmp_path):
    never_ready = "import sys, time\nif 'panelsae.runner.warm' in sys.orig_argv: time.sleep(600)"
    (tmp_path / "sitecustomize.py").write_text(never_ready)
    path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    script = "from panelsae.runner.warming import *; print(WarmProcess()._process.pid)"
    options = {"env": os.environ | {"PYTHONPATH": path}, "timeout": 60}
    assert ends(int(subprocess.check_output([sys.executable, "-c", script], **options)))


def test_a_kill_reaches_from_the_relay_to_its_job_and_back(run):
    _, start_job = run
    job, pid, _ = start_job(seconds=600)
    job.kill()
    assert ends(pid)
    job, pid, _ = start_job(seconds=600)
    os.kill(pid, signal.SIGKILL)
    assert job.wait() == 137


def test_it_ends_with_a_killed_snakemake_and_a_later_job_runs_by_itself(run):
    snakemake, start_job = run
    job, _, warm = start_job()
    job.wait()
    snakemake.kill()
    assert ends(warm)
    job, pid, _ = start_job()
    assert (job.wait(), pid) == (0, job.pid)


def test_only_its_own_user_is_served(monkeypatch):
    one, other = socket.socketpair()
    with one, other:
        assert relay.is_own_user(one)
        stranger = os.geteuid() + 1
        monkeypatch.setattr(os, "geteuid", lambda: stranger)
        assert not relay.is_own_user(one)
