import { areaFinder } from "./finder.js";
import { StateLink } from "./link.js";
import { areaRule, frameRule, numberRule, optionRule, orNone } from "./link-format.js";

// Labeled controls bound to traits. An option given as a function is read again at each redraw.
const current = (option) => (typeof option === "function" ? option() : option);

// A value set between the slider's steps is shown with all its digits, unless they never end.
function inFull(text, value) {
  const number = /−?\d+(\.\d+)?/, shown = Number(text.match(number)?.[0].replace("−", "-"));
  const rounded = Math.abs(shown - value) > 1e-12 && Number(value.toPrecision(9)) === value;
  return rounded ? text.replace(number, brief(value, 9)) : text;
}

class Controls {
  constructor(fig, node) {
    Object.assign(this, { fig, node, rules: (fig.link ??= new StateLink(fig)).rules });
  }

  add(node, sync) {
    this.node.append(node);
    if (sync) this.fig.syncs.push(sync);
    return node;
  }

  // The track runs from min to max, or over a list of `stops`. toValue and toPosition let it run
  // on another scale than the trait, such as its log. `frames` are the only values that can be drawn.
  slider(trait, { label, stops, frames = stops, min = 0, max = stops.length - 1, step = 1, format = String,
    toValue = stops ? (k) => stops[k] : Number, toPosition = stops ? (v) => stops.indexOf(v) : Number }) {
    this.rules.set(trait, frames ? frameRule(Array.from(frames), format) : numberRule(Number(min), Number(max), format === String));
    const input = element("input", { type: "range", id: uniqueId(), "data-trait": trait });
    const shown = element("span", { class: "af-value", "data-value": trait });
    input.addEventListener("input", () => this.fig.set({ [trait]: toValue(input.valueAsNumber) }));
    const node = element("div", { class: "af-slider" },
      element("label", { for: input.id }, label), input, shown);
    return this.add(node, () => {
      const value = this.fig.get(trait);
      Object.assign(input, { min: current(min), max: current(max), step: current(step) });
      input.value = toPosition(value);
      shown.textContent = frames ? format(value) : inFull(format(value), value);
      // The longest values lie at the ends. Room for them keeps the track still during a drag.
      const [low, high, unit] = [input.min, input.max, input.step].map(Number);
      const ends = [low, Math.min(low + unit, high), Math.max(high - unit, low), high];
      shown.style.minWidth = `${Math.max(...ends.map((at) => format(toValue(Number(at.toFixed(12)))).length)) + 0.5}ch`;
      input.setAttribute("aria-valuetext", shown.textContent);
    });
  }

  // Radio buttons for options [[value, text], ...]. Show the label if they are unclear without it.
  choice(trait, { label, options, showLabel = false }) {
    const name = uniqueId();
    this.rules.set(trait, optionRule(options.map(([value]) => value)));
    const inputs = options.map(([value]) => {
      const input = element("input", { type: "radio", name, value: String(value) });
      input.addEventListener("change", () => this.fig.set({ [trait]: value }));
      return input;
    });
    const group = element("div", { class: "af-choice", role: "radiogroup", "aria-label": label },
      ...inputs.map((input, k) => element("label", {}, input, element("span", {}, options[k][1]))));
    const node = showLabel ? element("div", { class: "af-select" }, element("span", { "aria-hidden": true }, label), group) : group;
    return this.add(node, () => inputs.forEach((input, k) => {
      input.checked = options[k][0] === this.fig.get(trait);
    }));
  }

  // A menu for options [[value, text], ...]; it is rebuilt when given a different array.
  select(trait, { label, options, rule = optionRule(options.map(([value]) => value)) }) {
    this.rules.set(trait, rule);
    const menu = element("select", { id: uniqueId(), "data-trait": trait });
    let listed;
    menu.addEventListener("change", () => this.fig.set({ [trait]: listed[menu.selectedIndex][0] }));
    const node = element("div", { class: "af-select" }, element("label", { for: menu.id }, label), menu);
    return this.add(node, () => {
      if (listed !== current(options)) {
        listed = current(options);
        menu.replaceChildren(...listed.map(([, text]) => element("option", {}, text)));
      }
      const chosen = JSON.stringify(this.fig.get(trait));
      menu.selectedIndex = listed.findIndex(([value]) => JSON.stringify(value) === chosen);
    });
  }

  // A menu of the map's areas in alphabetical order, after "None" if the trait is optional.
  // Too many to scroll through are found by typing.
  area(trait, { label = "Area", optional = false } = {}) {
    const { fig } = this, { names, labels } = fig.data.map;
    const rule = optional ? orNone(areaRule(fig.data.map)) : areaRule(fig.data.map);
    fig.hasAreaMenu = true;
    if (names.length <= 200) {
      const { compare } = new Intl.Collator("en", { numeric: true });
      const options = names.map((name, i) => [name, labels[i]]).sort((a, b) => compare(a[1], b[1]));
      return this.select(trait, { label, rule, options: [...(optional ? [[null, "None"]] : []), ...options] });
    }
    this.rules.set(trait, rule);
    const id = uniqueId(), rows = new Map(names.map((name, i) => [name, i]));
    const finder = areaFinder(fig.data.map, (i) => {
      if (i >= 0 || optional) fig.set({ [trait]: names[i] ?? null });
      if (i >= 0) fig.view?.reveal(i);
    }, { id, "data-trait": trait, placeholder: "Type a name" });
    const node = element("div", { class: "af-select" }, element("label", { for: id }, label), finder.node);
    return this.add(node, () => finder.show(rows.get(fig.get(trait)) ?? -1));
  }

  checkbox(trait, { label }) {
    this.rules.set(trait, optionRule([true, false]));
    const input = element("input", { type: "checkbox", "data-trait": trait });
    input.addEventListener("change", () => this.fig.set({ [trait]: input.checked }));
    return this.add(element("label", { class: "af-check" }, input, label), () => {
      input.checked = this.fig.get(trait);
    });
  }

  button(label, action, { disabled = false } = {}) {
    const button = element("button", { type: "button" });
    button.addEventListener("click", action);
    return this.add(button, () => {
      button.textContent = current(label);
      button.disabled = current(disabled);
    });
  }
}
