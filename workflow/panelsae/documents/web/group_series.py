"""An indicator's groups, each with figures of the same shape as the indicator's own."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from panelsae.artifacts.published import BY_GROUP
from panelsae.crossing import JOIN
from panelsae.documents.contents import ReleaseContents
from panelsae.documents.indicator_figures import Figures, figures_of
from panelsae.documents.language import capitalised


@dataclass(frozen=True)
class GroupFigures:
    """`about` is what the page's list of groups needs. Its `id` is the group's name in a link."""

    about: dict[str, str]
    figures: Figures


def groups_of(contents: ReleaseContents, figures: Figures) -> Iterator[GroupFigures]:
    record = figures.quality.groups
    if record is None:
        return
    # A group has no seasonally adjusted figures.
    report, unadjusted = (
        contents.edition.quality,
        figures.quality.model_copy(update={"seasonal": None}),
    )
    report = report.model_copy(
        update={"indicators": {**report.indicators, figures.key: unadjusted}}
    )
    edition = replace(contents.edition, quality=report)
    tables = {
        name: contents.rows(table.name, figures.key)
        for name, table in BY_GROUP.items()
        if table.name in contents.tables
    }
    for margin in record.crossing.margins:
        breakdown, group = margin.breakdown, margin.group
        own = {
            name: rows.loc[(rows["breakdown"] == breakdown) & (rows["group"] == group)]
            for name, rows in tables.items()
        }
        found = figures_of(replace(contents, edition=edition, tables=own), figures.key)
        label = capitalised(contents.group_name(breakdown, group))
        # Each breakdown can have a group `other`.
        if sum(each.group == group for each in record.crossing.margins) > 1:
            label += f" ({breakdown.replace(JOIN, ', ')})"
        about = {
            "id": f"{breakdown}/{group}",
            "breakdown": breakdown,
            "group": group,
            "label": label,
        }
        yield GroupFigures(about, replace(found, amounts=figures.amounts))
