"""The simpler models that stand in, one after another, where the default cannot be fitted."""

from collections.abc import Iterator
from dataclasses import replace

from panelsae.config.model import DEFAULT_MODEL, ModelSettings
from panelsae.errors import FitError, PanelsaeError
from panelsae.estimation.model_choice import stated_model
from panelsae.estimation.task import Task
from panelsae.estimation.user_tables import UNIT_COVARIATE

_FIXED_RHO = 0.5
_ORDER: tuple[dict[str, object], ...] = (
    {"name": DEFAULT_MODEL},
    {"name": DEFAULT_MODEL, "rho": _FIXED_RHO},
    {"name": "rao_yu"},
    {"name": "rao_yu", "rho": _FIXED_RHO},
    {"name": "fay_herriot"},
)


def is_model_failure(error: PanelsaeError) -> bool:
    """As against input that no model could use, which has to be put right."""
    return isinstance(error, FitError) or all(p.place.endswith(", model") for p in error.problems)


def fallbacks(task: Task, failed: str) -> Iterator[tuple[Task, str]]:
    """Each with its description. A model that the user has named has none."""
    if stated_model(task.model):
        return
    for model in _ORDER[_ORDER.index({"name": failed}) + 1 :]:
        settings, dropped = dict(task.model) | model, list[str]()
        if model["name"] != DEFAULT_MODEL:
            measured = {name: each for name, each in task.model.measured.items() if not each.round}
            columns = () if task.units is None else task.units.columns
            dropped += [name for name in task.model.measured if name not in measured]
            switches = ("wave_effects", "breaks", "by_size", "averaged")
            dropped += [name for name in ("frame", *switches) if settings[name]]
            dropped += ["unit_covariates"] * any(c.startswith(UNIT_COVARIATE) for c in columns)
            settings |= dict.fromkeys(switches, False) | {"frame": None, "measured": measured}
            # An area-level model uses the PSUs where it can, and must not stop where it cannot.
            settings["clusters"] = False if task.model.clusters is False else None
        description = str(model["name"]) + f" with rho fixed at {_FIXED_RHO}" * ("rho" in model)
        if dropped:
            description += f", without {', '.join(dropped)},"
        yield replace(task, model=ModelSettings.model_validate(settings)), description
