// Figures over time, drawn at the width that they are shown at.

const PRIMARY = "var(--primary)";
const SECOND = "var(--second)";
const ADJUSTED = "#8a5ba6";
const DIRECT = "#6f7b86";

function axisFor(values) {
  let [low, high] = [Math.min(...values), Math.max(...values)];
  if (high - low <= 1e-9 * Math.abs(high)) high = low + (Math.abs(low) / 10 || 1);
  const power = 10 ** Math.floor(Math.log10((high - low) / 6));
  const step = [1, 2, 5, 10].map((each) => each * power).find((each) => (high - low) / each <= 6);
  const first = Math.floor(low / step);
  const ticks = Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, at) => (first + at) * step);
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  return { low: ticks[0], high: ticks.at(-1), ticks, labels: ticks.map((tick) => number(tick, decimals)) };
}

/** Runs of figures. Nothing is drawn across a break in the series, or a missing figure. */
function stretches(cells, column) {
  const found = [];
  cells.forEach((cell, at) => {
    if (cell[column] === null) return;
    if (!at || cell.series_break || cells[at - 1][column] === null) found.push([]);
    found.at(-1).push(cell);
  });
  return found;
}

function periodLabels(periods, x, spacing, top) {
  const text = (period, label, line) => svg("text", { x: x(period), y: top + 17 + 15 * line, "text-anchor": "middle" }, label);
  if (spacing > 7 * Math.max(...periods.map((period) => period.part.length)) + 12) {
    return periods.map((period, at) => {
      const newYear = period.year !== periods[at - 1]?.year && period.part !== `${period.year}`;
      return [text(period, period.part, 0), newYear && text(period, `${period.year}`, 1)];
    });
  }
  const starts = periods.filter((period) => period.opensYear);
  if (!starts.length) return [periods[0], periods.at(-1)].map((period) => text(period, period.short, 0));
  let free = -Infinity;
  return starts.map((period) => {
    if (x(period) < free) return null;
    free = x(period) + 44;
    return [svg("path", { class: "axis", d: `M${x(period)} ${top}v4` }), text(period, `${period.year}`, 0)];
  });
}

/**
 * Each of `lines` has a place and a colour, and may be `dashed` or have its `band`, its `direct`
 * estimates and its `adjusted` figures. A click opens how the first one's figure was made.
 */
function timeChart(series, lines, width, chosen) {
  const { periods, amounts } = series;
  lines = lines.map((line) => ({ ...line, cells: series.history(line.place) }));
  const drawn = (line) => present(["estimate", line.band && ["lower", "upper"], line.direct && "direct", line.adjusted && "adjusted"]);
  const values = lines.flatMap((line) => line.cells.flatMap((cell) => drawn(line).map((name) => cell[name]))).filter((value) => value !== null);
  if (!values.length) return null;

  const axis = axisFor(values);
  const height = Math.round(Math.min(360, Math.max(250, width / 2)));
  const left = 7 * Math.max(...axis.labels.map((label) => label.length)) + 10;
  const [right, top, bottom] = [width - 6, 10, height - 38];
  const spacing = (right - left) / (periods.at(-1).position - periods[0].position + 1);
  const x = (period) => left + spacing * (period.position - periods[0].position + 0.5);
  const y = (value) => bottom - ((bottom - top) * (value - axis.low)) / (axis.high - axis.low);
  const through = (cells, column) => cells.map((cell) => `${x(cell.period)} ${y(cell[column])}`).join("L");
  const dot = (cell, column, r, colour) => svg("circle", { class: column, cx: x(cell.period), cy: y(cell[column]), r, style: `fill: ${colour}` });

  const band = ({ cells, colour }) =>
    stretches(cells, "lower").map((run) => {
      const d = `M${through(run, "upper")}L${through([...run].reverse(), "lower")}`;
      return svg("path", { d, opacity: 0.17, style: `fill: ${colour}; stroke: ${run.length > 1 ? "none" : colour}; stroke-width: 10` });
    });
  const curve = ({ cells, colour, dashed, thin }) =>
    stretches(cells, "estimate").map((run) => {
      if (run.length === 1) return dot(run[0], "estimate", 4, colour);
      const style = `stroke: ${colour}; stroke-width: ${thin ? 1.7 : 2.6}; stroke-dasharray: ${dashed ? "6 4" : "none"}`;
      return svg("path", { class: "estimate", d: `M${through(run, "estimate")}`, fill: "none", "stroke-linejoin": "round", style });
    });
  const adjusted = ({ cells }) =>
    stretches(cells, "adjusted").map((run) => svg("path", { class: "adjusted", d: `M${through(run, "adjusted")}`, stroke: ADJUSTED }));
  const marks = ({ cells, colour, direct, thin }) =>
    cells.map((cell) => [
      direct && cell.direct !== null && dot(cell, "direct", 3, DIRECT),
      !thin && cell.period === chosen && cell.estimate !== null && dot(cell, "estimate", 5, colour),
      !thin && cell.series_break && svg("path", { class: "axis", d: `M${x(cell.period) - spacing / 2} ${top}V${bottom}`, "stroke-dasharray": "3 3" }),
    ]);
  const hit = (period, at) => {
    const click = () => go({ indicator: series.indicator, group: series.group, how: lines[0].place, at: period });
    return svg("rect", { class: "hit", "data-at": at, x: x(period) - spacing / 2, y: top, width: spacing, height: bottom - top, click });
  };

  const ends = (cells) => [...new Set([cells[0], cells.at(-1)])].map((cell) => `${cell.period.short}: ${amounts.marked(cell, "short")}`);
  const summary = lines.map(({ place, cells }) => `${place.name}, ${ends(cells).join("; ")}.`).join(" ");
  const picture = svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": `${subtitleOf(series, periods)}. ${summary}` },
    axis.ticks.map((tick, at) => [
      svg("path", { class: at ? "grid" : "axis", d: `M${left} ${y(tick)}H${right}` }),
      svg("text", { x: left - 7, y: y(tick) + 4, "text-anchor": "end" }, axis.labels[at]),
    ]),
    periodLabels(periods, x, spacing, bottom),
    lines.filter((line) => line.band).map(band),
    [...lines].reverse().map(curve),
    lines.filter((line) => line.adjusted).map(adjusted),
    lines.map(marks),
    periods.map(hit),
  );
  const describe = ({ dataset: { at } }) =>
    at && [periods[at].long, ...lines.map(({ place, cells }) => `${place.name}: ${amounts.marked(cells[at], "short")}`)].join("\n");
  const has = (wanted, column) => lines.some((line) => line[wanted] && line.cells.some((cell) => cell[column] !== null));
  return [
    legend([
      ...lines.filter((line) => line.cells.some((cell) => cell.estimate !== null)).map((line) => [line.dashed ? "dashes" : "line", line.colour, line.place.name]),
      has("band", "lower") && ["band", PRIMARY, say("legend.interval")],
      has("adjusted", "adjusted") && ["line", ADJUSTED, say("seasonal.name")],
      has("direct", "direct") && ["dot", DIRECT, say("legend.direct")],
    ]),
    withTip(html("div", { class: "chart" }, picture), describe),
  ];
}
