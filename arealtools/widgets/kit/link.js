// A figure's side of a link to its state: writing one, and taking one.
import { LinkError, readState, writeState } from "./link-format.js";
import { joinPage } from "./link-page.js";

export class StateLink {
  /** @param {Figure} fig */
  constructor(fig) {
    this.fig = fig;
    /** How to read each setting. Controls add theirs. @type {Map<string, import("./link-format.js").Rule>} */
    this.rules = new Map();
    /** @type {import("./link-format.js").State} */
    this.first = {};
    /** A figure may adjust the settings that a link leaves out to suit those that it gives.
     * @type {(state: import("./link-format.js").State) => void} */
    this.reconcile = () => {};
    this.notice = element("p", { class: "af-notice", role: "status" });
  }

  /** Call once the figure is built. Returns the function that undoes it. */
  start() {
    const { fig } = this;
    if (fig.view) this.rules.set("map", fig.view.rule);
    this.first = this.state();
    fig.root.prepend(this.notice);
    fig.root.append(this.shareLine());
    const preset = fig.root.closest("[data-state]")?.dataset.state;
    if (preset) this.take(preset);
    return joinPage(this);
  }

  /** The number in the figure's caption, if it has one. @returns {string} */
  get number() {
    const { root } = this.fig, caption = root.closest(".jp-Cell")?.nextElementSibling?.querySelector(".jp-RenderedMarkdown");
    return root.closest("[data-figure]")?.dataset.figure ?? /^\s*Figure (\w+\.\d+)/.exec(caption?.textContent ?? "")?.[1] ?? "";
  }

  state() {
    return Object.fromEntries([...this.rules.keys()].map((key) => [key, key === "map" ? this.fig.view.place() : this.fig.get(key)]));
  }

  query() {
    return writeState(this.state(), this.first);
  }

  /** Set the whole state, or none of it. @param {string} query @param {string} preface */
  take(query, preface = "") {
    try {
      const { state, remarks } = readState(query, this.rules, this.first);
      this.reconcile(state);
      const { map, ...traits } = state;
      for (const [trait, value] of Object.entries(traits)) this.fig.model.set(trait, value);
      this.fig.model.save_changes();
      this.fig.view?.goTo(map);
      this.say([preface, ...remarks].join(" ").trim());
    } catch (error) {
      if (!(error instanceof LinkError)) throw error;
      this.say(`The link was not followed: ${error.message}.`, true);
    }
  }

  /** @param {string} words */
  say(words, fault = false) {
    this.notice.textContent = words;
    this.notice.toggleAttribute("data-fault", fault);
  }

  shareLine() {
    const { fig } = this, button = element("button", { type: "button" }, "Copy link");
    const outcome = element("span", { "aria-live": "polite" });
    button.addEventListener("click", async () => {
      // A notebook's own address would mean nothing to anyone else.
      const inNotebook = !fig.model.offline || fig.root.closest(".jp-Cell"), page = inNotebook ? "" : location.href.split(/[?#]/)[0];
      const address = `${page}#figure${this.number && `-${this.number}`}?${this.query()}`.replace(/\?$/, "?v=1");
      const field = element("input", { type: "text", readonly: "", value: address, "aria-label": "Link to this state" });
      const copied = await navigator.clipboard?.writeText(address).then(() => true, () => false);
      const advice = inNotebook ? " Put it after the page's web address." : "";
      outcome.replaceChildren((copied ? "Copied." : "Copy this:") + advice, field);
      if (!copied) field.focus(), field.select();
    });
    // Both lines speak of one state, so they go when it changes.
    let shown = "";
    fig.syncs.push(() => {
      if (shown !== (shown = this.query())) outcome.replaceChildren();
    });
    fig.root.addEventListener("input", () => this.say(""));
    return element("div", { class: "af-share" }, outcome, button);
  }
}
