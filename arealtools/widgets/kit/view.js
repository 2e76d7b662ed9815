// The part of the map that is in view. All the maps of a figure share one, and move together.
import { areaFinder } from "./finder.js";
import { itemsOf, numberRule, refuseValue } from "./link-format.js";

const MOST_ZOOM = 100;
const VIEW_HELP = "Zoom with + and −, Ctrl and the wheel, or a pinch. Pan with the arrow keys, a drag or two fingers. 0 shows it all.";

/** Each area's extent in the map's units, and the side of a square of its size.
 * @param {import("./layout.js").MapData} map */
function measureAreas({ centers, points, ringSizes, ringOwners }) {
  const boxes = centers.map(([x, y]) => [x, y, x, y]), twice = new Float64Array(centers.length);
  let at = 0;
  ringSizes.forEach((count, ring) => {
    const i = ringOwners[ring], box = boxes[i];
    for (let k = 0; k < count; k++, at += 2) {
      const x = points[at], y = points[at + 1];
      box[0] = Math.min(box[0], x), box[1] = Math.min(box[1], y);
      box[2] = Math.max(box[2], x), box[3] = Math.max(box[3], y);
      if (k) twice[i] += points[at - 2] * y - points[at - 1] * x;
    }
  });
  return { boxes, sides: twice.map((v) => Math.sqrt(Math.abs(v) / 2)) };
}

export class MapView {
  /** @param {Figure} fig @param {import("./layout.js").MapData} map */
  constructor(fig, map) {
    const { boxes, sides } = measureAreas(map);
    this.fig = fig, this.map = map, this.boxes = boxes, this.sides = sides;
    // Small areas are drawn last, so that none is hidden.
    this.order = range(sides.length).sort((a, b) => sides[b] - sides[a]);
    /** @type {AreaMap[]} */
    this.panels = [];
    this.zoom = 1;
    this.center = map.size.map((v) => v / 2);
    // The area that the reader searched for.
    this.found = -1;
  }

  /** @param {number} zoom @param {number[]} center */
  move(zoom, center = this.center) {
    this.zoom = clamp(zoom, 1, MOST_ZOOM);
    this.center = this.map.size.map((v, a) => clamp(center[a], v / 2 / this.zoom, v - v / 2 / this.zoom));
    this.fig.root.dataset.zoom = this.zoom.toFixed(2);
    for (const panel of this.panels) panel.place();
    this.fig.redraw();
  }

  /** The view as a link gives it: the zoom, and the center in shares of the width and height. */
  place() {
    const shares = this.center.map((v, a) => v / this.map.size[a] || 0);
    return this.zoom === 1 ? null : [Number(this.zoom.toFixed(2)), ...shares.map((v) => Number(v.toFixed(4)))];
  }

  /** @param {string} text */
  rule(text) {
    const items = itemsOf(text);
    if (items.length !== 3) refuseValue(text, "a zoom and two coordinates");
    return items.map((item, k) => (k ? numberRule(0, 1) : numberRule(1, MOST_ZOOM))(item));
  }

  /** @param {number[] | null} place */
  goTo(place) {
    const [zoom, ...shares] = place ?? [1, 0.5, 0.5];
    this.move(zoom, shares.map((v, a) => v * this.map.size[a]));
  }

  /** Zoom by a factor, and bring the place that a panel shows at one pixel to another.
   * @param {AreaMap} panel @param {number} factor @param {number[]} from @param {number[]} to */
  carry(panel, factor, from, to) {
    const zoom = clamp(this.zoom * factor, 1, MOST_ZOOM), scale = (panel.scale * zoom) / this.zoom;
    this.move(zoom, [0, 1].map((a) => (from[a] - panel.origin[a]) / panel.scale - (to[a] - panel.room[a] / 2) / scale));
  }

  /** Bring an area into view, with its surroundings. @param {number} i */
  reveal(i) {
    const [x, y] = this.map.centers[i];
    if (!Number.isNaN(x)) this.move(Math.max(...this.map.size) / (20 * this.sides[i] || 4000), [x, y]);
  }

  /** Let a panel's canvas move the view. A plain wheel and one finger are left to scroll the page.
   * @param {AreaMap} panel */
  attach(panel) {
    /** @type {HTMLCanvasElement} */
    const canvas = panel.canvas;
    if (this.panels.push(panel) === 1) {
      canvas.tabIndex = 0;
      canvas.setAttribute("aria-description", VIEW_HELP);
    }
    canvas.addEventListener("keydown", (event) => this.press(event));
    canvas.addEventListener("wheel", (event) => {
      if (!panel.shown() || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      const at = panel.pixelOf(event);
      this.carry(panel, Math.exp(-clamp(event.deltaY * (event.deltaMode ? 16 : 1), -40, 40) / 100), at, at);
    }, { passive: false });
    this.followMouse(panel, canvas);
    this.followFingers(panel, canvas);
  }

  /** @param {AreaMap} panel @param {HTMLCanvasElement} canvas */
  followMouse(panel, canvas) {
    /** @type {number[] | null} */
    let held = null, dragged = false;
    canvas.addEventListener("pointerdown", (event) => {
      dragged = false;
      held = event.pointerType !== "touch" && !event.button && this.zoom > 1 && panel.shown() ? panel.pixelOf(event) : null;
      if (held) canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener("pointermove", (event) => {
      const at = panel.pixelOf(event);
      if (!held || !(dragged ||= Math.hypot(at[0] - held[0], at[1] - held[1]) > 4)) return;
      this.carry(panel, 1, held, at);
      held = at;
    });
    canvas.addEventListener("lostpointercapture", () => held = null);
    canvas.addEventListener("click", (event) => dragged && event.stopImmediatePropagation());
  }

  /** @param {AreaMap} panel @param {HTMLCanvasElement} canvas */
  followFingers(panel, canvas) {
    /** @type {{ middle: number[], spread: number } | null} */
    let before = null;
    /** @param {TouchEvent} event */
    const pinch = (event) => {
      if (event.targetTouches.length !== 2 || !panel.shown()) return before = null;
      if (event.cancelable) event.preventDefault();
      const [a, b] = Array.from(event.targetTouches, (touch) => panel.pixelOf(touch));
      const now = { middle: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], spread: Math.hypot(a[0] - b[0], a[1] - b[1]) || 1 };
      if (before && event.type === "touchmove") this.carry(panel, now.spread / before.spread, before.middle, now.middle);
      before = now;
    };
    canvas.addEventListener("touchstart", pinch, { passive: false });
    canvas.addEventListener("touchmove", pinch, { passive: false });
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const factor = { "+": 2, "=": 2, "-": 0.5, "0": 0 }[event.key];
    const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey || !this.panels[0].shown()) return;
    if (factor !== undefined) this.move(this.zoom * factor);
    else if (step && this.zoom > 1) this.move(this.zoom, this.center.map((v, a) => v + (step[a] * this.map.size[a]) / this.zoom / 5));
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  /** Add a line of tools below the maps, once the figure has made them all. */
  addTools() {
    const { fig, panels } = this, last = panels[panels.length - 1];
    const buttons = /** @type {const} */ ([["+", "Zoom in", 2], ["−", "Zoom out", 0.5], ["Fit", "Fit it all", 0]])
      .map(([text, label, factor]) => {
        const button = element("button", { type: "button", "aria-label": label, title: `${label}. ${VIEW_HELP}` }, text);
        button.addEventListener("click", () => this.move(this.zoom * factor));
        button.addEventListener("keydown", (event) => this.press(event));
        return button;
      });
    const hint = element("span"), tools = element("div", { class: "af-tools" }, ...buttons, hint);
    const finder = areaFinder(this.map, (i) => {
      finder.show(this.found = i);
      if (i >= 0) this.reveal(i);
      fig.redraw();
    }, { "aria-label": "Find by name", placeholder: "Find an area" });
    if (!fig.hasAreaMenu) tools.prepend(finder.node);
    (panels.length === 1 && last.basis >= 260 ? last.node : last.node.closest(".af-row")).append(tools);
    fig.syncs.push(() => {
      tools.hidden = !last.shown();
      hint.textContent = this.zoom > 1 ? "Drag, or use the arrow keys" : "";
    });
  }
}
