import { post } from "./api.js";
import { form, input } from "./dialog.js";
import { h } from "./dom.js";
import { locale, t } from "./i18n.js";
import { hangUp } from "./stream.js";

/** True from a log-out until the page has loaded again. */
export let leaving = false;

/** Falls silent first: the session ends well before the reply comes, and any request meanwhile would be refused. */
export function logOut() {
  leaving = true;
  hangUp();
  window.stop(); // the requests on their way
  post("logout", {}).finally(() => location.reload());
}

// data-keep, since drawing it again would wipe a refusal.
export const loginPage = () =>
  h("section", { class: "panel login full", "data-key": `login-${locale()}`, "data-keep": true }, h("h2", {}, t("Log in")), form(
    [input(t("User"), "user", { autocomplete: "username", autocapitalize: "none" }),
      input(t("Password"), "password", { type: "password", autocomplete: "current-password" })],
    h("button", { type: "submit" }, t("Log in")), (answers) => post("login", answers)));
