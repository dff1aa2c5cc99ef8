list_provinces = plan.stage("list_provinces", lambda wildcards: {})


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
    threads: 1
    resources:
        mem_mb=2000,
        runtime=5,
    params:
        **list_provinces.params,
    shell:
        "{params.command} {log:q}"
