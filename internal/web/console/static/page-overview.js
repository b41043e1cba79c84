import { alarmList, countBadge } from "./alarm-list.js";
import { standingAlarms } from "./alarm-state.js";
import { assets, site } from "./data.js";
import { h } from "./dom.js";
import { t, term } from "./i18n.js";
import { deviceTable } from "./page-health.js";
import { trouble } from "./trouble.js";
import { viewOf } from "./views.js";
import { mark, note, panel } from "./widgets.js";

/** @param {Asset} a */
function tile(a) {
  return h("a", { class: "panel tile", href: `#/asset/${encodeURIComponent(a.name)}` },
    h("h3", {}, a.name, h("small", {}, term(a.kind)), countBadge(standingAlarms(a))), viewOf(a).tile(a));
}

/** It is there even when empty, so that its coming replaces nothing below it. */
function troubleStrip() {
  const found = trouble();
  return h("a", { class: "panel full trouble", href: "#/health", hidden: !found }, found && [mark(found.status, found.summary), note(found.detail)]);
}

export const overviewPage = () => [
  troubleStrip(),
  assets().length > 0 ? h("div", { class: "tiles full" }, assets().map(tile)) : panel(t("Data"), "full", deviceTable(site()?.assets ?? [])),
  panel(t("Alarms"), "full", alarmList(standingAlarms())),
];
