// Checks a period before the daemon is asked for it.

import { t } from "./i18n.js";

const LOCAL_TIME = /^\d{4,6}-\d\d-\d\dT\d\d:\d\d(:\d\d)?$/;

/** What is wrong with two times as datetime-local inputs give them, or nothing. An empty end is open. @param {string} from @param {string} to */
export function periodProblem(from, to) {
  const ends = [from, to].filter(Boolean);
  if (!ends.every((end) => LOCAL_TIME.test(end))) return t("Fill in the whole of each date and time.");
  if (!ends.map((end) => new Date(end).getFullYear()).every((year) => year >= 1970 && year < 2200)) return t("The period must lie between 1970 and 2200.");
  return Date.parse(from) >= Date.parse(to) ? t("The period must start before it ends.") : "";
}
