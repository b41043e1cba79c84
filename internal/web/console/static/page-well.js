import { boundsOf, priorityOf } from "./alarm-state.js";
import { chart, titled } from "./chart.js";
import { design, last, reading, recent, stroking } from "./data.js";
import { h } from "./dom.js";
import { columns, field, quantity, when } from "./format.js";
import { said, t, term } from "./i18n.js";
import { against } from "./precision.js";
import { upkeepPanel } from "./upkeep.js";
import { fact, figure, figures, loading, mark, note, panel } from "./widgets.js";

/** @param {Asset} well */
const speed = (well) => ({ ...reading(well, "spm"), unit: t("spm") });

/** @param {Asset} well */
const whyNoStroke = (well) => reading(well, "spm").reason ?? "no_stroke";

/** A figure of the last stroke, while that stands for the present. @param {Asset} well @param {string} name @returns {Reading} */
const strokeField = (well, name) => (stroking(well) ? field(last(well.name, "stroke"), name) : { unit: "", reason: whyNoStroke(well) });

/** @param {Asset} well */
function diagnosis(well) {
  if (!stroking(well)) return mark("unknown", term(whyNoStroke(well)));
  const code = last(well.name, "stroke")?.diagnosis ?? "unknown";
  return mark(code, term(code), priorityOf(well.name, code === "fluid_pound" ? "pump_off" : code));
}

/** A peak, with the digits to tell it from its rating and its alarm's limit. @param {Asset} well @param {string} name @param {string} rating @param {string} alarm */
const peak = (well, name, rating, alarm) =>
  against(strokeField(well, name), { high: field(design(well.name), rating).value }, boundsOf(well.name, { high: alarm }));
/** @param {Asset} well */
const peakLoad = (well) => peak(well, "peak_load", "structure_rating", "high_load");
/** @param {Asset} well */
const peakTorque = (well) => peak(well, "peak_torque", "gearbox_rating", "gearbox_overload");

/** @param {Asset} well */
const fillage = (well) => against(strokeField(well, "fillage"), ...["pump_off", "gas_interference"].map((low) => boundsOf(well.name, { low })));

/** @param {Asset} well */
function imbalance(well) {
  const { high } = boundsOf(well.name, { high: "unbalanced" });
  return against(strokeField(well, "counterbalance_error"), high === undefined ? {} : { low: -high, high });
}

/** @param {Reading} rating @param {Reading} measured gives it its digits */
const ratingRule = (rating, measured) =>
  (rating.value === undefined ? [] : [{ y: rating.value, label: `${t("Rating")} ${quantity({ ...rating, decimals: measured.decimals })}` }]);

/** @param {ReturnType<typeof columns>} c */
const cardAxes = (c) => ({ x: titled(t("Position"), c.xUnit), y: titled(t("Load"), c.yUnit) });

/** @param {StoredRecord} card @param {Asset} well */
function surfaceChart(card, well) {
  const measured = columns(card.points, "position", "load"), planned = design(well.name);
  return chart({ ...cardAxes(measured), rules: ratingRule(field(planned, "structure_rating"), peakLoad(well)), lines: [
    { points: columns(planned?.points, "position", "load").points, label: t("Predicted"), reference: true, closed: true },
    { points: measured.points, label: t("Measured"), closed: true },
  ] });
}

/** @param {StoredRecord} card */
function pumpChart(card) {
  const pump = columns(card.points, "pump_position", "pump_load");
  return pump.points.length > 0 && chart({ ...cardAxes(pump), lines: [{ points: pump.points, closed: true }] });
}

/** @param {StoredRecord} card @param {Asset} well */
function torqueChart(card, well) {
  const { points, yUnit } = columns(card.points, "crank", "torque");
  /** @type {Point[]} */
  const turn = points.map(([angle, torque]) => [((angle % 360) + 360) % 360, torque]);
  return points.length > 0 && chart({
    lines: [{ points: turn.sort((a, b) => a[0] - b[0]) }], rules: ratingRule(field(design(well.name), "gearbox_rating"), peakTorque(well)),
    x: titled(t("Crank angle"), "°"), y: titled(t("Torque"), yUnit), xAxis: { min: 0, max: 360, step: 90 },
  });
}

/** @param {Asset} well */
function cards(well) {
  const [card] = recent(well.name, "card", 1), old = card && !stroking(well);
  /** @param {string} title @param {(card: StoredRecord, well: Asset) => Child} draw */
  const show = (title, draw) => panel(title, old ? "old" : "",
    old && h("p", {}, mark("unknown", t("Not live: stroke of {}", when(card.time)))),
    card ? draw(card, well) || note(t("The well file does not give this")) : note(t("No whole stroke yet")));
  return [show(t("Surface card"), surfaceChart), show(t("Pump card"), pumpChart), show(t("Gearbox torque"), torqueChart)];
}

/** @param {Asset} well @param {Child} alarms */
function wellPage(well, alarms) {
  const of = (/** @type {string} */ name) => strokeField(well, name);
  const stroke = last(well.name, "stroke"), present = stroking(well) ? stroke : undefined;
  const rods = Object.keys(stroke ?? {}).flatMap((key) => /^(rod\d+)_load_pct$/.exec(key)?.[1] ?? []);
  return [
    h("section", { class: "panel full" }, figures(
      figure(t("Speed"), speed(well)), figure(t("Stroke"), of("stroke_length")), figure(t("Peak load"), peakLoad(well)),
      figure(t("Minimum load"), against(of("min_load"), boundsOf(well.name, { low: "low_load" }))),
      figure(t("Fillage"), fillage(well)), figure(t("Production"), of("production")))),
    h("div", { class: "tiles full" }, cards(well)),
    alarms,
    h("div", { class: "tiles full" },
      panel(t("Diagnosis"), "", h("p", { class: "lead" }, diagnosis(well)), [said(present, "evidence"), said(present, "warning")].map((text) => text && note(text)),
        loading(t("Gearbox"), of("gearbox_load")), loading(t("Structure"), of("structure_load")), rods.map((rod) => loading(term(rod), of(`${rod}_load`)))),
      panel(t("Balance"), "", present && h("p", { class: "lead" }, said(present, "balance_advice") || t("The well file does not give this")), figures(
        figure(t("Counterbalance error"), imbalance(well)), figure(t("Peak torque"), peakTorque(well)), figure(t("Once balanced"), of("peak_torque_balanced")))),
      upkeepPanel(well.name)),
  ];
}

/** @type {View} */
export const wellView = {
  page: wellPage,
  tile: (a) => [
    figures(figure(t("Speed"), speed(a), "large"), figure(t("Fillage"), fillage(a), "large")),
    loading(t("Gearbox"), strokeField(a, "gearbox_load")), loading(t("Structure"), strokeField(a, "structure_load")),
    fact(t("Diagnosis"), diagnosis(a)),
  ],
};
