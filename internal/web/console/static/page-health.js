import { channelBounds } from "./alarm-state.js";
import { failing } from "./api.js";
import { health, site } from "./data.js";
import { h } from "./dom.js";
import { digits, number, span } from "./format.js";
import { say, t, term } from "./i18n.js";
import { against } from "./precision.js";
import { fresh, lost } from "./stream.js";
import { deadDevices, deadSummary, problems } from "./trouble.js";
import { fact, figures, loading, mark, note, panel, table } from "./widgets.js";

/** @param {Record<string, number>} counts */
const total = (counts) => number(Object.values(counts).reduce((sum, n) => sum + n, 0));

/** @param {boolean} up */
const link = (up) => (up ? mark("ok", t("Link up")) : mark("down", t("Link down")));

/** @template {{name: string}} T @param {T[]} devices */
function deadFirst(devices) {
  const dead = new Set(deadDevices());
  return [...devices].sort((a, b) => Number(dead.has(b.name)) - Number(dead.has(a.name)));
}

/** @param {string} name @returns {Child} */
const deviceName = (name) => [name, deadDevices().includes(name) && [" ", mark("dead")]];

/** @param {string} device @param {string} key @param {number} value */
const channel = (device, key, value) => `${key} ${digits(against({ value, unit: "", decimals: 2 }, channelBounds(device, key)))}`;

/** Each channel of each device, under its field's name. @param {Asset[]} devices */
export const deviceTable = (devices) => table([t("Device"), t("Data")], deadFirst(devices).map((device) => {
  const record = fresh(device);
  return [deviceName(device.name), !record ? mark("unknown", term("stale")) : [
    Object.entries(record.values).map(([key, value]) => h("p", {}, channel(device.name, key, Number(value)))),
    Object.entries(record.bad).map(([key, reason]) => h("p", {}, `${key} `, mark("unknown", term(reason)))),
  ]];
}));

/** @param {Health} r */
const daemonPanel = (r) => panel(t("Daemon"), "full", figures(
  fact(t("Health"), mark(r.status === "ok" && deadDevices().length > 0 ? "degraded" : r.status)), fact(t("Uptime"), span(r.uptime_s)),
  fact(t("Store used"), [number(r.store.size_bytes / 2 ** 20, 1), h("small", {}, `/ ${number(r.store.cap_bytes / 2 ** 20)} MiB`)]),
  fact(t("Records dropped"), total(r.store.dropped)), fact(t("Readings dropped"), number(r.dropped_readings))));

/** @param {Health} r */
function problemPanel(r) {
  const dead = deadDevices(), all = problems(r);
  return (all.length > 0 || dead.length > 0) && panel(t("Problems"), "full problems",
    dead.length > 0 && [h("p", { class: "lead" }, deadSummary()), h("p", { class: "chips" }, dead.map((name) => mark("dead", name)))],
    h("ul", {}, all.map((text) => h("li", {}, text))));
}

/** @param {Health["buses"][number]} bus */
const deadOn = (bus) => bus.devices?.filter((d) => d.dead).length ?? 0;

/** @param {Health["buses"][number]} bus */
const busPanel = (bus) => panel(t("Bus {}", bus.name), "", h("p", { class: "lead" }, link(bus.link_up)),
  loading(t("Load"), { value: bus.load_pct, unit: "%" }),
  table([t("Device"), t("Polls"), t("Late"), t("Errors")], deadFirst(bus.devices ?? []).map((d) =>
    [deviceName(d.name), number(d.polls), number(d.overruns), total(d.errors)])));

export function healthPage() {
  const r = health();
  if (!r || lost() || failing("health")) return panel(t("Daemon"), "full", r ? mark("unknown", term("stale")) : note(t("Loading…")));
  return [
    problemPanel(r),
    daemonPanel(r),
    [...r.buses].sort((a, b) => deadOn(b) - deadOn(a)).map(busPanel),
    panel(t("Data"), "", deviceTable(site()?.assets.filter((a) => a.kind === "device") ?? [])),
    r.destinations.length > 0 && panel(t("Destinations"), "full", table(["", t("Connection"), t("Backlog"), t("Oldest"), t("Sent")],
      r.destinations.map((d) => [d.name, [link(d.connected), d.error && note(say(d.error, d.error_code ?? {}))], number(d.backlog), span(d.backlog_age_s), number(d.sent)]))),
  ];
}
