"""What must hold between indicators that have groups, or nest in one another."""

from collections.abc import Iterator, Mapping

from panelsae.config.groups import Breakdown, breakdown_faults
from panelsae.config.indicators import Indicator
from panelsae.config.release import Wording
from panelsae.errors import listing, suggestion

Indicators = Mapping[str, Indicator]


def tie_faults(indicators: Indicators, breakdowns: Mapping[str, Breakdown]) -> Iterator[str]:
    """Each begins with the key that it is about."""
    faults = [
        (name, fault) for name in indicators for fault in _reference_faults(name, indicators)
    ] or [
        (name, fault)
        for name, indicator in indicators.items()
        for fault in (
            *breakdown_faults(indicator.by, breakdowns),
            *_group_faults(indicator),
            *_within_faults(indicator, indicators),
            *_remainder_faults(indicator, indicators),
        )
    ]
    return (f"indicators.{name}: {fault}" for name, fault in faults)


def breakdowns_of(name: str, indicators: Indicators) -> list[str]:
    """A remainder has those of the rate whose remainder it is."""
    return indicators[indicators[name].of or name].by


def outer_of(name: str, indicators: Indicators) -> str | None:
    """The rate that this one is `within`; for a remainder, the one that its rate is within."""
    return indicators[indicators[name].of or name].within


def counts_whole_persons(name: str, indicators: Indicators) -> bool:
    """Whether other counts are taken from this rate's, so that its denominators must be whole."""
    return any(name in (each.within, each.of) for each in indicators.values())


def _reference_faults(name: str, indicators: Indicators) -> Iterator[str]:
    indicator = indicators[name]
    for key, other in (("within", indicator.within), ("of", indicator.of)):
        if other is not None and other not in indicators:
            yield f"`{key}` names no indicator: '{other}'.{suggestion(other, indicators)}"
        elif other is not None and (indicator.kind, indicators[other].kind) != ("rate", "rate"):
            yield f"`{key}` ties two rates together, and this one or {other} is no rate."
    chain = [name]
    while (other := indicators[chain[-1]].of or indicators[chain[-1]].within) in indicators:
        if other in chain:
            yield f"`within` and `of` lead in a circle: {listing([*chain, other])}."
            return
        chain.append(str(other))


def _group_faults(indicator: Indicator) -> Iterator[str]:
    if indicator.group_covariates and not indicator.by:
        yield "`group_covariates` need `by`."
    if not indicator.by or indicator.of:
        return
    if indicator.kind not in ("rate", "mean"):
        yield f"`by` is for a rate or a mean, and not for the kind {indicator.kind}."
    if indicator.direct.table or indicator.direct.estimator == "horvitz_thompson":
        yield "`by` needs person records, with the direct estimator ratio or greg."


def _within_faults(indicator: Indicator, indicators: Indicators) -> Iterator[str]:
    if indicator.within is None or indicator.of:
        return
    name, own = indicator.within, indicator.benchmark
    source = indicators[indicators[name].of or name]
    if indicator.by and indicator.by != source.by:
        yield f"its groups' denominators are the counts of {name}, so both need the same `by`."
    if own.denominators or own.populations or own.smooth_denominators or own.covers != "all":
        yield f"its denominators are the counts of {name}. Set denominators and `covers` there."
    if source.benchmark.method == "none" and own.method != "none":
        yield f"{name} is not benchmarked, so set `benchmark: none` here too."


def _remainder_faults(indicator: Indicator, indicators: Indicators) -> Iterator[str]:
    if indicator.of is None:
        return
    if indicators[indicator.of].of:
        yield f"{indicator.of} is a remainder itself. Name a rate that has a model."
    given = indicator.model_dump(exclude={*Wording.model_fields, "of", "by", "seasonal_adjustment"})
    plain = Indicator().model_dump()
    if unused := [key for key, value in given.items() if value != plain[key]]:
        yield f"a remainder is worked out from {indicator.of}, so it takes no {listing(unused)}."
    if indicator.by and indicator.by != indicators[indicator.of].by:
        yield f"a remainder has the groups of {indicator.of}. Remove its `by`."
