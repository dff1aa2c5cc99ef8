fit_model = plan.stage(
    "fit_model", lambda wildcards: dict(model=indicators[wildcards.indicator].model)
)


rule fit_model:
    """Fit the small-area model."""
    input:
        sources=fit_model.sources,
        areas=rules.read_areas.output.areas,
    output:
        predictions=f"{ANALYSIS}/{{indicator}}/predictions.parquet",
        error_covariance=f"{ANALYSIS}/{{indicator}}/error_covariance.parquet",
        residuals=f"{ANALYSIS}/{{indicator}}/residuals.parquet",
        report=f"{ANALYSIS}/{{indicator}}/fit.json",
    log:
        f"results/logs/{plan.period}/fit_model/{{indicator}}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **fit_model.params,
    shell:
        "{params.command} {log:q}"
