include: "fit_inputs.smk"


BY_PROVINCE = [name for name, each in indicators.items() if each.model.by_province]
fit_model = plan.stage("scripts/fit_model.py", fit_settings)
fit_province = plan.stage("scripts/fit_province.py", fit_settings)
join_province_fits = plan.stage("scripts/join_province_fits.py")


use rule job as fit_model with:
    """Fit the small-area model to all areas."""
    input:
        unpack(fit_inputs),
        sources=fit_model.sources,
    output:
        **fit_outputs(INDICATOR),
    log:
        f"{LOGS}/fit_model/{{indicator}}.log",
    wildcard_constraints:
        indicator=any_of(name for name in indicators if name not in BY_PROVINCE),
    threads: fit_threads
    resources:
        mem_mb=2000,
        runtime=120,
    params:
        **fit_model.params,


use rule job as fit_province with:
    """Fit it to the areas of one province."""
    input:
        unpack(fit_inputs),
        sources=fit_province.sources,
    output:
        **fit_outputs(f"{INDICATOR}/provinces/{{province}}"),
    log:
        f"{LOGS}/fit_province/{{indicator}}/{{province}}.log",
    resources:
        mem_mb=2000,
        runtime=120,
    params:
        **fit_province.params,


use rule job as join_province_fits with:
    """Put the provinces' fits together."""
    input:
        unpack(province_fits),
    output:
        **fit_outputs(INDICATOR),
    log:
        f"{LOGS}/join_province_fits/{{indicator}}.log",
    wildcard_constraints:
        indicator=any_of(BY_PROVINCE),
    params:
        **join_province_fits.params,
