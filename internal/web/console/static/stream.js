// Follows the live stream, and judges what is stale by this browser's monotonic clock.

import { admit, loginStands, refresh } from "./api.js";

/** With the frame and drawing intervals, this keeps stale data from looking fresh for 2 s. */
const GRACE_MS = 1500;
const RECONNECT_MS = 3000;
const RETRY_MS = 200;
export const TRACE_SECONDS = 30;

export const live = {
  site: 0,
  alarms: 0,
  alarmsChanged: 0,
  clock: 0,
  heard: performance.now(),
  /** @type {Map<string, {record: LiveRecord, taken: number}>} */
  values: new Map(),
  /** The latest result or action, by name/kind. @type {Map<string, StoredRecord>} */
  records: new Map(),
  /** @type {Map<string, Point[]>} */
  traces: new Map(),
};

/** @type {EventSource | undefined} */
let source;
let opened = 0;

export const silence = () => performance.now() - live.heard;
export const lost = () => silence() > GRACE_MS;

/** An asset's live record, unless the next one is overdue. @param {Asset} asset */
export function fresh(asset) {
  const last = live.values.get(asset.name);
  return last && !lost() && performance.now() - last.taken <= 1000 * asset.period_s + GRACE_MS ? last.record : undefined;
}

/** Connects, or does so again after a silence: a hung daemon closes nothing. @param {() => void} onFrame */
export function listen(onFrame) {
  if (!source) connect(onFrame);
  else if (Math.min(silence(), performance.now() - opened) >= RECONNECT_MS) reconnect(onFrame);
}

/** @param {() => void} onFrame */
function connect(onFrame) {
  const stream = (source = new EventSource("api/v1/live"));
  opened = performance.now();
  admit(true);
  let first = true;
  stream.onmessage = (event) => {
    take(JSON.parse(event.data), first);
    first = false;
    onFrame();
  };
  // Left alone, the browser would connect again by itself. After a refusal it would not, and listen does.
  stream.onerror = () => stream.readyState === EventSource.CONNECTING && reconnect(onFrame);
}

/** A stream also ends with its login, so nothing more is asked for until that is known to stand. @param {() => void} onFrame */
async function reconnect(onFrame) {
  disconnect();
  const ended = source, began = (opened = performance.now());
  await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  const stands = await loginStands().catch(() => undefined);
  if (source !== ended) return; // another attempt was answered sooner, or the console has hung up
  if (stands) connect(onFrame);
  else if (stands === false) refresh(); // the session, which brings up the login page
  else if (opened === began) reconnect(onFrame); // only the latest attempt tries again
}

function disconnect() {
  source?.close();
  admit(false);
}

export function hangUp() {
  disconnect();
  source = undefined;
  live.values.clear();
  live.heard = performance.now();
}

/** @param {Frame} frame @param {boolean} first the first frame holds everything */
function take(frame, first) {
  if (lost() || frame.site !== live.site || frame.clock_s < live.clock) refresh();
  if (first || frame.site !== live.site) [live.values, live.records, live.traces].forEach((map) => map.clear());
  if (frame.alarms !== live.alarms) live.alarmsChanged = performance.now();
  Object.assign(live, { site: frame.site, alarms: frame.alarms, clock: frame.clock_s, heard: performance.now() });
  for (const { name, record, kind, age_s } of frame.updates) {
    if ("id" in record) live.records.set(`${name}/${kind}`, record);
    else live.values.set(name, { record, taken: live.heard - 1000 * age_s });
  }
  for (const [name, points] of Object.entries(frame.traces)) {
    const kept = (live.traces.get(name) ?? []).filter(([t]) => t > live.clock - TRACE_SECONDS && t < points[0][0]);
    live.traces.set(name, kept.concat(points));
  }
}
