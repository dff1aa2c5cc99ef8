// The release's data. A series is unpacked when it is first needed.

let release;
let outlines;
const places = new Map();
const unpackedSeries = new Map();

async function unpack(name) {
  const text = atob(byId(`data-${name}`).textContent);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).json();
}

async function loadRelease() {
  [release, outlines] = await Promise.all([unpack("index"), unpack("outlines")]);
  release.places.forEach((place, row) => places.set(place.id, Object.assign(place, { row })));
}

function placesOf(level) {
  return release.places.filter((place) => place.level === level);
}

function placeAbove(place) {
  return places.get(place.above);
}

async function loadSeries(indicator, group) {
  const name = `series-${release.indicators.indexOf(indicator)}-${indicator.groups.indexOf(group)}`;
  if (!unpackedSeries.has(name)) unpackedSeries.set(name, new Series(indicator, group, await unpack(name)));
  return unpackedSeries.get(name);
}

/** Undoes `Numbers.coded`. A column comes after the one that it lies near. */
function decoded(columns) {
  const [found, whole] = [{}, {}];
  for (const [name, column] of Object.entries(columns)) {
    const { units, decimals, near, running } = column;
    const step = near && 10 ** (columns[near].decimals - decimals);
    let sum = 0;
    whole[name] = units?.map((value, at) => {
      if (value === null) return null;
      sum = running ? sum + value : value;
      return near ? sum + Math.floor(whole[near][at] / step) : sum;
    });
    found[name] = whole[name]?.map((value) => (value === null ? null : value / 10 ** decimals)) ?? column;
  }
  return found;
}

/** The figures of one indicator and group, for every place and period. */
class Series {
  constructor(indicator, group, data) {
    Object.assign(this, data, { indicator, group, periods: indicator.periods });
    [this.columns, this.parts] = [data.columns, data.parts].map(decoded);
    this.changes = data.changes.map(({ columns, ...about }) => ({ ...about, ...decoded(columns) }));
    this.title = group.id ? `${indicator.title}: ${group.label}` : indicator.title;
    this.amounts = new Amounts(indicator);
    this.isAdjusted = "adjusted" in this.columns;
  }

  offset(place, period) {
    return place.row * this.periods.length + this.periods.indexOf(period);
  }

  /** A row of the published tables. What they withhold or lack is null. */
  cell(place, period) {
    const at = this.offset(place, period);
    const cell = { place, period, denominator: null, model: null, count_lower: null };
    for (const name in this.columns) cell[name] = this.columns[name][at];
    return cell;
  }

  history(place) {
    return this.periods.map((period) => this.cell(place, period));
  }

  /** The changes that can end in a period, each with the period that it is taken from. */
  comparisons(period) {
    return this.changes
      .map((columns) => ({ columns, base: this.periods.find((each) => each.position === period.position - columns.lag) }))
      .filter(({ base }) => base);
  }

  change({ place, period }, { columns, base }) {
    const at = this.offset(place, period);
    const [change, lower, upper, verdict] = ["change", "lower", "upper", "verdict"].map((name) => columns[name][at]);
    const since = columns.adjusted ? say("seasonal.base", { period: base.short }) : base.short;
    return { label: say("key.change", { period: since }), change, lower, upper, verdict };
  }

  changesOf(cell) {
    return this.comparisons(cell.period).map((each) => this.change(cell, each)).filter((each) => each.change !== null);
  }

  partsOf({ place, period }) {
    const at = this.offset(place, period);
    return Object.entries(this.parts).map(([name, values]) => [name, values[at]]).filter(([, value]) => value !== null);
  }
}
