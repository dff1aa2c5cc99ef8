"""Find the files that are joined to each file of person records."""

from collections.abc import Iterable
from dataclasses import dataclass

from panelsae.config.base import ProjectFile
from panelsae.config.microdata import Layout, RawFile
from panelsae.periods import Frequency, Period, parse_period
from panelsae.runner.patterns import matching_files, named_round


@dataclass(frozen=True)
class _Candidate:
    file: str
    period: Period | None
    round: str | None


class JoinedFiles:
    """Those of one layout. One that is absent stops only its own period, when that is cleaned."""

    def __init__(
        self, layout: Layout, generated: Iterable[str], frequency: Frequency | None
    ) -> None:
        self._layout = layout
        self._by_join = [
            [
                _Candidate(file, period, named_round(join.files, file, frequency))
                for file, period in matching_files(join.files, generated, frequency).items()
            ]
            for join in layout.join
        ]

    def __contains__(self, file: object) -> bool:
        """Whether the file is only there to be joined, and is no other sheet of the persons'."""
        own = (self._layout.read.sheet, self._layout.read.member)
        return any(
            file == each.file
            for join, found in zip(self._layout.join, self._by_join, strict=True)
            if (join.read.sheet, join.read.member) == own and join.files != self._layout.files
            for each in found
        )

    def added_to(self, source: RawFile, period: Period | None) -> RawFile:
        """With each join's files that are undated, or dated within or around `period`."""
        joined = [
            [
                ProjectFile(each.file)
                for each in found
                if _goes_with(each, source, period)
                and (join.files != self._layout.files or each.file == source.file)
            ]
            for join, found in zip(self._layout.join, self._by_join, strict=True)
        ]
        return source.model_copy(update={"joined": joined})


def _goes_with(candidate: _Candidate, source: RawFile, period: Period | None) -> bool:
    if candidate.period and period and not candidate.period.overlaps(period):
        return False
    rounds = [source.round or source.layout.period, candidate.round]
    if not (rounds[0] and rounds[1]):
        return True
    return parse_period(rounds[0]).overlaps(parse_period(rounds[1]))
