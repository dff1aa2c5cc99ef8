explain_figures = plan.stage(
    "scripts/explain_figures.py",
    lambda wildcards: dict(indicators=list(indicators), from_records=plan.from_records),
)


use rule job as explain_figures with:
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
        f"{LOGS}/explain_figures.log",
    params:
        **explain_figures.params,


RELEASE = f"results/releases/{plan.period}"
# Each file that the release takes, and its name there.
RELEASED = {
    **{file: Path(file).name for file in rules.compile_figures.output},
    rules.explain_figures.output.evidence: "trace.json",
    **{file: file.removeprefix(f"{ANALYSIS}/documents/") for file in DOCUMENTS},
}

assemble_release = plan.stage(
    "scripts/assemble_release.py",
    lambda wildcards: dict(config=plan.resolved_config, generated=sorted(plan.generated)),
)


use rule job as assemble_release with:
    """Gather the release, with the manifest of all that made it."""
    input:
        sources=assemble_release.sources,
        files=list(RELEASED),
        plan=planned_jobs,
    output:
        manifest=f"{RELEASE}/manifest.json",
        provenance=f"{RELEASE}/provenance.json",
        files=[f"{RELEASE}/{name}" for name in RELEASED.values()],
    log:
        f"{LOGS}/assemble_release.log",
    params:
        **assemble_release.params,
