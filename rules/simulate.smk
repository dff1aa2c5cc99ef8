if project.simulate:
    simulate_survey = plan.stage(
        "scripts/simulate_survey.py", lambda wildcards: dict(simulation=project.simulate)
    )

    use rule job as simulate_survey with:
        """Write the simulated input files of the demo or of an example."""
        input:
            sources=simulate_survey.sources,
        output:
            files=sorted(plan.generated),
        log:
            "results/logs/simulate_survey.log",
        params:
            **simulate_survey.params,
