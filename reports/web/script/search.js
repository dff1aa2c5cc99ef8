// A box that finds a place by its name or code, with or without accents.

const MOST_OFFERED = 8;

function folded(text) {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replace(/[\s\p{P}]+/gu, " ").trim();
}

/** The best first: the whole name or code, then its start, a word's start, and any part. */
function matches(candidates, typed) {
  const wanted = folded(typed);
  if (!wanted) return [];
  const rank = (place) => {
    const [name, code] = (place.folded ??= [folded(place.name), folded(place.code)]);
    return [
      name === wanted || code === wanted,
      name.startsWith(wanted) || code.startsWith(wanted),
      name.includes(` ${wanted}`),
      wanted.split(" ").every((word) => name.includes(word)),
    ].indexOf(true);
  };
  return candidates
    .map((place) => [rank(place), place])
    .filter(([position]) => position >= 0)
    .sort(([one], [other]) => one - other)
    .map(([, place]) => place);
}

/** `current` gives the place whose name the box shows while nobody types in it. */
function setUpSearch(id, candidates, current, choose) {
  const input = byId(id);
  const list = byId(`${id}-options`);
  let offered = [];
  let active = 0;

  function show() {
    const option = (place, at) =>
      html(
        "li",
        { id: `${id}-${at}`, role: "option", "aria-selected": at === active, click: () => take(place) },
        place.name,
        html("small", {}, describePlace(place)),
      );
    list.replaceChildren(...offered.map(option));
    list.hidden = !offered.length;
    list.nextElementSibling.hidden = true;
    input.setAttribute("aria-expanded", offered.length > 0);
    if (offered.length) input.setAttribute("aria-activedescendant", `${id}-${active}`);
    else input.removeAttribute("aria-activedescendant");
  }

  function close() {
    offered = [];
    input.value = current()?.name ?? "";
    show();
  }

  function take(place) {
    close();
    choose(place);
  }

  input.addEventListener("input", () => {
    const found = matches(candidates, input.value);
    [offered, active] = [found.slice(0, MOST_OFFERED), 0];
    show();
    list.nextElementSibling.hidden = found.length > 0 || !input.value.trim();
    announce(found.length ? say("web.search.found", { count: found.length }) : say("web.search.nothing"));
  });
  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Escape") close();
    if (!offered.length || event.isComposing || !(step || event.key === "Enter")) return;
    event.preventDefault();
    if (!step) return take(offered[active]);
    active = (active + step + offered.length) % offered.length;
    show();
  });
  input.addEventListener("focus", () => input.select());
  input.addEventListener("blur", close);
  // The box keeps the focus, or the list would be gone before the click.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  return close;
}
