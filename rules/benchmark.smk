benchmark_estimates = plan.stage(
    "scripts/benchmark_estimates.py",
    lambda wildcards: dict(
        kind=indicators[wildcards.indicator].figure_kind,
        statistic=indicators[wildcards.indicator].statistic,
        benchmark=indicators[wildcards.indicator].benchmark,
        disclosure=project.quality.disclosure,
    ),
)


use rule job as benchmark_estimates with:
    """Make the areas agree with their provinces, and estimate the changes."""
    input:
        **{role: file for role, file in DIRECT.items() if role != "report"},
        sources=benchmark_estimates.sources,
        areas=rules.read_areas.output.areas,
        predictions=rules.fit_model.output.predictions,
        error_covariance=rules.fit_model.output.error_covariance,
    output:
        estimates=f"{INDICATOR}/estimates.parquet",
        provinces=f"{INDICATOR}/provinces.parquet",
        totals=f"{INDICATOR}/totals.parquet",
        changes=f"{INDICATOR}/changes.parquet",
        province_changes=f"{INDICATOR}/changes_provinces.parquet",
        total_changes=f"{INDICATOR}/changes_totals.parquet",
        covariance=f"{INDICATOR}/figure_covariance.parquet",
        regions=f"{INDICATOR}/regions.parquet",
        report=f"{INDICATOR}/benchmark.json",
    log:
        f"{LOGS}/benchmark_estimates/{{indicator}}.log",
    params:
        **benchmark_estimates.params,
