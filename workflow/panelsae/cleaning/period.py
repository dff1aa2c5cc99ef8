"""Clean one period: from its raw files to checked records and a report."""

import hashlib
import logging
from collections import Counter
from collections.abc import Sequence
from typing import get_args

import numpy as np
import pandas as pd

from panelsae.artifacts.cleaning import EMPTIED, AreaCount, CleaningReport, Reason
from panelsae.cleaning.concordance import Geography
from panelsae.cleaning.emptied import with_emptied
from panelsae.cleaning.file_records import FileRecords, read_file_records
from panelsae.cleaning.keys import ORIGIN, row_hashes, with_keys
from panelsae.cleaning.pooling import ROUND, averaged, pooling_rule, round_totals
from panelsae.cleaning.replicates import add_replicates
from panelsae.cleaning.round_warnings import pooling_summary
from panelsae.cleaning.summary import summarise
from panelsae.config.microdata import DESIGN, RawFile, RecordNeeds
from panelsae.errors import InputError, Problem, listing, raise_problems
from panelsae.grouping import Grouping, has_repeats
from panelsae.periods import Frequency
from panelsae.reading.validation import in_rows

logger = logging.getLogger("panelsae")


def clean_period(
    period: str,
    sources: Sequence[RawFile],
    geography: Geography,
    frequency: Frequency | None = None,
    needs: RecordNeeds | None = None,
) -> tuple[pd.DataFrame, CleaningReport]:
    """Records as `RECORDS` describes them, in an order that owes nothing to the files'."""
    needs, rule = needs or RecordNeeds(), pooling_rule(sources, period)
    parts = _read_all(period, sources, geography, frequency, needs)
    left_out = pd.concat([part.left_out for part in parts])
    records = pd.concat([part.records for part in parts], keys=range(len(parts)))
    if records.empty:
        counts = listing(f"{count} {why}" for why, count in _reasons(left_out).items())
        cause = f"no record of {period} is left to use ({counts})."
        raise InputError(Problem(sources[0].file, cause, "Check `keep` and the weight."))
    recoded = int((records["area"] != records[ORIGIN]).sum())
    records, outside, by_stratum = _keyed(records, _left_out_everywhere(parts, sources), sources)
    of_round = pd.concat([part.rounds.labels for part in parts], keys=range(len(parts)))
    # A column that only has the name of a round excuses no duplicate.
    guessed = [at for at, part in enumerate(parts) if part.rounds.are_guessed]
    if "person" in records and has_repeats(np.sort(records["person"])):
        certain = of_round.mask(of_round.index.isin(guessed, level=0), period)
        raise_problems(_duplicate_problems(records.assign(**{ROUND: certain}), sources))
    rounds, totals = sorted(of_round.unique()), {}
    if rule == "average":
        totals = round_totals(records, ["weight", *needs.weights], of_round, period)
        records = averaged(records, totals)
    if geography.known is not None and (records["weight"] <= 0).any():
        _require_positive_totals(records, period)
    records, fingerprint = _in_canonical_order(records)
    origins, records = records.index, records.reset_index(drop=True)
    whole, replicates = add_replicates(
        with_emptied(records, outside), origins, [part.replicates for part in parts], period
    )
    report = CleaningReport(
        period=period,
        files=[part.report for part in parts],
        rows_read=sum(part.report.rows for part in parts),
        kept=len(records),
        left_out=_reasons(left_out),
        recoded=recoded,
        weight_total=records["weight"].sum(),
        areas=_area_counts(records, left_out, geography.known),
        variables={
            name: summarise(records[name]) for name in records.columns if name not in DESIGN
        },
        households_by_stratum=by_stratum,
        fingerprint=fingerprint,
        rounds=[] if rounds == [period] else rounds,
        round_columns=sorted({part.rounds.column for part in parts if part.rounds.column}),
        round_totals=totals,
        pooled_weights=rule,
        outside_design=len(left_out) - sum(len(part.design) for part in parts),
        replicates=replicates,
    )
    logger.info("read %d, kept %d, left out %s", report.rows_read, report.kept, report.left_out)
    if pooling := pooling_summary(report):
        logger.info("%s", pooling)
    return whole, report


def _left_out_everywhere(parts: list[FileRecords], sources: Sequence[RawFile]) -> pd.DataFrame:
    """Two layouts may read one file, each keeping what the other leaves out."""
    tables = [(each.file, each.layout.read.sheet, each.layout.read.member) for each in sources]
    numbers = [tables.index(table) for table in tables]
    design = pd.concat([part.design for part in parts], keys=numbers)
    kept = pd.concat([part.records[[]] for part in parts], keys=numbers)
    return design[~design.index.duplicated() & ~design.index.isin(kept.index)]


def _keyed(
    records: pd.DataFrame, left_out: pd.DataFrame, sources: Sequence[RawFile]
) -> tuple[pd.DataFrame, pd.DataFrame, bool]:
    """Both tables get their keys together, so that `keep` changes no cluster's key."""
    left_out = left_out.reindex(columns=records.columns).astype(records.dtypes.to_dict())
    # A code that the area table lacks still tells one area's clusters from another's.
    coded = left_out.assign(area=left_out["area"].fillna(left_out[ORIGIN]), **{EMPTIED: True})
    both = pd.concat([records.assign(**{EMPTIED: False}), coded], ignore_index=True)
    both, by_stratum = with_keys(both, sources[0].layout)
    is_left_out = both.pop(EMPTIED)
    outside = both[is_left_out].assign(area=left_out["area"].array)
    return both[~is_left_out].set_axis(records.index), outside, by_stratum


def _require_positive_totals(records: pd.DataFrame, period: str) -> None:
    totals = records.groupby("area")["weight"].sum()
    if len(areas := totals.index[totals <= 0]):
        cause = f"the weights add up to zero or less in the areas {listing(areas)}."
        remedy = "Calibrate within bounds, or to the areas' populations."
        raise InputError(Problem(f"{period}, variable weight", cause, remedy))


def _read_all(
    period: str,
    sources: Sequence[RawFile],
    geography: Geography,
    frequency: Frequency | None,
    needs: RecordNeeds,
) -> list[FileRecords]:
    parts, problems = [], list[Problem]()
    for source in sources:
        try:
            parts.append(read_file_records(source, period, frequency, geography, needs))
        except InputError as error:
            problems += error.problems
    raise_problems(problems or _copies(parts))
    names = {name for part in parts for name in part.records.columns}
    raise_problems(
        Problem(
            part.report.file,
            f"its layout lacks {listing(sorted(lacking))}, which another file of {period} has.",
            "Give all the layouts of one period the same variables.",
        )
        for part in parts
        if (lacking := names.difference(part.records))
    )
    return parts


def _copies(parts: list[FileRecords]) -> list[Problem]:
    """A file beside its export in another format would count everybody twice."""
    first: dict[bytes, FileRecords] = {}
    filled = [part for part in parts if len(part.records) > 1] if len(parts) > 1 else []
    return [
        Problem(
            part.report.file,
            f"holds the same records as {earlier.report.file}, for the same period.",
            "Remove one of them, or narrow `files`.",
        )
        for part in filled
        if (earlier := first.setdefault(np.sort(row_hashes(part.records)).tobytes(), part))
        is not part
    ]


def _duplicate_problems(records: pd.DataFrame, sources: Sequence[RawFile]) -> list[Problem]:
    repeated = records.index[records.duplicated(["person", ROUND], keep=False)].to_frame()
    files = [sources[at].file for at in repeated[0].unique()]
    across = f" These files are all involved: {listing(files)}." if len(files) > 1 else ""
    remedy = (
        "Remove the duplicates. If they are different persons, `household` is not unique within "
        "its area and PSU: give all its columns, as in `household: [dwelling, number]`. "
        "If they are interviews in different months, give `month` among the variables."
    )
    return [
        Problem(
            sources[at].file,
            f"has duplicate persons {in_rows(rows.tolist())}: their area, PSU, household and "
            f"person are the same.{across}",
            remedy,
        )
        for at in repeated[0].unique()
        for rows in [repeated[1][repeated[0] == at]]
    ]


def _in_canonical_order(records: pd.DataFrame) -> tuple[pd.DataFrame, str]:
    """Sums then come out the same to the last bit, however the file was sorted."""
    design = [name for name in DESIGN if name in records]
    records = records[[*design, *sorted(set(records.columns) - set(design))]]
    if "wave" in records:
        records = records.astype({"wave": np.int64})
    hashes = row_hashes(records)
    by_hash = np.argsort(hashes)
    if has_repeats(hashes[by_hash]):  # only then is the slower, stable sort needed
        by_hash = np.argsort(hashes, kind="stable")
    keys = [records[name].to_numpy() for name in ("psu", "household") if name in records]
    cluster, count = Grouping(records["area"].array, *keys).numbers[by_hash], len(records)
    # By cluster and then by hash, as one number: several times faster than np.lexsort.
    order = by_hash[np.sort(cluster * count + np.arange(count)) % count]
    fingerprint = hashlib.sha256(hashes[order].tobytes()).hexdigest()
    return records.iloc[order], fingerprint


def _reasons(left_out: pd.DataFrame) -> dict[Reason, int]:
    counts = left_out["reason"].value_counts()
    return {reason: int(counts[reason]) for reason in get_args(Reason) if reason in counts}


def _area_counts(
    records: pd.DataFrame, left_out: pd.DataFrame, known: list[str] | None
) -> dict[str, AreaCount]:
    weights = records.groupby("area")["weight"]
    kept, totals = weights.size().to_dict(), weights.sum().to_dict()
    dropped = Counter(zip(left_out["area"], left_out["reason"], strict=True))
    return {
        area: AreaCount(
            kept=kept.get(area, 0),
            left_out={
                why: dropped[area, why] for why in get_args(Reason) if (area, why) in dropped
            },
            weight_total=totals.get(area, 0.0),
        )
        for area in known or map(str, kept)
    }
