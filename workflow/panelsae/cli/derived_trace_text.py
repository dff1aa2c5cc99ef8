"""The trace of a year's or a region's figure, for a reader."""

from collections.abc import Iterator

from panelsae.audit.derived_tracing import DerivedTrace


def derived_trace_text(trace: DerivedTrace) -> str:
    return "\n".join(_lines(trace))


def _lines(trace: DerivedTrace) -> Iterator[str]:
    among = f" among {trace.group}" if trace.group else ""
    yield f"{trace.indicator}{among} in {f'{trace.level} {trace.code}'.strip()}, {trace.period}"
    yield f"Release {trace.release}, fingerprint {trace.fingerprint}"
    if trace.estimate is None:
        yield "The figure is empty: one below is, or the series breaks within the year."
    else:
        yield (
            f"Published: {_figure(trace.estimate)}, standard error {_figure(trace.se)}, 95% "
            f"interval {_figure(trace.lower)} to {_figure(trace.upper)}, flag {trace.flag}"
        )
    yield f"\nMade from these figures of {trace.source}, each times its weight"
    for term in trace.terms:
        yield f"  {_figure(term.estimate):>16}  x {term.weight:.9f}  {term.name}"
    if trace.estimate is not None:
        yield f"  {_figure(trace.recomputed):>16}  in all, before rounding"
        if abs(trace.estimate - (trace.recomputed or 0)) > 1e-6 * (1 + abs(trace.estimate)):
            yield "The window does not hold this year whole, so it stays as last published."


def _figure(value: float | None) -> str:
    return "empty" if value is None else f"{value:,.12g}"
