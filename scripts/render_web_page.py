import pandas as pd

from panelsae.audit.evidence import Evidence, IndicatorEvidence
from panelsae.audit.formats import read_versioned
from panelsae.documents.contents import read_contents
from panelsae.documents.web.page import render_web_page
from panelsae.runner.job import Job


def run(job: Job) -> None:
    evidence = read_versioned(job.input("evidence"), Evidence)
    traced = {key: _cells(indicator) for key, indicator in evidence.indicators.items()}
    job.output("page").write_bytes(render_web_page(read_contents(job), traced).encode())


def _cells(indicator: IndicatorEvidence) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "area": cell.area,
            "period": cell.period,
            "kept_records": cell.kept,
            "dropped_records": sum(cell.dropped.values()),
            **cell.parts,
        }
        for cell in indicator.cells
    )
