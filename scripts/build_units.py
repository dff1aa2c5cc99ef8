from panelsae.artifacts.survey import CLUSTERS, PANELS, UNITS, RotationReport
from panelsae.config.survey import Measure
from panelsae.runner.job import Job
from panelsae.survey.clusters import build_clusters
from panelsae.survey.panels import Panels
from panelsae.survey.persons import RecordFiles
from panelsae.survey.units import build_units


def run(job: Job) -> None:
    records = RecordFiles(job.setting("periods", list[str]), job.inputs("records"))
    panels = Panels(job.read_table("panels", PANELS), job.read_record("rotation", RotationReport))
    measure, negative = job.setting("measure", Measure), job.setting("negative_weights", bool)
    units, report = build_units(records, panels, measure, negative)
    job.write_table("clusters", CLUSTERS, build_clusters(records, panels, measure, negative))
    job.write_table("units", UNITS, units)
    job.write_record("report", report)
