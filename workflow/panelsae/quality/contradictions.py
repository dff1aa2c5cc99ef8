"""Where separate indicators say things that cannot all be true."""

from collections.abc import Iterator, Mapping, Sequence
from string import Template

import pandas as pd

from panelsae.artifacts.quality import Notice
from panelsae.artifacts.relations import Relation
from panelsae.cells import CELL
from panelsae.errors import listing
from panelsae.quality.gates import Measurement

# Counts that should be equal may differ by this share, and by the rounding of each.
_TOLERANCE = 0.01
_REASONS = {
    "part": "In $count areas and periods, the count of $places exceeds this one, of which it is a "
    "part. Define the one `within` the other, or as a remainder.",
    "sum": "In $count areas and periods, the counts of $places miss this one, which is their sum, "
    "by over 1%. Define one of them as a remainder.",
    "groups": "In $count areas and periods, this rate lies outside those of its groups $places, or "
    "their counts miss its count by over 1%. Publish the groups with `by`.",
    "denominator": "In $count areas and periods, the denominator of $places differs from this "
    "count by over 1%, though both are the same persons. Define that indicator `within` this one.",
}


def find_contradictions(
    whole: str, relations: Sequence[Relation], estimates: Mapping[str, pd.DataFrame]
) -> tuple[list[Measurement], list[Notice]]:
    """Between one indicator and its parts, in the figures that are shown."""
    own = estimates[whole].set_index(CELL)
    broken = []
    notices: list[Notice] = []
    for relation in (each for each in relations if each.whole == whole):
        parts = [estimates[name].set_index(CELL).reindex(own.index) for name in relation.parts]
        broken.append(_broken(relation.kind, own, parts))
        notices += _notice(relation, int(broken[-1].sum()))
    if not broken:
        return [], []
    share = 100 * pd.concat(broken, axis=1).any(axis=1).mean()
    return [Measurement("contradictions", share)], notices


def _broken(kind: str, whole: pd.DataFrame, parts: list[pd.DataFrame]) -> "pd.Series[bool]":
    def column(name: str) -> pd.DataFrame:
        return pd.concat([part[name].astype(float) for part in parts], axis=1)

    count = whole["count"].astype(float)
    summed = column("denominator" if kind == "denominator" else "count").sum(axis=1, skipna=False)
    if kind == "part":
        return summed > count + 1
    missed = (summed - count).abs() > _TOLERANCE * count + len(parts)
    if kind != "groups":
        return missed
    rate, rates = whole["estimate"], column("estimate")
    return missed | rates.gt(rate, axis=0).all(axis=1) | rates.lt(rate, axis=0).all(axis=1)


def _notice(relation: Relation, count: int) -> Iterator[Notice]:
    if count:
        values = {"count": count, "places": listing(relation.parts)}
        yield Notice(
            stage="benchmarking",
            code=f"contradicts_{relation.kind}",
            indicator=relation.whole,
            numbers={"count": count},
            places=relation.parts,
            reason=Template(_REASONS[relation.kind]).substitute(values),
        )
