// Chooses the language.

import { alarmTitles, codes } from "./phrases.js";
import { spanishAlarms } from "./words-alarms.js";
import { ownTerms, spanishCodes } from "./words-terms.js";
import { spanish } from "./words-es.js";
import { setting } from "./settings.js";

export const locale = () => (setting("language") === "es" ? "es" : "en");

/** Translates a phrase, and puts values in place of each {}. @param {keyof typeof spanish} phrase @param {string[]} values */
export const t = (phrase, ...values) => (locale() === "es" ? spanish[phrase] : phrase).replace(/\{\}/g, () => values.shift() ?? "");

/** @template T @param {Record<string, T>} table @param {string} key */
const find = (table, key) => (Object.hasOwn(table, key) ? table[key] : undefined);

/** Words for one of the daemon's codes. One that is not known shows as it is. @param {string} code */
export function term(code) {
  const [, stem, index] = /^(.*?)(\d*)$/s.exec(code) ?? [];
  const [english, translated] = find(ownTerms, stem) ?? [find(codes, stem), find(spanishCodes, stem)];
  return english ? `${(locale() === "es" && translated) || english} ${index}`.trim() : code.replaceAll("_", " ");
}

/** An alarm's title and action. The English action is the daemon's own. @param {Pick<Alarm, "name" | "alarm" | "action">} alarm */
export function describe({ name, alarm, action }) {
  const [, subject = "", ending = ""] = /^(.+)(_high|_low|_lost)$/.exec(alarm) ?? [];
  const key = [name.startsWith("bus:") ? `bus:${alarm}` : alarm, alarm, ending].find((k) => find(alarmTitles, k));
  if (!key) return { title: term(alarm), action };
  const [title, words] = (locale() === "es" && find(spanishAlarms, key)) || [find(alarmTitles, key), action];
  return { title: (key === ending ? `${subject}: ` : "") + title, action: words };
}
