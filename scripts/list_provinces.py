import json

from panelsae.pipeline.job import Job
from panelsae.reading.artifacts import AREAS


def run(job: Job) -> None:
    codes = sorted(job.read_table("areas", AREAS)["province"].unique())
    job.output("provinces").write_text(json.dumps(codes), encoding="utf-8")
