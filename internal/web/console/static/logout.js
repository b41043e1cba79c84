// Logs out, however long the daemon takes to hear of it.

import { post } from "./api.js";
import { h } from "./dom.js";
import { t } from "./i18n.js";
import { remember, setting } from "./settings.js";
import { hangUp } from "./stream.js";
import { mark, note, panel } from "./widgets.js";

const RETRY_MS = 1000;
/** A logout that takes longer than this is said to be unfinished. */
const PATIENCE_MS = 1000;

/** When this page began to log out. It stays out until it has loaded again. @type {number | undefined} */
let began;

/** The wish outlasts a reload, and other tabs see it. Behind a proxy, daemons differ by their path. */
const wanted = () => setting("leaving") === location.pathname;

async function finish() {
  began = performance.now();
  // Silence first: the session ends well before the reply comes, and any request meanwhile would be refused.
  hangUp();
  if (document.readyState === "complete") window.stop();
  while (wanted()) {
    await post("logout", {}).then(() => remember("leaving", ""), () => new Promise((resolve) => setTimeout(resolve, RETRY_MS)));
  }
  location.reload();
}

/** Whether a logout is under way. It takes up one that another tab or an earlier visit began. */
export function leaving() {
  if (began === undefined && wanted()) finish();
  return began !== undefined;
}

export function logOut() {
  remember("leaving", location.pathname);
  leaving();
}

export const leavingPage = () => panel(t("Log out"), "login full leaving",
  performance.now() - (began ?? 0) < PATIENCE_MS || !wanted() ? note(t("Logging out…")) : [
    h("p", { class: "lead", role: "alert" }, mark("open", t("Your session is still open"))),
    h("p", {}, t("The daemon has not confirmed the logout. This page will finish it as soon as the link is back, or when it is next opened in this browser.")),
  ]);
