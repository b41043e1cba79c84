// Which alarms stand, in what order, and what each belongs to.

import { alarms, site } from "./data.js";

/** Worst first. @type {Priority[]} */
const PRIORITIES = ["critical", "high", "medium", "low"];

/** @param {Alarm} a */
export const unseen = (a) => a.state === "unacknowledged" || a.state === "returned_unacknowledged";
/** @param {Alarm} a */
export const standing = (a) => unseen(a) || a.state === "acknowledged";

/** @param {Alarm} a */
const rank = (a) => PRIORITIES.indexOf(a.priority);

/** What is happening comes before what is over, and then what nobody has seen. @param {Alarm} a @param {Alarm} b */
const byUrgency = (a, b) =>
  Number(b.active) - Number(a.active) || Number(unseen(b)) - Number(unseen(a)) || rank(a) - rank(b) ||
  Date.parse(b.time ?? "") - Date.parse(a.time ?? "") || `${a.name}/${a.alarm}`.localeCompare(`${b.name}/${b.alarm}`);

/** Each answer is sorted once, however many tiles ask. @type {WeakMap<Alarm[], Alarm[]>} */
const orders = new WeakMap();

function abnormal() {
  const all = alarms() ?? [], sorted = orders.get(all) ?? all.filter((a) => a.state !== "normal").sort(byUrgency);
  orders.set(all, sorted);
  return sorted;
}

/** An asset's own alarms, and those of the devices and buses that leave it blind. @param {Asset} [asset] all if absent */
function concerning(asset) {
  if (!asset) return abnormal();
  const sources = site()?.assets.filter((d) => asset.devices?.includes(d.name)).flatMap((d) => [d.name, `bus:${d.bus}`]) ?? [];
  return abnormal().filter((a) => a.name === asset.name || (a.alarm === "no_data" && a.state !== "suppressed" && sources.includes(a.name)));
}

/** Most urgent first. @param {Asset} [asset] */
export const standingAlarms = (asset) => concerning(asset).filter(standing);
/** @param {Asset} [asset] */
export const silencedAlarms = (asset) => concerning(asset).filter((a) => !standing(a));

/** The first of the highest priority. @param {Alarm[]} list not empty */
export const worst = (list) => list.reduce((found, a) => (rank(a) < rank(found) ? a : found));

/** An alarm in any state, unless the site file has switched it off. @param {string} name @param {string | undefined} alarm */
export const alarmOf = (name, alarm) => alarms()?.find((a) => a.name === name && a.alarm === alarm);

/** @param {string} name @param {string | undefined} alarm */
export const priorityOf = (name, alarm) => alarmOf(name, alarm)?.priority;

/** The limits of the alarms on either side of a value. @param {string} name @param {{low?: string, high?: string}} sides @returns {Bounds} */
export function boundsOf(name, sides) {
  const [low, high] = [sides.low, sides.high].map((alarm) => alarmOf(name, alarm)).map((a) => a?.present_limit ?? a?.limit);
  return { low, high };
}

/** @param {string} device @param {string} key a channel's name, followed by its unit if it has one */
export function channelBounds(device, key) {
  const channel = alarmOf(device, `${key}_high`) || alarmOf(device, `${key}_low`) ? key : key.replace(/_[^_]*$/, "");
  return boundsOf(device, { low: `${channel}_low`, high: `${channel}_high` });
}
