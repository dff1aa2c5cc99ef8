from panelsae.artifacts.estimation import SelectionRecord
from panelsae.artifacts.group_files import GROUP_PREDICTIONS, predictions_table
from panelsae.artifacts.groups import GROUP_DIRECT, GroupSample
from panelsae.artifacts.reading import AREAS, AUXILIARY
from panelsae.config.tables import TableFile
from panelsae.estimation.groups import fit_indicator_groups
from panelsae.runner.job import Job


def run(job: Job) -> None:
    selected = job.read_records("selection", SelectionRecord)
    fit = fit_indicator_groups(
        job.wildcards["indicator"],
        job.read_table("areas", AREAS),
        job.read_table("direct", GROUP_DIRECT),
        job.read_record("sample", GroupSample),
        covariates=selected[0].used if selected else job.setting("covariates", list[str]),
        auxiliary=job.read_optional_table("auxiliary", AUXILIARY),
        by_group=job.setting("group_covariates", TableFile | None),
        minimum_households=job.setting("minimum_households", int),
    )
    job.write_table("predictions", GROUP_PREDICTIONS, predictions_table(fit))
    job.write_record("report", fit.model)
