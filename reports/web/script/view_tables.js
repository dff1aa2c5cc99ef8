// The areas or the provinces in one period, under the place that they make up.

function tablesView(series) {
  const level = state.level && placesOf("province").length ? "province" : "area";
  const within = level === "area" && state.province;
  const listed = placesOf(level).filter((place) => !within || place.above === within.id);
  const whole = within || placesOf("total")[0];
  const cells = listed.map((place) => series.cell(place, state.period));
  const pinned = [series.cell(whole, state.period)].filter((cell) => cell.estimate !== null || cell.mark);
  const comparisons = series.comparisons(state.period);
  const label = (key, head, text) => ({ key, head: say(head), kind: "label", value: text, content: text, style: () => "label quiet" });
  const columns = [
    {
      key: "name",
      head: say(`column.${level}`),
      kind: "name",
      value: (cell) => cell.place.name,
      content: (cell) => linkTo({ view: "area", area: cell.place, sort: undefined }, cell.place.name),
    },
    ...figureColumns(series, cells, comparisons),
    level === "area" && !within && placesOf("province").length && label("above", "column.province", (cell) => placeAbove(cell.place)?.name ?? ""),
    label("code", "column.code", (cell) => cell.place.code),
  ];
  const subtitle = subtitleOf(series, [state.period]);
  const everyPeriod = () => [...pinned.map((cell) => cell.place), ...listed].flatMap((place) => series.history(place));
  return [
    html("h2", {}, say(level === "area" ? "table.latest" : "table.provinces")),
    paragraph("subtitle", `${subtitle}. ${say("web.making.hint")}`),
    html(
      "div",
      { class: "actions" },
      downloadButton(series, say("web.download.table"), `${level}_${state.period.label}`, () => [...pinned, ...cells]),
      series.periods.length > 1 && downloadButton(series, say("web.download.periods"), level, everyPeriod),
    ),
    sortableTable(subtitle, columns.filter(Boolean), cells, pinned),
    tableNotes(series, [...pinned, ...cells], comparisons.length && say("note.arrows")),
  ];
}
