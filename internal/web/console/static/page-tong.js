import { priorityOf } from "./alarm-state.js";
import { path } from "./api.js";
import { chart, titled } from "./chart.js";
import { last, reading, recent, tong } from "./data.js";
import { choices, confirmAction } from "./dialog.js";
import { h } from "./dom.js";
import { columns, digits, field, limits, quantity, when } from "./format.js";
import { gauge } from "./gauge.js";
import { said, t, term } from "./i18n.js";
import { decimalsFor } from "./precision.js";
import { live } from "./stream.js";
import { tracePanel } from "./trace.js";
import { action, buttons, fact, figure, figures, mark, note, panel, table } from "./widgets.js";

/** The connection being run, with its window. @param {string} name */
function running(name) {
  const state = tong(name);
  return state?.choices?.find((c) => c.name === state.connection);
}

/** A make-up's or cut's peak, with what it was held against. @param {StoredRecord} r @returns {import("./precision.js").Judged} */
export const judged = (r) => [field(r, "peak_torque"), limits(r) ?? { high: field(r, "limit").value }];

/** The live torque, with the digits that it and some make-ups need beside the window. @param {Asset} asset @param {StoredRecord[]} makeups @returns {Reading} */
function torque(asset, makeups) {
  const r = reading(asset, "torque");
  return { ...r, decimals: decimalsFor([[r, limits(running(asset.name)) ?? {}], ...makeups.map(judged)]) };
}

/** @param {Asset} asset @param {Reading} r */
function tongGauge(asset, r) {
  const seen = (live.traces.get(asset.name) ?? []).map((p) => p[1] ?? 0);
  const peak = Math.max(field(last(asset.name, "makeup"), "peak_torque").value ?? 0, ...seen);
  return gauge(r, limits(running(asset.name)), peak);
}

/** The alarm that goes with each bad verdict. @type {Record<string, string | undefined>} */
const ALARMS = { over: "over_torque", under: "under_torque", overload: "overload", stall: "stall" };

/** As grave as its alarm. @param {string} name @param {StoredRecord} r */
export const verdict = (name, r) => (r.verdict ? mark(r.verdict, term(r.verdict), priorityOf(name, ALARMS[r.verdict])) : t("Breakout"));

/** A peak, and the limit that it failed, which may not be today's. @param {StoredRecord} r @param {number} decimals @returns {Child} */
export function peak(r, decimals) {
  const [measured, { low, high }] = judged(r), text = (/** @type {number | undefined} */ value) => digits({ ...measured, value, decimals });
  const failed = r.verdict === "under" ? `<\u00a0${text(low)}` : (measured.value ?? 0) > (high ?? Infinity) && `>\u00a0${text(high)}`;
  return [`${text(measured.value)} ${measured.unit}`, failed && [" ", h("small", { class: "failed" }, failed)]];
}

/** A make-up or cut in a line. @param {string} name @param {StoredRecord | undefined} r @param {number} [decimals] @returns {Child} */
export const outcome = (name, r, decimals) =>
  (r ? [verdict(name, r), " ", peak(r, decimals ?? decimalsFor([judged(r)])), " ", h("small", {}, when(r.time))] : "—");

/** @param {string} name */
function switchConnection(name) {
  const state = tong(name);
  const options = choices(t("Connection"), "connection", (state?.choices ?? []).map((c) =>
    [c.name, [h("b", {}, c.name), ` ${c.description}`, note(`${digits(field(c, "low"))} – ${quantity(field(c, "high"))}`)]]), state?.connection ?? "");
  confirmAction(name, t("Switch connection"), path("tongs", name, "connection"), options);
}

/** @param {Asset} asset @param {Reading} now */
function gaugePanel(asset, now) {
  const { name } = asset, connection = running(name), zero = field(tong(name), "zero");
  const edge = (/** @type {string} */ label, /** @type {string} */ key) => figure(label, { ...field(connection, key), decimals: now.decimals });
  const askZero = () => confirmAction(name, t("Zero the cell"), path("tongs", name, "zero"), [
    h("p", {}, t("The line must hang slack. The present load becomes zero.")), zero.value !== undefined && note(`${t("Zero offset")}: ${quantity(zero)}`)]);
  return h("section", { class: "panel dial-panel" },
    h("h3", { id: "connection" }, connection?.name ?? name, h("small", {}, connection?.description)),
    tongGauge(asset, now),
    limits(connection) && figures(edge(t("Min"), "low"), edge(t("Target"), "target"), edge(t("Max"), "high")),
    buttons((tong(name)?.choices?.length ?? 0) > 1 && action(t("Switch connection"), "connection", () => switchConnection(name)),
      action(t("Zero the cell"), "zero", askZero)));
}

/** @param {string} name @param {StoredRecord} r @param {number} decimals */
function lastPanel(name, r, decimals) {
  const { points, yUnit } = columns(r.trace, "t_s", "torque"), start = points[0]?.[0] ?? 0;
  return panel(t("Last make-up"), "", h("div", { class: "figure" }, h("span", { class: "value" }, outcome(name, r, decimals))), r.doubt && note(said(r, "doubt")),
    chart({ lines: [{ points: points.map(([x, y]) => [x - start, y]) }], band: limits(r), x: t("Seconds"), y: titled(t("Torque"), yUnit) }, [620, 300]));
}

/** @param {Asset} asset @param {Child} alarms */
function tongPage(asset, alarms) {
  const makeups = recent(asset.name, "makeup", 8), decimals = decimalsFor(makeups.map(judged));
  return [
    gaugePanel(asset, torque(asset, makeups)),
    alarms,
    tracePanel(asset, { band: limits(running(asset.name)) }),
    panel(t("Recent make-ups"), "makeups", table([t("Time"), t("Verdict"), t("Peak"), t("Connection")],
      makeups.map((r) => [when(r.time), verdict(asset.name, r), peak(r, decimals), r.connection]))),
    makeups[0] && lastPanel(asset.name, makeups[0], decimals),
  ];
}

/** @type {View} */
export const tongView = {
  page: tongPage,
  tile: (a) => [tongGauge(a, torque(a, [])), fact(t("Last make-up"), outcome(a.name, last(a.name, "makeup")))],
};
