"""Each use of Snakemake's internals, in a workflow of its own."""

import subprocess
import sys

import pytest

SNAKEFILE = """
from panelsae.runner.snakemake_internals import files_behind, given_config_file, will_run_jobs

print("config:", given_config_file(workflow), "runs:", will_run_jobs(workflow))

def behind(wildcards):
    print("behind:", sorted(files_behind(workflow, ["last"], checkpoints.listed.get)))
    return "last"

rule all:
    input: behind

checkpoint listed:
    output: "list"
    shell: "echo b > {output}"

rule part:
    input: "{name}.source"
    output: "{name}.part"
    shell: "touch {output}"

rule last:
    input: lambda wildcards: open(checkpoints.listed.get().output[0]).read().strip() + ".part"
    output: "last"
    shell: "touch {output}"
"""


@pytest.mark.parametrize(
    ("options", "printed"),
    [
        (["--dry-run"], ["config: None runs: False"]),
        (["--configfile", "own.yaml"], ["own.yaml runs: True", "behind: ['b.part', 'b.source']"]),
    ],
)
def test_internals_behave_as_the_rules_expect(tmp_path, options, printed):
    for name, text in {"Snakefile": SNAKEFILE, "own.yaml": "a: 1", "b.source": ""}.items():
        (tmp_path / name).write_text(text)
    command = [sys.executable, "-m", "snakemake", "--cores", "1", *options]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert all(each in done.stdout for each in printed), done.stdout
