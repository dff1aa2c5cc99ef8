rule job:
    """What every stage inherits. It runs the stage's script, and is no target itself."""
    log:
        "results/logs/job.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **RESOURCES,
    shell:
        COMMAND
