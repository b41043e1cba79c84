// Builds and updates elements. Strings only ever become text, never markup.

/** @typedef {Record<string, string | number | boolean | undefined | ((event: Event) => void)>} Attributes */

const HANDLERS = /** @type {const} */ (["onclick", "onchange", "onsubmit"]);

/** @param {Element} node @param {Child} child */
function append(node, child) {
  if (Array.isArray(child)) child.forEach((c) => append(node, c));
  else if (child) node.append(child);
}

/** @template {HTMLElement | SVGElement} T @param {T} node @param {Attributes} attributes @param {Child} children */
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    const handler = HANDLERS.find((known) => known === name);
    if (handler && typeof value === "function") node[handler] = value;
    else if (value !== undefined && value !== false) node.setAttribute(name, String(value));
  }
  append(node, children);
  return node;
}

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag @param {Attributes} attributes @param {Child[]} children
 */
export const h = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

/** @param {keyof SVGElementTagNameMap} tag @param {Attributes} attributes @param {Child[]} children */
export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/**
 * Makes a node like another in place, so that focus, typing and a press under way survive.
 * A changed data-key replaces it: a press must not pass from one alarm to another.
 * @param {ChildNode} old @param {ChildNode} next
 */
export function morph(old, next) {
  if (old instanceof Text && next instanceof Text) {
    if (old.data !== next.data) old.data = next.data;
    return;
  }
  if (!(old instanceof Element && next instanceof Element) || old.tagName !== next.tagName ||
      old.getAttribute("data-key") !== next.getAttribute("data-key")) {
    old.replaceWith(next);
    return;
  }
  if (old.hasAttribute("data-keep")) return;
  for (const name of old.getAttributeNames()) if (!next.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of next.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  if (old instanceof HTMLElement && next instanceof HTMLElement) old.onclick = next.onclick;
  if (old instanceof HTMLFormElement && next instanceof HTMLFormElement) Object.assign(old, { onchange: next.onchange, onsubmit: next.onsubmit });
  const had = [...old.childNodes], wanted = [...next.childNodes];
  wanted.forEach((child, i) => (had[i] ? morph(had[i], child) : old.append(child)));
  had.slice(wanted.length).forEach((child) => child.remove());
}
