// The parts that pages are made of.

import { mayOperate } from "./data.js";
import { h, svg } from "./dom.js";
import { digits, quantity } from "./format.js";
import { t, term } from "./i18n.js";
import { against } from "./precision.js";

/** @param {string} title @param {string} classes @param {Child[]} children */
export const panel = (title, classes, ...children) => h("section", { class: `panel ${classes}` }, h("h2", {}, title), children);

/** @param {string} text */
export const note = (text) => h("p", { class: "note" }, text);

/** A value, or dashes and the reason: never an old number. @param {string} label @param {Reading} r @param {string} size */
export const figure = (label, r, size = "") =>
  h("div", { class: `figure ${size} ${r.reason ? "stale" : ""}` },
    h("span", { class: "label" }, label),
    h("span", { class: "value" }, digits(r), h("small", {}, r.reason ? term(r.reason) : r.unit)));

/** @param {string} label @param {Child} text */
export const fact = (label, text) => h("div", { class: "figure" }, h("span", { class: "label" }, label), h("span", { class: "value" }, text));

/** @param {Child[]} children */
export const figures = (...children) => h("div", { class: "figures" }, children);

/** @param {Child[]} children */
export const buttons = (...children) => h("div", { class: "buttons" }, children);

/** A button for operators. @param {string} label @param {string} act names it for tests @param {() => void} onclick */
export const action = (label, act, onclick) => h("button", { "data-act": act, disabled: !mayOperate(), onclick }, label);

/** @type {Record<string, [sign: string, tone: string]>} */
const MARKS = {
  ok: ["✓", ""], normal: ["✓", ""], unknown: ["?", "doubt"],
  over: ["▲", "high"], overload: ["▲", "high"], under: ["▼", "high"], stall: ["▲", "high"], down: ["▲", "high"], stalled: ["▲", "high"],
};

/**
 * A verdict, diagnosis or status: a sign and a word, coloured only if abnormal.
 * @param {string} code @param {string} text @param {Priority} [priority] of the alarm that goes with it
 */
export function mark(code, text = term(code), priority) {
  const [sign, tone] = MARKS[code] ?? ["!", "medium"];
  return h("span", { class: `mark ${priority ?? tone}`, "data-mark": code }, `${sign}\u00a0${text}`);
}

/** @param {string[]} heads @param {Child[][]} rows */
export function table(heads, rows) {
  if (rows.length === 0) return note(t("None yet"));
  return h("div", { class: "scroll" }, h("table", {},
    h("thead", {}, h("tr", {}, heads.map((head) => h("th", { scope: "col" }, head)))),
    h("tbody", {}, rows.map((cells) => h("tr", {}, cells.map((cell) => h("td", {}, cell)))))));
}

/** A share of a rating, with the rating marked. @param {string} label @param {Reading} r in percent @param {boolean} [quiet] never in colour */
export function loading(label, r, quiet = false) {
  const share = r.value ?? 0, over = share > 100 && !quiet, x = (/** @type {number} */ v) => `${Math.max(0, Math.min(v, 125)) / 1.25}%`;
  const text = quantity(against(r, { high: 100 }));
  return h("div", { class: `loading ${r.reason ? "stale" : ""}` },
    h("span", {}, label),
    svg("svg", { "aria-hidden": true },
      svg("rect", { class: "track", width: "100%", y: 5, height: 16 }),
      svg("rect", { class: over ? "bar over" : "bar", width: x(share), y: 5, height: 16 }),
      svg("line", { class: "edge", x1: x(100), x2: x(100), y2: 26 })),
    h("b", {}, over ? mark("over", text) : text));
}
