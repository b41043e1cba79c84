// Alarms as badges and rows, with their buttons.

import { silencedAlarms, standing, standingAlarms, unseen, worst } from "./alarm-state.js";
import { path } from "./api.js";
import { alarms, mayOperate } from "./data.js";
import { choices, confirmAction, input, quickAction, underWay } from "./dialog.js";
import { h } from "./dom.js";
import { when } from "./format.js";
import { describe, said, t, term } from "./i18n.js";
import { buttons, note, panel } from "./widgets.js";

/** Priority shows as a shape and a word, as well as a colour. */
export const SIGNS = { critical: "◆", high: "▲", medium: "■", low: "●" };

/** @param {Alarm} a @param {string} text @param {boolean} flashing */
export const badge = (a, text = term(a.priority), flashing = unseen(a)) =>
  h("span", { class: `mark ${standing(a) ? a.priority : "doubt"} ${flashing ? "unseen" : ""}` }, h("i", {}, SIGNS[a.priority]), ` ${text}`);

/** Stands for several alarms, in the colour of the worst. @param {Alarm[]} list */
export const countBadge = (list, text = String(list.length)) => list.length > 0 && badge(worst(list), text, list.some(unseen));

/** @param {Pick<Alarm, "name" | "alarm">} a */
export const heading = (a) => `${a.name} · ${describe(a).title}`;

/** @param {Alarm} a */
export const repeats = (a) => (a.occurrences ?? 0) > 1 && ` ×${a.occurrences}`;

/** @param {Alarm} a @param {string} verb */
const route = (a, verb) => path("alarms", a.name, a.alarm, verb);

/** Rows come, go and change places, so their buttons are guarded. @param {Alarm} a @param {string} label @param {string} verb @param {() => void} onclick */
const button = (a, label, verb, onclick, key = verb) =>
  h("button", { "data-act": verb, "data-key": key, "data-steady": true, disabled: !mayOperate() || underWay.has(route(a, verb)), onclick }, label);

/** @param {Alarm} a @param {string} label @param {string} verb */
const quick = (a, label, verb) => button(a, label, verb, () => quickAction(heading(a), label, route(a, verb)));
/** @param {Alarm} a @param {string} label @param {string} verb @param {() => Child} fields */
const reasoned = (a, label, verb, fields) =>
  button(a, label, verb, () => confirmAction(heading(a), label, route(a, verb), [input(t("Reason"), "reason", { maxlength: 200 }), fields()]));

/** It answers for the occurrence that is on the screen, and for no later one. @param {Alarm} a */
export function acknowledge(a) {
  const label = t("Acknowledge"), seen = { occurrence_id: a.occurrence_id ?? "" };
  return unseen(a) && button(a, label, "ack", () => quickAction(heading(a), label, route(a, "ack"), seen), `ack/${seen.occurrence_id}`);
}

/** @param {Alarm} a */
function controls(a) {
  if (a.state === "out_of_service") return quick(a, t("Return to service"), "in-service");
  const times = () => choices(t("For"), "duration", [["15m", "15 min"], ["1h", "1 h"], ["2h", "2 h"], ["8h", "8 h"]], "1h");
  return [
    acknowledge(a),
    a.state === "shelved" ? quick(a, t("Unshelve"), "unshelve") : reasoned(a, t("Shelve"), "shelve", times),
    reasoned(a, t("Out of service"), "out-of-service", () => note(t("It stays silent until someone returns it to service."))),
  ];
}

/** @param {Alarm} a */
function row(a) {
  const status = [
    term(a.state), a.shelved_until ? t("until {}", when(a.shelved_until)) : a.time && when(a.time), a.by, a.reason,
    repeats(a) && a.value !== undefined && t("{} times; the worst is shown", String(a.occurrences)),
  ];
  return h("li", { class: "alarm", "data-key": `${a.name}/${a.alarm}`, "data-state": a.state },
    badge(a),
    h("div", {}, h("h3", {}, heading(a), repeats(a)), note(status.filter(Boolean).join(" · ")),
      h("p", {}, said(a, "message")), h("p", { class: "todo" }, describe(a).action)),
    buttons(controls(a)));
}

/** @param {Alarm[]} list */
export const alarmList = (list) => (list.length > 0 ? h("ul", {}, list.map(row)) : note(t(alarms() ? "No alarms" : "Loading…")));

/** @param {Asset} asset */
export const assetAlarms = (asset) => panel(t("Alarms"), "full own-alarms", alarmList([...standingAlarms(asset), ...silencedAlarms(asset)]),
  h("a", { class: "link", href: `#/history?${new URLSearchParams({ name: asset.name })}` }, t("Alarm history")));
