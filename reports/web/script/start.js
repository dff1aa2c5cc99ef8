// Show what the address asks for. Where this cannot run, the findings and the latest tables stay.

const VIEWS = { map: mapView, area: areaView, compare: compareView, tables: tablesView };
let searches = [];
let shownAddress;
let shownWidth;
let waiting = Promise.resolve();

/** `options` are a value and its label each. */
function offer(name, options, wanted = true) {
  const select = byId(`choose-${name}`);
  const option = (each) => new Option(each[1], options.indexOf(each), false, each[0] === state[name]);
  select.replaceChildren(...options.map(option));
  select.onchange = () => go({ [name]: options[select.value][0] });
  select.parentElement.hidden = !wanted || options.length < 2;
}

function showChoices() {
  const { view, indicator } = state;
  const provinces = placesOf("province").map((place) => [place, place.name]);
  byId("choices").hidden = !VIEWS[view];
  byId("copy").textContent = say("web.link.copy");
  byId("find-area").parentElement.hidden = view !== "area";
  for (const id of ["find-first", "find-second"]) byId(id).parentElement.hidden = view !== "compare";
  offer("indicator", release.indicators.map((each) => [each, each.title]));
  offer("group", indicator.groups.map((each) => [each, each.label]));
  offer("period", indicator.periods.map((each) => [each, each.long]).reverse());
  offer("level", [[undefined, say("web.choose.areas")], ["province", say("web.choose.provinces")]], view === "tables" && provinces.length);
  offer("province", [[undefined, say("web.choose.all")], ...provinces], view === "map" || (view === "tables" && !state.level));
  for (const link of document.querySelectorAll("nav a")) {
    link.href = addressOf({ view: link.dataset.opens, sort: undefined });
    if (link.dataset.opens === view) link.setAttribute("aria-current", "page");
    else link.removeAttribute("aria-current");
  }
  searches.forEach((reset) => reset());
}

/** The focus and the scrolling of lists outlive the redrawing. */
async function showView(series) {
  const focused = document.activeElement;
  for (const section of document.querySelectorAll("[data-view]")) section.hidden = section.dataset.view !== state.view;
  const section = document.querySelector("[data-view]:not([hidden])");
  if (state.view === "points") await showPoints();
  else if (VIEWS[state.view]) {
    const body = section.querySelector("[data-body]");
    const scrolled = (element) => [element.scrollLeft, element.scrollTop];
    const before = [...body.querySelectorAll(".scroller, .ranking")].map(scrolled);
    body.replaceChildren(...present(VIEWS[state.view](series, widthOf(body))));
    before.forEach((position, at) => body.querySelectorAll(".scroller, .ranking")[at]?.scrollTo(...position));
    revealChosen(body.querySelector(".ranking [aria-pressed=true]"));
  }
  if (!focused.getClientRects().length) {
    const same = [...section.querySelectorAll("[data-focus]")].find(({ dataset }) => dataset.focus === focused.dataset.focus);
    (same ?? byId("content")).focus({ preventScroll: true });
  }
  const gist = present(["h2", ".subtitle", ".verdict p, .card h3"].map((part) => section.querySelector(part)));
  announce(gist.map((part) => part.textContent).join(". "));
}

function revealChosen(entry) {
  const list = entry?.closest(".ranking");
  if (!list || (entry.offsetTop >= list.scrollTop && entry.offsetTop + entry.offsetHeight <= list.scrollTop + list.clientHeight)) return;
  list.scrollTop = entry.offsetTop - list.clientHeight / 2;
}

async function show() {
  const [before, address] = [state, location.hash];
  state = readAddress();
  const series = await loadSeries(state.indicator, state.group);
  byId("stray").hidden = !state.stray;
  showChoices();
  // Opening how a figure was made leaves the view under it as it is.
  if (addressOf() !== shownAddress || innerWidth !== shownWidth) {
    [shownAddress, shownWidth] = [addressOf(), innerWidth];
    await showView(series);
  }
  const nav = document.querySelector("nav");
  if (before && before.view !== state.view && nav.getBoundingClientRect().top < 0) nav.scrollIntoView();
  showMaking(series);
  document.documentElement.classList.add("ready");
  document.documentElement.dataset.shown = address;
}

/** One step at a time. After a fault the page is its plain self again, and shows nothing stale. */
function queue(step) {
  waiting = waiting.then(step).catch((error) => {
    document.documentElement.classList.remove("live");
    for (const section of document.querySelectorAll("[data-view]")) section.hidden = false;
    removeEventListener("hashchange", refresh);
    removeEventListener("resize", refreshIfWider);
    console.error(error);
  });
}

function refresh() {
  queue(show);
}

/** A phone's keyboard changes the height, which must not empty the box that is typed in. */
function refreshIfWider() {
  queue(() => innerWidth !== shownWidth && show());
}

async function start() {
  await loadRelease();
  const areas = placesOf("area");
  const open = (area) => {
    go(state.view === "map" && area.level === "area" ? { area, province: state.province && placeAbove(area) } : { area, view: "area", sort: undefined });
  };
  searches = [
    setUpSearch("find", release.places, () => undefined, open),
    setUpSearch("find-area", release.places, () => state.area, (area) => go({ area })),
    setUpSearch("find-first", areas, () => (areas.includes(state.area) ? state.area : undefined), (area) => go({ area })),
    setUpSearch("find-second", areas, () => state.versus, (versus) => go({ versus })),
  ];
  const dialog = byId("making");
  dialog.addEventListener("click", ({ target }) => target === dialog && dialog.close());
  dialog.addEventListener("close", () => state.how && !dialog.open && location.replace(addressOf()));
  byId("copy").addEventListener("click", copyAddress);
  document.querySelector(".skip").addEventListener("click", (event) => {
    event.preventDefault();
    byId("content").focus();
  });
  addEventListener("hashchange", refresh);
  addEventListener("resize", refreshIfWider);
  await show();
}

if ("DecompressionStream" in window) {
  document.documentElement.classList.add("live");
  addEventListener("DOMContentLoaded", () => queue(start));
}
