// Forms that ask before an operator's action, and sign it.

import { post, Refusal } from "./api.js";
import { session } from "./data.js";
import { h } from "./dom.js";
import { explain, t } from "./i18n.js";
import { remember, setting } from "./settings.js";
import { unsettle } from "./steady.js";

/** @typedef {Record<string, string>} Answers */

/** @param {string} label @param {string} name @param {import("./dom.js").Attributes} attributes */
export const input = (label, name, attributes = {}) => h("label", {}, label, h("input", { name, required: true, ...attributes }));

/** @param {string} label @param {string} name @param {[value: string, text: Child][]} options @param {string} chosen */
export const choices = (label, name, options, chosen) =>
  h("fieldset", { class: name }, h("legend", {}, label), options.map(([value, text]) =>
    h("label", {}, h("input", { type: "radio", name, value, required: true, checked: value === chosen }), h("span", {}, text))));

/** A form that shows why it was refused. @param {Child} fields @param {Child} controls @param {(a: Answers) => Promise<void>} submit */
export function form(fields, controls, submit, refusal = "") {
  const said = h("p", { class: "refusal", role: "alert" }, refusal);
  const node = h("form", { novalidate: true }, fields, said, h("div", { class: "buttons" }, controls));
  let busy = false;
  node.onsubmit = (event) => {
    event.preventDefault();
    if (busy) return;
    const empty = node.querySelector("input:invalid"); // the browser would say so in its own language
    if (empty instanceof HTMLElement) {
      said.textContent = t("Fill in every field.");
      empty.focus();
      return;
    }
    busy = true;
    submit(Object.fromEntries([...new FormData(node)].map(([name, value]) => [name, String(value)])))
      .catch((error) => (said.textContent = explain(error))).finally(() => (busy = false));
  };
  return node;
}

/** @param {string} title @param {(close: () => void) => Child} content */
function show(title, content) {
  const close = () => {
    unsettle(); // the second half of a double tap falls on whatever the dialog covered
    dialog.close();
  };
  /** @type {HTMLDialogElement} */
  const dialog = h("dialog", { "aria-label": title }, h("h2", {}, title), content(close));
  dialog.onclose = () => dialog.remove();
  document.body.append(dialog);
  dialog.showModal();
}

export const closeDialogs = () => document.querySelectorAll("dialog").forEach((dialog) => dialog.close());

/** @param {string} title @param {string} verb @param {Child} fields @param {(a: Answers) => Promise<void>} submit */
const ask = (title, verb, fields, submit, refusal = "") => show(title, (close) => form(fields,
  [h("button", { type: "button", onclick: close }, t("Cancel")), h("button", { type: "submit" }, verb)], (answers) => submit(answers).then(close), refusal));

/** Says why something was not done, where trying again would not help. @param {string} title @param {string} refusal */
const tell = (title, refusal) => show(title, (close) => form([], h("button", { type: "button", onclick: close }, t("Close")), async () => {}, refusal));

const signature = () => !session()?.user && input(t("Your name"), "by", { value: setting("by"), maxlength: 100 });

export const askName = () => ask(t("Your name"), t("Save"), signature(), async ({ by }) => remember("by", by.trim()));

/**
 * Asks, then acts.
 * @param {string} title @param {string} verb @param {string} route @param {Child} fields @param {Answers} given sent with the answers
 */
export function confirmAction(title, verb, route, fields = [], given = {}, refusal = "") {
  ask(title, verb, [fields, signature()], async (answers) => {
    if (answers.by?.trim()) remember("by", answers.by.trim());
    await post(route, { ...answers, ...given });
  }, refusal);
}

/** The routes of quick actions that have had no answer yet. @type {Set<string>} */
export const underWay = new Set();

/** Acts at one touch, once it is known who signs. @param {string} title @param {string} verb @param {string} route @param {Answers} given */
export function quickAction(title, verb, route, given = {}) {
  const by = session()?.user || setting("by");
  if (!by) return confirmAction(title, verb, route, [], given);
  underWay.add(route);
  post(route, { by, ...given }).catch((error) => {
    if (error instanceof Refusal && error.status === 409) tell(title, explain(error));
    else confirmAction(title, verb, route, [], given, explain(error));
  }).finally(() => underWay.delete(route));
}
