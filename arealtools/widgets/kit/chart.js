// Round tick values, as [value, label] pairs.
function ticks([low, high], count) {
  const rough = (high - low || 1) / count, power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((m) => m * power >= 0.75 * rough);
  const first = Math.ceil(low / step - 1e-9), last = Math.floor(high / step + 1e-9);
  return range(last - first + 1).map((k) => (first + k) * step).map((v) => [v, brief(v, 8)]);
}

// Ticks for an axis whose coordinates are logarithms to base 10.
function logTicks([low, high]) {
  const multiples = high - low > 2.6 ? [1] : high - low > 1 ? [1, 3] : [1, 2, 5];
  return range(Math.ceil(high) - Math.floor(low) + 1)
    .flatMap((k) => multiples.map((m) => m * 10 ** (Math.floor(low) + k)))
    .map((v) => [Math.log10(v), v.toLocaleString("en", { maximumSignificantDigits: 1 })])
    .filter(([v]) => v >= low && v <= high);
}

// A panel with axes. After axes(), marks take data coordinates; x() and y() give pixels.
class Chart extends Panel {
  constructor(fig, options) {
    super(fig, { phoneHeight: 230, ...options });
  }

  // `left` is the least margin. It grows if the tick labels need more.
  axes({ x, y, xlabel = "", ylabel = "", xticks, yticks, right = 12, left = 52 }) {
    const top = 8, bottom = this.height - 40, end = this.width - right, theme = this.fig.theme;
    yticks ??= ticks(y, (bottom - top) / 40);
    left = Math.max(left, ...yticks.map(([, label]) => this.textWidth(label) + (ylabel ? 23 : 7)));
    this.box = { left, top, right: end, bottom };
    this.x = (v) => left + ((v - x[0]) / (x[1] - x[0] || 1)) * (end - left);
    this.y = (v) => bottom - ((v - y[0]) / (y[1] - y[0] || 1)) * (bottom - top);
    this.invertX = (px) => x[0] + ((px - left) / (end - left)) * (x[1] - x[0]);
    this.invertY = (py) => y[0] + ((bottom - py) / (bottom - top)) * (y[1] - y[0]);
    this.clear();
    const rule = (label) => ({ color: parseFloat(label) === 0 ? theme.line : theme.grid, width: 1 });
    for (const [v, label] of yticks) {
      this.stroke([[left, this.y(v)], [end, this.y(v)]], rule(label));
      this.text(label, left - 6, this.y(v), { align: "right" });
    }
    const taken = [];
    for (const [v, label] of xticks ?? ticks(x, Math.max(2, (end - left) / 70))) {
      this.stroke([[this.x(v), top], [this.x(v), bottom]], rule(label));
      const half = this.textWidth(label) / 2 + 1;
      if (taken.some(([at, reach]) => Math.abs(this.x(v) - at) < half + reach)) continue;
      taken.push([this.x(v), half]);
      this.text(label, this.x(v), bottom + 12);
    }
    this.text(xlabel, Math.min((left + end) / 2, this.width - this.textWidth(xlabel) / 2), bottom + 30, { color: theme.ink });
    this.text(ylabel, 8, (top + bottom) / 2, { color: theme.ink, angle: -Math.PI / 2 });
    return this;
  }

  line(xs, ys, style) {
    this.stroke(Array.from(xs, (v, k) => [this.x(v), this.y(ys[k])]), style);
  }

  dots(xs, ys, style = {}) {
    xs.forEach((v, k) => this.disc(this.x(v), this.y(ys[k]),
      typeof style === "function" ? style(k) : style));
  }

  bar(x0, x1, height, color) {
    this.ctx.fillStyle = color;
    this.ctx.fillRect(this.x(x0) + 0.5, this.y(height), Math.max(1, this.x(x1) - this.x(x0) - 1),
      this.y(0) - this.y(height));
  }

  vline(v, style) {
    this.stroke([[this.x(v), this.box.top], [this.x(v), this.box.bottom]], style);
  }

  hline(v, style) {
    this.stroke([[this.box.left, this.y(v)], [this.box.right, this.y(v)]], style);
  }

  // The present setting: a rule at x, and a dot on the curve.
  cursor(x, y) {
    const { ink, paper } = this.fig.theme;
    this.vline(x, { color: ink, width: 1 });
    this.dots([x], [y], { color: COLORS.orange, radius: 5.5, ring: paper });
  }

  // Keep what draw() draws inside the axes, or within `slack` pixels of their sides.
  clip(draw, slack = 0) {
    const c = this.ctx, { left, top, right, bottom } = this.box;
    c.save();
    c.beginPath();
    c.rect(left - slack, top, right - left + 2 * slack, bottom - top);
    c.clip();
    draw();
    c.restore();
  }
}

function histogram(values, low, high, bins) {
  const counts = new Array(bins).fill(0);
  for (const v of values) counts[clamp(Math.floor(((v - low) / (high - low)) * bins), 0, bins - 1)]++;
  return counts;
}
