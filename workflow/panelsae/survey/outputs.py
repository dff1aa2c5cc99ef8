"""The outputs that both sources of direct estimates write."""

from panelsae.pipeline.job import Job
from panelsae.survey.artifacts import COVARIANCE, COVARIANCE_PROVINCES, DIRECT, DIRECT_PROVINCES
from panelsae.survey.direct import DirectEstimates


def write_direct(job: Job, estimates: DirectEstimates) -> None:
    job.write_table("direct", DIRECT, estimates.areas)
    job.write_table("provinces", DIRECT_PROVINCES, estimates.provinces)
    job.write_table("covariance", COVARIANCE, estimates.covariance)
    job.write_table("province_covariance", COVARIANCE_PROVINCES, estimates.province_covariance)
    job.write_record("report", estimates.report)
