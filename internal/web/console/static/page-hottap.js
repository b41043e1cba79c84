import { last, reading, recent } from "./data.js";
import { field, quantity, when } from "./format.js";
import { t, term } from "./i18n.js";
import { outcome, verdict } from "./page-tong.js";
import { live } from "./stream.js";
import { tracePanel } from "./trace.js";
import { upkeepPanel } from "./upkeep.js";
import { fact, figure, figures, loading, panel, table } from "./widgets.js";

/** @param {Asset} asset */
function hotTapPage(asset) {
  const known = live.values.get(asset.name)?.record, cuts = recent(asset.name, "cut", 8), limit = field(cuts[0], "limit");
  const parts = Object.keys({ ...known?.values, ...known?.bad }).flatMap((key) => /^(.+)_load_pct$/.exec(key)?.[1] ?? []);
  // A part may pass its design check's figure in every cut, which asks nothing of the operator.
  const load = reading(asset, "load"), withinLimit = (load.value ?? 0) <= 100;
  return [
    panel(t("Loading"), "",
      figures(figure(t("Torque"), reading(asset, "torque"), "large"), figure(t("Speed"), reading(asset, "speed"), "large"),
        figure(t("Pressure"), reading(asset, "pressure"), "large")),
      loading(t("Of the limit"), load), parts.map((part) => loading(term(part), reading(asset, `${part}_load`), withinLimit))),
    tracePanel(asset, { rules: limit.value === undefined ? [] : [{ y: limit.value, label: `${t("Limit")} ${quantity(limit)}` }] }),
    panel(t("Recent cuts"), "", table([t("Time"), t("Verdict"), t("Peak"), t("Duration")],
      cuts.map((r) => [when(r.time), verdict(r), ...["peak_torque", "duration"].map((name) => quantity(field(r, name)))]))),
    upkeepPanel(asset.name),
  ];
}

/** @type {View} */
export const hotTapView = {
  page: hotTapPage,
  tile: (a) => [
    figures(figure(t("Torque"), reading(a, "torque"), "large"), figure(t("Speed"), reading(a, "speed"), "large")),
    loading(t("Of the limit"), reading(a, "load")), fact(t("Last cut"), outcome(last(a.name, "cut"))),
  ],
};
