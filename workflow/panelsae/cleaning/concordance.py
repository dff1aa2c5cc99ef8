"""Bring a period's area codes to today's: through recodes, merges and splits."""

from dataclasses import dataclass

import pandas as pd

from panelsae.config.areas import SplitRule
from panelsae.config.tables import TableFile
from panelsae.errors import InputError, Problem, listing, raise_problems
from panelsae.periods import Frequency, parse_period
from panelsae.reading.codes import identifiers, match_codes
from panelsae.reading.strangers import are_area_codes
from panelsae.reading.tables import Column, read_table, unknown_codes
from panelsae.reading.validation import in_rows

_OPTIONAL = ("first", "last", "subarea", "share")


def read_concordance(
    table: TableFile, known: list[str], frequency: Frequency | None = None
) -> pd.DataFrame:
    """Columns old, new, first, last, subarea and share; the last four may be empty."""
    columns = [
        Column("old", "code", aliases=["old_area", "old_code", "from"]),
        Column("new", "code", aliases=["new_area", "new_code", "to", "area"], known=known),
        Column("first", "period", required=False, nullable=True),
        Column("last", "period", required=False, nullable=True, aliases=["until"]),
        Column("subarea", "code", required=False, nullable=True),
        Column("share", "number", required=False, nullable=True, minimum=0),
    ]
    unique = ["old", "new", "first", "last", "subarea"]
    rows = read_table(
        table, columns, unique=unique, frequency=frequency if frequency == "monthly" else None
    )
    rows = rows.reindex(columns=["old", "new", *_OPTIONAL])
    today = match_codes(rows["old"], known)
    rows["old"] = today.fillna(identifiers(rows["old"], table.file))
    rows["subarea"] = identifiers(rows["subarea"], table.file)
    continues = (rows["old"] == rows["new"]).groupby(rows["old"]).transform("any")
    undated = rows[["first", "last", "subarea"]].isna().all(axis=1)
    if len(reused := rows["old"][today.notna() & ~continues & undated]):
        cause = (
            f"recodes {listing(reused.unique())} for all time {in_rows(reused.index)}, "
            "but the area table still has these codes."
        )
        remedy = "Give the last period of the old meaning in a column `last`."
        raise InputError(Problem(table.file, cause, remedy))
    return rows


@dataclass(frozen=True)
class Geography:
    """Today's area codes, and how older ones map to them. Without `known`, any code passes."""

    known: list[str] | None
    concordance: pd.DataFrame | None = None
    splits: SplitRule = "stop"

    def place(
        self, codes: pd.Series, subareas: pd.Series | None, period: str, place: str
    ) -> pd.DataFrame:
        """`origin` is each record's own code; `area` is today's, or missing to leave it out."""
        if self.known is None:
            return pd.DataFrame({"origin": codes, "area": codes})
        rules = self._in_force(period)
        origin = match_codes(codes, [*self.known, *rules["old"]])
        if origin.isna().any():
            raise InputError(_unknown(place, codes, origin.notna(), self.known))
        area = origin.copy()
        problems: list[Problem] = []
        present = set(origin.unique())
        for old, rows in rules[rules["old"].isin(present)].groupby("old"):
            change = _Change(str(old), rows, place, problems)
            if not change.is_past(present):
                held = origin.index[origin == old]
                area.loc[held] = change.areas(held, subareas, self.splits)
        raise_problems(problems)
        return pd.DataFrame({"origin": origin, "area": area})

    def place_left_out(
        self, codes: pd.Series, subareas: pd.Series | None, period: str
    ) -> pd.DataFrame:
        """As `place`, but nothing stops it, and `area` is missing only for an unknown code.

        A record that no part of a split district claims counts with the part that kept the
        district's code, or else with the first.
        """
        if self.known is None:
            return pd.DataFrame({"origin": codes, "area": codes})
        rules = self._in_force(period)
        origin = match_codes(codes, [*self.known, *rules["old"]])
        area = origin.copy()
        for old, rows in rules[rules["old"].isin(origin)].groupby("old"):
            change, held = _Change(str(old), rows, "", []), origin.index[origin == old]
            if not change.is_past(set(origin.unique())):
                main = old if old in set(rows["new"]) else rows["new"].min()
                area.loc[held] = change.areas(held, subareas, self.splits).fillna(main)
        return pd.DataFrame({"origin": origin.fillna(codes), "area": area})

    def _in_force(self, period: str) -> pd.DataFrame:
        if self.concordance is None:
            return pd.DataFrame({"old": pd.Series(dtype="str")})
        now = parse_period(period)
        spans = zip(self.concordance["first"], self.concordance["last"], strict=True)
        return self.concordance[[now.is_between(*map(_label, span)) for span in spans]]


def _unknown(place: str, codes: pd.Series, is_known: pd.Series, known: list[str]) -> Problem:
    strangers = codes[~is_known]
    if not are_area_codes(codes, is_known):
        cause = (
            f"has {strangers.nunique():,} codes that the area table lacks "
            f"{in_rows(strangers.index)}. They are not shown, as they may not be areas."
        )
        remedy = (
            f"Check that `area` gives codes like the table's ({listing(known, 3)}). "
            "Leave out the records of other areas with `keep`."
        )
        return Problem(place, cause, remedy)
    remedy = (
        "Add them to the area table, map them in `areas.concordance`, "
        "or leave their records out with `keep`."
    )
    return Problem(place, unknown_codes(place, strangers).cause, remedy)


def _label(cell: object) -> str | None:
    return cell if isinstance(cell, str) else None


@dataclass(frozen=True)
class _Change:
    """What became of one old code."""

    old: str
    rows: pd.DataFrame
    place: str
    problems: list[Problem]

    def is_past(self, present: set[str]) -> bool:
        """A split that has no dates is over once the records name a new part themselves."""
        new = set(self.rows["new"])
        is_dated = self.rows[["first", "last"]].notna().any(axis=None)
        return self.old in new and not is_dated and bool(present & (new - {self.old}))

    def areas(self, held: pd.Index, subareas: pd.Series | None, rule: SplitRule) -> pd.Series:
        named = self.rows.dropna(subset="subarea")
        rest = self.rows["new"][self.rows["subarea"].isna()].unique()
        if named.empty and len(rest) == 1:
            return pd.Series(rest[0], index=held, dtype="str")
        areas = pd.Series(index=held, dtype="str")
        if subareas is not None and len(named):
            # A subarea that itself lies in two new areas places nobody.
            targets = named.groupby("subarea")["new"]
            matched = match_codes(subareas.loc[held], named["subarea"])
            areas = matched.map(targets.first()[targets.nunique() == 1]).astype("str")
            if len(rest) == 1:
                areas = areas.mask(matched.isna() & subareas.loc[held].notna(), rest[0])
        if areas.notna().all() or rule == "leave_out":
            return areas
        if rule == "largest" and (largest := self._largest()):
            return areas.fillna(largest)
        self.problems.append(self._undecided(areas.index[areas.isna()], rule))
        return areas

    def _largest(self) -> str | None:
        shares = self.rows.groupby("new")["share"].sum()
        largest = shares.index[(shares == shares.max()) & (shares > 0)]
        return str(largest[0]) if len(largest) == 1 else None

    def _undecided(self, rows: pd.Index, rule: SplitRule) -> Problem:
        cause = (
            f"area {self.old} has split into {listing(self.rows['new'].unique())}, "
            f"and nothing says which part holds the records {in_rows(rows)}."
        )
        remedy = (
            "Give each part's `share` in the concordance, so that one is the largest."
            if rule == "largest"
            else "Give a finer code as `subarea`, among the variables and in the concordance; "
            "or set `areas.splits` to largest or leave_out."
        )
        return Problem(self.place, cause, remedy)
