include: "fit_inputs.smk"


BY_PROVINCE = [name for name, each in indicators.items() if each.model.by_province]
fit_model = plan.stage("scripts/fit_model.py", fit_settings)
fit_incomes = plan.stage("scripts/fit_incomes.py", incomes_settings)
take_measure = plan.stage(
    "scripts/take_measure.py",
    lambda wildcards: dict(kind=indicators[wildcards.indicator].figure_kind),
)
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
        indicator=any_of(
            name for name in indicators if name not in BY_PROVINCE + REMAINDERS + OF_INCOMES
        ),
    threads: fit_threads
    resources:
        mem_mb=2000,
        runtime=120,
    params:
        **fit_model.params,


use rule job as fit_incomes with:
    """Fit a model of incomes once, and predict all their measures of poverty and inequality."""
    input:
        unpack(model_inputs),
        sources=fit_incomes.sources,
    output:
        **fit_outputs(f"{INDICATOR}/incomes"),
    log:
        f"{LOGS}/fit_incomes/{{indicator}}.log",
    threads: fit_threads
    resources:
        mem_mb=2000,
        runtime=120,
    params:
        **fit_incomes.params,


use rule job as take_measure with:
    """Take one indicator's measure from that fit."""
    input:
        unpack(shared_fit),
        areas=rules.read_areas.output.areas,
        direct=DIRECT["direct"],
    output:
        **fit_outputs(INDICATOR),
    log:
        f"{LOGS}/take_measure/{{indicator}}.log",
    wildcard_constraints:
        indicator=any_of(OF_INCOMES),
    params:
        **take_measure.params,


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


fit_groups = plan.stage("scripts/fit_groups.py", group_fit_settings)


use rule job as fit_groups with:
    """Fit one model to all the groups of all areas."""
    input:
        **rules.estimate_groups.output,
        sources=fit_groups.sources,
        areas=rules.read_areas.output.areas,
        auxiliary=rules.read_auxiliary.output.auxiliary if project.auxiliary else [],
        selection=lambda wildcards: fit_inputs(wildcards)["selection"],
    output:
        predictions=f"{INDICATOR}/groups/predictions.parquet",
        report=f"{INDICATOR}/groups/fit.json",
    log:
        f"{LOGS}/fit_groups/{{indicator}}.log",
    wildcard_constraints:
        indicator=FITTED_GROUPS,
    resources:
        mem_mb=2000,
        runtime=120,
    params:
        **fit_groups.params,
