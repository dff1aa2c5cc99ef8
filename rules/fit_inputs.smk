def fit_settings(wildcards):
    indicator = indicators[wildcards.indicator]
    settings = dict(kind=indicator.kind, covariates=indicator.covariates, model=indicator.model)
    if indicator.kind == "mean":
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
    return {role: expand(file, indicator=name) for role, file in files.items()}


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
