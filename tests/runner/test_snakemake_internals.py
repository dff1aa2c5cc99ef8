"""Each use of Snakemake's internals, in a workflow of its own."""

import subprocess
import sys

import pytest

SNAKEFILE = """
from panelsae.runner.snakemake_internals import *

given = [*given_config_files(workflow), given_config_values(workflow)]
print("config:", *given, "runs:", will_run_jobs(workflow))

def behind(wildcards):
    print("behind:", sorted(files_behind(workflow, ["last"], checkpoints.listed.get)))
    jobs = jobs_behind(workflow, ["last"], checkpoints.listed.get)
    print("jobs:", [job.parameter("own") if job.wildcards else None for job in jobs])
    return "last"

onstart:
    print("due:", due_rules(workflow), "here:", runs_jobs_here(workflow))

rule all:
    input: behind

checkpoint listed:
    output: "list"
    shell: "echo b > {output}"

rule part:
    input: "{name}.source"
    output: "{name}.part"
    params: own=lambda wildcards: wildcards.name
    shell: "touch {output}"

rule last:
    input: lambda wildcards: open(checkpoints.listed.get().output[0]).read().strip() + ".part"
    output: "last"
    shell: "touch {output}"
"""


@pytest.mark.parametrize(
    ("options", "printed"),
    [
        (["--dry-run"], ["config: {} runs: False"]),
        (
            ["--configfile", "own.yaml", "--config", "own=2"],
            [
                "own.yaml {'own': 2} runs: True",
                "behind: ['b.part', 'b.source']",
                "jobs: [None, 'b']",
                "due: ['all', 'listed'] here: True",
            ],
        ),
    ],
)
def test_internals_behave_as_the_rules_expect(tmp_path, options, printed):
    for name, text in {"Snakefile": SNAKEFILE, "own.yaml": "a: 1", "b.source": ""}.items():
        (tmp_path / name).write_text(text)
    command = [sys.executable, "-m", "snakemake", "--cores", "1", *options]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert all(each in done.stdout for each in printed), done.stdout
