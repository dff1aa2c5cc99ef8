"""A simulated income survey with marked households, taken from its records to a release's files."""

import numpy as np
import pandas as pd

from panelsae.audit.decomposition import figure_parts
from panelsae.audit.gathering import SampleReports, indicator_evidence
from panelsae.benchmarking.benchmark import benchmark
from panelsae.benchmarking.inputs import BenchmarkInputs
from panelsae.config.model import ModelSettings
from panelsae.config.quality import QualitySettings
from panelsae.config.release import ReleaseSettings, Wording
from panelsae.config.survey import Measure
from panelsae.documents.contents import ReleaseContents
from panelsae.documents.edition import Edition
from panelsae.documents.sdmx import write_sdmx
from panelsae.documents.web.page import render_web_page
from panelsae.documents.workbook import write_workbook
from panelsae.estimation.fitting import fit_indicator
from panelsae.estimation.small_cells import without_small_cells
from panelsae.estimation.task import Task
from panelsae.quality.diagnostics import IndicatorResults
from panelsae.survey.direct import estimate_direct
from panelsae.survey.panels import assign_panels
from panelsae.survey.units import build_units
from tests.benchmarking.cases import make_inputs
from tests.quality.releases import release

AREAS = make_inputs(sizes={"1": 6, "2": 5, "3": 1}).areas
PERIODS = ["2021Q1", "2021Q2", "2021Q3"]
# Each is a cell's only household, of ten persons. 3a is a province by itself.
ALONE = {("1a", "2021Q2"): 7311.137, ("3a", "2021Q1"): 6177.713, ("1d", "2021Q3"): 8423.371}
DOMINANT = {("2b", "2021Q2"): 191_919.19}
INCOME = Measure(kind="mean", variable="income", units="household")


def records():
    rng, persons = np.random.default_rng(5), []
    for area in AREAS["area"]:
        level = rng.normal(1000, 120)
        for period in PERIODS:
            cell = area, period
            sizes = [10] if cell in ALONE else rng.integers(1, 6, rng.integers(12, 24))
            for position, size in enumerate(sizes):
                income = rng.gamma(9, level / 9)
                if position == 0 and cell in ALONE | DOMINANT:
                    income, size = (ALONE | DOMINANT)[cell], max(size, 4)
                household = area, period, len(persons), rng.uniform(40, 160), income
                persons += [household] * size
    table = pd.DataFrame(persons, columns=["area", "period", "household", "weight", "income"])
    return {period: rows.drop(columns="period") for period, rows in table.groupby("period")}


def estimated(periods, model, minimum_households=3, survey=None):
    """The survey's and the model's results, before the rule of publication."""
    persons = {period: rows for period, rows in (survey or records()).items() if period in periods}
    units, report = build_units(persons, assign_panels(persons, "none"), INCOME)
    direct = estimate_direct(persons, AREAS, INCOME, "none")
    settings = ModelSettings(name=model)
    task = Task("income", "mean", [], settings, AREAS, direct.areas, units=units)
    fit = fit_indicator(without_small_cells(task, minimum_households))
    return direct, SampleReports([], units, report), fit


def publish(folder, estimation, previous=None, **quality):
    """Write every file of the release but the PDFs, which draw on these tables alone."""
    direct, sample, fit = estimation
    folder.mkdir()
    inputs = BenchmarkInputs(
        areas=AREAS,
        prediction=fit.prediction,
        direct=direct.areas,
        direct_provinces=direct.provinces,
    )
    benchmarked = benchmark(inputs, "mean", disclosure=QualitySettings(**quality).disclosure)
    results = IndicatorResults(
        benchmarked, fit.record, fit.predictions, fit.residuals, direct.report, sample.report
    )
    case = make_inputs(sorted(set(direct.areas["period"])), {"1": 6, "2": 5, "3": 1})
    tables, report = release(folder, case, previous, results={"income": results}, **quality)
    (folder / "quality.json").write_text(report.model_dump_json())

    parts = figure_parts(
        tables["estimates"],
        tables["revisions"],
        fit.predictions,
        benchmarked.estimates,
        report.period,
    )
    uncounted = SampleReports([], sample.units, sample.report.model_copy(update={"persons": []}))
    evidence = indicator_evidence(parts, report.indicators["income"], uncounted)
    (folder / "trace.json").write_text(evidence.model_dump_json())

    edition = Edition(ReleaseSettings(), report, "none")
    contents = ReleaseContents(edition, {"income": Wording()}, tables, AREAS, None)
    write_workbook(contents, folder / "release.xlsx")
    write_sdmx(contents, folder / "sdmx.csv")
    traced = {"income": parts.reset_index().assign(kept_records=0, dropped_records=0)}
    (folder / "release.html").write_text(render_web_page(contents, traced), encoding="utf-8")
    return tables, report
