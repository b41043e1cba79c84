import { path } from "./api.js";
import { chart, titled } from "./chart.js";
import { last, reading, recent, tong } from "./data.js";
import { choices, confirmAction } from "./dialog.js";
import { h } from "./dom.js";
import { columns, digits, field, limits, quantity, when } from "./format.js";
import { gauge } from "./gauge.js";
import { t } from "./i18n.js";
import { live } from "./stream.js";
import { tracePanel } from "./trace.js";
import { action, buttons, fact, figure, figures, mark, note, panel, table } from "./widgets.js";

/** The connection being run, with its window. @param {string} name */
function running(name) {
  const state = tong(name);
  return state?.choices?.find((c) => c.name === state.connection);
}

/** @param {Asset} asset */
function tongGauge(asset) {
  const seen = (live.traces.get(asset.name) ?? []).map((p) => p[1] ?? 0);
  const peak = Math.max(field(last(asset.name, "makeup"), "peak_torque").value ?? 0, ...seen);
  return gauge(reading(asset, "torque"), limits(running(asset.name)), peak);
}

/** @param {StoredRecord} r */
export const verdict = (r) => (r.verdict ? mark(r.verdict) : t("Breakout"));

/** A make-up or cut in a line. @param {StoredRecord | undefined} r @returns {Child} */
export const outcome = (r) => (r ? [verdict(r), ` ${quantity(field(r, "peak_torque"))}`, h("small", {}, when(r.time))] : "—");

/** @param {string} name */
function switchConnection(name) {
  const state = tong(name);
  const options = choices(t("Connection"), "connection", (state?.choices ?? []).map((c) =>
    [c.name, [h("b", {}, c.name), ` ${c.description}`, note(`${digits(field(c, "low"))} – ${quantity(field(c, "high"))}`)]]), state?.connection ?? "");
  confirmAction(name, t("Switch connection"), path("tongs", name, "connection"), options);
}

/** @param {Asset} asset */
function gaugePanel(asset) {
  const { name } = asset, connection = running(name), zero = field(tong(name), "zero");
  const askZero = () => confirmAction(name, t("Zero the cell"), path("tongs", name, "zero"), [
    h("p", {}, t("The line must hang slack. The present load becomes zero.")), zero.value !== undefined && note(`${t("Zero offset")}: ${quantity(zero)}`)]);
  return h("section", { class: "panel dial-panel" },
    h("h3", { id: "connection" }, connection?.name ?? name, h("small", {}, connection?.description)),
    tongGauge(asset),
    limits(connection) && figures(figure(t("Min"), field(connection, "low")), figure(t("Target"), field(connection, "target")), figure(t("Max"), field(connection, "high"))),
    buttons((tong(name)?.choices?.length ?? 0) > 1 && action(t("Switch connection"), "connection", () => switchConnection(name)),
      action(t("Zero the cell"), "zero", askZero)));
}

/** @param {StoredRecord} r */
function lastPanel(r) {
  const { points, yUnit } = columns(r.trace, "t_s", "torque"), start = points[0]?.[0] ?? 0;
  return panel(t("Last make-up"), "", h("div", { class: "figure" }, h("span", { class: "value" }, outcome(r))), r.doubt && note(r.doubt),
    chart({ lines: [{ points: points.map(([x, y]) => [x - start, y]) }], band: limits(r), x: t("Seconds"), y: titled(t("Torque"), yUnit) }, [620, 300]));
}

/** @param {Asset} asset */
function tongPage(asset) {
  const makeups = recent(asset.name, "makeup", 8);
  return [
    gaugePanel(asset),
    tracePanel(asset, { band: limits(running(asset.name)) }),
    panel(t("Recent make-ups"), "makeups", table([t("Time"), t("Verdict"), t("Peak"), t("Connection")],
      makeups.map((r) => [when(r.time), verdict(r), quantity(field(r, "peak_torque")), r.connection]))),
    makeups[0] && lastPanel(makeups[0]),
  ];
}

/** @type {View} */
export const tongView = {
  page: tongPage,
  tile: (a) => [tongGauge(a), fact(t("Last make-up"), outcome(last(a.name, "makeup")))],
};
