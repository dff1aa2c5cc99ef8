import json
import os
import re
import sys
from pathlib import Path
from urllib.parse import quote

from panelsae.cli.run_output import RunOutput
from panelsae.config.loading import CONFIG_FILE, load_configs
from panelsae.config.ties import breakdowns_of, counts_whole_persons, outer_of
from panelsae.errors import PanelsaeError
from panelsae.quality.previous import find_previous_release
from panelsae.runner.failures import failure_summary, forget_failures, report_failure
from panelsae.runner.locks import claim_project
from panelsae.runner.plan import make_plan
from panelsae.runner.planned_jobs import write_planned_jobs
from panelsae.runner.snakemake_internals import (
    due_rules,
    files_behind,
    given_config_files,
    given_config_values,
    jobs_behind,
    runs_jobs_here,
    watch_run,
    will_run_jobs,
)
from panelsae.runner.warming import WarmProcess
from panelsae.runner.watching import OUTPUT

# Before the plan is made, so that no other run can change what it is made from.
if will_run_jobs(workflow):
    claim_project()
    forget_failures()
    warm_process = WarmProcess()

# No `configfile:` directive: Snakemake would merge a user's --configfile into the demo's.
try:
    config_files = given_config_files(workflow) or [CONFIG_FILE]
    plan = make_plan(load_configs(config_files, given_config_values(workflow)))
    previous_release = find_previous_release(
        plan.config.production.published,
        plan.period,
        is_correction=bool(plan.config.release.correction),
    )
except PanelsaeError as error:
    report_failure("plan", error)
    sys.exit(str(error))

project = plan.config
indicators = project.indicators
REMAINDERS = [name for name, each in indicators.items() if each.of]
GROUPED = [name for name in indicators if breakdowns_of(name, indicators)]
ENVIRONMENT = str(Path(workflow.basedir, "environment.yml"))
COMMAND = "{params.command} {log:q}"
RESOURCES = dict(mem_mb=2000, runtime=30)
LOGS = f"results/logs/{plan.period}"
ANALYSIS = f"results/analysis/{plan.period}"
INDICATOR = f"{ANALYSIS}/{{indicator}}"

wants_all = os.environ.get(OUTPUT) == "full" or os.environ.get("PANELSAE_DEBUG")
publish_options = [f"--configfile={file}" for file in given_config_files(workflow)[-1:]]
publish_options += [f"--period={plan.period}"] if given_config_values(workflow) else []
is_watched = (
    will_run_jobs(workflow)
    and not wants_all
    and watch_run(workflow, RunOutput(LOGS, publish_options))
)


def any_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


def each_indicator(files):
    return expand(files, indicator=indicators)


def files_of(name, files, prefix):
    """Another indicator's files by role, each role with a prefix. None for no indicator."""
    return {prefix + role: expand(file, indicator=name) for role, file in files.items() if name}


def files_around(wildcards, files):
    """For a remainder, those of the rate that it is of, and of the rate which that is within."""
    inner, outer = indicators[wildcards.indicator].of, outer_of(wildcards.indicator, indicators)
    return files_of(inner, files, "inner_") | files_of(outer, files, "outer_")


def province_wildcards(codes=None):
    """For input functions. A code is a user's text, so it is percent-encoded to stand in a path."""
    if codes is None:
        codes = json.loads(Path(checkpoints.list_provinces.get().output.provinces).read_text())
    return [quote(code, safe="").replace(".", "%2E") for code in codes]


def absent_artifacts(wildcards):
    """What the default target must ask for, beside the release.

    Snakemake does not make an absent artifact while stale results that should follow from it
    exist: not after its job has failed or been killed, nor when a new setting calls for it.
    """
    if not (Path(ANALYSIS).exists() or Path(RELEASE).exists()):
        return []
    needed = files_behind(workflow, rules.assemble_release.output, province_wildcards)
    return sorted(file for file in needed if not Path(file).exists())


def planned_jobs(wildcards):
    return write_planned_jobs(jobs_behind(workflow, RELEASED, province_wildcards))


wildcard_constraints:
    indicator=any_of(indicators),
    period=any_of(plan.periods),
    province=r"[^/.]+",


onstart:
    if runs_jobs_here(workflow):
        warm_process.serve(workflow.cores, due_rules(workflow))
    else:
        warm_process.stop()


onerror:
    if not is_watched:
        print(failure_summary(), file=sys.stderr)
