"""Each place's annual averages, written out as the bulletin writes figures."""

from typing import Any

from panelsae.documents.contents import ReleaseContents
from panelsae.documents.indicator_figures import Figures, add_doubts, verdicts
from panelsae.documents.marks import WITHHELD, marks
from panelsae.documents.news import ARROWS
from panelsae.documents.web.places import place_ids
from panelsae.periods import parse_period

_TABLES = {"area": "annual", "province": "province_annual", "total": "total_annual"}


def years_of(contents: ReleaseContents, figures: Figures) -> dict[str, list[dict[str, Any]]]:
    """By place, the latest first. A yearly survey's are its figures, and are not repeated."""
    found: dict[str, list[dict[str, Any]]] = {}
    if parse_period(figures.period).per_year == 1:
        return found
    amounts, (whole,) = figures.amounts, figures.whole.latest.index
    # Where one province is the whole, the page has its figures and not the total's.
    tables = {"area": "annual", "total": "province_annual"} if whole else _TABLES
    for level, table in tables.items():
        if table not in contents.tables:
            continue
        rows = contents.rows(table, figures.key).sort_values("year", ascending=False, kind="stable")
        rows = rows.assign(flag=rows["flag"].fillna(""), code=rows.get(level, ""))
        add_doubts(rows, figures.quality.kind, figures.rules)
        changes = rows[["change_lower", "change_upper"]].set_axis(["lower", "upper"], axis=1)
        rows = rows.assign(
            id=place_ids(level, rows["code"]), mark=marks(rows), verdict=verdicts(changes)
        )
        for row in rows.to_dict("records"):
            estimate = f"{row['mark']} {amounts.plain(row['estimate'])}".strip()
            found.setdefault(row["id"], []).append(
                {
                    **{name: row[name] for name in ("doubt", "flag", "series_break", "verdict")},
                    "year": str(row["year"]),
                    "estimate": WITHHELD if row["mark"] == WITHHELD else estimate,
                    "lower": amounts.plain(row["lower"]),
                    "upper": amounts.plain(row["upper"]),
                    "change": ARROWS.get(row["verdict"], "")
                    + amounts.plain(row["change"], signed=True),
                }
            )
    return found
