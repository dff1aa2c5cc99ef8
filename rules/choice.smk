select_covariates = plan.stage(
    "select_covariates",
    lambda wildcards: dict(
        fit_settings(wildcards), selection=indicators[wildcards.indicator].selection
    ),
)


rule select_covariates:
    """Screen the candidate covariates, then eliminate them backward."""
    input:
        unpack(model_inputs),
        sources=select_covariates.sources,
    output:
        selection=f"{ANALYSIS}/{{indicator}}/selection.json",
    log:
        f"results/logs/{plan.period}/select_covariates/{{indicator}}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=120,
    params:
        **select_covariates.params,
    shell:
        "{params.command} {log:q}"
