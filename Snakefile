# From raw survey files to a release. The settings are in the project's config/config.yaml.

from panelsae.runner.interruption import hide_interrupt_traceback
from panelsae.runner.machine import refuse_native_windows

refuse_native_windows()
hide_interrupt_traceback()


include: "rules/common.smk"
include: "rules/job.smk"
include: "rules/simulate.smk"
include: "rules/clean.smk"
include: "rules/provinces.smk"
include: "rules/geography.smk"
include: "rules/survey.smk"
include: "rules/fit.smk"
include: "rules/choice.smk"
include: "rules/benchmark.smk"
include: "rules/quality.smk"
include: "rules/documents.smk"
include: "rules/release.smk"


rule all:
    default_target: True
    input:
        rules.assemble_release.output,
        absent_artifacts,
