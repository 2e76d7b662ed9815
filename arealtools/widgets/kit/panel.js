import { Stage } from "./stage.js";

const FONT = "12px system-ui, sans-serif", LEGEND = 36;
// The ends of a legend whose scale some values overrun.
const orBeyond = (v, end) => `${"≤≥"[end]} ${brief(v)}`;

// A CSS color as one pixel of an ImageData.
const PIXELS = new Map();
let probe;
function pixel(color) {
  if (!PIXELS.has(color)) {
    probe ??= new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
    Object.assign(probe, { fillStyle: color, globalCompositeOperation: "copy" }).fillRect(0, 0, 1, 1);
    PIXELS.set(color, new Uint32Array(probe.getImageData(0, 0, 1, 1).data.buffer)[0]);
  }
  return PIXELS.get(color);
}

// A titled canvas that follows its box's width. Coordinates are CSS pixels.
class Panel {
  constructor(fig, { title, aspect = 0.7, minHeight = 170, maxHeight = 380, phoneHeight = 320, basis = 260 }) {
    Object.assign(this, { fig, aspect, minHeight, maxHeight, phoneHeight, fixed: minHeight === maxHeight });
    const box = fig.root.closest("[data-areal-fill]");
    if (box) fig.stage ??= new Stage(fig, box);
    this.heading = element("div", { class: "af-title" });
    this.canvas = element("canvas", { role: "img" });
    this.node = element("div", { class: "af-panel", style: `flex: ${basis} 1 ${basis}px` },
      this.heading, this.canvas);
    this.ctx = this.canvas.getContext("2d");
    this.title(title);
    fig.panels.push(this);
    fig.body.append(this.node);
  }

  title(text) {
    if (this.heading.textContent === text) return;
    this.heading.textContent = text;
    this.canvas.setAttribute("aria-label", text);
  }

  resize() {
    // Slides and print enlarge the canvas, and ask for more pixels to stay sharp.
    const { stage } = this.fig;
    const ratio = Math.max((window.devicePixelRatio || 1) * (stage?.magnification ?? 1), document.body.dataset.arealPixelRatio ?? 0);
    this.width = this.node.clientWidth || 300;
    const most = Math.min(this.maxHeight, this.fig.narrow ? this.phoneHeight : Infinity);
    this.height = Math.round(clamp(this.width * this.aspect, this.minHeight, most));
    if (stage && !this.fixed) this.height = Math.max(this.canvas.clientHeight, 50);
    this.canvas.width = Math.round(this.width * ratio);
    this.canvas.height = Math.round(this.height * ratio);
    this.ctx.setTransform(ratio, 0, 0, ratio, 0, 0);
    this.ctx.lineJoin = this.ctx.lineCap = "round";
  }

  clear() {
    this.ctx.clearRect(0, 0, this.width, this.height);
    return this;
  }

  textWidth(text) {
    this.ctx.font = `400 ${FONT}`;
    return this.ctx.measureText(text).width;
  }

  text(text, x, y, { color = this.fig.theme.muted, align = "center", bold, halo, angle = 0 } = {}) {
    const c = this.ctx;
    c.save();
    c.translate(x, y);
    c.rotate(angle);
    c.font = `${bold ? 600 : 400} ${FONT}`;
    Object.assign(c, { textAlign: align, textBaseline: "middle", fillStyle: color });
    if (halo) {
      Object.assign(c, { strokeStyle: this.fig.theme.paper, lineWidth: 3 });
      c.strokeText(text, 0, 0);
    }
    c.fillText(text, 0, 0);
    c.restore();
  }

  // Stroke the points [[x, y], ...].
  stroke(points, { color = this.fig.theme.accent, width = 1.5, alpha = 1, dash = [] } = {}) {
    const c = this.ctx;
    Object.assign(c, { strokeStyle: color, lineWidth: width, globalAlpha: alpha });
    c.setLineDash(dash);
    c.beginPath();
    for (const [x, y] of points) c.lineTo(x, y);
    c.stroke();
    c.setLineDash([]);
    c.globalAlpha = 1;
  }

  disc(x, y, { color = this.fig.theme.accent, radius = 3, alpha = 1, ring } = {}) {
    const c = this.ctx;
    Object.assign(c, { fillStyle: color, globalAlpha: alpha, strokeStyle: ring, lineWidth: 1.5 });
    c.beginPath();
    c.arc(x, y, radius, 0, 2 * Math.PI);
    c.fill();
    if (ring) c.stroke();
    c.globalAlpha = 1;
  }

  colorBar(scale, left, top, width) {
    for (let k = 0; k < width; k += 2) {
      this.ctx.fillStyle = scale(scale.low + (k / width) * (scale.high - scale.low));
      this.ctx.fillRect(left + k, top, 3, 9);
    }
  }

  // A color bar in the bottom LEGEND pixels. format(value, 0 or 1) labels its ends.
  legend(scale, label = "", format = (v) => brief(v)) {
    const width = Math.min(220, this.width - 50), left = (this.width - width) / 2;
    const top = this.height - 28;
    this.colorBar(scale, left, top, width);
    this.text(format(scale.low, 0), left, top + 19);
    this.text(format(scale.high, 1), left + width, top + 19);
    this.text(label, left + width / 2, top + 19);
  }

  // A matrix or raster, row by row, above `footer` free pixels. Returns its left edge and cell size.
  cells(values, rows, cols, scale, footer = 0) {
    const size = Math.min(this.width / cols, (this.height - footer) / rows), left = (this.width - size * cols) / 2;
    // One pixel per cell, stretched, is far quicker than thousands of rectangles.
    const image = new ImageData(cols, rows), pixels = new Uint32Array(image.data.buffer);
    values.forEach((v, k) => { pixels[k] = pixel(scale(v)); });
    const small = new OffscreenCanvas(cols, rows);
    small.getContext("2d").putImageData(image, 0, 0);
    this.ctx.imageSmoothingEnabled = false;
    this.ctx.drawImage(small, left, 0, size * cols, size * rows);
    return { left, size };
  }

  // Call handler(x, y) on "click", "pointermove", "pointerleave" and so on.
  on(type, handler) {
    this.canvas.style.cursor = "pointer";
    this.canvas.addEventListener(type, (event) => handler(...this.pixelOf(event)));
  }

  pixelOf({ clientX, clientY }) {
    const box = this.canvas.getBoundingClientRect(), zoom = this.width / box.width;
    return [(clientX - box.left) * zoom, (clientY - box.top) * zoom];
  }
}
