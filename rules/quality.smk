from panelsae.cleaning.usage import unused_variables
from panelsae.config.survey import NOT_ADDITIVE

SEASONAL = [name for name, each in indicators.items() if each.seasonal_adjustment]
OPTIONAL_FIGURES = ["seasonal", "seasonal_changes"] if SEASONAL else []
OPTIONAL_FIGURES += ["annual", "province_annual", "total_annual"]
if project.areas.levels and any(each.kind not in NOT_ADDITIVE for each in indicators.values()):
    OPTIONAL_FIGURES += ["regions", "region_changes", "region_annual"]
if GROUPED:
    OPTIONAL_FIGURES += [
        "groups",
        "province_groups",
        "total_groups",
        "group_gaps",
        "group_revisions",
    ]
    OPTIONAL_FIGURES += [
        f"{level}group_{name}"
        for name in ("changes", "annual")
        for level in ("", "province_", "total_")
    ]
compile_figures = plan.stage(
    "scripts/compile_figures.py",
    lambda wildcards: dict(
        period=plan.period,
        indicators=list(indicators),
        from_records=plan.from_records,
        grouped=GROUPED,
        ties={name: (each.of, outer_of(name, indicators)) for name, each in indicators.items()},
        quality=project.quality,
        previous=previous_release,
        seasonal=SEASONAL,
        window_start=project.window_start(plan.period),
        unused_variables=unused_variables(project),
        concordance=project.areas.concordance if plan.from_records else None,
    ),
)


use rule job as compile_figures with:
    """Diagnose, flag and gate the estimates, and write the published tables."""
    input:
        **{
            f"by_{role}": expand(file, indicator=GROUPED)
            for role, file in GROUP_RESULTS.items()
            if role != "finest"
        },
        sources=compile_figures.sources,
        areas=rules.read_areas.output.areas,
        neighbours=rules.find_neighbours.output.neighbours,
        neighbour_report=rules.find_neighbours.output.report,
        cleaning=expand(rules.clean_period.output.report, period=plan.raw_files),
        rotation=rules.assign_panels.output.report if plan.from_records else [],
        units=expand(rules.build_units.output.report, indicator=plan.from_records),
        direct=each_indicator(DIRECT["report"]),
        fit=each_indicator(rules.fit_model.output.report),
        predictions=each_indicator(rules.fit_model.output.predictions),
        residuals=each_indicator(rules.fit_model.output.residuals),
        benchmark=each_indicator(rules.benchmark_estimates.output.report),
        estimates=each_indicator(rules.benchmark_estimates.output.estimates),
        provinces=each_indicator(rules.benchmark_estimates.output.provinces),
        totals=each_indicator(rules.benchmark_estimates.output.totals),
        changes=each_indicator(rules.benchmark_estimates.output.changes),
        province_changes=each_indicator(rules.benchmark_estimates.output.province_changes),
        total_changes=each_indicator(rules.benchmark_estimates.output.total_changes),
        covariance=each_indicator(rules.benchmark_estimates.output.covariance),
        regions=each_indicator(rules.benchmark_estimates.output.regions),
        relations=rules.find_relations.output.relations if len(RATES) > 1 else [],
    output:
        **{name: f"{ANALYSIS}/figures/{name}.csv" for name in OPTIONAL_FIGURES},
        estimates=f"{ANALYSIS}/figures/estimates.csv",
        provinces=f"{ANALYSIS}/figures/provinces.csv",
        totals=f"{ANALYSIS}/figures/totals.csv",
        changes=f"{ANALYSIS}/figures/changes.csv",
        province_changes=f"{ANALYSIS}/figures/province_changes.csv",
        total_changes=f"{ANALYSIS}/figures/total_changes.csv",
        revisions=f"{ANALYSIS}/figures/revisions.csv",
        quality=f"{ANALYSIS}/figures/quality.json",
    log:
        f"{LOGS}/compile_figures.log",
    params:
        **compile_figures.params,
