// How one figure was made, as far as the release's tables and trace.json tell.

const PART_ORDER = ["regression", "area_effect", "time_effect", "other", "model", "whole", "benchmarking", "rounding", "kept"];

function sampleSentences({ amounts }, cell) {
  if (cell.flag === "no_sample" || (cell.n === 0 && cell.direct === null)) return [say("web.making.no_sample")];
  const estimate = { value: amounts.short(cell.direct), se: amounts.plain(cell.direct_se) };
  const read = cell.kept_records + cell.dropped_records;
  return [
    read > 0 && say("web.making.records", { read, dropped: cell.dropped_records }),
    cell.n && say("web.making.respondents", { count: cell.n }),
    cell.direct === null ? say("web.making.direct_withheld") : say("web.making.direct_is", estimate),
  ];
}

/** The lines add up as printed: what printing cuts off goes with the rounding. */
function partsTable(series, cell) {
  const decimals = series.indicator.decimals + 2;
  const units = (value) => Math.round(value * 10 ** decimals);
  const position = ([name]) => PART_ORDER.indexOf(name);
  const parts = series.partsOf(cell).filter(([name]) => name !== "rounding").map(([name, value]) => [name, units(value)]);
  if (!parts.length) return null;
  parts.push(["rounding", units(cell.estimate) - parts.reduce((sum, [, value]) => sum + value, 0)]);
  const line = (label, value, signed, style) =>
    html("tr", { class: style }, html("th", { scope: "row" }, label), html("td", {}, number(value / 10 ** decimals, decimals, signed)));
  const shown = parts.filter(([name, value]) => value || !["rounding", "other", "benchmarking"].includes(name)).sort((one, other) => position(one) - position(other));
  const named = (name) => say(release.phrases[`web.part.${name}`] ? `web.part.${name}` : "web.part.other_terms");
  return [
    html("h3", { id: "making-parts" }, say("web.making.parts")),
    html(
      "table",
      { "aria-labelledby": "making-parts" },
      html("tbody", {}, shown.map(([name, value], at) => line(named(name), value, at > 0)), line(say("legend.estimate"), units(cell.estimate), false, "total")),
    ),
    parts.some(([name]) => name === "model" || name === "whole") && paragraph("notes", say("web.making.undivided")),
  ];
}

function stepsOf(series, cell) {
  const { amounts } = series;
  const step = (head, ...sentences) => [html("h3", {}, say(head)), paragraph("", present(sentences).join(" "))];
  if (cell.place.level !== "area") {
    const { isDerived, addsUp } = series.indicator;
    // A Gini coefficient or a quantile of all is not made from those of its parts.
    if (!addsUp && !["survey", "official"].includes(cell.source)) return null;
    const key = `web.source.${isDerived ? "derived" : (cell.source ?? "total")}`;
    return release.phrases[key] && step("web.making.source", say(key), cell.n && say("web.making.respondents", { count: cell.n }));
  }
  return [
    step("web.making.sample", sampleSentences(series, cell)),
    series.indicator.isDerived && step("web.making.source", say("web.source.derived")),
    cell.model !== null && !series.indicator.isDerived && step("web.making.model", say("web.making.model_is", { value: amounts.short(cell.model), se: amounts.plain(cell.model_se) })),
    partsTable(series, cell),
    series.group.id && !series.indicator.isDerived && step("web.making.model", say("web.making.of_group")),
  ];
}

function adjustedSentence({ amounts, indicator }, cell) {
  const interval = say("amounts.interval", { lower: amounts.short(cell.adjusted_lower), upper: amounts.short(cell.adjusted_upper) });
  return say("seasonal.finding", { noun: indicator.noun, value: amounts.framed("full", cell.adjusted), interval });
}

function makingOf(series, cell) {
  const { amounts, indicator } = series;
  const top = html(
    "div",
    { class: "top" },
    html("div", {}, paragraph("kicker", say("web.making.title")), html("h2", { id: "making-title" }, cell.place.name)),
    html("button", { type: "button", class: "button", click: () => byId("making").close() }, say("web.making.close")),
  );
  const opening = [top, paragraph("subtitle", `${series.title}, ${cell.period.long}`)];
  if (cell.estimate === null) {
    return [opening, paragraph("aside", say(cell.doubt === "suppressed" ? "web.making.withheld" : "web.making.absent"))];
  }
  const error = cell.se !== null && say("web.making.error", { se: amounts.plain(cell.se), rse: number(cell.rse, 1) });
  const counted = { lower: number(cell.count_lower), upper: number(cell.count_upper) };
  const count = cell.count !== null && cell.denominator !== null && [
    say("web.making.count", { count: cell.count, denominator: number(cell.denominator) }),
    cell.count_lower !== null && say("web.making.count_interval", { interval: say("amounts.interval", counted) }),
  ];
  const vintage = series.periods.find((period) => period.label === cell.vintage)?.long ?? cell.vintage;
  const change = (each) => {
    const interval = each.lower !== null && ` (${say("key.interval", { interval: amounts.signedInterval(each) })})`;
    const size = amounts.changeAndUnit(each.change).filter(Boolean).join(" ");
    return paragraph("", `${each.label}: ${size}`, interval, `, ${say(`key.${each.verdict}`)}.`);
  };
  const changes = series.changesOf(cell);
  const method = indicator.method.map(([head, text]) => [html("h3", {}, head), paragraph("", text)]);
  return [
    opening,
    paragraph("value", amounts.framed("full", cell.estimate)),
    paragraph("", present([`${capitalised(amounts.interval(cell))}.`, error, count]).join(" ")),
    paragraph("aside warning", doubtsOf([cell]).join(" ")),
    cell.vintage !== release.period && paragraph("aside", say("web.making.kept", { period: vintage })),
    stepsOf(series, cell),
    series.isAdjusted && cell.adjusted !== null && [html("h3", {}, say("seasonal.heading")), paragraph("", adjustedSentence(series, cell))],
    changes.length > 0 && [html("h3", {}, say("web.making.changes")), changes.map(change)],
    html("details", {}, html("summary", {}, say("section.method")), method),
    paragraph("notes", say("web.making.audit", { fingerprint: release.fingerprint })),
  ];
}

function showMaking(series) {
  const dialog = byId("making");
  if (!state.how) return dialog.close();
  dialog.replaceChildren(html("div", {}, makingOf(series, series.cell(state.how, state.at ?? state.period))));
  if (!dialog.open) dialog.showModal();
}
