from panelsae.config.survey import NOT_ADDITIVE, Measure

assign_panels = plan.stage(
    "scripts/assign_panels.py",
    lambda wildcards: dict(rotation=project.rotation, periods=list(plan.raw_files)),
)


use rule job as assign_panels with:
    """Find each household's panel, and the overlap between periods."""
    input:
        sources=assign_panels.sources,
        records=expand(rules.clean_period.output.records, period=plan.raw_files),
    output:
        panels=f"{ANALYSIS}/panels.parquet",
        report=f"{ANALYSIS}/rotation.json",
    log:
        f"{LOGS}/assign_panels.log",
    params:
        **assign_panels.params,


build_units = plan.stage(
    "scripts/build_units.py",
    lambda wildcards: dict(
        measure=indicators[wildcards.indicator].part(Measure),
        single_incomes=indicators[wildcards.indicator].models_incomes
        or indicators[wildcards.indicator].kind in NOT_ADDITIVE,
        negative_weights=project.design.negative_weights,
        periods=list(plan.raw_files),
    ),
)


use rule job as build_units with:
    """Reduce person records to one row for each area, period and panel or other unit."""
    input:
        sources=build_units.sources,
        areas=rules.read_areas.output.areas,
        records=expand(rules.clean_period.output.records, period=plan.raw_files),
        panels=rules.assign_panels.output.panels,
        rotation=rules.assign_panels.output.report,
    output:
        units=f"{INDICATOR}/units.parquet",
        clusters=f"{INDICATOR}/clusters.parquet",
        report=f"{INDICATOR}/units.json",
    log:
        f"{LOGS}/build_units/{{indicator}}.log",
    wildcard_constraints:
        indicator=any_of(plan.from_records),
    params:
        **build_units.params,


DIRECT = {
    "direct": f"{INDICATOR}/direct.parquet",
    "provinces": f"{INDICATOR}/direct_provinces.parquet",
    "covariance": f"{INDICATOR}/covariance.parquet",
    "province_covariance": f"{INDICATOR}/covariance_provinces.parquet",
    "total": f"{INDICATOR}/direct_total.parquet",
    "total_covariance": f"{INDICATOR}/covariance_total.parquet",
    "denominator_covariance": f"{INDICATOR}/covariance_denominators.parquet",
    "report": f"{INDICATOR}/direct.json",
}
estimate_direct = plan.stage(
    "scripts/estimate_direct.py",
    lambda wildcards: dict(
        measure=indicators[wildcards.indicator].part(Measure),
        direct=indicators[wildcards.indicator].direct,
        design=project.design,
        rotation=project.rotation,
        frequency=project.frequency,
        periods=list(plan.raw_files),
    ),
)


use rule job as estimate_direct with:
    """Design-based estimates, with their variances and covariances over time."""
    input:
        sources=estimate_direct.sources,
        areas=rules.read_areas.output.areas,
        records=expand(rules.clean_period.output.records, period=plan.raw_files),
    output:
        **DIRECT,
    log:
        f"{LOGS}/estimate_direct/{{indicator}}.log",
    wildcard_constraints:
        indicator=any_of(plan.from_records),
    params:
        **estimate_direct.params,


read_direct = plan.stage(
    "scripts/read_direct.py",
    lambda wildcards: dict(
        kind=indicators[wildcards.indicator].figure_kind,
        direct=indicators[wildcards.indicator].direct,
        periods=plan.periods,
        frequency=project.frequency,
    ),
)


use rule job as read_direct with:
    """Take the direct estimates from the user's table."""
    input:
        sources=read_direct.sources,
        areas=rules.read_areas.output.areas,
    output:
        **DIRECT,
    log:
        f"{LOGS}/read_direct/{{indicator}}.log",
    wildcard_constraints:
        indicator=any_of(plan.from_tables),
    params:
        **read_direct.params,


FITTED_GROUPS = any_of(name for name in GROUPED if name not in REMAINDERS)
GROUP_SAMPLE = f"{INDICATOR}/groups/sample.json"
estimate_groups = plan.stage(
    "scripts/estimate_groups.py",
    lambda wildcards: dict(
        measure=indicators[wildcards.indicator].part(Measure),
        conditions=project.conditions(wildcards.indicator),
        direct=indicators[wildcards.indicator].direct,
        design=project.design,
        rotation=project.rotation,
        frequency=project.frequency,
        periods=list(plan.raw_files),
    ),
)


use rule job as estimate_groups with:
    """Design-based estimates for each group, and how their errors covary."""
    input:
        sources=estimate_groups.sources,
        areas=rules.read_areas.output.areas,
        records=expand(rules.clean_period.output.records, period=plan.raw_files),
        outer=lambda wildcards: [
            GROUP_SAMPLE.format(indicator=indicators[name].of or name)
            for name in filter(None, [indicators[wildcards.indicator].within])
        ],
    output:
        direct=f"{INDICATOR}/groups/direct.parquet",
        sample=GROUP_SAMPLE,
    log:
        f"{LOGS}/estimate_groups/{{indicator}}.log",
    wildcard_constraints:
        indicator=FITTED_GROUPS,
    params:
        **estimate_groups.params,


RATES = [name for name in plan.from_records if indicators[name].kind == "rate"]
find_relations = plan.stage(
    "scripts/find_relations.py",
    lambda wildcards: dict(
        measures={name: indicators[name].part(Measure) for name in RATES},
        ties={name: dict(within=each.within, of=each.of) for name, each in indicators.items()},
        periods=list(plan.raw_files),
    ),
)


use rule job as find_relations with:
    """Find which rates count a part of those whom another counts."""
    input:
        sources=find_relations.sources,
        records=expand(rules.clean_period.output.records, period=plan.raw_files),
    output:
        relations=f"{ANALYSIS}/relations.json",
    log:
        f"{LOGS}/find_relations.log",
    params:
        **find_relations.params,
