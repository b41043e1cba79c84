// What surrounds every page: the header, the tabs and the banner.

import { acknowledge, badge, heading, silencedAlarms, standingAlarms, unseen } from "./alarm-list.js";
import { failing } from "./api.js";
import { alarms, assets, session, site } from "./data.js";
import { askName } from "./dialog.js";
import { h } from "./dom.js";
import { span } from "./format.js";
import { describe, locale, t } from "./i18n.js";
import { logOut } from "./page-login.js";
import { remember, setting } from "./settings.js";
import { soundState, toggleSound } from "./sound.js";
import { lost, silence } from "./stream.js";

/** With more assets than this, the overview is the way to them. */
const MAX_ASSET_TABS = 4;

function tabs() {
  const tab = (/** @type {string} */ href, /** @type {string} */ text) =>
    h("a", { href, "aria-current": (location.hash || "#/") === href && "page" }, text);
  const all = assets().map((a) => tab(`#/asset/${encodeURIComponent(a.name)}`, a.name));
  return h("nav", {}, tab("#/", t("Overview")), tab("#/alarms", t("Alarms")),
    all.filter((a) => all.length <= MAX_ASSET_TABS || a.hasAttribute("aria-current")), tab("#/health", t("Health")), tab("#/reports", t("Reports")));
}

function who() {
  const user = session()?.user;
  if (user) return h("button", { "data-act": "logout", onclick: logOut }, `${t("Log out")} · ${user}`);
  return setting("by") && h("button", { onclick: askName }, setting("by"));
}

/** @param {boolean} admitted */
export function header(admitted) {
  const sound = soundState(), other = locale() === "es" ? "en" : "es";
  return h("header", {},
    h("h1", {}, (admitted && site()?.site) || "rigfloor"),
    admitted && tabs(),
    h("div", { class: "tools" },
      admitted && [who(), h("button", { "data-act": "sound", class: sound, "aria-pressed": String(sound === "on"), onclick: toggleSound },
        t(sound === "on" ? "Sound on" : sound === "off" ? "Sound off" : "Tap for sound"))],
      h("button", { "data-act": "language", lang: other, onclick: () => remember("language", other) }, other.toUpperCase())));
}

/** The most urgent thing. It is always there, so that nothing moves when an alarm comes. */
export function banner() {
  if (lost() || failing("alarms")) {
    return h("div", { class: "banner lost", "data-key": "lost" },
      `⚠ ${lost() ? t("NO CONNECTION for {}. Nothing here is live.", span(silence() / 1000)) : t("The alarm list cannot be read.")}`);
  }
  const [first, ...rest] = standingAlarms();
  if (!first) {
    const silenced = silencedAlarms().length;
    return h("div", { class: "banner note" }, t(alarms() ? "No alarms" : "Loading…"),
      silenced > 0 && h("a", { href: "#/alarms" }, t("({} silenced)", String(silenced))));
  }
  return h("div", { class: `banner ${unseen(first) ? first.priority : ""}`, "data-key": `${first.name}/${first.alarm}` },
    badge(first),
    h("a", { href: "#/alarms" }, h("b", { role: "alert" }, heading(first)), h("span", {}, describe(first).action)),
    rest.length > 0 && h("a", { class: "more", href: "#/alarms" }, t("{} more", String(rest.length))),
    acknowledge(first));
}
