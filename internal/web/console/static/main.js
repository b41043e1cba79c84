// Draws the page that the address names, five times a second.

import { assetAlarms } from "./alarm-list.js";
import { standingAlarms, unseen } from "./alarm-state.js";
import { mustLogIn } from "./api.js";
import { assets, session, site } from "./data.js";
import { closeDialogs } from "./dialog.js";
import { h, morph } from "./dom.js";
import { banner, header, route } from "./frame.js";
import { locale } from "./i18n.js";
import { leaving, leavingPage } from "./logout.js";
import { alarmsPage } from "./page-alarms.js";
import { healthPage } from "./page-health.js";
import { historyPage } from "./page-history.js";
import { loginPage } from "./page-login.js";
import { overviewPage } from "./page-overview.js";
import { reportsPage } from "./page-reports.js";
import { sound, soundState, wakeSound } from "./sound.js";
import { steadily } from "./steady.js";
import { hangUp, listen, lost } from "./stream.js";
import { viewOf } from "./views.js";

const DRAW_MS = 200;

/** @returns {Child} */
function page() {
  const asset = assets().find((a) => route() === `#/asset/${encodeURIComponent(a.name)}`);
  if (asset) return viewOf(asset).page(asset, assetAlarms(asset));
  switch (route()) {
    case "#/alarms": return alarmsPage();
    case "#/history": return historyPage();
    case "#/health": return healthPage();
    case "#/reports": return reportsPage();
    default: return overviewPage();
  }
}

function annunciate() {
  const waiting = standingAlarms().filter(unseen);
  document.title = `${waiting.length > 0 ? `(${waiting.length}) ` : ""}${site()?.site ?? ""} · rigfloor`;
  if (lost() || waiting.length > 0) sound(waiting.some((a) => a.priority === "high" || a.priority === "critical"));
}

/** Leaves nothing of the site on the screen. @param {Child} content */
function outside(content) {
  hangUp();
  closeDialogs();
  document.title = "rigfloor";
  return [header(false), h("main", {}, content)];
}

/** @returns {Child} */
function screen() {
  if (leaving()) return outside(leavingPage());
  const who = session();
  if (!who) return [header(false), lost() && banner()];
  if (mustLogIn(who)) {
    sound(false); // a screen whose login has run out shows no alarms
    return outside(loginPage(who));
  }
  listen(annunciate); // a hidden tab's timers may run only once a minute
  annunciate();
  return [header(true), banner(), h("main", { "data-key": route(), class: lost() ? "offline" : "" }, site() && page())];
}

function draw() {
  const app = document.getElementById("app");
  document.documentElement.lang = locale();
  if (app) steadily(() => morph(app, h("div", { id: "app" }, screen())));
}

addEventListener("hashchange", () => scrollTo(0, 0));
addEventListener("click", () => soundState() === "blocked" && wakeSound());
for (const event of ["hashchange", "click", "visibilitychange"]) addEventListener(event, draw);
setInterval(draw, DRAW_MS);
draw();
