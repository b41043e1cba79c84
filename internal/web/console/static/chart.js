// Line charts.

import { h, svg } from "./dom.js";
import { number } from "./format.js";

/**
 * @typedef {{points: Point[], label?: string, reference?: boolean, closed?: boolean}} Line
 * @typedef {object} Chart
 * @property {Line[]} lines
 * @property {string} x the axis's title
 * @property {string} y
 * @property {{y: number, label: string}[]} [rules]
 * @property {Limits} [band]
 * @property {{min: number, max: number, step: number}} [xAxis]
 */

const LEFT = 68, RIGHT = 20, TOP = 28, BOTTOM = 44, LETTER = 9.5;

/** Round ends and steps that hold zero and some values. @param {number[]} values */
export function axis(values) {
  const low = Math.min(0, ...values), high = Math.max(0, ...values), rough = (high - low || 1) / 6;
  const decade = 10 ** Math.floor(Math.log10(rough)), step = decade * ([1, 2, 5].find((m) => m * decade >= rough) ?? 10);
  // Noise about zero is not worth a whole step.
  return { min: Math.floor(low / step + 0.05) * step, max: Math.max(step, Math.ceil(high / step) * step), step };
}

/** @param {ReturnType<typeof axis>} a */
export const ticks = (a) => Array.from({ length: Math.round((a.max - a.min) / a.step) + 1 }, (_, i) => {
  const value = a.min + i * a.step;
  return { value, text: number(value, Math.max(0, -Math.floor(Math.log10(a.step)))) };
});

/** @param {Line} line @param {(v: number) => number} x @param {(v: number) => number} y */
function draw({ points, reference, closed }, x, y) {
  const d = points.map(([px, py], i) => {
    if (py === null) return "";
    const at = `${x(px).toFixed(1)} ${y(py).toFixed(1)}`;
    return i > 0 && points[i - 1][1] !== null ? `L${at}` : `M${at}h0`;
  }).join("");
  return svg("path", { class: reference ? "line reference" : "line", d: closed && d ? `${d}Z` : d });
}

/** @param {Line[]} lines */
const legend = (lines) => h("div", { class: "legend" }, lines.filter((l) => l.label && l.points.length > 0)
  .map((l) => h("span", { class: l.reference ? "reference" : "" }, l.label)));

/** @param {string} name @param {string} unit */
export const titled = (name, unit) => (unit ? `${name} (${unit})` : name);

/** @param {Chart} c @param {number[]} size the drawing's width and height, but on a small screen */
export function chart(c, size = [460, 320]) {
  const [width, height] = innerWidth < 600 || (innerWidth <= 900 && innerHeight <= 600) ? [350, 260] : size;
  const all = c.lines.flatMap((l) => l.points), rules = c.rules ?? [];
  const xs = c.xAxis ?? axis(all.map((p) => p[0]));
  const ys = axis([...all.map((p) => p[1] ?? 0), ...rules.map((r) => 1.08 * r.y), 1.08 * (c.band?.high ?? 0)]);
  const x = (/** @type {number} */ v) => LEFT + (width - LEFT - RIGHT) * (v - xs.min) / (xs.max - xs.min);
  const y = (/** @type {number} */ v) => height - BOTTOM - (height - TOP - BOTTOM) * (v - ys.min) / (ys.max - ys.min);
  const level = (/** @type {string} */ style, /** @type {number} */ v) => svg("line", { class: style, x1: LEFT, x2: x(xs.max), y1: y(v), y2: y(v) });
  const across = ticks(xs), crowded = across.some(({ text }) => text.length * LETTER > x(xs.step) - x(0));
  return h("div", { class: "chart" }, legend(c.lines), svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": `${c.y}; ${c.x}` },
    c.band && svg("rect", { class: "band", x: LEFT, width: x(xs.max) - LEFT, y: y(c.band.high), height: y(c.band.low) - y(c.band.high) }),
    ticks(ys).map(({ value, text }) => [level("grid", value), svg("text", { class: "end", x: LEFT - 6, y: y(value) + 4 }, text)]),
    across.map(({ value, text }) => [
      svg("line", { class: "grid", x1: x(value), x2: x(value), y1: TOP, y2: y(ys.min) }),
      (!crowded || Math.round(value / xs.step) % 2 === 0) && svg("text", { class: "middle", x: x(value), y: y(ys.min) + 18 }, text)]),
    svg("text", { x: 0, y: 13 }, c.y),
    svg("text", { class: "middle", x: (LEFT + x(xs.max)) / 2, y: height - 5 }, c.x),
    rules.map((r) => [level("rule", r.y), svg("text", { class: "end", x: x(xs.max) - 4, y: y(r.y) - 5 }, r.label)]),
    c.lines.map((line) => draw(line, x, y))));
}
