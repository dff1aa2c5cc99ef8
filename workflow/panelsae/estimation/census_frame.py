"""The frame of a poverty map: read in pieces, and kept only as classes of similar units."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from panelsae.cells import CELL, cell_listing
from panelsae.config.survey import Measure
from panelsae.config.tables import TableFile
from panelsae.errors import InputError, Problem
from panelsae.estimation.user_tables import UNIT_COVARIATE, cell_columns
from panelsae.periods import Frequency
from panelsae.reading.tables import Column, read_pieces


@dataclass(frozen=True)
class CensusFrame:
    """Where a sampled unit weighs by its persons, the frame's must too.

    of_several_records: the sample's units are households, made from their members' records.
    """

    table: TableFile
    areas: pd.DataFrame
    frequency: Frequency
    measure: Measure
    of_several_records: bool = False

    def classes(self, slopes: Mapping[str, float]) -> pd.DataFrame:
        """One row for the units of a cell whose covariates times `slopes` round alike.

        It has their mean covariates, their number, and the sums of their weights and of the
        squared weights: what `panelsae.fit` takes as a frame.
        """
        names = [UNIT_COVARIATE + name for name in self.measure.unit_covariates]
        sums = pd.DataFrame()
        for piece in self._pieces():
            keys = [key for key in CELL if key in piece]
            position = piece[names].to_numpy() @ np.array([slopes.get(name, 0) for name in names])
            piece[names] = piece[names].mul(piece["weight"], axis=0)
            own = piece.assign(position=np.floor(position)).groupby([*keys, "position"]).sum()
            sums = own if sums.empty else sums.add(own, fill_value=0)
        if sums.empty:
            raise InputError(Problem(self.table.file, "has no units.", "List the population's."))
        sums[names] = sums[names].div(sums["weight"], axis=0)
        return sums.reset_index().drop(columns="position")

    def require_cells(self, classes: pd.DataFrame, periods: Sequence[str]) -> None:
        cells = self.areas[["area"]].merge(pd.Series(periods, name="period"), how="cross")
        keys = [key for key in CELL if key in classes]
        listed = cells[keys].drop_duplicates().merge(classes[keys], how="left", indicator=True)
        if len(absent := listed.loc[listed["_merge"] == "left_only", keys]):
            cause = f"has no units in {cell_listing(absent)}."
            remedy = "List the units of every area, sampled or not."
            raise InputError(Problem(self.table.file, cause, remedy))

    def _pieces(self) -> Iterator[pd.DataFrame]:
        named = dict.fromkeys(["units", "N", "weight", *filter(None, [self.measure.members])])
        sizes = [name for name in named if name not in self.measure.unit_covariates]
        columns = [
            *cell_columns(self.areas),
            *(Column(name, "number", required=False, minimum=0) for name in sizes),
            *(
                Column(name, "number", minimum=0 if name == self.measure.members else None)
                for name in self.measure.unit_covariates
            ),
        ]
        for given in read_pieces(self.table, columns, frequency=self.frequency):
            piece = given.filter(CELL).assign(**self._sizes(given))
            piece["squared_weights"] = piece["weight"] ** 2 / piece["units"]
            for name in self.measure.unit_covariates:
                piece[UNIT_COVARIATE + name] = given[name]
            yield piece[(piece["units"] > 0) & (piece["weight"] > 0)].copy()

    def _sizes(self, given: pd.DataFrame) -> dict[str, "pd.Series[float]"]:
        sizes = given.drop(
            columns=[name for name in self.measure.unit_covariates if name != self.measure.members]
        )
        if "N" in sizes and self.measure.unit_covariates:
            cause = "with a column N it holds each area's means, which give no distribution."
            remedy = "List the units, or groups of alike units with their number as `units`."
            raise InputError(Problem(self.table.file, cause, remedy))
        units = sizes.get("units", sizes.get("N", pd.Series(1.0, sizes.index)))
        if "weight" in sizes:
            return {"units": units, "weight": sizes["weight"]}
        if self.measure.members in sizes:
            return {"units": units, "weight": units * sizes[self.measure.members]}
        if self.of_several_records or self.measure.members:
            cause = "does not say how many persons each row holds, and the survey counts persons."
            remedy = (
                "Add that number as `weight`, or name it: `read: {columns: {weight: ITS_NAME}}`."
            )
            raise InputError(Problem(self.table.file, cause, remedy))
        return {"units": units, "weight": units}
