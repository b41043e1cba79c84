// What pages draw from. Each is undefined or empty until its first answer.

import { cached, path } from "./api.js";
import { find } from "./format.js";
import { fresh, live, lost } from "./stream.js";

export const session = () => /** @type {Session | undefined} */ (cached("session", lost() ? 2 : 10));
export const site = () => /** @type {Site | undefined} */ (cached("site", 60));
/** Every page asks, since each shows dead devices. */
export const health = () => /** @type {Health | undefined} */ (cached("health", 2));
export const alarms = () => /** @type {Alarm[] | undefined} */ (cached("alarms", 2, String(live.alarms)));
export const alarmStats = () => /** @type {AlarmStats | undefined} */ (cached("alarms/stats", 15));

export const assets = () => site()?.assets.filter((a) => a.kind !== "device") ?? [];
export const mayOperate = () => !lost() && session()?.role !== "viewer";

/** @param {string} name @param {string} kind */
const latestID = (name, kind) => live.records.get(`${name}/${kind}`)?.id;

/** @param {string} name */
export const upkeep = (name) =>
  /** @type {Upkeep[] | undefined} */ (cached("upkeep", 10, latestID(name, "action")))?.find((u) => u.name === name);

/** @param {string} name */
export const tong = (name) => /** @type {Tong | undefined} */ (cached(path("tongs", name), 10, latestID(name, "action")));

/** A hot tap's present limit. @param {string} name */
export const hotTap = (name) => /** @type {Fields | undefined} */ (cached(path("hottaps", name), 10));

/** Newest first. @param {string} name @param {string} kind @param {number} limit */
export function recent(name, kind, limit) {
  const version = latestID(name, kind === "card" ? "stroke" : kind);
  return /** @type {StoredRecord[] | undefined} */ (cached(`${path("recent", name, kind)}?limit=${limit}`, 60, version)) ?? [];
}

/** @param {string} name @param {string} kind @returns {StoredRecord | undefined} */
export const last = (name, kind) => live.records.get(`${name}/${kind}`) ?? recent(name, kind, 1)[0];

/** Ratings and the predicted card, asked for again when the speed changes. @param {string} name */
export const design = (name) =>
  /** @type {StoredRecord | undefined} */ (cached(path("wells", name, "design"), 300, last(name, "stroke")?.spm?.toFixed(1)));

/** A live value. @param {Asset} asset @param {string} field without its unit @returns {Reading} */
export function reading(asset, field) {
  const record = fresh(asset), known = live.values.get(asset.name)?.record;
  const { unit, raw } = find({ ...known?.values, ...known?.bad }, field);
  if (record && typeof raw === "number") return { value: raw, unit };
  return { unit, reason: record && typeof raw === "string" ? raw : "stale" };
}

/** Whether a well's last stroke still stands for the present. @param {Asset} well */
export const stroking = (well) => (reading(well, "spm").value ?? 0) > 0;
