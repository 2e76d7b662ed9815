// A panel that draws the output of Python's map_data(). Areas are known by their row numbers.
class AreaMap extends Panel {
  constructor(fig, map, options) {
    super(fig, { aspect: map.size[1] / map.size[0] + 0.1, ...options });
    Object.assign(this, { map, names: map.names, footer: options.legend === false ? 0 : LEGEND });
  }

  resize() {
    super.resize();
    const { size, centers, points, ringSizes, ringOwners } = this.map;
    const room = [this.width, this.height - this.footer];
    const zoom = Math.min((room[0] - 10) / size[0], (room[1] - 10) / size[1]);
    const place = (x, y) => [x, y].map((v, a) => v * zoom + (room[a] - size[a] * zoom) / 2);
    this.centers = centers.map(([x, y]) => place(x, y));
    this.paths = [];
    let at = 0;
    ringSizes.forEach((count, ring) => {
      const path = (this.paths[ringOwners[ring]] ??= new Path2D());
      for (let k = 0; k < count; k++, at += 2) {
        path[k ? "lineTo" : "moveTo"](...place(points[at], points[at + 1]));
      }
    });
    const radius = clamp((0.4 * this.width) / Math.sqrt(this.names.length), 1.5, 5);
    this.centers.forEach(([x, y], i) => {
      if (!this.paths[i]) (this.paths[i] = new Path2D()).arc(x, y, radius, 0, 2 * Math.PI);
    });
  }

  // Clear, then fill each area with color(i).
  fill(color = () => this.fig.theme.land) {
    const c = this.clear().ctx, n = this.paths.length;
    // Thinner borders keep small areas from vanishing under them.
    Object.assign(c, { strokeStyle: this.fig.theme.line, lineWidth: n > 1000 ? 0.2 : n > 200 ? 0.35 : 0.6 });
    this.paths.forEach((path, i) => {
      c.fillStyle = color(i);
      c.fill(path);
      c.stroke(path);
    });
    return this;
  }

  shade(values, scale, label, format) {
    this.fill((i) => scale(values[i]));
    if (this.footer) this.legend(scale, label, format);
    return this;
  }

  // A white halo sets the line off from any fill. Fills are the same in both themes.
  outline(i, { color = "#1f2933", width = 2 } = {}) {
    for (const [strokeStyle, lineWidth] of [["white", width + 1.5], [color, width]]) {
      Object.assign(this.ctx, { strokeStyle, lineWidth }).stroke(this.paths[i]);
    }
  }

  link(i, j, style) {
    this.stroke([this.centers[i], this.centers[j]], style);
  }

  dot(i, style) {
    this.disc(...this.centers[i], style);
  }

  // The area under a point, or -1.
  areaAt(x, y) {
    const ratio = this.ctx.getTransform().a;
    return this.paths.findIndex((path) => this.ctx.isPointInPath(path, x * ratio, y * ratio));
  }

  // A click on an area sets a trait to its name.
  picks(trait) {
    this.on("click", (x, y) => {
      const i = this.areaAt(x, y);
      if (i >= 0) this.fig.set({ [trait]: this.names[i] });
    });
    return this;
  }

  // The index in `pairs` of the link whose middle is within reach of a point, or -1.
  linkAt(x, y, pairs, reach = 5) {
    let best = -1;
    pairs.forEach(([i, j], k) => {
      const [ax, ay] = this.centers[i], [bx, by] = this.centers[j], dx = bx - ax, dy = by - ay;
      const t = clamp(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy), 0.35, 0.65);
      const gap = Math.hypot(ax + t * dx - x, ay + t * dy - y);
      if (gap < Math.min(reach, Math.hypot(dx, dy) / 4)) [best, reach] = [k, gap];
    });
    return best;
  }
}
