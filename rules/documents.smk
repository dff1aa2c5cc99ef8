render_bulletin = plan.stage("render_bulletin", lambda wildcards: dict(release=project.release))


rule render_bulletin:
    """Typeset the bulletin."""
    input:
        sources=render_bulletin.sources,
        areas=rules.read_areas.output.areas,
        estimates=rules.compile_figures.output.estimates,
    output:
        bulletin=f"{ANALYSIS}/documents/release.pdf",
    log:
        f"results/logs/{plan.period}/render_bulletin.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **render_bulletin.params,
    shell:
        "{params.command} {log:q}"


# What goes into the release folder, beside the tables and the manifest.
DOCUMENTS = [*rules.render_bulletin.output]
