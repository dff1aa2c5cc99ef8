from panelsae.periods import frequency_of

read_areas = plan.stage("read_areas", lambda wildcards: dict(table=project.areas.table))


rule read_areas:
    """Read the table of areas."""
    input:
        sources=read_areas.sources,
    output:
        areas="results/areas/areas.parquet",
    log:
        "results/logs/read_areas.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **read_areas.params,
    shell:
        "{params.command} {log:q}"


read_auxiliary = plan.stage(
    "read_auxiliary",
    lambda wildcards: dict(table=project.auxiliary, frequency=frequency_of(plan.period)),
)


rule read_auxiliary:
    """Read the covariates."""
    input:
        sources=read_auxiliary.sources,
        areas=rules.read_areas.output.areas,
    output:
        auxiliary="results/areas/auxiliary.parquet",
    log:
        "results/logs/read_auxiliary.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **read_auxiliary.params,
    shell:
        "{params.command} {log:q}"


clean_period = plan.stage(
    "clean_period",
    lambda wildcards: dict(
        files=plan.raw_files[wildcards.period],
        concordance=project.areas.concordance,
        splits=project.areas.splits,
        frequency=project.frequency,
    ),
)


rule clean_period:
    """Read, derive and validate one period's person records."""
    input:
        sources=clean_period.sources,
        areas=rules.read_areas.output.areas,
    output:
        records="results/cleaned/{period}/records.parquet",
        report="results/cleaned/{period}/cleaning.json",
    log:
        "results/logs/{period}/clean_period.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **clean_period.params,
    shell:
        "{params.command} {log:q}"
