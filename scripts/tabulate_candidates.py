from panelsae.documents.charts.comparison import draw_comparison
from panelsae.estimation.selection.comparison import Assessment, comparison_table
from panelsae.runner.job import Job


def run(job: Job) -> None:
    table = comparison_table(job.read_records("assessments", Assessment))
    table.to_csv(job.output("table"), index=False, float_format="%.6g", lineterminator="\n")
    draw_comparison(table, job.wildcards["indicator"], job.output("chart"))
