import logging

from panelsae.artifacts.survey import PANELS
from panelsae.runner.job import Job
from panelsae.survey.panels import assign_panels
from panelsae.survey.persons import RecordFiles


def run(job: Job) -> None:
    records = RecordFiles(job.setting("periods", list[str]), job.inputs("records"))
    panels = assign_panels(records, job.setting("rotation", str))
    for warning in panels.report.warnings:
        logging.getLogger("panelsae").warning("%s", warning)
    job.write_table("panels", PANELS, panels.stays)
    job.write_record("report", panels.report)
