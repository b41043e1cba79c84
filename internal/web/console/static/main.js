// Draws the page that the address names, five times a second.

import { standingAlarms, unseen } from "./alarm-list.js";
import { mustLogIn } from "./api.js";
import { assets, session, site } from "./data.js";
import { h, morph } from "./dom.js";
import { banner, header } from "./frame.js";
import { locale } from "./i18n.js";
import { alarmsPage } from "./page-alarms.js";
import { healthPage } from "./page-health.js";
import { leaving, loginPage } from "./page-login.js";
import { overviewPage } from "./page-overview.js";
import { reportsPage } from "./page-reports.js";
import { sound, soundState, wakeSound } from "./sound.js";
import { hangUp, listen, lost } from "./stream.js";
import { viewOf } from "./views.js";

const DRAW_MS = 200;

/** @returns {Child} */
function page() {
  const asset = assets().find((a) => location.hash === `#/asset/${encodeURIComponent(a.name)}`);
  if (asset) return viewOf(asset).page(asset);
  switch (location.hash) {
    case "#/alarms": return alarmsPage();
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

/** @returns {Child} */
function screen() {
  if (leaving) return header(false);
  const who = session();
  if (!who) return [header(false), lost() && banner()];
  if (mustLogIn(who)) {
    hangUp();
    sound(false); // a screen whose login has run out shows no alarms
    return [header(false), h("main", {}, loginPage())];
  }
  listen(annunciate); // a hidden tab's timers may run only once a minute
  annunciate();
  return [header(true), banner(), h("main", { "data-key": location.hash, class: lost() ? "offline" : "" }, site() && page())];
}

function draw() {
  const app = document.getElementById("app");
  document.documentElement.lang = locale();
  if (app) morph(app, h("div", { id: "app" }, screen()));
}

addEventListener("hashchange", () => scrollTo(0, 0));
addEventListener("click", () => soundState() === "blocked" && wakeSound());
for (const event of ["hashchange", "click", "visibilitychange"]) addEventListener(event, draw);
setInterval(draw, DRAW_MS);
draw();
