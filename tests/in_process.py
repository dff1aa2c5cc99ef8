"""Run the real Snakefile's jobs in this process, where a year of releases takes seconds.

Snakemake reads the rules and names each job's files. Only its scheduling and the PDFs are stood
in for. Rules that wait for the list of provinces cannot be run in this way.
"""

import json
import shlex
import subprocess
from contextlib import chdir, contextmanager
from graphlib import TopologicalSorter
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import pytest
from snakemake.api import SnakemakeApi
from snakemake.cli import parse_config
from snakemake.parser import parse
from snakemake.settings.enums import Quietness
from snakemake.settings.types import ConfigSettings, OutputSettings, ResourceSettings

from panelsae.audit import rebuilding
from panelsae.errors import PanelsaeError
from panelsae.files import sha256_of
from panelsae.production import building
from panelsae.runner import launch
from panelsae.runner.bundle import SNAKEFILE, load_script
from panelsae.runner.failures import forget_failures, report_failure
from panelsae.runner.job import Order, lineage_file
from panelsae.runner.snakemake_internals import jobs_behind
from panelsae.runner.stage import source_hash

_RESULTS, _PARSED = {}, {}


def run_jobs(project, overrides=None, *, skip=(), force=(), target=None):
    """Build the release, or raise its error. Rules in `skip` pass for current, as after --touch."""
    source_hash.cache_clear()
    with chdir(project):
        forget_failures()
        for order in _orders(overrides or {}, target):
            if order.rule in force or not (order.rule in skip or _is_current(order)):
                try:
                    launch.run_job(order)
                except PanelsaeError as error:
                    report_failure(order.rule, error)
                    raise
    source_hash.cache_clear()


def _parse_once(path, workflow, linemap, rulecount):
    """Snakemake translates the same rules into the same Python every time."""
    key = path.get_path_or_uri(secret_free=True), rulecount
    if key not in _PARSED:
        _PARSED[key] = parse(path, workflow, linemap=linemap, rulecount=rulecount), linemap
    linemap.update(_PARSED[key][1])
    return _PARSED[key][0]


@mock.patch("snakemake.workflow.parse", _parse_once)
def _orders(overrides, target=None):
    # As a dry run, the Snakefile takes no lock, which it would hold until this process ends.
    with SnakemakeApi(OutputSettings(dryrun=True, quiet={Quietness.ALL})) as api:
        settings = (ResourceSettings(cores=1), ConfigSettings(config=overrides))
        workflow = api.workflow(*settings, snakefile=SNAKEFILE)._workflow
        if target:
            wanted = workflow.get_rule(target).expand_input({})[0]
        else:
            wanted = workflow.get_rule("assemble_release").output
        jobs = jobs_behind(workflow, wanted, None)
        by_file = {job.made: job for job in jobs}
        graph = {job.made: sorted(job.inputs & by_file.keys()) for job in jobs}
        ordered = (by_file[file] for file in TopologicalSorter(graph).static_order())
        distinct = {(job.rule.name, *job.wildcards.values()): job for job in ordered}
        return [_order(job) for job in distinct.values()]


def _order(job):
    inputs, outputs = job.rule.expand_input(job.wildcards), job.rule.expand_output(job.wildcards)
    command = job.rule.params.command(job.wildcards, inputs[0], outputs[0], 1)
    return Order.model_validate_json(Path(shlex.split(command)[-1]).read_bytes())


def _is_current(order):
    outputs = [file for files in order.outputs.values() for file in files]
    if not all(Path(file).exists() and lineage_file(file).exists() for file in outputs):
        return False
    record = json.loads(lineage_file(outputs[0]).read_bytes())
    now = (order.settings, order.code_digest, _hashes(order.inputs), _hashes(order.outputs))
    return now == tuple(record[key] for key in ("settings", "code_digest", "inputs", "outputs"))


def _hashes(roles):
    return {role: {f: sha256_of(Path(f)) for f in files} for role, files in roles.items() if files}


def _as_snakemake(command, cwd=".", **_):
    given = command[command.index("--config") + 1 :] if "--config" in command else []
    overrides = parse_config(given)
    try:
        run_jobs(cwd, overrides)
    except PanelsaeError as error:
        return subprocess.CompletedProcess(command, 1, "", str(error))
    return subprocess.CompletedProcess(command, 0, "", "")


def _without_typesetting(rule):
    """A stand-in PDF holds all that the real one is made from: its settings, and its inputs."""

    def describe(job):
        (role,) = job.order.outputs
        made_from = {"settings": job.order.settings, "inputs": _hashes(job.order.inputs)}
        job.output(role).write_text(json.dumps(made_from, ensure_ascii=False), encoding="utf-8")

    return describe if rule.startswith("render_") else load_script(rule)


def _run_once(order, run_job=launch.run_job):
    """A job whose order and inputs this process has seen gives the files that it gave then."""
    key = repr((order, _hashes(order.inputs)))
    if key not in _RESULTS or order.rule == "assemble_release":
        run_job(order)
        outputs = [Path(file) for files in order.outputs.values() for file in files]
        _RESULTS[key] = {f: f.read_bytes() for f in [*outputs, *map(lineage_file, outputs)]}
    for file, content in _RESULTS[key].items():
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content)


@contextmanager
def jobs_in_process(*, remember=True):
    """Within it, `publish`, `unattended` and `verify --rebuild` start no Snakemake.

    With `remember`, a rebuild shows that each job is given the same, but computes nothing again.
    """
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(launch, "load_script", _without_typesetting)
        if remember:
            patch.setattr(launch, "run_job", _run_once)
        for module in (building, rebuilding):
            patch.setattr(module, "subprocess", SimpleNamespace(run=_as_snakemake))
        yield


@pytest.fixture
def in_process():
    with jobs_in_process():
        yield
