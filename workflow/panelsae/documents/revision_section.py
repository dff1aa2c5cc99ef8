"""The quality report on how one indicator's figures differ from those last published."""

import pandas as pd

from panelsae.artifacts.quality import PreviousRelease
from panelsae.documents.history_notes import exceptions_to_keeping
from panelsae.documents.indicator_figures import Figures
from panelsae.documents.sections import Section, simple_table

_LARGEST = 10


def revision_section(
    figures: Figures, revisions: pd.DataFrame, previous: PreviousRelease | None
) -> Section:
    words, amounts, summary = figures.words, figures.amounts, figures.quality.revisions
    title = words("report_section.revisions")
    if previous is None:
        return Section(title, words("revisions.first"))
    release = {"period": words.period(previous.period), "version": previous.version}
    if summary is None:
        return Section(title, words("revisions.nothing_shared", **release))

    def size(value: float, *, signed: bool = False) -> str:
        return words.number(value, amounts.decimals + 1, signed=signed)

    mean, largest = map(amounts.distance, (summary.mean_absolute, summary.largest_absolute))
    text = [words("revisions.text", **release, count=summary.cells, mean=mean, largest=largest)]
    if summary.in_standard_errors is not None:
        errors, share = summary.in_standard_errors, summary.outside_interval
        text.append(
            words("revisions.errors", errors=words.number(errors, 2), share=words.number(share, 1))
        )
    exceptions = list(exceptions_to_keeping(figures))
    policy = "history.keep_except" if exceptions else f"revisions.{figures.rules.revisions}"
    text += [words(policy), *exceptions]
    by_period = [
        [
            words.period(each.period, "short"),
            words.number(each.cells),
            size(each.mean, signed=True),
            size(each.mean_absolute),
            size(each.largest_absolute),
        ]
        for each in summary.by_period
    ]
    known = revisions.dropna(subset="revision")
    top = known.sort_values("revision", key=abs, ascending=False, kind="stable").head(_LARGEST)
    largest_rows = [
        [
            figures.areas.latest["name"].get(row["area"], row["area"]),
            words.period(row["period"], "short"),
            size(row["previous"]),
            size(row["revised"]),
            size(row["revision"], signed=True),
        ]
        for _, row in top.iterrows()
    ]
    tables = [
        simple_table(words, "revisions", "period figures mean mean_absolute largest", by_period),
        simple_table(
            words, "largest_revisions", "area period previous revised revision", largest_rows
        ),
    ]
    return Section(title, " ".join(text), tables=tables)
