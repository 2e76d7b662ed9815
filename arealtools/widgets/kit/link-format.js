// The text of a link to a figure's state, version 1 of docs/file-formats.md. Users store these.

/** Turns a value as the link spells it into the trait's value, or throws a LinkError.
 * `state` holds what has been read so far; `remark` tells the reader of an adjustment.
 * @typedef {(text: string, state: State, remark: (words: string) => void) => unknown} Rule */
/** @typedef {Record<string, Untyped>} State */

export class LinkError extends Error {}

/** @param {string} text */
const quoted = (text) => `“${text.length > 40 ? `${text.slice(0, 40)}…` : text}”`;

/** @param {string} text */
function unescaped(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new LinkError(`${quoted(text)} is cut short or wrongly encoded`);
  }
}

/** @param {string} text @param {string} wanted @returns {never} */
export function refuseValue(text, wanted) {
  throw new LinkError(`${quoted(unescaped(text))} is not ${wanted}`);
}

/** The figure's number and the settings in "#figure-10.5?rho=0.9", or null for another kind of fragment.
 * @param {string} hash */
export function parseFragment(hash) {
  const found = /^#figure(?:-(\w+\.\d+))?(?:\?(.*))?$/s.exec(hash);
  return found && { number: found[1] ?? "", query: found[2] ?? "" };
}

/** @param {string} query @returns {[string, string][]} */
export function settingsOf(query) {
  return query.split("&").filter(Boolean).map((setting) => {
    const [key, ...rest] = setting.split("=");
    return [key, rest.join("=")];
  });
}

/** The whole state that a query stands for.
 * @param {string} query @param {Map<string, Rule>} rules @param {State} first */
export function readState(query, rules, first) {
  const settings = settingsOf(query), given = new Map(settings), state = { ...first };
  if ((given.get("v") ?? "1") !== "1") throw new LinkError("it is in a format that this edition of the figure does not know");
  if (given.size < settings.length) throw new LinkError("it gives a setting twice");
  for (const key of given.keys()) {
    if (key !== "v" && !rules.has(key)) {
      throw new LinkError(`there is no setting ${quoted(key)}. The settings are ${[...rules.keys()].join(", ")}`);
    }
  }
  /** @type {string[]} */
  const remarks = [];
  // In the figure's order, not the link's, since one setting may limit a later one.
  for (const [key, rule] of rules) {
    const text = given.get(key);
    if (text === undefined) continue;
    try {
      state[key] = rule(text, state, (words) => remarks.push(words));
    } catch (error) {
      throw error instanceof LinkError ? new LinkError(`for ${key}, ${error.message}`) : error;
    }
  }
  return { state, remarks };
}

/** Drop the noise of 0.30000000000000004, but no true digit: near a bound they all count. @param {number} v */
const tidied = (v) => (Number(v.toPrecision(9)) === Number(v.toPrecision(15)) ? Number(v.toPrecision(9)) : v);

/** @param {unknown} value @returns {string} */
function spelled(value) {
  if (Array.isArray(value)) return value.map(spelled).join(Array.isArray(value[0]) ? ";" : ",");
  const text = typeof value === "number" ? String(tidied(value)) : String(value ?? "");
  // Mail programs and Markdown end a link at some of the marks that encodeURIComponent leaves.
  return encodeURIComponent(text).replace(/[!'()*]|\.$/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** The query for what differs from the first state. @param {State} state @param {State} first */
export function writeState(state, first) {
  return Object.keys(state).filter((key) => spelled(state[key]) !== spelled(first[key]))
    .map((key) => `${key}=${spelled(state[key])}`).join("&");
}

/** @param {string} text */
export function readNumber(text) {
  const plain = unescaped(text).replace("−", "-");
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
}

/** @param {number} low @param {number} high @param {boolean} whole */
export const numberRule = (low, high, whole = false) => (/** @type {string} */ text) => {
  const v = readNumber(text), slack = 1e-11 * (high - low);
  if (v >= low - slack && v <= high + slack && (!whole || Number.isInteger(v))) return Math.min(high, Math.max(low, v));
  return refuseValue(text, `a ${whole ? "whole " : ""}number from ${Number(low.toPrecision(6))} to ${Number(high.toPrecision(6))}`);
};

/** For a figure that was computed at some values only.
 * @param {number[]} frames @param {(v: number) => string} format @returns {Rule} */
export const frameRule = (frames, format) => (text, _, remark) => {
  const asked = readNumber(text), nearest = frames.reduce((a, b) => (Math.abs(b - asked) < Math.abs(a - asked) ? b : a));
  // The slider may print a frame rounded, and a link may quote the slider.
  if (Math.abs(asked - nearest) <= 1e-6 * Math.abs(nearest) || asked === readNumber(format(nearest))) return nearest;
  numberRule(Math.min(...frames), Math.max(...frames))(text);
  remark(`This figure was not computed at ${asked}, so it shows the nearest value, ${format(nearest)}.`);
  return nearest;
};

/** @param {unknown[]} values */
export const optionRule = (values) => (/** @type {string} */ text) => (
  values.find((v) => String(v) === unescaped(text))
    ?? refuseValue(text, `one of ${values.slice(0, 12).join(", ")}${values.length > 12 ? "…" : ""}`)
);

/** An area by its id or, failing that, by its label. @param {{ names: string[], labels: string[] }} map */
export const areaRule = ({ names, labels }) => (/** @type {string} */ text) => {
  const name = unescaped(text);
  return names.includes(name) ? name : names[labels.indexOf(name)] ?? refuseValue(text, "an area of this map");
};

/** @template T @param {(text: string) => T} rule */
export const orNone = (rule) => (/** @type {string} */ text) => {
  try {
    return text ? rule(text) : null;
  } catch (error) {
    if (text === "null") return null;
    throw error;
  }
};

/** The items of a list, whether it is spelled with separators or as JSON.
 * @param {string} text @param {string} separator @returns {string[]} */
export function itemsOf(text, separator = ",") {
  try {
    const list = JSON.parse(decodeURIComponent(text));
    if (Array.isArray(list)) return list.map(spelled);
  } catch { /* It is not JSON. */ }
  return text ? text.split(separator) : [];
}

/** Two different areas, in the map's order. @param {{ names: string[], labels: string[] }} map */
export const pairRule = (map) => (/** @type {string} */ text) => {
  const pair = itemsOf(text).map(areaRule(map));
  if (pair.length !== 2 || pair[0] === pair[1]) refuseValue(text, "two different areas with a comma between");
  return pair.sort((a, b) => map.names.indexOf(a) - map.names.indexOf(b));
};

/** A list, with each item once. @template T @param {(text: string) => T} rule @param {string} separator */
export const listRule = (rule, separator = ",") => (/** @type {string} */ text) => (
  [...new Map(itemsOf(text, separator).map(rule).map((item) => [spelled(item), item])).values()]
);
