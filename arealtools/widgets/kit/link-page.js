// A page's side of links to its figures' states: clicks, the address and the history.
import { parseFragment, settingsOf } from "./link-format.js";

/** @import { StateLink } from "./link.js" */

// Each figure carries its own copy of this script. The first to run acts for them all.
const SHARED = Symbol.for("arealtools.links.1");
/** @returns {Set<StateLink>} */
const everyLink = () => Reflect.get(globalThis, SHARED);
// A notebook or a deck has its own use for the address.
const GUESTS = ".jp-Notebook, [data-areal-fill]";
/** @param {StateLink} link */
const ownsAddress = ({ fig }) => fig.model.offline && !fig.root.closest(GUESTS);
const residents = () => [...everyLink()].filter(ownsAddress);

/** @param {StateLink} link */
export function joinPage(link) {
  if (!everyLink()) {
    Reflect.set(globalThis, SHARED, new Set());
    document.addEventListener("click", followClick, true);
    addEventListener("popstate", () => restore() || followAddress());
    if (document.readyState === "complete") queueMicrotask(arrive);
    else addEventListener("DOMContentLoaded", arrive);
  }
  everyLink().add(link);
  return () => everyLink().delete(link);
}

/** Set the figure that a fragment names. If the number has changed since, its settings identify it.
 * @param {{ number: string, query: string }} fragment @param {StateLink[]} links */
function follow({ number, query }, links) {
  const keys = settingsOf(query).map(([key]) => key).filter((key) => key !== "v");
  const named = links.find((link) => link.number === number);
  const fitting = links.length > 1 ? links.filter((link) => keys.every((key) => link.rules.has(key))) : links;
  const link = named ?? fitting[0] ?? links[0], missing = `This page has no interactive figure ${number}`.trim();
  if (named || (fitting.length === 1 && !(number && link.number))) link.take(query);
  else if (!ownsAddress(link)) link.say(`The link is to figure ${number}, which is not running here.`, true);
  else if (fitting.length === 1) link.take(query, `${missing}, so the link was applied to figure ${link.number}.`);
  else link.say(`The link was not followed. ${number ? missing : "It names no figure"}.`, true);
  if (link.fig.root.closest("[data-areal-fill]")) return;
  bringIntoView(link.fig.root);
  return link.fig.root;
}

/** @param {HTMLElement} root */
function bringIntoView(root) {
  for (let fold = root.closest("details"); fold; fold = fold.parentElement?.closest("details") ?? null) fold.open = true;
  root.tabIndex = -1;
  root.focus({ preventScroll: true });
  root.scrollIntoView({ behavior: "instant" });
}

/** @param {MouseEvent} event */
function followClick(event) {
  const anchor = event.target instanceof Element && event.target.closest("a[href]");
  if (!(anchor instanceof HTMLAnchorElement) || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  remember();
  const fragment = parseFragment(anchor.hash);
  if (!fragment || !(anchor.getAttribute("href")?.startsWith("#") || anchor.pathname === location.pathname)) return;
  const links = nearestFirst(anchor);
  if (!links.length) return;
  event.preventDefault();
  if (!ownsAddress(links[0])) event.stopPropagation();
  else history.pushState(null, "", anchor.hash);
  follow(fragment, links);
  remember();
}

/** A deck may show one figure on several slides, and JupyterLab several notebooks. @param {Element} anchor */
function nearestFirst(anchor) {
  const found = new Set(), links = [...everyLink()];
  for (let node = anchor.parentElement; node; node = node.matches(".jp-Notebook") ? null : node.parentElement) {
    for (const link of links) if (node.contains(link.fig.root)) found.add(link);
  }
  return /** @type {StateLink[]} */ ([...found]);
}

function followAddress() {
  const fragment = parseFragment(location.hash), links = residents();
  const root = fragment && links.length ? follow(fragment, links) : undefined;
  remember();
  return root;
}

/** Keep the figures' states in this entry of the history, for Back and Forward. */
function remember() {
  const links = residents();
  if (links.length) history.replaceState({ ...history.state, arealFigures: links.map((link) => link.query()) }, "");
}

function restore() {
  const queries = history.state?.arealFigures;
  if (queries) residents().forEach((link, k) => link.take(queries[k] ?? ""));
  return Boolean(queries);
}

async function arrive() {
  const [visit] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  const root = !(visit?.type === "back_forward" && restore()) && followAddress();
  if (!root) return;
  // Pictures, fonts and mathematics above the figure push it down as they come.
  let moved = false;
  for (const type of ["wheel", "pointerdown", "keydown"]) addEventListener(type, () => moved = true, { once: true, passive: true });
  if (document.readyState !== "complete") await new Promise((resolve) => addEventListener("load", resolve));
  await Reflect.get(globalThis, "MathJax")?.startup?.promise;
  await document.fonts.ready;
  if (!moved) bringIntoView(root);
}
