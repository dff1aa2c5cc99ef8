compile_figures = plan.stage("compile_figures", lambda wildcards: dict(quality=project.quality))


rule compile_figures:
    """Diagnose, flag and gate the estimates, and write the published tables."""
    input:
        sources=compile_figures.sources,
        areas=rules.read_areas.output.areas,
        estimates=each_indicator(rules.benchmark_estimates.output.estimates),
    output:
        estimates=f"{ANALYSIS}/figures/estimates.csv",
        provinces=f"{ANALYSIS}/figures/provinces.csv",
        changes=f"{ANALYSIS}/figures/changes.csv",
        province_changes=f"{ANALYSIS}/figures/province_changes.csv",
        revisions=f"{ANALYSIS}/figures/revisions.csv",
        quality=f"{ANALYSIS}/figures/quality.json",
    log:
        f"results/logs/{plan.period}/compile_figures.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **compile_figures.params,
    shell:
        "{params.command} {log:q}"
