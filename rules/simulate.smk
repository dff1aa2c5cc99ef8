if project.simulate:
    simulate_survey = plan.stage(
        "simulate_survey", lambda wildcards: dict(simulation=project.simulate)
    )

    rule simulate_survey:
        """Write the simulated input files of the demo or of an example."""
        input:
            sources=simulate_survey.sources,
        output:
            files=sorted(plan.generated),
        log:
            "results/logs/simulate_survey.log",
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=2000,
            runtime=30,
        params:
            **simulate_survey.params,
        shell:
            "{params.command} {log:q}"
