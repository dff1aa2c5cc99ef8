from panelsae.config.microdata import RecordNeeds
from panelsae.periods import frequency_of

read_areas = plan.stage(
    "scripts/read_areas.py",
    lambda wildcards: dict(table=project.areas.table, levels=project.areas.levels),
)


use rule job as read_areas with:
    """Read the table of areas."""
    input:
        sources=read_areas.sources,
    output:
        areas="results/areas/areas.parquet",
    log:
        "results/logs/read_areas.log",
    params:
        **read_areas.params,


read_auxiliary = plan.stage(
    "scripts/read_auxiliary.py",
    lambda wildcards: dict(table=project.auxiliary, frequency=frequency_of(plan.period)),
)


use rule job as read_auxiliary with:
    """Read the covariates."""
    input:
        sources=read_auxiliary.sources,
        areas=rules.read_areas.output.areas,
    output:
        auxiliary="results/areas/auxiliary.parquet",
    log:
        "results/logs/read_auxiliary.log",
    params:
        **read_auxiliary.params,


clean_period = plan.stage(
    "scripts/clean_period.py",
    lambda wildcards: dict(
        files=plan.raw_files[wildcards.period],
        concordance=project.areas.concordance,
        splits=project.areas.splits,
        frequency=project.frequency,
        needs=RecordNeeds.of(
            map(project.indicators.get, plan.from_records),
            project.design,
            project.microdata,
            project.group_conditions,
        ),
    ),
)


use rule job as clean_period with:
    """Read, derive and validate one period's person records."""
    input:
        sources=clean_period.sources,
        areas=rules.read_areas.output.areas,
    output:
        records="results/cleaned/{period}/records.parquet",
        report="results/cleaned/{period}/cleaning.json",
    log:
        "results/logs/{period}/clean_period.log",
    params:
        **clean_period.params,
