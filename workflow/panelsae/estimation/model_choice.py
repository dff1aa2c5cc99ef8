"""Which model an indicator gets, with the options that a survey calls for."""

from collections.abc import Iterator
from typing import Any

from panelsae.cells import CELL
from panelsae.config.model import DEFAULT_MODEL, ModelSettings
from panelsae.config.survey import Kind
from panelsae.errors import Problem, raise_problems
from panelsae.estimation.lasting_error import lasting_share
from panelsae.estimation.task import Task
from panelsae.models.catalogue import specification, specifications
from panelsae.models.specification import ModelSpecification

# Two periods show one covariance, which cannot tell an area effect from autocorrelation.
_PERIODS_FOR_RHO = 3
# Units beyond the first of each cell: only they tell sampling error from real differences.
_FEWEST_REPLICATES = 3
_MOST_GROWTH = 2


def specify(task: Task) -> tuple[ModelSpecification, list[str]]:
    """The model, and a note for each way in which the data made it differ from the default."""
    name, notes = _name(task)
    model = specification(name, **{**task.model.options, **_survey_options(task, name)})
    has_neighbours = task.neighbours is not None and not task.neighbours.empty
    raise_problems(
        model_problems(
            model,
            task.model,
            task.kind,
            task.place,
            has_units=task.units is not None,
            has_neighbours=has_neighbours,
        )
    )
    return model, [*notes, *_level_notes(task, model)]


def _level_notes(task: Task, model: ModelSpecification) -> Iterator[str]:
    """An area's effect is a fixed amount on the linear scale, and cannot grow with prices."""
    is_linear = getattr(model, "scale", "linear") == "linear"
    if task.kind != "mean" or model.level != "area" or not model.over_time or not is_linear:
        return
    levels = task.direct.groupby("period")["direct"].median()
    if (task.direct["direct"] > 0).all() and levels.max() > _MOST_GROWTH * levels.min():
        yield (
            "The level more than doubles or halves between periods, as under inflation. On the "
            "linear scale the intervals are then too short where it is high. Use constant prices, "
            "or `scale: log`."
        )


def stated_model(settings: ModelSettings) -> ModelSpecification | None:
    """None where the config leaves the choice to the data."""
    is_stated = settings.name or settings.options
    return specification(settings.name or DEFAULT_MODEL, **settings.options) if is_stated else None


def _name(task: Task) -> tuple[str, list[str]]:
    if stated := stated_model(task.model):
        return stated.name, []
    periods = len(task.periods)
    area_level = "rao_yu" if periods >= _PERIODS_FOR_RHO else "fay_herriot"
    if task.units is None:
        return area_level, []
    if periods == 1:
        return "fay_herriot", [f"One period is too few for {DEFAULT_MODEL}: fay_herriot is used."]
    # Without design variances a rate's error is binomial in either model, and panels add to it.
    has_alternative = task.kind == "mean" or task.direct["variance"].notna().any()
    if has_alternative and task.units.duplicated(CELL).sum() < _FEWEST_REPLICATES:
        cause = f"{DEFAULT_MODEL} needs several units in an area and period, and hardly any has"
        return area_level, [f"{cause}: {area_level} is used."]
    return DEFAULT_MODEL, []


def _survey_options(task: Task, name: str) -> dict[str, Any]:
    wanted: dict[str, Any] = {}
    if task.kind == "rate":
        wanted["maximum"] = 100.0
        if name == DEFAULT_MODEL:
            wanted["scale"] = "linearised_logit"
    if name == "unit_ar1_binomial":
        wanted |= {"predictor": "mean", "dispersion": "estimated"}
    if task.unit_kind == "unit":
        # Its value is an estimate from some of its households, and so not known.
        wanted["finite_population"] = False
    if task.model.zero_variances == "leave_out":
        wanted["unsampled"] = "synthetic"
    if name == DEFAULT_MODEL:
        wanted |= _averaging(task.model, task.kind)
    known = specifications()[name].model_fields
    if "lasting_share" in known and task.units is not None and task.covariance is not None:
        wanted["lasting_share"] = lasting_share(task.direct, task.covariance, task.units)
    return {k: v for k, v in wanted.items() if k in known and k not in task.model.options}


def _averaging(settings: ModelSettings, kind: Kind) -> dict[str, bool]:
    """`averaged`, `breaks` and `by_size`, each where it is possible and not switched off."""
    is_possible = (settings.method, settings.mse) == ("reml", "analytic")
    averaged = is_possible and settings.averaged is not False
    scale = settings.options.get("scale", "linearised_logit" if kind == "rate" else "linear")
    breaks = settings.breaks is not False and averaged and scale == "linearised_logit"
    by_size = settings.by_size is not False and averaged
    return {"averaged": averaged, "breaks": breaks, "by_size": by_size}


def model_problems(
    model: ModelSpecification,
    settings: ModelSettings,
    kind: Kind,
    place: str,
    *,
    has_units: bool,
    has_neighbours: bool,
) -> Iterator[Problem]:
    """What keeps an indicator from having this model, whatever its data."""
    place = f"{place}.model"
    if model.level == "unit" and not has_units:
        area_level = [name for name, each in specifications().items() if each.level == "area"]
        cause = f"{model.name} needs person records, and this indicator has direct estimates only."
        yield Problem(place, cause, f"Choose one of: {', '.join(area_level)}.")
    if model.needs_neighbours and not has_neighbours:
        cause = f"{model.name} needs neighbours, and no area has one."
        remedy = "Give areas.boundaries, lon and lat in the table of areas, or a neighbours table."
        yield Problem(place, cause, remedy)
    scale = getattr(model, "link", getattr(model, "scale", "linear"))
    if "logit" in scale and kind in ("mean", "total") and "maximum" not in settings.options:
        cause = f"{model.name} on the logit scale needs a rate, and this indicator is a mean."
        remedy = "Use unit_ar1_log for a skewed mean, or set `maximum` to its upper bound."
        yield Problem(place, cause, remedy)
    possible = _averaging(settings, kind) if model.name == DEFAULT_MODEL else {}
    for switch in ("averaged", "breaks", "by_size"):
        if getattr(settings, switch) and not possible.get(switch):
            cause = f"`{switch}` needs {DEFAULT_MODEL} with `method: reml` and `mse: analytic`"
            cause += ", and a rate on its default scale" * (switch == "breaks")
            yield Problem(place, f"{cause}.", f"Remove `{switch}`.")
    rounds = any(each.round for each in settings.measured.values())
    if model.level == "area" and (settings.frame or rounds):
        cause = f"{model.name} sees no units, so it can use neither a `frame` nor a `round`."
        yield Problem(place, cause, "Remove them, or use a unit-level model.")
    if model.level == "area" and settings.wave_effects:
        cause = f"{model.name} sees direct estimates, in which the waves are already mixed."
        yield Problem(place, cause, "Remove wave_effects, or use a unit-level model.")
