"""An indicator's groups, each with figures of the same shape as the indicator's own."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from panelsae.artifacts.groups import GROUP
from panelsae.artifacts.published import BY_GROUP
from panelsae.crossing import JOIN
from panelsae.documents.contents import ReleaseContents
from panelsae.documents.indicator_figures import Figures, Level, figures_of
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
        name: contents.tables[table.name]
        for name, table in BY_GROUP.items()
        if table.name in contents.tables
    }
    together = figures_of(replace(contents, edition=edition, tables=tables), figures.key)
    levels = [_by_group(each) for each in (together.areas, together.provinces, together.whole)]
    for margin in record.crossing.margins:
        breakdown, group = margin.breakdown, margin.group
        areas, provinces, whole = (level((breakdown, group)) for level in levels)
        found = replace(together, areas=areas, provinces=provinces, whole=whole)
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


def _by_group(level: Level) -> Callable[[tuple[str, str]], Level]:
    """From a level that holds all groups, that of a breakdown's group."""
    history, changes = (rows.groupby(GROUP).indices for rows in (level.history, level.changes))
    return lambda group: Level(
        level.history.take(np.asarray(history.get(group, []), int)),
        level.changes.take(np.asarray(changes.get(group, []), int)),
        level.period,
    )
