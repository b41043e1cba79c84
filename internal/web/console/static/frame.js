// What surrounds every page: the header, the tabs and the banner.

import { acknowledge, badge, countBadge, heading, repeats } from "./alarm-list.js";
import { silencedAlarms, standingAlarms, worst } from "./alarm-state.js";
import { failing } from "./api.js";
import { alarms, assets, session, site } from "./data.js";
import { askName } from "./dialog.js";
import { h } from "./dom.js";
import { span } from "./format.js";
import { describe, locale, t } from "./i18n.js";
import { logOut } from "./logout.js";
import { remember, setting } from "./settings.js";
import { soundState, toggleSound } from "./sound.js";
import { lost, silence } from "./stream.js";
import { trouble } from "./trouble.js";
import { mark } from "./widgets.js";

/** With more assets than this, the overview is the way to them. */
const MAX_ASSET_TABS = 4;

/** The page that the address names, without its filters. */
export const route = () => location.hash.split("?")[0] || "#/";

function tabs() {
  const tab = (/** @type {string} */ href, /** @type {string} */ text, /** @type {Child} */ sign = false) =>
    h("a", { href, "aria-current": route() === href && "page" }, text, sign);
  const address = (/** @type {Asset} */ a) => `#/asset/${encodeURIComponent(a.name)}`, found = trouble();
  return h("nav", {}, tab("#/", t("Overview")), tab("#/alarms", t("Alarms"), countBadge(standingAlarms())),
    assets().filter((a, _, all) => all.length <= MAX_ASSET_TABS || route() === address(a)).map((a) => tab(address(a), a.name, countBadge(standingAlarms(a)))),
    tab("#/history", t("History")), tab("#/health", t("Health"), found && mark(found.status, String(found.count))), tab("#/reports", t("Reports")));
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

/** With no alarm standing, a dead device may still have had its alarm silenced or switched off. */
function quietBanner() {
  const silenced = silencedAlarms().length, found = trouble();
  return h("div", { class: "banner note" },
    found ? h("a", { href: "#/health" }, mark(found.status, found.summary)) : t(alarms() ? "No alarms" : "Loading…"),
    silenced > 0 && h("a", { href: "#/alarms" }, t("({} silenced)", String(silenced))));
}

/** The most urgent thing. It is always there, so that nothing moves when an alarm comes. */
export function banner() {
  if (lost() || failing("alarms")) {
    return h("div", { class: "banner lost", "data-key": "lost" },
      `⚠ ${lost() ? t("NO CONNECTION for {}. Nothing here is live.", span(silence() / 1000)) : t("The alarm list cannot be read.")}`);
  }
  const standing = standingAlarms(), [first, ...rest] = standing;
  if (!first) return quietBanner();
  return h("div", { class: `banner ${worst(standing).priority}`, "data-key": `${first.name}/${first.alarm}` },
    badge(first),
    h("a", { class: "what", href: "#/alarms" }, h("b", { role: "alert" }, heading(first), repeats(first)), h("span", {}, describe(first).action)),
    rest.length > 0 && h("a", { class: "more", href: "#/alarms" }, countBadge(rest, t("{} more", String(rest.length)))),
    acknowledge(first));
}
