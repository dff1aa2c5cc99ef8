include: "fit_inputs.smk"


BY_PROVINCE = [name for name, each in indicators.items() if each.model.by_province]
fit_model = plan.stage("fit_model", fit_settings)
fit_province = plan.stage("fit_province", fit_settings)
join_province_fits = plan.stage("join_province_fits", lambda wildcards: {})


rule fit_model:
    """Fit the small-area model to all areas."""
    input:
        unpack(fit_inputs),
        sources=fit_model.sources,
    output:
        **fit_outputs(f"{ANALYSIS}/{{indicator}}"),
    log:
        f"results/logs/{plan.period}/fit_model/{{indicator}}.log",
    wildcard_constraints:
        indicator=any_of(name for name in indicators if name not in BY_PROVINCE),
    conda:
        ENVIRONMENT
    threads: fit_threads
    resources:
        mem_mb=2000,
        runtime=120,
    params:
        **fit_model.params,
    shell:
        "{params.command} {log:q}"


rule fit_province:
    """Fit it to the areas of one province."""
    input:
        unpack(fit_inputs),
        sources=fit_province.sources,
    output:
        **fit_outputs(f"{ANALYSIS}/{{indicator}}/provinces/{{province}}"),
    log:
        f"results/logs/{plan.period}/fit_province/{{indicator}}/{{province}}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=120,
    params:
        **fit_province.params,
    shell:
        "{params.command} {log:q}"


rule join_province_fits:
    """Put the provinces' fits together."""
    input:
        unpack(province_fits),
    output:
        **fit_outputs(f"{ANALYSIS}/{{indicator}}"),
    log:
        f"results/logs/{plan.period}/join_province_fits/{{indicator}}.log",
    wildcard_constraints:
        indicator=any_of(BY_PROVINCE),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        **join_province_fits.params,
    shell:
        "{params.command} {log:q}"
