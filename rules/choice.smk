include: "choice_inputs.smk"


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


assess_candidate = plan.stage("assess_candidate", candidate_settings)


rule assess_candidate:
    """Fit and cross-validate one of the models to compare."""
    input:
        unpack(candidate_inputs),
        sources=assess_candidate.sources,
    output:
        assessment=f"{ANALYSIS}/{{indicator}}/candidates/{{candidate}}.json",
    log:
        f"results/logs/{plan.period}/assess_candidate/{{indicator}}/{{candidate}}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=120,
    params:
        **assess_candidate.params,
    shell:
        "{params.command} {log:q}"


tabulate_candidates = plan.stage("tabulate_candidates", lambda wildcards: {})


rule tabulate_candidates:
    """Set an indicator's candidate models side by side."""
    input:
        assessments=assessments,
    output:
        table=f"results/comparisons/{plan.period}/{{indicator}}.csv",
        chart=f"results/comparisons/{plan.period}/{{indicator}}.svg",
    log:
        f"results/logs/{plan.period}/tabulate_candidates/{{indicator}}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        **tabulate_candidates.params,
    shell:
        "{params.command} {log:q}"


rule compare_models:
    """A target: the comparison of every indicator that lists candidates."""
    input:
        comparisons,
