// @ts-check
"use strict";

/**
 * @typedef {{ offset: number, text: string }} Cell
 * @typedef {{ node: number, edge: ?number, start: number, pos: number, accepted: ?number, tokens: number, message: string }} Frame
 * @typedef {{ name: string, text: string, error: boolean }} Token
 */

/** @type {(id: string) => HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {{ cells: Cell[], frames: Frame[], tokens: Token[] }} */
const story = JSON.parse(byId("story").textContent ?? "");
const last = story.frames.length - 1;
let current = 0;

/** @type {(parent: string, tag: string, text: string) => HTMLElement} */
function append(parent, tag, text) {
  const element = byId(parent).appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
}

const cells = story.cells.map((cell) => append("input", "span", cell.text));
const tokens = story.tokens.map((token) => append("tokens", "li", `${token.name} ${token.text}`));
tokens.forEach((item, index) => item.classList.toggle("error", story.tokens[index].error));

/** @type {(offset: number, frame: Frame) => string} */
function classOf(offset, frame) {
  if (offset < frame.start) return "done";
  if (offset < (frame.accepted ?? 0)) return "accepted";
  if (offset < frame.pos) return "pending";
  return offset === frame.pos ? "next" : "";
}

/** @type {(index: number) => void} */
function show(index) {
  current = Math.max(0, Math.min(last, index));
  const frame = story.frames[current];
  document.querySelectorAll(".lit").forEach((element) => element.classList.remove("lit"));
  if (frame.edge !== null) byId(`e${frame.edge}`).classList.add("lit");
  byId(`n${frame.node}`).classList.add("lit");
  cells.forEach((cell, at) => (cell.className = classOf(story.cells[at].offset, frame)));
  tokens.forEach((item, at) => (item.hidden = at >= frame.tokens));
  const pending = story.cells.filter((cell) => cell.offset >= frame.start && cell.offset < frame.pos);
  byId("pending").textContent = pending.map((cell) => cell.text).join("");
  byId("message").textContent = frame.message;
  byId("count").textContent = `Step ${current + 1} of ${last + 1}`;
  for (const element of [byId(`n${frame.node}`), document.querySelector(".next")]) {
    element?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }
}

/** @type {{ button: string, key: string, target: () => number }[]} */
const controls = [
  { button: "first", key: "Home", target: () => 0 },
  { button: "back", key: "ArrowLeft", target: () => current - 1 },
  { button: "forward", key: "ArrowRight", target: () => current + 1 },
  { button: "last", key: "End", target: () => last },
];
for (const { button, key, target } of controls) {
  byId(button).addEventListener("click", () => show(target()));
  document.addEventListener("keydown", (event) => {
    if (event.key !== key || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    show(target());
  });
}

// A link may name a step, as in `trace.html#7`.
show((Number.parseInt(location.hash.slice(1), 10) || 1) - 1);
