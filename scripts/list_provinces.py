import json

from panelsae.artifacts.reading import AREAS
from panelsae.runner.job import Job


def run(job: Job) -> None:
    codes = sorted(job.read_table("areas", AREAS)["province"].unique())
    job.output("provinces").write_text(json.dumps(codes), encoding="utf-8")
