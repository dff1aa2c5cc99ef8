from panelsae.production.resolved import resolved_config


include: "recovery.smk"


explain_figures = plan.stage(
    "explain_figures",
    lambda wildcards: dict(indicators=list(indicators), from_records=plan.from_records),
)


rule explain_figures:
    """Keep what `panelsae trace` needs, as far as it may be published."""
    input:
        published=rules.compile_figures.output.estimates,
        revisions=rules.compile_figures.output.revisions,
        quality=rules.compile_figures.output.quality,
        predictions=each_indicator(rules.fit_model.output.predictions),
        benchmarked=each_indicator(rules.benchmark_estimates.output.estimates),
        cleaning=expand(
            rules.clean_period.output.report, period=plan.raw_files if plan.from_records else []
        ),
        units=expand(rules.build_units.output.units, indicator=plan.from_records),
        unit_reports=expand(rules.build_units.output.report, indicator=plan.from_records),
    output:
        evidence=f"{ANALYSIS}/trace.json",
    log:
        f"results/logs/{plan.period}/explain_figures.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        **explain_figures.params,
    shell:
        "{params.command} {log:q}"


RELEASE = f"results/releases/{plan.period}"
# Each file that the release takes, and its name there.
RELEASED = {
    **{file: Path(file).name for file in rules.compile_figures.output},
    rules.explain_figures.output.evidence: "trace.json",
    **{file: file.removeprefix(f"{ANALYSIS}/documents/") for file in DOCUMENTS},
}

assemble_release = plan.stage(
    "assemble_release",
    lambda wildcards: dict(config=resolved_config(plan), generated=sorted(plan.generated)),
)


rule assemble_release:
    """Gather the release, with the manifest of all that made it."""
    input:
        sources=assemble_release.sources,
        files=list(RELEASED),
    output:
        manifest=f"{RELEASE}/manifest.json",
        provenance=f"{RELEASE}/provenance.json",
        files=[f"{RELEASE}/{name}" for name in RELEASED.values()],
    log:
        f"results/logs/{plan.period}/assemble_release.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        **assemble_release.params,
    shell:
        "{params.command} {log:q}"
