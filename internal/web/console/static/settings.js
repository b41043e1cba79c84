// What this browser remembers. With storage forbidden, it lasts as long as the page.

const settings = { language: navigator.language.startsWith("es") ? "es" : "en", by: "", sound: "", leaving: "" };
/** @typedef {keyof typeof settings} Setting */

/** @param {Setting} name */
export function setting(name) {
  try {
    return localStorage.getItem(`rigfloor.${name}`) ?? settings[name];
  } catch {
    return settings[name];
  }
}

/** @param {Setting} name @param {string} value */
export function remember(name, value) {
  settings[name] = value;
  try {
    localStorage.setItem(`rigfloor.${name}`, value);
  } catch {
    // It is kept above.
  }
}
