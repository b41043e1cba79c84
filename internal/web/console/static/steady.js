// Keeps a press from landing on a button that has only just come under the finger.

/** Longer than the gap in a slow double tap, and than it takes to stop a finger that is on its way. */
const SETTLE_MS = 800;
/** A button that shifts by less than this is still where it was aimed at. */
const SLIP_PX = 8;

/** When each button last appeared or moved. @type {WeakMap<Element, number>} */
const arrived = new WeakMap();
/** When the pointer went down, until its click. @type {number | undefined} */
let pressed;

/** Such a button needs a data-key that changes with what it acts on, so that it then counts as new. */
const guarded = () => [...document.querySelectorAll("button[data-steady]")];

/** @param {Element} button @param {number} time */
const settled = (button, time) => time - (arrived.get(button) ?? Infinity) >= SETTLE_MS;

/** Has every guarded button wait, as if it had just appeared. */
export const unsettle = () => guarded().forEach((button) => arrived.set(button, performance.now()));

/** Redraws, and disables for a moment what that has added or moved. The reader's own scrolling moves nothing. @param {() => void} redraw */
export function steadily(redraw) {
  const before = new Map(guarded().map((button) => [button, button.getBoundingClientRect()]));
  redraw();
  const now = performance.now(), buttons = guarded();
  for (const button of buttons) {
    const was = before.get(button), is = button.getBoundingClientRect();
    if (!was || Math.hypot(is.x - was.x, is.y - was.y) > SLIP_PX) arrived.set(button, now);
  }
  for (const button of buttons) if (!settled(button, now)) button.setAttribute("disabled", "");
}

addEventListener("pointerdown", () => (pressed = performance.now()), true);
addEventListener("pointercancel", () => (pressed = undefined), true);
// A press counts from when it began, since a finger may rest on a button until that is enabled.
addEventListener("click", (event) => {
  const button = event.target instanceof Element && event.target.closest("button[data-steady]");
  if (button && !settled(button, (event.detail > 0 && pressed) || performance.now())) event.stopPropagation();
  pressed = undefined;
}, true);
