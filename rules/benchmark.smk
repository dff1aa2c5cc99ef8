BENCHMARKED = {
    "estimates": f"{INDICATOR}/estimates.parquet",
    "provinces": f"{INDICATOR}/provinces.parquet",
    "totals": f"{INDICATOR}/totals.parquet",
    "changes": f"{INDICATOR}/changes.parquet",
    "province_changes": f"{INDICATOR}/changes_provinces.parquet",
    "total_changes": f"{INDICATOR}/changes_totals.parquet",
    "covariance": f"{INDICATOR}/figure_covariance.parquet",
    "regions": f"{INDICATOR}/regions.parquet",
    "report": f"{INDICATOR}/benchmark.json",
}
benchmark_estimates = plan.stage(
    "scripts/benchmark_estimates.py",
    lambda wildcards: dict(
        kind=indicators[wildcards.indicator].figure_kind,
        statistic=indicators[wildcards.indicator].statistic,
        benchmark=indicators[wildcards.indicator].benchmark,
        by_group=wildcards.indicator in GROUPED,
        whole_persons=counts_whole_persons(wildcards.indicator, indicators),
        disclosure=project.quality.disclosure,
    ),
)


use rule job as benchmark_estimates with:
    """Make the areas agree with their provinces, and estimate the changes."""
    input:
        unpack(
            lambda wildcards: files_of(
                indicators[wildcards.indicator].within, BENCHMARKED, "outer_"
            )
        ),
        **{role: file for role, file in DIRECT.items() if role != "report"},
        sources=benchmark_estimates.sources,
        areas=rules.read_areas.output.areas,
        predictions=rules.fit_model.output.predictions,
        error_covariance=rules.fit_model.output.error_covariance,
    output:
        **BENCHMARKED,
    log:
        f"{LOGS}/benchmark_estimates/{{indicator}}.log",
    wildcard_constraints:
        indicator=any_of(name for name in indicators if name not in REMAINDERS),
    params:
        **benchmark_estimates.params,


FITTED = dict(
    predictions=rules.fit_model.output.predictions,
    residuals=rules.fit_model.output.residuals,
    fit=rules.fit_model.output.report,
    direct=DIRECT["report"],
)
derive_remainder = plan.stage("scripts/derive_remainder.py")


use rule job as derive_remainder with:
    """Work a remainder out from the figures of the rates that it lies between."""
    input:
        unpack(lambda wildcards: files_around(wildcards, BENCHMARKED | FITTED)),
    output:
        **BENCHMARKED,
        **FITTED,
    log:
        f"{LOGS}/derive_remainder/{{indicator}}.log",
    wildcard_constraints:
        indicator=any_of(REMAINDERS),
    params:
        **derive_remainder.params,


GROUP_RESULTS = {
    role: f"{INDICATOR}/groups/{role}.parquet"
    for role in (
        "estimates provinces totals changes province_changes total_changes gaps margins finest"
    ).split()
}
GROUP_RESULTS["report"] = f"{INDICATOR}/groups/benchmark.json"
benchmark_groups = plan.stage(
    "scripts/benchmark_groups.py",
    lambda wildcards: dict(
        benchmark=indicators[wildcards.indicator].benchmark,
        whole_persons=counts_whole_persons(wildcards.indicator, indicators),
        disclosure=project.quality.disclosure,
    ),
)


use rule job as benchmark_groups with:
    """Make the groups add up to their area, and agree with their province's groups."""
    input:
        **rules.estimate_groups.output,
        **{f"own_{role}": file for role, file in BENCHMARKED.items()},
        sources=benchmark_groups.sources,
        areas=rules.read_areas.output.areas,
        predictions=rules.fit_groups.output.predictions,
        model=rules.fit_groups.output.report,
        outer=lambda wildcards: expand(
            GROUP_RESULTS["finest"], indicator=indicators[wildcards.indicator].within or []
        ),
    output:
        **GROUP_RESULTS,
    log:
        f"{LOGS}/benchmark_groups/{{indicator}}.log",
    wildcard_constraints:
        indicator=FITTED_GROUPS,
    params:
        **benchmark_groups.params,


derive_group_remainder = plan.stage("scripts/derive_group_remainder.py")


use rule job as derive_group_remainder with:
    """Work a remainder's groups out in the same way."""
    input:
        unpack(lambda wildcards: files_around(wildcards, GROUP_RESULTS)),
        benchmark=BENCHMARKED["report"],
    output:
        **GROUP_RESULTS,
    log:
        f"{LOGS}/derive_group_remainder/{{indicator}}.log",
    wildcard_constraints:
        indicator=any_of(name for name in GROUPED if name in REMAINDERS),
    params:
        **derive_group_remainder.params,
