// Two areas, and whether they differ by more than their errors explain.

const Z95 = 1.959963984540054;

/** The release holds no covariance between areas, so their errors are taken as independent. */
function differenceOf(one, other) {
  if (one.estimate === null || other.estimate === null) return { change: null, verdict: "absent" };
  const change = one.estimate - other.estimate;
  if (one.se === null || other.se === null) return { change, verdict: "untested" };
  const reach = Z95 * Math.hypot(one.se, other.se);
  return { change, lower: change - reach, upper: change + reach, verdict: Math.abs(change) > reach ? "clear" : "unclear" };
}

function verdictOn(series, one, other) {
  const { verdict, change } = differenceOf(one, other);
  if (verdict === "absent") return html("div", { class: "verdict" }, paragraph("", say("web.compare.absent")));
  const [high, low] = change < 0 ? [other, one] : [one, other];
  const gap = differenceOf(high, low);
  const values = { name: high.place.name, other: low.place.name, size: series.amounts.distance(change) };
  const interval = verdict !== "untested" && say(`web.compare.${verdict}_interval`, { interval: series.amounts.signedInterval(gap) });
  return html(
    "div",
    { class: `verdict ${verdict === "clear" ? verdict : ""}` },
    paragraph("", say(`web.compare.${verdict}`, values)),
    paragraph("", [say("web.compare.gap", values), interval].filter(Boolean).join(" ")),
  );
}

function compareView(series, width) {
  const [first, second] = [state.area, state.versus];
  if (first?.level !== "area" || !second || first === second) {
    return [html("h2", {}, say("web.compare.title")), paragraph("subtitle", say("web.compare.hint"))];
  }
  const { amounts, indicator } = series;
  const cells = [first, second].map((place) => series.cell(place, state.period));
  const gapIn = (row) => differenceOf(row, series.cell(second, row.period));
  const columns = [
    periodColumn(),
    ...[first, second].map((place) => ({ head: place.name, unit: indicator.unit, content: (row) => figureOf(series, place, row.period) })),
    { head: say("web.compare.difference"), unit: indicator.changeUnit, content: (row) => amounts.plain(gapIn(row).change, true) },
    { head: say("legend.interval"), content: (row) => (gapIn(row).lower === undefined ? MISSING : amounts.signedInterval(gapIn(row))) },
    {
      head: say("web.compare.is_clear"),
      content: (row) => (gapIn(row).lower === undefined ? MISSING : say(`web.compare.answer.${gapIn(row).verdict}`)),
      style: (row) => (gapIn(row).verdict === "clear" ? "lead" : "unclear"),
    },
  ];
  const title = say("web.compare.pair", { name: first.name, other: second.name });
  const both = [...series.history(first), ...series.history(second)];
  const doubts = cells.filter((cell) => cell.mark).map((cell) => `${cell.place.name}: ${doubtsOf([cell]).join(" ")}`);
  return [
    html("h2", {}, title),
    paragraph("subtitle", `${series.title}, ${state.period.long}`),
    verdictOn(series, ...cells),
    paragraph("aside warning", doubts.join(" ")),
    html("div", { class: "tiles" }, cells.map((cell) => figureTile(series, cell, cell.place.name))),
    paragraph("notes", say("web.compare.method")),
    html("h3", {}, say("table.history")),
    paragraph("subtitle", subtitleOf(series, series.periods)),
    timeChart(series, [{ place: first, colour: PRIMARY, band: true }, { place: second, colour: SECOND, band: true, dashed: true }], width, state.period),
    html("div", { class: "actions" }, downloadButton(series, say("web.download.series"), `${first.id}_${second.id}`, () => both)),
    sortableTable(title, columns, series.history(first).reverse()),
    paragraph("notes", doubtsOf(both).join(" ")),
  ];
}
