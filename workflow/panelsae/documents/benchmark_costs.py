"""The quality report on what benchmarking costs, and whether another setting would serve better."""

from collections.abc import Iterator

from panelsae.artifacts.benchmarking import BenchmarkRecord, SettingCost
from panelsae.documents.language import Words
from panelsae.documents.printed_tables import Table
from panelsae.documents.sections import simple_table


def cost_sentences(record: BenchmarkRecord, words: Words) -> Iterator[str]:
    if (costs := record.costs) is None:
        return
    used = next(c for c in costs.settings if (c.level, c.span) == (record.level, record.span))
    yield words("cost.used", **_ratios(used, words))
    if costs.corrects_the_model:
        yield words("cost.corrects")
    elif advised := costs.advised:
        yield words("cost.advised", setting=_setting(advised), **_ratios(advised, words))
    else:
        yield words("cost.no_better")


def cost_tables(record: BenchmarkRecord, words: Words) -> list[Table]:
    if record.costs is None:
        return []
    rows = [[_setting(each), *_ratios(each, words).values()] for each in record.costs.settings]
    heads = "benchmark_setting cost_all cost_newest"
    return [simple_table(words, "costs", heads, rows, words("cost.note"))]


def _setting(cost: SettingCost) -> str:
    return f"level: {cost.level}, span: {cost.span}"


def _ratios(cost: SettingCost, words: Words) -> dict[str, str]:
    return {"all": words.number(cost.all_periods, 2), "newest": words.number(cost.newest, 2)}
