import { assets, health } from "./data.js";
import { input } from "./dialog.js";
import { h } from "./dom.js";
import { timeZone } from "./format.js";
import { locale, t, term } from "./i18n.js";
import { periodProblem } from "./period.js";
import { buttons, note, panel } from "./widgets.js";

/** A local midnight, as a datetime-local input takes it. @param {number} days from today */
function midnight(days) {
  const now = new Date();
  return new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate() + days)).toISOString().slice(0, 16);
}

const LONGEST_DAYS = 366;

/** Why each report was not opened, until its form is changed. @type {Map<string, () => string>} */
const refused = new Map();

/** What the daemon would refuse, or nothing. @param {FormData} answers */
function problemOf(answers) {
  const day = answers.get("day"), [from, to] = day === null ? [answers.get("from"), answers.get("to")].map(String) : [`${day}T00:00`, `${day}T23:59`];
  if (day === "" || !from || !to) return t("Fill in the whole of each date and time.");
  const start = Date.parse(from), now = Date.parse(health()?.time ?? ""); // the box's clock, which the browser's may not match
  if (start > now) return t("The period starts in the future.");
  if (Date.parse(to) - start > LONGEST_DAYS * 86400e3) return t("The period is longer than {} days. Report it in parts.", String(LONGEST_DAYS));
  return periodProblem(from, to);
}

/** @param {string} report @param {Event} event */
function check(report, event) {
  if (!(event.target instanceof HTMLFormElement)) return;
  const answers = new FormData(event.target);
  if (!problemOf(answers)) return;
  event.preventDefault();
  refused.set(report, () => problemOf(answers));
}

/** @param {string} title @param {string} report @param {Asset["kind"]} kind @param {Child} fields */
function reportPanel(title, report, kind, fields) {
  const names = assets().filter((a) => a.kind === kind).map((a) => h("option", { value: a.name }, a.name));
  const form = h("form", {
    action: `api/v1/reports/${report}`, target: "_blank", "data-key": report, novalidate: true,
    onsubmit: (event) => check(report, event), onchange: () => refused.delete(report),
  },
    h("label", {}, term(kind), h("select", { name: "name" }, names)), fields,
    h("input", { type: "hidden", name: "tz", value: timeZone() }), h("input", { type: "hidden", name: "language", value: locale() }),
    h("p", { class: "refusal", role: "alert" }, refused.get(report)?.()),
    buttons(h("button", { name: "format", value: "html" }, t("Open to print")), h("button", { name: "format", value: "csv" }, t("Download CSV"))));
  return names.length > 0 && panel(title, "", form);
}

addEventListener("hashchange", () => refused.clear());

export function reportsPage() {
  const panels = [
    reportPanel(t("Make-up report"), "makeups", "tong", [
      input(t("From"), "from", { type: "datetime-local", value: midnight(0) }), input(t("To"), "to", { type: "datetime-local", value: midnight(1) })]),
    reportPanel(t("Daily well report"), "well", "well", input(t("Day"), "day", { type: "date", value: midnight(0).slice(0, 10) })),
  ];
  return panels.some(Boolean) ? panels : note(t("This site has no tong or well."));
}
