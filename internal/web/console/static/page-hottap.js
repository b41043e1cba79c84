import { alarmOf, boundsOf } from "./alarm-state.js";
import { hotTap, last, reading, recent } from "./data.js";
import { h } from "./dom.js";
import { field, quantity, when } from "./format.js";
import { said, t, term } from "./i18n.js";
import { judged, outcome, peak, verdict } from "./page-tong.js";
import { against, decimalsFor } from "./precision.js";
import { live } from "./stream.js";
import { tracePanel } from "./trace.js";
import { upkeepPanel } from "./upkeep.js";
import { fact, figure, figures, loading, mark, note, panel, table } from "./widgets.js";

/** The live torque and today's limit, with the digits that they and some cuts need. @param {Asset} asset @param {StoredRecord[]} cuts */
function torqueAndLimit(asset, cuts) {
  const torque = reading(asset, "torque"), limit = field(hotTap(asset.name), "limit");
  const decimals = decimalsFor([[torque, { high: limit.value }], ...cuts.map(judged)]);
  return [{ ...torque, decimals }, { ...limit, decimals }];
}

/** A stall shows on the speed for as long as it lasts, even with its alarm shelved. @param {Asset} asset */
function speed(asset) {
  const stall = alarmOf(asset.name, "stall"), r = reading(asset, "speed");
  const shown = figure(t("Speed"), stall?.active ? against(r, boundsOf(asset.name, { low: "stall" })) : r, "large");
  if (stall?.active) shown.firstElementChild?.replaceChildren(mark("stall", term("stall"), stall.priority));
  return shown;
}

/** @param {Asset} asset @param {Child} alarms */
function hotTapPage(asset, alarms) {
  const known = live.values.get(asset.name)?.record, cuts = recent(asset.name, "cut", 8);
  const [torque, limit] = torqueAndLimit(asset, cuts), decimals = decimalsFor(cuts.map(judged));
  const parts = Object.keys({ ...known?.values, ...known?.bad }).flatMap((key) => /^(.+)_load_pct$/.exec(key)?.[1] ?? []);
  // A part may pass its design check's figure in every cut, which asks nothing of the operator.
  const load = reading(asset, "load"), withinLimit = (load.value ?? 0) <= 100;
  return [
    panel(t("Loading"), "tap",
      figures(figure(t("Torque"), torque, "large"), speed(asset), figure(t("Pressure"), reading(asset, "pressure"), "large")),
      loading(t("Of the limit"), load), parts.map((part) => loading(term(part), reading(asset, `${part}_load`), withinLimit))),
    alarms,
    tracePanel(asset, { rules: limit.value === undefined ? [] : [{ y: limit.value, label: `${t("Limit")} ${quantity(limit)}` }] }),
    panel(t("Recent cuts"), "cuts", table([t("Time"), t("Verdict"), t("Peak"), t("Duration")], cuts.map((r) =>
      [when(r.time), [h("p", {}, verdict(asset.name, r)), r.doubt && note(said(r, "doubt"))], peak(r, decimals), quantity(field(r, "duration"))]))),
    upkeepPanel(asset.name),
  ];
}

/** @type {View} */
export const hotTapView = {
  page: hotTapPage,
  tile: (a) => [
    figures(figure(t("Torque"), torqueAndLimit(a, [])[0], "large"), speed(a)),
    loading(t("Of the limit"), reading(a, "load")), fact(t("Last cut"), outcome(a.name, last(a.name, "cut"))),
  ],
};
