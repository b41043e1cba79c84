// What is wrong with the daemon or its devices, for every page to show.

import { health } from "./data.js";
import { say, t, term } from "./i18n.js";

const devices = () => health()?.buses.flatMap((bus) => bus.devices ?? []) ?? [];

export const deadDevices = () => devices().filter((d) => d.dead).map((d) => d.name);
export const deadSummary = () => t("Dead devices: {} of {}", String(deadDevices().length), String(devices().length));

/** @param {Health} r */
export const problems = (r) => (r.problems ?? []).map((english, i) => say(english, r.problem_codes?.[i] ?? {}));

/** The trouble in brief, if there is any. */
export function trouble() {
  const r = health(), dead = deadDevices();
  if (!r || (r.status === "ok" && dead.length === 0 && !r.problems?.length)) return undefined;
  const status = r.status === "ok" ? "degraded" : r.status;
  return {
    status, count: Math.max(r.problems?.length ?? 0, dead.length),
    summary: dead.length > 0 ? deadSummary() : t("Health: {}", term(status)),
    detail: dead.length > 0 ? dead.join(", ") : problems(r).join("; "),
  };
}
