read_boundaries = plan.stage(
    "read_boundaries",
    lambda wildcards: dict(
        boundaries=project.areas.boundaries,
        side_files=project.areas.boundaries.side_files if project.areas.boundaries else [],
    ),
)


rule read_boundaries:
    """Match the boundaries to the areas."""
    input:
        sources=read_boundaries.sources,
        areas=rules.read_areas.output.areas,
    output:
        boundaries="results/areas/boundaries.parquet",
    log:
        "results/logs/read_boundaries.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **read_boundaries.params,
    shell:
        "{params.command} {log:q}"


find_neighbours = plan.stage(
    "find_neighbours", lambda wildcards: dict(neighbours=project.neighbours)
)


rule find_neighbours:
    """Weigh each area's neighbours."""
    input:
        sources=find_neighbours.sources,
        areas=rules.read_areas.output.areas,
        boundaries=rules.read_boundaries.output.boundaries if project.areas.boundaries else [],
    output:
        neighbours="results/areas/neighbours.parquet",
        report="results/areas/neighbours.json",
    log:
        "results/logs/find_neighbours.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **find_neighbours.params,
    shell:
        "{params.command} {log:q}"
