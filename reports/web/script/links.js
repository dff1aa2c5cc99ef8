// All that a reader has chosen stands in the address: #map?indicator=…&period=…

const SORTED_BY = /^-?(name|code|above|period|estimate|lower|upper|rse|count|n|direct|adjusted|change\d+)$/;
let state;

/** `stray` says that the link names something that this release lacks. */
function readAddress() {
  const [name, query] = location.hash.slice(1).split("?");
  const asked = new URLSearchParams(query);
  let stray = false;
  const pick = (key, options, idOf, fallback) => {
    if (!asked.has(key)) return fallback;
    // A + that was typed, as in women+young, arrives as a space.
    const named = (id) => options.find((option) => idOf(option) === id);
    const found = named(asked.get(key)) ?? named(asked.get(key).replaceAll(" ", "+"));
    stray ||= !found;
    return found ?? fallback;
  };
  const place = (key, options = release.places) => pick(key, options, (each) => each.id);
  const views = [...document.querySelectorAll("nav a")].map((link) => link.dataset.opens);
  const indicator = pick("indicator", release.indicators, (each) => each.key, release.indicators[0]);
  const period = pick("period", indicator.periods, (each) => each.label, indicator.periods.at(-1));
  const chosen = {
    view: views.includes(name) ? name : "points",
    indicator,
    group: pick("group", indicator.groups, (each) => each.id, indicator.groups[0]),
    period,
    area: place("area"),
    versus: place("versus", placesOf("area")),
    province: place("province", placesOf("province")),
    level: pick("level", ["province"], (each) => each),
    sort: SORTED_BY.test(asked.get("sort")) ? asked.get("sort") : undefined,
    how: place("how"),
    at: pick("at", indicator.periods, (each) => each.label),
  };
  // How another figure was made must not pass for the one that was asked for.
  return { ...chosen, how: stray ? undefined : chosen.how, stray };
}

function addressOf(changes = {}) {
  const next = { ...state, how: undefined, at: undefined, ...changes };
  const { indicator } = next;
  const values = {
    indicator: indicator.key,
    group: indicator.groups.find((each) => each.id === next.group.id)?.id,
    period: (indicator.periods.find((each) => each.label === next.period.label) ?? indicator.periods.at(-1)).label,
    area: next.area?.id,
    versus: next.versus?.id,
    province: next.province?.id,
    level: next.level,
    sort: next.sort,
    how: next.how?.id,
    at: next.at?.label,
  };
  return `#${next.view}?${new URLSearchParams(Object.entries(values).filter(([, value]) => value))}`;
}

function go(changes) {
  location.hash = addressOf(changes);
}

function linkTo(changes, text, style) {
  return html("a", { href: addressOf(changes), class: style }, text);
}

/** A figure that opens how it was made. */
function opener(series, cell, text) {
  const click = () => go({ indicator: series.indicator, group: series.group, how: cell.place, at: cell.period });
  const focus = `${series.indicator.key} ${cell.place.id} ${cell.period.label}`;
  return html("button", { type: "button", class: "opener", "aria-haspopup": "dialog", "data-focus": focus, click }, text);
}

async function copyAddress({ currentTarget: button }) {
  const copied = await navigator.clipboard?.writeText(new URL(addressOf(), location.href).href).then(() => true, () => false);
  button.textContent = say(copied ? "web.link.copied" : "web.link.by_hand");
  announce(button.textContent);
}
