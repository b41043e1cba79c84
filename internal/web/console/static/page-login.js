import { post } from "./api.js";
import { site } from "./data.js";
import { form, input } from "./dialog.js";
import { h } from "./dom.js";
import { locale, t } from "./i18n.js";
import { panel } from "./widgets.js";

/** @type {Record<string, Parameters<typeof t>[0] | undefined>} */
const ENDINGS = {
  expired: "Your session has expired.",
  logged_out: "You were logged out.",
  replaced: "Your session ended because newer logins took its place.",
  user_changed: "Your session ended because your user was removed or given a new password.",
  restarted: "Your session ended because the daemon restarted without its record of it.",
};

/** A page that has shown the site was let in once, even if its cookie has gone since. @param {Session} who */
const whyEnded = (who) => (who.ended || site()) && t(ENDINGS[who.ended ?? ""] ?? "Your session has ended.");

// data-keep, since drawing it again would wipe a refusal.
const loginForm = () => h("div", { "data-key": `login-${locale()}`, "data-keep": true }, form(
  [input(t("User"), "user", { autocomplete: "username", autocapitalize: "none" }),
    input(t("Password"), "password", { type: "password", autocomplete: "current-password" })],
  h("button", { type: "submit" }, t("Log in")), (answers) => post("login", answers)));

/** @param {Session} who */
export const loginPage = (who) => panel(t("Log in"), "login full", h("p", { class: "ended", role: "status" }, whyEnded(who)), loginForm());
