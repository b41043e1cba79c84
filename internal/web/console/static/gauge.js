// The tong's dial.

import { axis, ticks } from "./chart.js";
import { svg } from "./dom.js";
import { digits } from "./format.js";
import { t, term } from "./i18n.js";

const CX = 300, CY = 262, RADIUS = 200, SWEEP = 200 * Math.PI / 180;

/** @param {Reading} r @param {Limits | undefined} window */
export function standing(r, window) {
  if (r.value === undefined) return { style: "stale", text: term(r.reason ?? "stale") };
  if (!window || r.value < 0.2 * window.low) return { style: "", text: "" };
  if (r.value > window.high) return { style: "over", text: `▲ ${t("OVER MAXIMUM")}` };
  return r.value < window.low ? { style: "", text: t("Below window") } : { style: "within", text: `✓ ${t("In window")}` };
}

/** @param {Reading} r @param {Limits | undefined} window @param {number} peak scales a dial that has no window */
export function gauge(r, window, peak) {
  const scale = axis([window ? 1.2 * window.high : peak]), { style, text } = standing(r, window);
  /** @param {number} value @param {number} radius */
  const at = (value, radius) => {
    const angle = SWEEP * (Math.max(0, Math.min(1, value / scale.max)) - 0.5);
    return [CX + radius * Math.sin(angle), CY - radius * Math.cos(angle)];
  };
  /** @param {string} name @param {number} from @param {number} to @param {number} radius */
  const arc = (name, from, to, radius) => {
    const large = SWEEP * (Math.min(to, scale.max) - from) / scale.max > Math.PI ? 1 : 0;
    return svg("path", { class: name, d: `M${at(from, radius)}A${radius} ${radius} 0 ${large} 1 ${at(to, radius)}` });
  };
  /** @param {string} name @param {number} value @param {number} inner @param {number} outer */
  const spoke = (name, value, inner, outer) => svg("path", { class: name, d: `M${at(value, inner)}L${at(value, outer)}` });
  return svg("svg", { class: `gauge ${style}`, viewBox: "-20 0 640 350", role: "img", "aria-label": `${digits(r)} ${r.unit} ${text}` },
    arc("dial", 0, scale.max, RADIUS),
    window && arc("window", window.low, window.high, RADIUS),
    r.value !== undefined && arc("fill", 0, r.value, RADIUS),
    window && [spoke("edge", window.low, 172, 228), spoke("edge", window.high, 172, 228), spoke("target", window.target, 178, 222)],
    ticks(scale).map(({ value, text }) => {
      const [x, y] = at(value, 238);
      return [spoke("tick", value, 222, 229), svg("text", { class: x < CX - 60 ? "end" : x > CX + 60 ? "" : "middle", x, y: y + 3 }, text)];
    }),
    r.value !== undefined && spoke("needle", r.value, 162, 226),
    svg("text", { class: "reading middle", x: CX, y: 244, ...(digits(r).length > 6 && { textLength: 300, lengthAdjust: "spacingAndGlyphs" }) }, digits(r)),
    svg("text", { class: "unit middle", x: CX, y: 284 }, r.unit),
    svg("text", { class: "standing middle", x: CX, y: 336 }, text));
}
