// Beside each indicator's findings, the whole over time.

const PROVINCE_COLOURS = ["#c8510a", "#1b8a80", "#8a5ba6"];

/** Of many provinces, only the highest and the lowest are drawn. */
function overview(series, width) {
  const [whole] = placesOf("total");
  const latest = series.periods.at(-1);
  if (series.history(whole).filter((cell) => cell.estimate !== null).length < 3) return [];
  const ranked = byRank(placesOf("province").map((place) => series.cell(place, latest)));
  const named = ranked.length <= PROVINCE_COLOURS.length ? ranked : [ranked[0], ranked.at(-1)];
  const provinces = (series.indicator.isSum ? [] : named).map(({ place }, at) => ({ place, colour: PROVINCE_COLOURS[at], thin: true, dashed: at === 1 }));
  return [
    html("h3", {}, capitalised(say("figure.overview", { noun: series.indicator.noun }))),
    paragraph("subtitle", subtitleOf(series, series.periods)),
    timeChart(series, [{ place: whole, colour: PRIMARY, band: true }, ...provinces], width, latest),
  ];
}

function byRank(cells) {
  return cells.filter((cell) => cell.estimate !== null).sort((one, other) => other.estimate - one.estimate);
}

async function showPoints() {
  for (const chapter of document.querySelectorAll(".chapter[data-indicator]")) {
    const indicator = release.indicators[chapter.dataset.indicator];
    const series = await loadSeries(indicator, indicator.groups[0]);
    const whole = series.cell(placesOf("total")[0], series.periods.at(-1));
    if (whole.estimate !== null) {
      for (const value of chapter.querySelectorAll(".value")) value.replaceChildren(opener(series, whole, value.textContent));
    }
    const body = chapter.querySelector("[data-body]");
    const onward = { indicator, group: series.group, period: whole.period };
    const links = html(
      "div",
      { class: "actions" },
      outlines && linkTo({ ...onward, view: "map" }, say("web.points.map"), "button first"),
      linkTo({ ...onward, view: "tables" }, say("web.points.tables"), "button"),
    );
    body.replaceChildren(links);
    links.before(...present(overview(series, widthOf(body))));
  }
}
