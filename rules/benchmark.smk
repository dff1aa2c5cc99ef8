benchmark_estimates = plan.stage(
    "scripts/benchmark_estimates.py",
    lambda wildcards: dict(
        kind=indicators[wildcards.indicator].kind,
        benchmark=indicators[wildcards.indicator].benchmark,
        minimum_respondents=project.quality.minimum_respondents,
    ),
)


use rule job as benchmark_estimates with:
    """Make the areas agree with their provinces, and estimate the changes."""
    input:
        sources=benchmark_estimates.sources,
        areas=rules.read_areas.output.areas,
        direct=f"{ANALYSIS}/{{indicator}}/direct.parquet",
        provinces=f"{ANALYSIS}/{{indicator}}/direct_provinces.parquet",
        covariance=f"{ANALYSIS}/{{indicator}}/covariance.parquet",
        province_covariance=f"{ANALYSIS}/{{indicator}}/covariance_provinces.parquet",
        predictions=rules.fit_model.output.predictions,
        error_covariance=rules.fit_model.output.error_covariance,
    output:
        estimates=f"{ANALYSIS}/{{indicator}}/estimates.parquet",
        provinces=f"{ANALYSIS}/{{indicator}}/provinces.parquet",
        totals=f"{ANALYSIS}/{{indicator}}/totals.parquet",
        changes=f"{ANALYSIS}/{{indicator}}/changes.parquet",
        province_changes=f"{ANALYSIS}/{{indicator}}/changes_provinces.parquet",
        total_changes=f"{ANALYSIS}/{{indicator}}/changes_totals.parquet",
        report=f"{ANALYSIS}/{{indicator}}/benchmark.json",
    log:
        f"results/logs/{plan.period}/benchmark_estimates/{{indicator}}.log",
    params:
        **benchmark_estimates.params,
