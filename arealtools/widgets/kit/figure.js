import { distinctLabels } from "./labels.js";
import { keepKeys } from "./notebook-keys.js";

// Runs a figure: its script's setup(fig) builds the parts and returns the function that redraws.
class Figure {
  constructor(model, host) {
    Object.assign(this, { model, data: decode(model.get("_data")), panels: [], syncs: [] });
    this.root = element("div", { "data-areal-figure": "", role: "group", "aria-label": this.data.title },
      element("style", {}, STYLE));
    host.replaceChildren(this.root);
    keepKeys(this.root);
    const { map } = this.data;
    if (map) map.labels = distinctLabels(map.names, map.labels);
    this.root.addEventListener("input", ({ target }) => this.holdReadouts(target.type === "range"), true);
    this.row();
  }

  get(trait) {
    return this.model.get(trait);
  }

  set(changes) {
    for (const [trait, value] of Object.entries(changes)) this.model.set(trait, value);
    this.beforeSave?.();
    this.model.save_changes();
  }

  // Parts are laid out in the order made; those in one row wrap on a narrow screen.
  row() {
    this.body = this.root.appendChild(element("div", { class: "af-row" }));
  }

  // A row of equal cells: at most `columns` across, and none narrower than `least` pixels.
  grid(columns, least) {
    this.row();
    this.body.classList.add("af-grid");
    this.body.style.gridTemplateColumns = `repeat(auto-fill, minmax(max(${least}px, ${100 / (columns + 0.9)}%), 1fr))`;
  }

  // A column within a row, to be the parent of controls and readouts.
  side() {
    return this.body.appendChild(element("div", { class: "af-side" }));
  }

  controls(parent = this.body) {
    return new Controls(this, parent.appendChild(element("div", { class: "af-controls" })));
  }

  // Controls for sliders alone, with their tracks lined up. A phone has one column.
  sliders(columns = 1) {
    return new Controls(this, this.body.appendChild(element("div", { class: "af-sliders", style: `--af-columns: ${columns}` })));
  }

  panel(options) { return new Panel(this, options); }
  chart(options) { return new Chart(this, options); }
  map(map, options) { return new AreaMap(this, map, options); }

  // Returns show(...items), which replaces a line of text. Use value() for numbers in it.
  readout(parent = this.body) {
    const node = parent.appendChild(element("div", { class: "af-readout" }));
    return (...items) => node.replaceChildren(...items);
  }

  // While a slider moves, a line of text may grow but not shrink, so that the page does not bounce.
  holdReadouts(hold) {
    const nodes = [...this.root.querySelectorAll(".af-readout")];
    const heights = nodes.map((node) => (hold ? getComputedStyle(node).height : ""));
    nodes.forEach((node, k) => { node.style.minHeight = heights[k]; });
  }

  // Several changes in one event cost one redraw.
  redraw() {
    if (this.pending) return;
    this.pending = true;
    queueMicrotask(() => {
      this.pending = false;
      const start = performance.now();
      this.syncs.forEach((sync) => sync());
      this.draw();
      this.view?.panels.forEach((panel) => panel.shown() && panel.annotate());
      this.root.dataset.redrawMs = (performance.now() - start).toFixed(2);
    });
  }

  // Follow the width and the theme of the book, of JupyterLab or of a bare page.
  refresh() {
    const lab = document.body.dataset.jpThemeLight, book = document.documentElement.dataset.theme;
    const bare = this.root.closest("[data-areal-page]") && DARK.matches;
    const dark = this.root.classList.toggle("af-dark", Boolean(lab ? lab === "false" : book === "dark" || bare));
    this.narrow = this.root.classList.toggle("af-narrow", !this.stage && this.root.offsetWidth < 520);
    this.holdReadouts(false);
    const style = getComputedStyle(this.root);
    this.theme = Object.fromEntries(["ink", "muted", "line", "grid", "land", "paper", "accent"]
      .map((name) => [name, style.getPropertyValue(`--af-${name}`).trim() || "gray"]));
    this.theme.dark = dark;
    this.panels.forEach((panel) => panel.resize());
    this.redraw();
  }
}
const DARK = matchMedia("(prefers-color-scheme: dark)");

function mount(model, host, build = setup) {
  const fig = new Figure(model, host);
  const redraw = () => fig.redraw(), refresh = () => fig.refresh();
  fig.draw = build(fig);
  fig.view?.addTools();
  const leaveStage = fig.stage?.start();
  refresh();
  // A figure built on a reader's own file has no address.
  const leavePage = build === setup ? fig.link?.start() : null;
  let width;
  const size = new ResizeObserver(([{ contentRect }]) => {
    // Waiting a frame keeps our own change of height out of this observation.
    if (contentRect.width !== width) requestAnimationFrame(refresh);
    width = contentRect.width;
  });
  const theme = new MutationObserver(refresh);
  size.observe(fig.root);
  theme.observe(document.documentElement, { attributeFilter: ["data-theme"] });
  theme.observe(document.body, { attributeFilter: ["data-jp-theme-light"] });
  DARK.addEventListener("change", refresh);
  model.on("change", redraw);
  return () => {
    [size, theme].forEach((observer) => observer.disconnect());
    DARK.removeEventListener("change", refresh);
    model.off("change", redraw);
    leaveStage?.();
    leavePage?.();
  };
}
