list_provinces = plan.stage("scripts/list_provinces.py")


# A checkpoint cannot inherit from the rule `job`.
checkpoint list_provinces:
    """Name the provinces, for the rules that run once for each."""
    input:
        areas=rules.read_areas.output.areas,
    output:
        provinces="results/areas/provinces.json",
    log:
        "results/logs/list_provinces.log",
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES,
    params:
        **list_provinces.params,
    shell:
        COMMAND
