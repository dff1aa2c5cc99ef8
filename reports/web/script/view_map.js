// The map, with the ranking that serves in its place for a keyboard or a screen reader.

const MOST_NAMED_DOTS = 52;
const LEAST_FOR_TILES = 600;

function frameOf(areas, drawing = outlines) {
  const boxes = areas.map((place) => drawing.areas[place.code].box);
  const edge = (side, extreme) => boxes.reduce((found, box) => extreme(found, box[side]), boxes[0][side]);
  const [left, top, right, bottom] = [edge(0, Math.min), edge(1, Math.min), edge(2, Math.max), edge(3, Math.max)];
  const air = 0.02 * Math.max(right - left, bottom - top) + 3 * (drawing.dot ?? 0) + 1;
  return [left - air, top - air, right - left + 2 * air, bottom - top + 2 * air];
}

/** Names beside their dots, wherever one covers no dot and no other name. */
function dotNames(areas, radius, pixel, [left, , width]) {
  const size = 12.5 * pixel;
  const centre = (place) => outlines.areas[place.code].box;
  const taken = areas.map(centre).map(([x, y]) => [x - radius, y - radius, x + radius, y + radius]);
  const free = ([a, b, c, d]) => a >= left && c <= left + width && !taken.some((box) => a < box[2] && c > box[0] && b < box[3] && d > box[1]);
  return areas.map((place) => {
    const [x, y] = centre(place);
    const [length, gap] = [0.52 * size * place.name.length, radius + 5 * pixel];
    const box = [x + gap, x - gap - length].map((from) => [from, y - size / 2, from + length, y + size / 2]).find(free);
    if (!box) return null;
    taken.push(box);
    const [anchor, from] = box[0] > x ? ["start", box[0]] : ["end", box[2]];
    return svg("text", { class: "over", x: from, y: y + 0.33 * size, "font-size": size, "text-anchor": anchor }, place.name);
  });
}

/** A tile's name, on as many lines as it needs, in whichever of black and white stands out. */
function tileName({ name }, [left, top, right, bottom], fill, pixel) {
  const [red, green, blue] = [1, 3, 5].map((at) => (parseInt(fill.slice(at, at + 2), 16) / 255) ** 2.2);
  const ink = 0.2126 * red + 0.7152 * green + 0.0722 * blue < 0.18 ? "white" : "black";
  const frame = { class: "over", transform: `translate(${left} ${top}) scale(${pixel})`, width: (right - left) / pixel, height: (bottom - top) / pixel };
  return svg("foreignObject", frame, html("div", { class: "tile-name", style: `color: ${ink}` }, html("span", { style: `background: ${fill}` }, name)));
}

function mapPicture(series, cells, inside, width) {
  const drawing = outlines.tiles && width >= LEAST_FOR_TILES && !state.province ? outlines.tiles : outlines;
  const mapped = cells.filter((cell) => Object.hasOwn(drawing.areas, cell.place.code));
  const shown = mapped.some(inside) ? mapped.filter(inside) : mapped;
  const frame = frameOf(shown.map((cell) => cell.place), drawing);
  const pixel = Math.max(frame[2] / width, frame[3] / Math.max(400, 0.72 * innerHeight));
  // The picture fills the width, so that names have room beside a narrow country.
  [frame[0], frame[2]] = [frame[0] - (width * pixel - frame[2]) / 2, width * pixel];
  const radius = Math.min(outlines.dot, 11 * pixel);
  const shape = ({ place }, attributes, ring = 0) => {
    const { path, box } = drawing.areas[place.code];
    return drawing.dot ? svg("circle", { cx: box[0], cy: box[1], r: radius + ring * pixel, ...attributes }) : svg("path", { d: path, ...attributes });
  };
  const classes = series.legends[series.periods.indexOf(state.period)];
  const fill = (cell) => classes[cell.shade]?.[0] ?? release.noFigure;
  const area = (cell) => shape(cell, { "data-place": cell.place.id, class: inside(cell) ? null : "elsewhere", fill: fill(cell) });
  const stripe = (colour, x) => svg("path", { d: `M${x * pixel} 0v${6 * pixel}`, stroke: colour, "stroke-width": pixel });
  const hatching = { id: "hatching", patternUnits: "userSpaceOnUse", width: 6 * pixel, height: 6 * pixel, patternTransform: "rotate(45)" };
  const chosen = mapped.find((cell) => cell.place === state.area);
  const picture = svg(
    "svg",
    {
      viewBox: frame.join(" "),
      role: "img",
      style: `--edge: ${Math.min(1, width / Math.sqrt(shown.length) / 45)}px`,
      "aria-label": `${subtitleOf(series, [state.period])}. ${say("web.map.alternative")}`,
      click: ({ target }) => target.dataset.place && go({ area: places.get(target.dataset.place) }),
    },
    svg("defs", {}, svg("pattern", hatching, stripe("#1d2730", 1), stripe("white", 2))),
    svg("g", {}, mapped.map(area)),
    shown.filter((cell) => cell.doubt === "unreliable").map((cell) => shape(cell, { class: "over", fill: "url(#hatching)" })),
    drawing.borders && svg("path", { class: "over borders", d: drawing.borders }),
    drawing === outlines.tiles && mapped.map((cell) => tileName(cell.place, drawing.areas[cell.place.code].box, fill(cell), pixel)),
    chosen && ["over chosen halo", "over chosen"].map((style) => shape(chosen, { class: style }, 3)),
    drawing.dot && shown.length <= MOST_NAMED_DOTS && dotNames(shown.map((cell) => cell.place), radius, pixel, frame),
  );
  const describe = ({ dataset }) => {
    const cell = dataset.place && series.cell(places.get(dataset.place), state.period);
    return cell && [cell.place.name, series.amounts.marked(cell, "short"), cell.lower !== null && series.amounts.interval(cell)].filter(Boolean).join("\n");
  };
  const absent = cells.filter(inside).length - mapped.filter(inside).length;
  return [
    legend([
      ...classes.map(([colour, label]) => ["box", colour, label]),
      shown.some((cell) => cell.doubt === "unreliable") && ["hatch", "inherit", say("legend.unreliable")],
      shown.some((cell) => cell.estimate === null) && ["box", release.noFigure, say("legend.no_figure")],
    ]),
    withTip(html("div", { class: "map" }, picture), describe),
    paragraph("notes", [
      series.periods.length > 1 && say("web.map.classes"),
      drawing.dot && say("note.map_points"),
      drawing === outlines.tiles && say("note.map_tiles"),
      absent && say("web.map.absent", { count: absent }),
    ].filter(Boolean).join(" ")),
  ];
}

function rankingList(series, cells) {
  const ranked = byRank(cells);
  const ends = ranked.flatMap((cell) => [cell.lower ?? cell.estimate, cell.upper ?? cell.estimate]);
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const share = (value) => (100 * (value - low)) / (high - low || 1);
  const span = ({ estimate, lower, upper }) =>
    `--at: ${share(estimate)}%; --from: ${share(lower ?? estimate)}%; --to: ${100 - share(upper ?? estimate)}%`;
  const entry = (cell, at) => {
    const { place, estimate } = cell;
    const button = html(
      "button",
      { type: "button", "aria-pressed": place === state.area, "data-focus": `rank ${place.id}`, click: () => go({ area: place }) },
      html("span", {}, estimate === null ? "" : `${at + 1} `),
      html("span", {}, `${place.name} `),
      html("span", estimate === null ? {} : { class: "span", style: span(cell) }),
      html("span", {}, series.amounts.marked(cell)),
    );
    return html("li", {}, button);
  };
  const digits = Math.max(...cells.map((cell) => series.amounts.marked(cell).length));
  const rows = [...ranked, ...cells.filter((cell) => cell.estimate === null)];
  return html("ol", { class: "ranking", "data-scroll": "ranking", style: `--digits: ${digits}ch` }, rows.map(entry));
}

function areaCard(series) {
  if (!state.area) return html("div", { class: "card" }, paragraph("quiet", say("web.map.hint")));
  const cell = series.cell(state.area, state.period);
  return html(
    "div",
    { class: "card" },
    html("h3", {}, cell.place.name),
    paragraph("note", describePlace(cell.place)),
    paragraph("value", opener(series, cell, series.amounts.marked(cell, "short"))),
    paragraph("note", cell.estimate !== null && series.amounts.interval(cell)),
    paragraph("note", doubtsOf([cell]).join(" ")),
    html("div", { class: "actions" }, onwardLinks(cell.place)),
  );
}

function onwardLinks(place) {
  return [
    state.view !== "area" && linkTo({ view: "area" }, say("web.area.open"), "button first"),
    place.level === "area" && linkTo({ view: "compare" }, say("web.view.compare"), "button"),
  ];
}

function mapView(series, width) {
  const cells = placesOf("area").map((place) => series.cell(place, state.period));
  const inside = (cell) => !state.province || cell.place.above === state.province.id;
  const [, , across, up] = frameOf(placesOf("area").filter((place) => Object.hasOwn(outlines.areas, place.code)));
  const isWide = across > 2 * up && !state.province;
  // As in page.css: from 56rem, a column of 22rem and a gap of 2.5 stand beside the map.
  const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
  const room = isWide || !matchMedia("(min-width: 56rem)").matches ? width : width - 24.5 * rem;
  return [
    html("h2", {}, capitalised(say("figure.map", { noun: series.indicator.noun }))),
    paragraph("subtitle", subtitleOf(series, [state.period])),
    html(
      "div",
      { class: isWide ? "atlas wide" : "atlas" },
      html("div", {}, mapPicture(series, cells, inside, room)),
      html(
        "div",
        { class: "beside" },
        areaCard(series),
        html(
          "div",
          {},
          html("h3", {}, say("figure.ranking")),
          rankingList(series, cells.filter(inside)),
          paragraph("notes", [say("web.map.bars"), ...doubtsOf(cells.filter(inside))].join(" ")),
        ),
      ),
    ),
  ];
}
