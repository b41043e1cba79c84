// An asset's services.

import { priorityOf } from "./alarm-state.js";
import { path } from "./api.js";
import { upkeep } from "./data.js";
import { confirmAction } from "./dialog.js";
import { h } from "./dom.js";
import { day, number, stamp } from "./format.js";
import { t, term } from "./i18n.js";
import { action, buttons, mark, note, panel } from "./widgets.js";

/** @param {Service} s */
function falls(s) {
  const date = s.due_on ?? s.due_at;
  return date ? note(t("Due {}", day(date))) : s.due_running_h !== undefined && note(t("Due at {} running hours", number(s.due_running_h)));
}

/** @param {Service} s */
const lastDone = (s) => s.done_at && note(s.done_by ? t("Done by {}, {}", s.done_by, stamp(s.done_at)) : t("Done {}", stamp(s.done_at)));

/** @param {string} name @param {Service} s @param {boolean} pending false for one that is done for good */
function row(name, s, pending) {
  /** @param {string} label @param {string} verb @param {() => Child} fields */
  const button = (label, verb, fields) => action(label, verb, () => confirmAction(`${name} · ${term(s.item)}`, label, path("upkeep", name, s.item, verb), fields()));
  return h("li", { class: "service", "data-key": s.item },
    h("div", {}, term(s.item), s.due && h("p", {}, mark("due", t("Due"), priorityOf(name, "service_due"))),
      pending && falls(s), lastDone(s)),
    buttons(
      s.can_undo && button(t("Undo"), "undo", () => [lastDone(s), h("p", {}, t("The service goes back to how it stood before it was marked done."))]),
      pending && button(t("Mark done"), "done", () => [])));
}

/** @param {string} name */
export function upkeepPanel(name) {
  const u = upkeep(name);
  return u && panel(t("Upkeep"), "", note(`${t("Running time")}: ${number(u.running_h, 1)} h`),
    h("ul", {}, u.services?.map((s) => row(name, s, true)), u.done?.map((s) => row(name, s, false))));
}
