"""Find the raw files of each period."""

from panelsae.config.base import ProjectFile, Settings
from panelsae.config.microdata import Layout
from panelsae.config.project import Config


class RawFile(Settings):
    file: ProjectFile
    layout: Layout


def find_raw_files(config: Config, generated: frozenset[str]) -> dict[str, list[RawFile]]:
    """Each period's files. `generated` are files that a rule will write, and may not exist yet."""
    raise NotImplementedError


def find_table_periods(config: Config, generated: frozenset[str]) -> list[str]:
    """The periods in the indicators' tables of direct estimates; none where they name none."""
    raise NotImplementedError
