// Phrases and numbers, as the bulletin writes them.

const MISSING = "–";
const MINUS = "−";
const ARROWS = { rise: "▲\u00a0", fall: "▼\u00a0" };
const digitFormats = [];

function say(key, values = {}) {
  const written = (value) => (typeof value === "number" ? number(value) : value);
  return release.phrases[key].map((piece, at) => (at % 2 ? written(values[piece]) : piece)).join("");
}

function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A half goes away from zero, and a figure that rounds to zero has no sign. */
function number(value, decimals = 0, signed = false) {
  if (value == null) return MISSING;
  digitFormats[decimals] ??= new Intl.NumberFormat("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  const { thousands, decimal } = release.separators;
  const digits = digitFormats[decimals].format(Math.abs(value)).replace(/[,.]/g, (mark) => (mark === "," ? thousands : decimal));
  if (!/[1-9]/.test(digits)) return digits;
  return (value < 0 ? MINUS : signed ? "+" : "") + digits;
}

class Amounts {
  constructor({ decimals, formats, changeUnit, isMoney }) {
    Object.assign(this, { decimals, formats, changeUnit, isMoney });
  }

  plain(value, signed = false) {
    return number(value, this.decimals, signed);
  }

  framed(way, value, signed = false) {
    if (value == null) return MISSING;
    const [before, after] = this.formats[way];
    const digits = this.plain(value, signed);
    const sign = [MINUS, "+"].includes(digits[0]) ? digits[0] : "";
    return sign + before + digits.slice(sign.length) + after;
  }

  short(value) {
    return this.framed("short", value);
  }

  /** The size of a difference. One too small to show is not written as zero. */
  distance(value) {
    const step = 10 ** -this.decimals;
    if (Math.abs(value) >= step / 2) return this.framed("distance", Math.abs(value));
    return say("amounts.less_than", { size: this.framed("distance", step) });
  }

  interval({ lower, upper }) {
    if (lower === null) return say("key.no_interval");
    return say("key.interval", { interval: say("amounts.interval", { lower: this.short(lower), upper: this.short(upper) }) });
  }

  /** Where it is said to exclude zero, a limit does not read as zero if a further decimal helps. */
  signedInterval({ lower, upper, verdict }) {
    const nearest = Math.min(Math.abs(lower), Math.abs(upper));
    const decimals = this.decimals + (verdict === "clear" && nearest < 10 ** -this.decimals / 2);
    return say("amounts.interval", { lower: number(lower, decimals, true), upper: number(upper, decimals, true) });
  }

  /** A change that stands alone, and the unit that is left to follow it. A currency comes first. */
  changeAndUnit(change) {
    return this.isMoney ? [this.framed("short", change, true), ""] : [this.plain(change, true), this.changeUnit];
  }

  /** A figure never stands without its marks. */
  marked(cell, way = "plain") {
    return cell.doubt === "suppressed" ? cell.mark : `${cell.mark ?? ""} ${this[way](cell.estimate)}`.trim();
  }

  change({ change, verdict }) {
    return (ARROWS[verdict] ?? "") + this.plain(change, true);
  }
}

/** A mark and its explanation, for each mark that these cells have. */
function doubtsOf(cells) {
  const extreme = (cell) => cell.doubt === "caution" && cell.rse !== null && cell.rse < release.cautionRse;
  const marks = [
    ["*", "caution", (cell) => cell.doubt === "caution"],
    ["**", "unreliable", (cell) => cell.doubt === "unreliable"],
    ["x", "suppressed", (cell) => cell.doubt === "suppressed"],
    ["†", "no_sample", (cell) => cell.flag === "no_sample"],
    ["b", "series_break", (cell) => cell.series_break],
    ["*", "extreme", extreme],
  ];
  return marks.filter(([, , applies]) => cells.some(applies)).map(([mark, name]) => `${mark}\u00a0${say(`note.${name}`)}`);
}

function subtitleOf(series, periods) {
  const { unit } = series.indicator;
  const when = periods.length > 1 ? say("amounts.interval", { lower: periods[0].short, upper: periods.at(-1).short }) : periods[0].long;
  return `${series.title}${unit ? ` (${unit})` : ""}, ${when}`;
}

function describePlace(place) {
  if (place.level === "area") return `${placeAbove(place).name} · ${place.code}`;
  return place.level === "province" ? `${say("column.province")} · ${place.code}` : "";
}
