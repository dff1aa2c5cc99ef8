// One place: its figures in the period, and over time against the place that it lies in.

function changeTile(series, cell, change) {
  const [size, unit] = series.amounts.changeAndUnit(change.change);
  const note = [unit, say(`key.${change.verdict}`)].filter(Boolean).join("; ");
  const value = opener(series, cell, (ARROWS[change.verdict] ?? "") + size);
  return tile(value, change.label, note, change.verdict);
}

function figureTile(series, cell, label) {
  const { amounts } = series;
  return tile(opener(series, cell, amounts.marked(cell, "short")), label, cell.estimate !== null && amounts.interval(cell));
}

function adjustedTile(series, cell) {
  const interval = series.amounts.interval({ lower: cell.adjusted_lower, upper: cell.adjusted_upper });
  return tile(opener(series, cell, series.amounts.short(cell.adjusted)), say("seasonal.name"), interval);
}

function yearsTable({ years, indicator }, place) {
  if (!years || !Object.hasOwn(years, place.id)) return null;
  const column = (key, head, unit, style) => ({ head: say(head), unit, content: (row) => row[key], style });
  const columns = [
    { ...column("year", "web.years.year"), kind: "name" },
    column("estimate", "column.estimate", indicator.unit, () => "lead"),
    column("lower", "column.lower", say("column.interval")),
    column("upper", "column.upper", say("column.interval")),
    column("change", "web.years.change", indicator.changeUnit, (row) => row.verdict),
  ];
  return [
    html("h3", {}, say("web.years.title")),
    sortableTable(`${place.name}: ${say("web.years.title")}`, columns, years[place.id]),
    paragraph("notes", [...doubtsOf(years[place.id]), say("note.arrows")].join(" ")),
  ];
}

function areaView(series, width) {
  const place = state.area ?? placesOf("total")[0];
  const above = placeAbove(place);
  const cell = series.cell(place, state.period);
  const history = series.history(place);
  const context = above && series.cell(above, state.period);
  // Beside its province's total, an area's would lie flat on the axis.
  const against = above && !series.indicator.isSum;
  const lines = [{ place, colour: PRIMARY, band: true, direct: true, adjusted: series.isAdjusted }, against && { place: above, colour: SECOND, dashed: true, thin: true }];
  const direct = {
    key: "direct",
    head: say("web.making.direct"),
    unit: series.indicator.unit,
    value: (row) => row.direct,
    content: (row) => series.amounts.plain(row.direct),
  };
  const abroad = above && { head: above.name, unit: series.indicator.unit, content: (row) => figureOf(series, above, row.period) };
  const columns = [periodColumn(), ...figureColumns(series, history), history.some((row) => row.direct !== null) && direct, abroad];
  const subtitle = subtitleOf(series, series.periods);
  return [
    html("h2", {}, place.name),
    paragraph("subtitle", [describePlace(place), `${series.title}, ${state.period.long}`].filter(Boolean).join(" · ")),
    html(
      "div",
      { class: "tiles" },
      figureTile(series, cell, say("column.estimate")),
      series.isAdjusted && cell.adjusted !== null && adjustedTile(series, cell),
      series.changesOf(cell).map((change) => changeTile(series, cell, change)),
      context && context.estimate !== null && figureTile(series, context, above.name),
    ),
    paragraph("aside warning", doubtsOf([cell]).join(" ")),
    html("h3", {}, say(place.level === "area" ? "figure.series" : "table.history")),
    paragraph("subtitle", subtitle),
    timeChart(series, lines.filter(Boolean), width, state.period),
    html("div", { class: "actions" }, onwardLinks(place), downloadButton(series, say("web.download.series"), place.id, () => history)),
    yearsTable(series, place),
    html("h3", {}, say("web.area.table")),
    paragraph("subtitle", say("web.making.hint")),
    sortableTable(`${place.name}: ${subtitle}`, columns.filter(Boolean), [...history].reverse()),
    tableNotes(series, [...history, ...(above ? series.history(above) : [])]),
  ];
}

function figureOf(series, place, period) {
  const cell = series.cell(place, period);
  return opener(series, cell, series.amounts.marked(cell));
}
