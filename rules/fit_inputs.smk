from panelsae.config.survey import NOT_ADDITIVE, Measure

OF_INCOMES = [name for name, each in indicators.items() if each.models_incomes]


def fit_settings(wildcards):
    indicator = indicators[wildcards.indicator]
    is_mean = indicator.models_incomes or indicator.kind in (*NOT_ADDITIVE, "total")
    kind = "mean" if is_mean else indicator.figure_kind
    settings = dict(kind=kind, covariates=indicator.covariates, model=indicator.model)
    if kind == "mean" or (indicator.kind == "poverty" and not indicator.counts_persons):
        settings["minimum_households"] = project.quality.minimum_households
    return settings


def model_inputs(wildcards):
    name = wildcards.indicator
    files = dict(
        areas=rules.read_areas.output.areas,
        direct=DIRECT["direct"],
        covariance=DIRECT["covariance"],
        units=rules.build_units.output.units if name in plan.from_records else [],
        clusters=rules.build_units.output.clusters if name in plan.from_records else [],
        units_report=rules.build_units.output.report if name in plan.from_records else [],
        auxiliary=rules.read_auxiliary.output.auxiliary if project.auxiliary else [],
        neighbours=rules.find_neighbours.output.neighbours,
    )
    if indicators[name].kind in NOT_ADDITIVE and not indicators[name].models_incomes:
        files.update(units=[], clusters=[], units_report=[])
    return {role: expand(file, indicator=name) for role, file in files.items()}


def sharing_a_fit(name):
    """The indicators of one model of incomes. The first stands for them in the fit's paths."""
    fitted = indicators[name].fitted_incomes
    return [other for other in OF_INCOMES if indicators[other].fitted_incomes == fitted]


def incomes_settings(wildcards):
    measures = {name: indicators[name].part(Measure) for name in sharing_a_fit(wildcards.indicator)}
    return dict(fit_settings(wildcards), measures=measures)


def shared_fit(wildcards):
    first = sharing_a_fit(wildcards.indicator)[0]
    return {role: file.format(indicator=first) for role, file in rules.fit_incomes.output.items()}


def fit_inputs(wildcards):
    name = wildcards.indicator
    selection = rules.select_covariates.output.selection if indicators[name].selection else []
    return dict(model_inputs(wildcards), selection=expand(selection, indicator=name))


def fit_outputs(folder):
    return {
        "predictions": f"{folder}/predictions.parquet",
        "error_covariance": f"{folder}/error_covariance.parquet",
        "residuals": f"{folder}/residuals.parquet",
        "report": f"{folder}/fit.json",
    }


def fit_threads(wildcards):
    """Only a bootstrap can use more than one. Snakemake lowers this to the cores given."""
    return 16 if indicators[wildcards.indicator].model.mse == "bootstrap" else 1


def province_fits(wildcards):
    return {
        role: expand(file, indicator=wildcards.indicator, province=province_wildcards())
        for role, file in rules.fit_province.output.items()
    }


def group_fit_settings(wildcards):
    indicator = indicators[wildcards.indicator]
    return dict(
        covariates=indicator.covariates,
        group_covariates=indicator.group_covariates,
        minimum_households=project.quality.minimum_households * (indicator.kind == "mean"),
    )
