"""What the method note says of poverty, inequality and quantiles."""

from collections.abc import Iterator

from panelsae.documents.indicator_figures import Figures
from panelsae.shortfall import POVERTY_POWERS


def definition_sentences(figures: Figures) -> Iterator[str]:
    words, statistic = figures.words, figures.quality.benchmark.statistic
    if statistic is None:
        return
    percent = words.exact(round(100 * statistic.probability, 6))
    yield words(f"incomes.{statistic.name}", percent=percent)
    if statistic.line is not None:
        yield words("incomes.line", value=words.exact(statistic.line))
    elif statistic.name in POVERTY_POWERS and statistic.has_table_of_lines:
        yield words("incomes.lines")
    if figures.quality.fit.empirical_best:
        yield words("incomes.empirical_best")
        if statistic.name == "gini":
            yield words("incomes.one_spread")
