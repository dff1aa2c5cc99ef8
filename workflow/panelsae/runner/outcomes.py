"""How a command can end, each way with its own exit code."""

from enum import IntEnum

from panelsae.errors import PanelsaeError, Problem


class Outcome(IntEnum):
    """Code 2 is left to the command line's own usage errors."""

    PUBLISHED = 0
    FAILED = 1
    BAD_INPUT = 3
    FIT_FAILED = 4
    GATE_FAILED = 5
    NOT_READY = 6
    BUSY = 7
    CORRECTION_NEEDED = 8
    NOTHING_NEW = 10


class BusyError(PanelsaeError):
    """Another run is at work in the project."""


class GateError(PanelsaeError):
    """The release failed a quality gate."""


class CorrectionError(PanelsaeError):
    """The period is published already, and another version of it needs a reason."""


def outcome_of(kind: str) -> Outcome:
    """The outcome for an error's class, by name, as a failed job records it."""
    return {
        "InputError": Outcome.BAD_INPUT,
        "FitError": Outcome.FIT_FAILED,
        "GateError": Outcome.GATE_FAILED,
        "BusyError": Outcome.BUSY,
        "CorrectionError": Outcome.CORRECTION_NEEDED,
    }.get(kind, Outcome.FAILED)


def as_failure(error: PanelsaeError | OSError) -> PanelsaeError:
    if isinstance(error, PanelsaeError):
        return error
    place = str(error.filename2 or error.filename or "writing")
    remedy = "Check the path, its permissions and the free disk space, then try again."
    return PanelsaeError(Problem(place, f"{error.strerror or error}.", remedy))


def unexpected(error: Exception, place: str, evidence: str) -> PanelsaeError:
    """Names the error's class, and none of its message."""
    return PanelsaeError(
        Problem(
            place,
            f"stopped on an unexpected {type(error).__name__}, which is a fault in panelsae.",
            f"Report it with {evidence}. PANELSAE_DEBUG=1 shows the full message, "
            "which may quote confidential values.",
        )
    )
