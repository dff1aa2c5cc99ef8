read_boundaries = plan.stage(
    "scripts/read_boundaries.py",
    lambda wildcards: dict(
        boundaries=project.areas.boundaries,
        side_files=project.areas.boundaries.side_files if project.areas.boundaries else [],
    ),
)


use rule job as read_boundaries with:
    """Match the boundaries to the areas."""
    input:
        sources=read_boundaries.sources,
        areas=rules.read_areas.output.areas,
    output:
        boundaries="results/areas/boundaries.parquet",
    log:
        "results/logs/read_boundaries.log",
    params:
        **read_boundaries.params,


find_neighbours = plan.stage(
    "scripts/find_neighbours.py", lambda wildcards: dict(neighbours=project.neighbours)
)


use rule job as find_neighbours with:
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
    params:
        **find_neighbours.params,
