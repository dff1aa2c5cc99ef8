from panelsae.choice.chart import draw_comparison
from panelsae.choice.comparison import Assessment, comparison_table
from panelsae.pipeline.job import Job


def run(job: Job) -> None:
    table = comparison_table(job.read_records("assessments", Assessment))
    table.to_csv(job.output("table"), index=False, float_format="%.6g", lineterminator="\n")
    draw_comparison(table, job.wildcards["indicator"], job.output("chart"))
