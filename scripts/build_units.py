from panelsae.artifacts.survey import CLUSTERS, PANELS, UNITS, RotationReport
from panelsae.config.survey import Measure
from panelsae.runner.job import Job
from panelsae.survey.clusters import Clusters
from panelsae.survey.income_units import build_income_units
from panelsae.survey.panels import Panels
from panelsae.survey.poverty_lines import measured_records
from panelsae.survey.units import build_units


def run(job: Job) -> None:
    panels = Panels(job.read_table("panels", PANELS), job.read_record("rotation", RotationReport))
    measure, negative = job.setting("measure", Measure), job.setting("negative_weights", bool)
    records, clusters = measured_records(job, measure), Clusters()
    if job.setting("single_incomes", bool):
        units, report = build_income_units(records, measure, negative)
    else:
        units, report = build_units(records, panels, measure, negative, clusters)
    job.write_table("clusters", CLUSTERS, clusters.table())
    job.write_table("units", UNITS, units)
    job.write_record("report", report)
