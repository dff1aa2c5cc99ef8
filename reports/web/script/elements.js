// Elements are built, never parsed from text, so a name cannot become markup.

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value != null) element.setAttribute(name, value);
  }
  element.append(...present(children));
  return element;
}

/** Nested lists as one, without the parts that a condition has left out. */
function present(parts) {
  return parts.flat(Infinity).filter((part) => part);
}

function html(tag, attributes, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function svg(tag, attributes, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function byId(id) {
  return document.getElementById(id);
}

function paragraph(style, ...children) {
  return present(children).length ? html("p", { class: style }, children) : null;
}

function tile(value, label, note, verdict = "") {
  return html("div", {}, paragraph(`value ${verdict}`, value), paragraph("label", label), paragraph("note", note));
}

/** `keys` are a shape, a colour and a label each. */
function legend(keys) {
  const entry = ([shape, colour, label]) =>
    html("li", {}, html("span", { class: `key ${shape}`, style: `color: ${colour}` }), label);
  return html("ul", { class: "legend" }, keys.filter(Boolean).map(entry));
}

/** Shows `describe(target)` beside the mouse. All that it says is also in a table or a list. */
function withTip(frame, describe) {
  const tip = html("div", { class: "tip", hidden: "", "aria-hidden": "true" });
  frame.append(tip);
  frame.addEventListener("pointermove", (event) => {
    const text = event.pointerType === "mouse" && describe(event.target);
    tip.hidden = !text;
    if (!text) return;
    tip.textContent = text;
    const box = frame.getBoundingClientRect();
    const x = event.clientX - box.left;
    tip.style.left = `${x > box.width / 2 ? x - tip.offsetWidth - 14 : x + 14}px`;
    tip.style.top = `${event.clientY - box.top + 14}px`;
  });
  frame.addEventListener("pointerleave", () => (tip.hidden = true));
  return frame;
}

/** For a screen reader. */
function announce(text) {
  byId("status").textContent = text;
}

/** A frame that is not yet shown has no width to draw in. */
function widthOf(element) {
  return Math.max(element.clientWidth, 240);
}
