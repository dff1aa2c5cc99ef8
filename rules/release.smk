assemble_release = plan.stage("assemble_release", lambda wildcards: dict(config=project))


rule assemble_release:
    """Gather the release, with the manifest of all that made it."""
    input:
        sources=assemble_release.sources,
        files=[*rules.compile_figures.output, *DOCUMENTS],
    output:
        manifest=f"results/releases/{plan.period}/manifest.json",
    log:
        f"results/logs/{plan.period}/assemble_release.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **assemble_release.params,
    shell:
        "{params.command} {log:q}"
