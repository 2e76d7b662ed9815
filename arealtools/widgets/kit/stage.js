// Laying a figure out to fill a box of a given size, such as most of a slide, in large type.

// Labels of 12 pixels come out at 20.
const ENLARGEMENT = 5 / 3;

export class Stage {
  /** @param {Figure} fig @param {HTMLElement} box */
  constructor(fig, box) {
    this.fig = fig, this.box = box;
  }

  /** Put the panels side by side, with the first controls above them and the rest below.
   * Returns the function that stops following the box. */
  start() {
    const { fig, box } = this, [head, stage, foot] = ["head", "stage", "foot"].map((name) => element("div", { class: `af-${name}` }));
    for (const tools of fig.root.querySelectorAll(".af-tools")) tools.remove();
    for (const row of fig.root.querySelectorAll(":scope > .af-row")) {
      /** @type {Panel[]} */
      const panels = fig.panels.filter((/** @type {Panel} */ panel) => row.contains(panel.node));
      for (const side of row.querySelectorAll(".af-side:not(:has(select, canvas))")) foot.append(...side.children), side.remove();
      // A strip with no title is a color key.
      if (panels.some((panel) => !panel.fixed || panel.heading.textContent)) stage.append(this.arranged(row, panels));
      else (stage.hasChildNodes() || row.querySelector(".af-readout") ? foot : head).append(row);
    }
    fig.root.append(head, stage, foot);
    fig.root.classList.add("af-filled");
    fig.root.style.scale = fig.root.dataset.scale = ENLARGEMENT;
    fig.root.style.width = fig.root.style.height = `${100 / ENLARGEMENT}%`;
    if (getComputedStyle(box).position === "static") box.style.position = "relative";

    // While a control is in use the text may grow but not shrink, so that the panels do not bounce.
    fig.root.addEventListener("input", () => foot.style.minHeight = `${foot.offsetHeight}px`, true);
    // The panels get the height that the text leaves, and that changes with the text.
    const refit = () => requestAnimationFrame(() => {
      for (const panel of fig.panels) panel.resize();
      fig.redraw();
    });
    const sizes = new ResizeObserver(refit);
    for (const panel of fig.panels) sizes.observe(panel.canvas);
    addEventListener("resize", refit);
    return () => {
      sizes.disconnect();
      removeEventListener("resize", refit);
    };
  }

  /** @param {HTMLElement} row @param {Panel[]} panels */
  arranged(row, panels) {
    const flat = (/** @type {Panel} */ panel) => panel.fixed || panel.map?.size[1] < 0.5 * panel.map?.size[0];
    const stacked = panels.length > 1 && panels.every(flat) && !row.matches(".af-grid");
    row.classList.toggle("af-stacked", stacked);
    for (const panel of panels) panel.node.classList.toggle("af-fixed", panel.fixed);
    if (row.matches(".af-grid")) row.style.gridTemplateColumns = `repeat(${Math.ceil(panels.length / (panels.length > 8 ? 3 : 2))}, minmax(0, 1fr))`;
    // What has a whole row on the page needs more than one panel's width here.
    const whole = row.matches(".af-grid") || row.childElementCount === 1;
    const share = whole ? 1.7 : stacked ? (panels[0].fixed ? 0.75 : 1.1) : row.childElementCount;
    row.style.flex = `${share} 1 0`;
    return row;
  }

  /** Screen pixels to one of the figure's, however the page scales the box. */
  get magnification() {
    return ENLARGEMENT * Math.max(1, this.box.getBoundingClientRect().width / this.box.offsetWidth || 1);
  }
}
