def candidate_of(wildcards):
    return indicators[wildcards.indicator].candidates[int(wildcards.candidate) - 1]


def candidate_settings(wildcards):
    candidate = candidate_of(wildcards)
    settings = dict(fit_settings(wildcards), model=candidate.model, label=candidate.title)
    if candidate.covariates is not None:
        settings["covariates"] = candidate.covariates
    return settings


def candidate_inputs(wildcards):
    has_own_covariates = candidate_of(wildcards).covariates is not None
    return model_inputs(wildcards) if has_own_covariates else fit_inputs(wildcards)


def assessments(wildcards):
    numbers = range(1, len(indicators[wildcards.indicator].candidates) + 1)
    return expand(
        rules.assess_candidate.output.assessment, indicator=wildcards.indicator, candidate=numbers
    )


def comparisons(wildcards):
    compared = [name for name, indicator in indicators.items() if indicator.candidates]
    if not compared:
        remedy = "Add, under an indicator, `candidates: [unit_ar1, unit_ar1_panel, rao_yu]`."
        sys.exit(f"config, indicators: none lists models to compare.\n  Remedy: {remedy}")
    return expand(rules.tabulate_candidates.output, indicator=compared)
