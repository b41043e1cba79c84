// Chooses the language.

import { Refusal } from "./api.js";
import { alarmTitles, codes } from "./phrases.js";
import { spanishTexts } from "./texts.js";
import { ownTerms } from "./words-terms.js";
import { spanish } from "./words-es.js";
import { setting } from "./settings.js";

export const locale = () => (setting("language") === "es" ? "es" : "en");

/** Translates a phrase, and puts values in place of each {}. @param {keyof typeof spanish} phrase @param {string[]} values */
export const t = (phrase, ...values) => (locale() === "es" ? spanish[phrase] : phrase).replace(/\{\}/g, () => values.shift() ?? "");

/** @template T @param {Record<string, T>} table @param {string} key */
const find = (table, key) => (Object.hasOwn(table, key) ? table[key] : undefined);

/** @param {string} code */
const translated = (code) => (locale() === "es" ? find(spanishTexts, code) : undefined);

/** Words for one of the daemon's codes. One that is not known shows as it is. @param {string} code */
export function term(code) {
  const [, stem, index] = /^(.*?)(\d*)$/s.exec(code) ?? [];
  const english = find(ownTerms, stem) ?? find(codes, stem);
  return english ? `${translated(`term.${stem}`) ?? english} ${index}`.trim() : code.replaceAll("_", " ");
}

/** Gives nothing unless every part has its translation. @param {string | Coded} text @returns {string | undefined} */
function translate(text) {
  // Spanish would read a comma between thousands as a decimal mark.
  if (typeof text === "string") return text.replace(/^-?\d{1,3}(,\d{3})+\b/, (n) => n.replaceAll(",", "\u202f"));
  let whole = true;
  const said = translated(text.code ?? "")?.replace(/( ?)\{([a-z_]+)\}/g, (_, space, name) => {
    const value = translate(find(text.values ?? {}, name) ?? {});
    whole &&= value !== undefined;
    return value ? space + value : "";
  });
  return whole ? said : undefined;
}

/** One of the daemon's texts in the console's language. @param {string} english @param {Coded} coded */
export const say = (english, coded) => translate(coded) ?? english;

/**
 * A record's text, which has its code and values in two fields beside it.
 * @template {string} K @param {Partial<Record<K | `${K}_code` | `${K}_values`, string>> | undefined} record @param {K} key
 */
export const said = (record, key) =>
  say(record?.[key] ?? "", { code: record?.[`${key}_code`], values: JSON.parse(record?.[`${key}_values`] ?? "{}") });

/** Why a request failed. @param {unknown} error */
export function explain(error) {
  if (!(error instanceof Refusal)) return t("The daemon did not answer. Check whether it was done.");
  return error.message ? say(error.message, error.coded) : t("The server answered with error {}.", String(error.status));
}

/** An alarm's title and action. @param {Pick<Alarm, "name" | "alarm" | "action">} a */
export function describe(a) {
  const [, subject = "", ending = ""] = /^(.+)(_high|_low|_lost)$/.exec(a.alarm) ?? [];
  const key = [a.name.startsWith("bus:") ? `bus:${a.alarm}` : a.alarm, a.alarm, ending].find((k) => find(alarmTitles, k));
  const title = key ? (key === ending ? `${subject}: ` : "") + (translated(`alarm.${key}`) ?? find(alarmTitles, key)) : term(a.alarm);
  return { title, action: said(a, "action") };
}
