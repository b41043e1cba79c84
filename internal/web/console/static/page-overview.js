import { alarmList, badge, standingAlarms } from "./alarm-list.js";
import { assets, site } from "./data.js";
import { h } from "./dom.js";
import { t, term } from "./i18n.js";
import { deviceTable } from "./page-health.js";
import { viewOf } from "./views.js";
import { panel } from "./widgets.js";

/** @param {Asset} a */
function tile(a) {
  const standing = standingAlarms(a.name);
  return h("a", { class: "panel tile", href: `#/asset/${encodeURIComponent(a.name)}` },
    h("h3", {}, a.name, h("small", {}, term(a.kind)), standing[0] && badge(standing[0], String(standing.length))), viewOf(a).tile(a));
}

export const overviewPage = () => [
  assets().length > 0 ? h("div", { class: "tiles full" }, assets().map(tile)) : panel(t("Data"), "full", deviceTable(site()?.assets ?? [])),
  panel(t("Alarms"), "full", alarmList(standingAlarms())),
];
