// Requests to the daemon, and a cache of its answers for pages to draw from.

const TIMEOUT_MS = 8000;
const RETRY_MS = 2000;

/** @param {string[]} parts */
export const path = (...parts) => parts.map(encodeURIComponent).join("/");

/** An answer that says no. Its message is empty if it is a proxy's and not the daemon's. */
export class Refusal extends Error {
  /** @param {number} status @param {Coded & {error?: string}} body */
  constructor(status, body = {}) {
    super(body.error);
    this.status = status;
    this.coded = body;
  }
}

/** @param {string} route @param {RequestInit} [init] @returns {Promise<unknown>} */
async function request(route, init) {
  // Without no-store, Chromium queues requests for one address, and on a slow link each times out in the queue.
  const response = await fetch(`api/v1/${route}`, { ...init, cache: "no-store", signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (!response.ok) throw new Refusal(response.status, await response.json().catch(() => undefined));
  return response.json(); // half an answer, or a portal's page, is no success
}

/** @type {Map<string, {body?: unknown, version?: string, due: number, busy?: boolean, error?: unknown}>} */
const cache = new Map();

let admitted = false;

/** Starts or stops the asking for whatever needs a login, which is all but the session. @param {boolean} yes */
export const admit = (yes) => (admitted = yes);

/** @param {Session} who */
export const mustLogIn = (who) => who.login_required && !who.user;

/** Asks, past the cache, whether this browser may still read. */
export const loginStands = async () => !mustLogIn(/** @type {Session} */ (await request("session")));

/** @param {string} route @param {Record<string, string>} body */
export async function post(route, body) {
  await request(route, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) })
    .finally(refresh); // a refusal may mean that the screen is behind
}

/** Has everything fetched again when it is next wanted. */
export function refresh() {
  for (const entry of cache.values()) entry.version = undefined;
}

/** Why the last request for a route failed, if it did. @param {string} route */
export const failure = (route) => cache.get(route)?.error;
/** @param {string} route */
export const failing = (route) => failure(route) !== undefined;

/** Drops an answer that will not be wanted again. @param {string} route */
export const forget = (route) => cache.delete(route);

/**
 * Returns the last answer, and asks again if it is old or of another version.
 * @param {string} route @param {number} seconds how long an answer lasts @param {string} version
 */
export function cached(route, seconds, version = "") {
  const entry = cache.get(route) ?? { due: 0 };
  cache.set(route, entry);
  if ((admitted || route === "session") && !entry.busy && (entry.version !== version || performance.now() > entry.due)) {
    Object.assign(entry, { busy: true, version });
    request(route).then(
      (body) => Object.assign(entry, { body, busy: false, error: undefined, due: performance.now() + 1000 * seconds }),
      (error) => Object.assign(entry, { busy: false, error, due: performance.now() + RETRY_MS }),
    );
  }
  return entry.body;
}
