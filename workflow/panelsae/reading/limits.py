"""Limits on input, far above real use, so that a damaged file cannot exhaust the machine."""

from panelsae.errors import InputError, Problem

UNPACKED_BYTES = 8 * 2**30
# Survey files pack about 10 to 50 times. Small files may pack as well as they like.
PACKING_RATIO = 300
FREELY_PACKED_BYTES = 64 * 2**20
COLUMNS = 20_000
LINE_BYTES = 2**20
# Of a file that is read in pieces.
PIECE_BYTES, PIECE_ROWS = 16 * 2**20, 500_000
ROWS_ABOVE_HEADER = 100
EXPRESSION_LENGTH = 10_000
EXPRESSION_DEPTH = 50
# From this on, a float no longer holds every whole number.
DOUBLE_LIMIT = 2**53


def check_unpacked_size(file: str, unpacked: int, packed: int) -> None:
    if unpacked > UNPACKED_BYTES:
        cause = f"unpacks to more than the limit of {UNPACKED_BYTES // 2**30} GiB."
        raise InputError(Problem(file, cause, "Split it, or save only the columns in use."))
    if unpacked > max(FREELY_PACKED_BYTES, PACKING_RATIO * packed):
        cause = f"unpacks to more than the limit of {PACKING_RATIO} times its size."
        raise InputError(Problem(file, cause, "If it is a real table, give it unpacked."))


def check_column_count(file: str, count: int) -> None:
    if count > COLUMNS:
        cause = f"has {count:,} columns, more than the limit of {COLUMNS:,}."
        raise InputError(Problem(file, cause, "Save only the columns in use."))
