"""Find the variables that a config defines and never uses, such as a mistyped `stratum`."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from panelsae.cleaning.syntax import ExpressionError, names_in, parse
from panelsae.config.indicators import Indicator
from panelsae.config.microdata import DESIGN, PLACING, Layout
from panelsae.config.project import Config


def unused_variables(config: Config) -> list[str]:
    """None where a table's columns choose the variables of `greg`: any of them may be used."""
    indicators = [each for each in config.indicators.values() if not each.direct.table]
    if any(each.direct.estimator == "greg" and not each.direct.variables for each in indicators):
        return []
    defined = dict.fromkeys(name for layout in config.microdata for name in layout.variables)
    calibrated = {name.casefold() for each in indicators for name in each.direct.variables or ()}
    wanted = [*DESIGN, *PLACING, *(name for each in indicators for name in _named_by(each))]
    wanted += _names(config.group_conditions)
    wanted += [name for name in defined if name.casefold() in calibrated]
    used = {name for layout in config.microdata for name in _used(layout, wanted)}
    return [name for name in defined if name not in used]


def _named_by(indicator: Indicator) -> Iterator[str]:
    yield from filter(None, [indicator.variable, indicator.weight, indicator.direct.constants])
    yield from filter(None, [indicator.members, *indicator.unit_covariates])
    yield from _names(indicator.among)


def _used(layout: Layout, wanted: Iterable[str]) -> set[str]:
    used, waiting = set[str](), [*wanted, *_names(layout.keep)]
    while waiting:
        if (name := waiting.pop()) in layout.variables and name not in used:
            used.add(name)
            waiting += _names(layout.variables[name])
    return used


def _names(definition: str | list[str] | None) -> list[str]:
    names = []
    for text in [definition] if isinstance(definition, str) else definition or []:
        with suppress(ExpressionError):  # a column's name, or a fault that cleaning reports
            names += names_in(parse(text))
    return names
