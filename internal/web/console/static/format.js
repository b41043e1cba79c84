// Reads fields in either system of units, and writes figures and times.

import { locale } from "./i18n.js";

/** Each suffix's symbol and decimals. @type {[suffix: string, symbol: string, decimals: number][]} */
const UNITS = [
  ["_ftlbf", "ft-lbf", 0], ["_inlbf", "in-lbf", 0], ["_knm", "kN·m", 2], ["_lbf", "lbf", 0], ["_kn", "kN", 1],
  ["_in", "in", 1], ["_mm", "mm", 0], ["_psi", "psi", 0], ["_mpa", "MPa", 2], ["_pct", "%", 0], ["_rpm", "rpm", 1],
  ["_bpd", "bbl/d", 0], ["_m3d", "m³/d", 1], ["_deg", "°", 0], ["_s", "s", 1], ["_h", "h", 1], ["", "", 1],
];

/** Finds a field by its name without the unit. @param {Fields | undefined} fields @param {string} name */
export function find(fields, name) {
  const [suffix, unit] = UNITS.find(([s]) => fields && name + s in fields) ?? ["", ""];
  return { raw: fields?.[name + suffix], unit };
}

/** @param {Fields | undefined} fields @param {string} name @returns {Reading} */
export function field(fields, name) {
  const { raw, unit } = find(fields, name);
  return { value: typeof raw === "number" ? raw : undefined, unit };
}

/** Two columns of a curve, as points. @param {Curve | undefined} curve @param {string} x @param {string} y */
export function columns(curve, x, y) {
  const across = find(curve, x), up = find(curve, y), xs = across.raw, ys = up.raw;
  /** @type {Point[]} */
  const points = Array.isArray(xs) && Array.isArray(ys) ? xs.map((v, i) => [v ?? 0, v === null ? null : ys[i]]) : [];
  return { points, xUnit: across.unit, yUnit: up.unit };
}

/** @param {Fields | undefined} fields @returns {Limits | undefined} */
export function limits(fields) {
  const [low, target, high] = ["low", "target", "high"].map((name) => field(fields, name).value);
  return low === undefined || target === undefined || high === undefined ? undefined : { low, target, high };
}

/**
 * In Spanish a space sets off thousands, since countries disagree on what a comma means.
 * @param {number | undefined} value @param {number} decimals
 */
export function number(value, decimals = 0) {
  if (value === undefined) return "—";
  const [whole, fraction] = Math.abs(value).toFixed(decimals).split(".");
  const sign = value < 0 && Number(value.toFixed(decimals)) !== 0 ? "−" : "";
  return sign + whole.replace(/\B(?=(\d{3})+$)/g, locale() === "es" ? "\u202f" : ",") + (fraction ? `.${fraction}` : "");
}

/** @param {string} unit */
export const usualDecimals = (unit) => UNITS.find(([, symbol]) => symbol === unit)?.[2] ?? 1;

/** @param {Reading} r */
export const digits = (r) => number(r.value, r.decimals ?? usualDecimals(r.unit));

/** @param {Reading} r */
export const quantity = (r) => (r.value === undefined ? "—" : `${digits(r)}\u00a0${r.unit}`.trim());

/** A time of day, with the date unless it is today. @param {string} time */
export function when(time) {
  const date = new Date(time), clock = date.toTimeString().slice(0, 8);
  return date.toDateString() === new Date().toDateString() ? clock : `${day(time)} ${clock.slice(0, 5)}`;
}

/** Made once, since the history writes 50 dates at each drawing. They are given the local day, as the browser's zone may change. */
const DATES = Object.fromEntries(["en", "es"].map((language) => [language, new Intl.DateTimeFormat(language, { dateStyle: "medium", timeZone: "UTC" })]));

/** The day of an instant, or a day of the calendar such as 2026-03-08, which no zone shifts. @param {string} time */
export function day(time) {
  const date = new Date(time.includes("T") ? time : `${time}T12:00`);
  return DATES[locale()].format(Date.UTC(date.getFullYear(), date.getMonth(), date.getDate()));
}

/** A date and a time to the second. @param {string} time */
export const stamp = (time) => `${day(time)} ${new Date(time).toTimeString().slice(0, 8)}`;

export const timeZone = () => Intl.DateTimeFormat().resolvedOptions().timeZone;

/** @param {number} seconds */
export function span(seconds) {
  if (seconds < 120) return `${number(seconds)} s`;
  if (seconds < 7200) return `${number(seconds / 60)} min`;
  return seconds < 172800 ? `${number(seconds / 3600)} h` : `${number(seconds / 86400)} d`;
}
