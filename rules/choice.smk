include: "choice_inputs.smk"


select_covariates = plan.stage(
    "scripts/select_covariates.py",
    lambda wildcards: dict(
        fit_settings(wildcards), selection=indicators[wildcards.indicator].selection
    ),
)


use rule job as select_covariates with:
    """Screen the candidate covariates, then eliminate them backward."""
    input:
        unpack(model_inputs),
        sources=select_covariates.sources,
    output:
        selection=f"{INDICATOR}/selection.json",
    log:
        f"{LOGS}/select_covariates/{{indicator}}.log",
    resources:
        mem_mb=2000,
        runtime=120,
    params:
        **select_covariates.params,


assess_candidate = plan.stage("scripts/assess_candidate.py", candidate_settings)


use rule job as assess_candidate with:
    """Fit and cross-validate one of the models to compare."""
    input:
        unpack(candidate_inputs),
        sources=assess_candidate.sources,
    output:
        assessment=f"{INDICATOR}/candidates/{{candidate}}.json",
    log:
        f"{LOGS}/assess_candidate/{{indicator}}/{{candidate}}.log",
    resources:
        mem_mb=2000,
        runtime=120,
    params:
        **assess_candidate.params,


tabulate_candidates = plan.stage("scripts/tabulate_candidates.py")


use rule job as tabulate_candidates with:
    """Set an indicator's candidate models side by side."""
    input:
        assessments=assessments,
    output:
        table=f"results/comparisons/{plan.period}/{{indicator}}.csv",
        chart=f"results/comparisons/{plan.period}/{{indicator}}.svg",
    log:
        f"{LOGS}/tabulate_candidates/{{indicator}}.log",
    params:
        **tabulate_candidates.params,


rule compare_models:
    """A target: the comparison of every indicator that lists candidates."""
    input:
        comparisons,
