// Chooses decimals, so that a rounded figure never contradicts its verdict.

import { usualDecimals } from "./format.js";

/** @typedef {[Reading, Bounds]} Judged */

/** Past this many, two figures differ by less than a sensor's register can. */
const MOST_DECIMALS = 9;

/** The decimals that give a limit three figures, as a hot tap's 0.339 kN·m needs. @param {number | undefined} limit */
const threeFigures = (limit) => (limit ? 2 - Math.floor(Math.log10(Math.abs(limit))) : 0);

/** @param {Judged} judged @param {number} decimals */
function agrees([{ value }, { low = -Infinity, high = Infinity }], decimals) {
  const rounded = (/** @type {number} */ v) => Number(v.toFixed(decimals));
  return value === undefined || ((value <= high || rounded(value) > rounded(high)) && (value >= low || rounded(value) < rounded(low)));
}

/** The fewest decimals at which each value that is past a limit also reads as past it. Write the limits with as many. @param {Judged[]} all */
export function decimalsFor(all) {
  const least = all.map(([r, { low, high }]) => Math.max(r.decimals ?? usualDecimals(r.unit), r.unit === "%" ? 0 : threeFigures(high ?? low)));
  let decimals = Math.min(MOST_DECIMALS, Math.max(0, ...least));
  while (decimals < MOST_DECIMALS && !all.every((judged) => agrees(judged, decimals))) decimals++;
  return decimals;
}

/** A value with the decimals that its limits call for. @param {Reading} r @param {Bounds[]} bounds @returns {Reading} */
export const against = (r, ...bounds) => ({ ...r, decimals: r.value === undefined ? undefined : decimalsFor(bounds.map((b) => [r, b])) });
