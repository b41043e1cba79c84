// Every event of every alarm. The filters are kept in the address.

import { heading, repeats, SIGNS } from "./alarm-list.js";
import { cached, failure, forget, Refusal } from "./api.js";
import { alarms } from "./data.js";
import { input } from "./dialog.js";
import { h } from "./dom.js";
import { stamp, timeZone } from "./format.js";
import { describe, explain, locale, said, t, term } from "./i18n.js";
import { periodProblem } from "./period.js";
import { live } from "./stream.js";
import { buttons, note, panel } from "./widgets.js";

const PAGE = 50;
/** An event is in the store by this long after the stream told of it. */
const STORED_MS = 1500;

/** @typedef {{name: string, alarm: string, from: string, to: string, before: string}} Filter */

/** Counts the times that the address was changed from outside the form, which must then start afresh. */
let visit = 0;
let halfTyped = false;
let lastRoute = "";

addEventListener("hashchange", () => {
  visit++;
  halfTyped = false;
});

/** @param {Pick<FormData, "get">} source @returns {Filter} */
function filterOf(source) {
  const [name, alarm, from, to, before] = ["name", "alarm", "from", "to", "before"].map((key) => String(source.get(key) ?? ""));
  return { name, alarm, from, to, before };
}

/** @param {Record<string, string>} values */
const query = (values) => String(new URLSearchParams(Object.entries(values).filter(([, value]) => value)));

/** @param {Filter} f */
const address = (f) => `#/history?${query(f)}`.replace(/\?$/, "");

/** The form's times are on the browser's clock, so the daemon gets instants. @param {Filter} f @param {Record<string, string>} more */
const eventsRoute = (f, more) =>
  `alarms/events?${query({ ...f, from: f.from && new Date(f.from).toISOString(), to: f.to && new Date(f.to).toISOString(), ...more })}`;

/** Newest first, with one more than a page if there are older ones. @param {Filter} f */
function events(f) {
  const route = eventsRoute(f, { limit: String(PAGE + 1) });
  if (route !== lastRoute) forget(lastRoute);
  lastRoute = route;
  const version = f.before ? "" : `${live.alarms} ${performance.now() - live.alarmsChanged > STORED_MS}`;
  const found = /** @type {AlarmEvent[] | undefined} */ (cached(route, 30, version));
  return { found: found && [...found].reverse(), error: failure(route) };
}

/** @param {Event} event */
function apply(event) {
  event.preventDefault();
  const form = event.currentTarget;
  if (!(form instanceof HTMLFormElement)) return;
  halfTyped = !form.checkValidity();
  history.replaceState(null, "", address(filterOf(new FormData(form))));
}

/** @param {string} label @param {string} name @param {Map<string, string>} options text by value @param {string} chosen */
const select = (label, name, options, chosen) => h("label", {}, label, h("select", { name, "data-key": [...options].join() },
  h("option", { value: "" }, t("All")),
  [...options].sort((a, b) => a[1].localeCompare(b[1])).map(([value, text]) => h("option", { value, selected: value === chosen }, text))));

/** The whole of what the filters match, not one page of it. @param {Filter} f */
const download = (f) => h("a", {
  class: "button", "data-act": "csv", target: "_blank", href: `api/v1/${eventsRoute(f, { before: "", format: "csv", tz: timeZone(), language: locale() })}`,
}, t("Download CSV"));

/** @param {Filter} f @param {boolean} valid */
function filters(f, valid) {
  // What the address names is offered too, since the history outlasts an asset.
  const all = alarms() ?? [], names = [...all.map((a) => a.name), f.name].filter(Boolean);
  const kinds = [...all.filter((a) => !f.name || a.name === f.name).map((a) => a.alarm), f.alarm].filter(Boolean);
  /** @param {string} label @param {"from" | "to"} name */
  const time = (label, name) => h("div", { "data-keep": true, "data-key": label }, input(label, name, { type: "datetime-local", value: f[name], required: false }));
  return h("form", { class: "filters", "data-key": visit, novalidate: true, onchange: apply, onsubmit: apply },
    select(t("Asset"), "name", new Map(names.map((name) => [name, name])), f.name),
    select(t("Alarm"), "alarm", new Map(kinds.map((alarm) => [alarm, describe({ name: f.name, alarm }).title])), f.alarm),
    time(t("From"), "from"), time(t("To"), "to"), buttons(h("button", { "data-act": "show" }, t("Show")), valid && download(f)));
}

/** Who and why stay with an alarm's state, but belong only to the event that a person caused. */
const BY_PEOPLE = ["acknowledged", "shelved", "unshelved", "out_of_service", "in_service"];

/** @param {AlarmEvent} e */
function row(e) {
  const signed = BY_PEOPLE.includes(e.event) && [e.by && t("By {}", e.by), e.reason, e.shelved_until && t("until {}", stamp(e.shelved_until))];
  return h("li", { class: "event", "data-key": e.id, "data-event": e.event },
    h("time", { datetime: e.time }, stamp(e.time)),
    h("p", {}, h("span", { class: `mark ${e.event === "raised" ? e.priority : ""}` }, term(e.event))),
    h("div", {}, h("b", {}, heading(e), repeats(e)), " ", h("small", {}, `${SIGNS[e.priority]}\u00a0${term(e.priority)}`),
      signed && h("p", { class: "signed" }, signed.filter(Boolean).join(" · ")), note(said(e, "message"))));
}

/** @param {string} text */
const refusal = (text) => h("p", { class: "refusal", role: "alert" }, text);

/** @param {Filter} f @returns {Child} */
function results(f) {
  const { found, error } = events(f);
  /** @param {string} label @param {string} act @param {string} before */
  const turn = (label, act, before) => h("a", { class: "button", "data-act": act, href: address({ ...f, before }) }, label);
  return [
    refusal(error === undefined ? "" : error instanceof Refusal ? explain(error) : t("The history cannot be read.")),
    found?.length ? h("ul", {}, found.slice(0, PAGE).map(row)) : error === undefined && note(t(found ? "No events match." : "Loading…")),
    buttons(f.before && turn(t("Newest"), "newest", ""), found && found.length > PAGE && turn(t("Older"), "older", found[PAGE - 1].id)),
  ];
}

export function historyPage() {
  const f = filterOf(new URLSearchParams(location.hash.replace(/^[^?]*/, "")));
  const problem = halfTyped ? t("Fill in the whole of each date and time.") : periodProblem(f.from, f.to);
  return panel(t("Alarm history"), "full history", filters(f, !problem), problem ? refusal(problem) : results(f));
}
