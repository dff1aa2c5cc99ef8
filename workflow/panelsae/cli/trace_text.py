"""The trace of one figure, for a reader."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from panelsae.audit.evidence import MethodSummary
from panelsae.audit.tracing import Trace

_PARTS = {
    "regression": "regression part, with the period effect",
    "area_effect": "area effect",
    "time_effect": "time effect",
    "other": "other terms of the model",
    "model": "model estimate, undivided",
    "whole": "this release's estimate, undivided",
    "benchmarking": "benchmarking adjustment",
    "joint": "estimate of the groups' joint model",
    "reconciling": "fitting it to the area and the province",
    "rounding": "rounding",
    "kept": "kept as published before",
}
_SWITCHES = {
    "clusters": "lasting PSUs",
    "averaged": "uncertain variances",
    "breaks": "breaks",
    "by_size": "more movement in small areas",
}
_TARGETS = {"survey": "the survey's provincial figures", "official": "an official table"}


def trace_text(trace: Trace) -> str:
    sections = {
        "Raw files (SHA-256); the model draws on every period": _sources(trace),
        f"Records of {trace.period}, all areas": _records(trace),
        "Records of this area": _area_records(trace),
        "Units in this area and period": _units(trace),
        "Direct estimate": _direct(trace),
        "Model": _method(trace),
        "Where this area departs from the model": _surprises(trace),
        "Groups": _groups(trace),
        "From the model to the published figure": _parts(trace),
        "Seasonal adjustment, from the published figures of all areas": _adjusted(trace),
    }
    blocks = ["\n".join(_heading(trace))]
    for title, lines in sections.items():
        if body := [f"  {line}" for line in lines]:
            blocks.append("\n".join([title, *body]))
    return "\n\n".join(blocks)


def _heading(trace: Trace) -> Iterator[str]:
    among = f" among {trace.group.group}" if trace.group else ""
    yield f"{trace.indicator}{among} in {trace.name} ({trace.area}), {trace.period}"
    yield f"Release {trace.release}, fingerprint {trace.fingerprint}"
    if trace.confidential:
        yield "CONFIDENTIAL: this trace shows what the release does not. Keep it in the office."
    if trace.estimate is None:
        yield "The figure is suppressed, and so are its parts."
        return
    yield (
        f"Published: {_figure(trace.estimate)}{'%' if trace.kind == 'rate' else ''}, standard "
        f"error {_figure(trace.se)}, 95% interval {_figure(trace.lower)} to "
        f"{_figure(trace.upper)}, flag {trace.flag}"
    )
    if trace.vintage != trace.release:
        yield f"It is kept from the release of {trace.vintage}; trace it there for its first parts."
    elif "kept" in trace.parts:
        yield "It is kept from an earlier version of this release; trace it there too."


def _sources(trace: Trace) -> Iterator[str]:
    for source in trace.sources:
        mark = "  <- this period" if trace.period in source.periods else ""
        yield f"{source.sha256}  {source.file}{mark}"


def _records(trace: Trace) -> Iterator[str]:
    if persons := trace.persons:
        yield f"{persons.read:>10,}  read"
        yield from _reasons("dropped in cleaning", persons.dropped)
        yield f"{persons.kept:>10,}  kept"
        yield from _reasons("left out of this indicator", persons.left_out)
        yield f"{persons.used:>10,}  used"


def _area_records(trace: Trace) -> Iterator[str]:
    if trace.persons:
        yield f"{trace.kept + sum(trace.dropped.values()):>10,}  read"
        yield from _reasons("dropped in cleaning", trace.dropped)
        yield f"{trace.kept:>10,}  kept"


def _reasons(what: str, counts: Mapping[str, int]) -> Iterator[str]:
    for reason, count in counts.items():
        if count:
            yield f"{-count:>10,}  {what}: {reason.replace('_', ' ')}"


def _units(trace: Trace) -> Iterator[str]:
    if trace.units:
        yield f"{'panel':<16}{'wave':>5}{'n':>8}{'weight':>14}{'value':>16}"
    for unit in trace.units:
        wave = unit.wave or "-"
        yield f"{unit.panel:<16}{wave:>5}{unit.n:>8,}{unit.weight:>14,.0f}{unit.value:>16,.4f}"
    if hidden := trace.unit_count - len(trace.units):
        yield f"{hidden} of {trace.unit_count} not shown, to protect respondents"
    if not trace.confidential and hidden and trace.method.unit not in ("person", "household"):
        yield "inside the office, --project DIR shows them"


def _direct(trace: Trace) -> Iterator[str]:
    respondents = f" from {trace.n:,} respondents" if trace.n else ""
    if trace.direct is not None:
        yield f"{_figure(trace.direct)}{respondents}, standard error {_figure(trace.direct_se)}"
    elif trace.flag == "no_sample" or trace.n == 0:
        yield "none: the area has no sample in this period"
    else:
        yield f"withheld{respondents}"


def _method(trace: Trace) -> Iterator[str]:
    method = trace.method
    if method.of:
        over = f"the denominator of {method.within}" if method.within else "that denominator"
        yield f"none of its own: the denominator of {method.of} less its count, over {over}"
    elif method.within:
        yield f"its denominator is the published count of {method.within}"
    if not method.of:
        yield from _fitted(method)
    if trace.parts.keys() & {"model", "whole"}:
        yield "its parts are not shown, as they would reveal a figure that the release withholds"
    yield f"rules: {', '.join(trace.rules)}"


def _fitted(method: MethodSummary) -> Iterator[str]:
    yield f"{method.model}, by {method.method.upper()}, with {method.mse_method} MSE"
    if method.fallback_from:
        yield f"it stands in for {method.fallback_from}, which could not be fitted"
    if allowed := [text for switch, text in _SWITCHES.items() if getattr(method, switch)]:
        yield f"allows for: {', '.join(allowed)}"
    yield f"covariates: {', '.join(method.covariates) or 'none'}"
    target = _TARGETS.get(method.benchmark_target)
    to_target = f", to {target}" if target and method.benchmark != "none" else ""
    loosely = ", in total" * (method.benchmark_level == "total")
    loosely += ", over each year" * (method.benchmark_span == "year")
    yield f"benchmarking: {method.benchmark}{to_target}{loosely}"


def _groups(trace: Trace) -> Iterator[str]:
    if not trace.group:
        return
    whole = _figure(trace.group.area_estimate)
    yield f"the model above gives the area's figure, {whole}, which all groups add up to"
    yield f"{'this figure is made of':<24}{'denominator':>14}{'estimate':>14}{'count':>12}"
    for cell in trace.group.cells:
        size, figure, count = (
            _figure(each) for each in (cell.denominator, cell.estimate, cell.count)
        )
        yield f"{cell.group:<24}{size:>14}{figure:>14}{count:>12}"


def _surprises(trace: Trace) -> Iterator[str]:
    for each in trace.surprises:
        if each.probability is None:
            text = f"its own sample lies over three standard errors {each.direction} the model"
        else:
            chance = min(each.probability, 0.99)
            text = f"a sudden {each.direction} is likely from about then on (chance {chance:.0%})"
        yield f"{each.period}: {text}" + "  <- this period" * (each.period == trace.period)


def _parts(trace: Trace) -> Iterator[str]:
    if trace.estimate is None:
        return
    total = Decimal(repr(trace.estimate))
    # One place more than the figure has, so that its rounding shows.
    step = Decimal(1).scaleb(min(int(total.as_tuple().exponent) - 1, -4))
    total = total.quantize(step)
    shown = {name: Decimal(value).quantize(step) for name, value in trace.parts.items()}
    # The lines must add up as printed, so what printing cuts off goes with the rounding.
    shown["rounding" if "rounding" in shown else "kept"] += total - sum(shown.values())
    for name, value in shown.items():
        yield f"{_PARTS.get(name, name):<42}{value + 0:>+22,f}"
    yield f"{'published figure':<42}{total:>22,f}"


def _adjusted(trace: Trace) -> Iterator[str]:
    if found := trace.adjusted:
        yield f"{'less the seasonal pattern':<42}{-found.season + 0:>+22,.12g}"
        yield f"{'seasonally adjusted figure':<42}{found.estimate:>22,.12g}"
        yield (
            f"standard error {_figure(found.se)}, 95% interval {_figure(found.lower)} to "
            f"{_figure(found.upper)}, from the release of {found.vintage}"
        )


def _figure(value: float | None) -> str:
    return "unknown" if value is None else f"{value:,.12g}"
