// Tables that sort, and their download.

const DOWNLOADED = ["n", "denominator", "direct", "direct_se", "estimate", "se", "lower", "upper", "rse", "flag", "count", "series_break", "adjusted"];

/** The bulletin's columns. Each has the `value` that it sorts by and the `content` that it shows. */
function figureColumns(series, cells, comparisons = []) {
  const { amounts, indicator } = series;
  const column = (key, head, unit, written) => ({ key, head: say(head), unit, value: (cell) => cell[key], content: (cell) => written(cell[key]) });
  const plain = (value) => amounts.plain(value);
  const change = (comparison) => ({
    key: `change${comparison.columns.lag}`,
    head: say("column.change", { period: comparison.base.short.replace(" ", "\u00a0") }),
    unit: present([indicator.changeUnit, comparison.columns.adjusted && say("seasonal.unit")]).join(", "),
    value: (cell) => series.change(cell, comparison).change,
    content: (cell) => amounts.change(series.change(cell, comparison)),
    style: (cell) => series.change(cell, comparison).verdict,
  });
  return [
    { ...column("estimate", "column.estimate", indicator.unit), content: (cell) => opener(series, cell, amounts.marked(cell)), style: () => "lead" },
    column("lower", "column.lower", say("column.interval"), plain),
    column("upper", "column.upper", say("column.interval"), plain),
    column("rse", "column.rse", "%", (value) => number(value, 1)),
    cells.some((cell) => cell.count !== null) && column("count", "column.count", indicator.countLabel, number),
    series.isAdjusted && column("adjusted", "seasonal.column", indicator.unit, plain),
    ...comparisons.map(change),
    cells.some((cell) => cell.n) && column("n", "column.sample", say("column.persons"), number),
  ].filter(Boolean);
}

function tableNotes(series, cells, ...others) {
  return paragraph("notes", present([doubtsOf(cells), others, series.isAdjusted && say("seasonal.note")]).join(" "));
}

function periodColumn() {
  return { key: "period", head: say("web.choose.period"), kind: "name", value: (cell) => cell.period.position, content: (cell) => cell.period.short };
}

/** Rows without a figure come last, whichever way the column is sorted. */
function sortedRows(rows, column, descending) {
  const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });
  const order = (one, other) => (typeof one === "string" ? collator.compare(one, other) : one - other);
  const keyed = rows.map((row) => [column.value(row), row]);
  const known = keyed.filter(([value]) => value !== null).sort(([one], [other]) => order(one, other) * (descending ? -1 : 1));
  return [...known, ...keyed.filter(([value]) => value === null)].map(([, row]) => row);
}

/** A column without a `value` does not sort. `pinned` rows stay at the top. */
function sortableTable(label, columns, rows, pinned = []) {
  const sorted = columns.find((column) => column.value && column.key === state.sort?.replace("-", ""));
  const descending = state.sort?.startsWith("-");
  const head = (column) => {
    const content = [html("span", {}, column.head), column.unit && [" ", html("small", {}, column.unit)]];
    const down = column === sorted ? !descending : !column.kind;
    const click = () => go({ sort: (down ? "-" : "") + column.key });
    return html(
      "th",
      { scope: "col", class: column.kind, "aria-sort": column === sorted ? (descending ? "descending" : "ascending") : null },
      column.value ? html("button", { type: "button", "data-focus": `sort ${column.key}`, click }, content) : content,
    );
  };
  const cell = (row) => (column) =>
    column.kind === "name" ? html("th", { scope: "row" }, column.content(row)) : html("td", { class: column.style?.(row) }, column.content(row));
  const line = (row) => html("tr", { class: pinned.includes(row) ? "total" : null }, columns.map(cell(row)));
  const body = [...pinned, ...(sorted ? sortedRows(rows, sorted, descending) : rows)].map(line);
  const table = html("table", { "aria-label": label }, html("thead", {}, html("tr", {}, columns.map(head))), html("tbody", {}, body));
  return html("div", { class: "scroller", role: "group", tabindex: 0, "aria-label": label }, table);
}

function csvField(value) {
  const text = `${value ?? ""}`;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** In the columns of estimates.csv. A spreadsheet would take a name such as =A1 for a formula. */
function csvOf(series, cells) {
  const { indicator, group } = series;
  const asText = (text) => text.replace(/^[=+\-@]/, "'$&");
  const groupKeys = group.id ? { breakdown: group.breakdown, group: group.group } : {};
  const columns = DOWNLOADED.filter((name) => name in series.columns);
  const head = ["indicator", ...Object.keys(groupKeys), "level", "area", "name", "province", "period", ...columns];
  const row = (cell) => {
    const { level, code, name, province } = cell.place;
    const place = [level, level === "area" ? code : "", asText(name), level === "area" ? province : code];
    return [indicator.key, ...Object.values(groupKeys), ...place, cell.period.label, ...columns.map((column) => cell[column])];
  };
  return [head, ...cells.map(row)].map((fields) => `${fields.map(csvField).join(",")}\n`).join("");
}

function downloadButton(series, text, name, cells) {
  const click = () => {
    // The mark at the start tells a spreadsheet that the file is UTF-8.
    const href = URL.createObjectURL(new Blob(["\ufeff", csvOf(series, cells())], { type: "text/csv" }));
    const parts = [release.draft && say("notice.watermark"), series.indicator.key, series.group.id, name];
    html("a", { href, download: `${parts.filter(Boolean).join("_").replace(/[^\p{L}\p{N}_-]+/gu, "-")}.csv` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  };
  return html("button", { type: "button", class: "button", click }, text);
}
