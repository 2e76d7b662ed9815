import { areaRule, listRule, pairRule } from "../kit/link-format.js";

// One set of links drawn three ways. Every matrix is rebuilt from the links at each change.
const shown = (v) => String(Number(v.toFixed(3)));

const VIEWS = {
  binary: { title: () => "Adjacency A", of: (a) => a },
  standardized: {
    title: () => "Row-standardized W",
    of: (a) => a.map((row) => row.map((v) => v && v / sum(row))),
  },
  walks: {
    title: (k) => `Walk counts A${["", "²", "³", "⁴"][k - 1]}`,
    of: (a, k) => range(k - 1).reduce((m) => m.map((row) =>
      a.map((_, j) => sum(row.map((v, l) => v * a[l][j])))), a),
  },
  order: {
    title: (k) => `Neighbors of order ${k}`,
    of: (a, k) => a.map((_, i) => stepsFrom(a, i).map((steps) => Number(steps === k))),
  },
};

function setup(fig) {
  const { names, labels } = fig.data.map, n = names.length, row = (name) => names.indexOf(name);
  const short = labels.every((name) => name.length <= 3);
  const tag = (i) => (short ? labels[i] : String(i + 1));
  fig.hasAreaMenu = true;
  const options = names.map((name, i) => [name, short ? labels[i] : `${i + 1} ${labels[i]}`]);
  const pairs = () => fig.get("links").map((pair) => pair.map(row));
  const chosen = () => [row(fig.get("area")), row(fig.get("other"))];
  const find = (i, j) => pairs().findIndex((pair) => pair.includes(i) && pair.includes(j));

  function toggle(i, j) {
    if (i === j) return fig.set({ area: names[i] });
    const at = find(i, j), kept = pairs().filter((_, k) => k !== at);
    if (at < 0) kept.push([Math.min(i, j), Math.max(i, j)]);
    kept.sort((p, q) => p[0] - q[0] || p[1] - q[1]);
    fig.set({ links: kept.map((pair) => pair.map((k) => names[k])), area: names[i], other: names[j] });
  }

  const top = fig.controls();
  top.choice("view", { label: "Matrix", options: [
    ["binary", "Binary"], ["standardized", "Standardized"], ["walks", "Walks"], ["order", "Order"],
  ] });
  const slider = top.slider("steps", { label: "Steps", min: 1, max: 4 });
  fig.row();
  const map = fig.map(fig.data.map, { title: "Map: pick an area", legend: false, aspect: 1.1, basis: 135, minHeight: 150, maxHeight: 250 });
  const graph = fig.panel({ title: "Graph: click to link", aspect: 1.1, basis: 135, minHeight: 150, maxHeight: 250 });
  const matrix = fig.panel({ title: "Matrix", aspect: 0.9, basis: 200, maxHeight: 340 });
  fig.row();
  const edit = fig.controls();
  edit.select("area", { label: "Area", options, rule: areaRule(fig.data.map) });
  edit.select("other", { label: "and", options, rule: areaRule(fig.data.map) });
  fig.link.rules.set("links", listRule(pairRule(fig.data.map), ";"));
  edit.button(() => (new Set(chosen()).size > 1 && find(...chosen()) >= 0 ? "Cut the link" : "Link them"),
    () => toggle(...chosen()), { disabled: () => fig.get("area") === fig.get("other") });
  edit.button("Reset", () => fig.set({ links: fig.data.given }),
    { disabled: () => String(fig.get("links")) === String(fig.data.given) });
  const showRow = fig.readout(), showMap = fig.readout();

  const radius = n <= 16 ? 11 : 3.5;
  const spot = (i, inset = n <= 16 ? 14 : 24) => {
    const reach = Math.min(graph.width, graph.height) / 2 - inset, turn = (2 * Math.PI * i) / n;
    return [graph.width / 2 + reach * Math.sin(turn), graph.height / 2 - reach * Math.cos(turn)];
  };
  const layout = () => {
    const size = Math.min((matrix.width - 22) / n, (matrix.height - 20) / n);
    return { size, left: 20 + (matrix.width - 22 - size * n) / 2, top: 18 };
  };
  map.on("click", (x, y) => {
    const link = map.linkAt(x, y, pairs(), 3), i = map.areaAt(x, y);
    if (link >= 0) toggle(...pairs()[link]);
    else if (i >= 0) fig.set({ area: names[i] });
  });
  graph.on("click", (x, y) => {
    const gaps = range(n).map((i) => Math.hypot(spot(i)[0] - x, spot(i)[1] - y));
    if (Math.min(...gaps) < 22) toggle(chosen()[0], gaps.indexOf(Math.min(...gaps)));
  });
  matrix.on("click", (x, y) => {
    const { size, left, top } = layout();
    const cell = [Math.floor((y - top) / size), Math.floor((x - left) / size)];
    if (cell.every((k) => k >= 0 && k < n)) toggle(...cell);
  });

  function drawNetwork(panel, place, me, a) {
    for (const [i, j] of pairs()) {
      const mine = i === me || j === me;
      panel.stroke([place(i), place(j)],
        { color: mine ? COLORS.orange : fig.theme.muted, width: mine ? 2.5 : 1.2, alpha: mine ? 1 : 0.75 });
    }
    range(n).forEach((i) => {
      const island = !sum(a[i]), fill = i === me ? COLORS.orange : island ? COLORS.yellow : fig.theme.paper;
      panel.disc(...place(i), { color: fill, radius: panel === map ? 0.85 * radius : radius, ring: fig.theme.muted });
      const color = i === me ? "white" : island ? "black" : fig.theme.ink;
      if (n <= 16) panel.text(tag(i), ...place(i), { color, bold: true });
      else if (panel === graph && (n <= 30 || i === me || i % 5 === 4)) panel.text(tag(i), ...spot(i, 9));
    });
  }

  function drawMatrix(m, me, most) {
    const { size, left, top } = layout(), c = matrix.clear().ctx, gap = size > 12 ? 1 : 0;
    m.forEach((entries, i) => {
      entries.forEach((v, j) => {
        const x = left + j * size, y = top + i * size;
        c.fillStyle = tint(fig.theme, v / most);
        c.fillRect(x + gap / 2, y + gap / 2, size - gap, size - gap);
        const text = Number.isInteger(v) ? String(v) : v.toFixed(2).slice(1);
        if (!v || size < Math.max(14, 6 * text.length)) return;
        // Narrow the longer numbers, so that those in adjoining cells do not run together.
        c.save();
        c.translate(x + size / 2, y + size / 2 + 1);
        c.scale(Math.min(1, (size - 4) / (6.5 * text.length)), 1);
        matrix.text(text, 0, 0, { color: fig.theme.ink });
        c.restore();
      });
      if (size < 14 && i % 5 !== 4) return;
      matrix.text(tag(i), left - 5, top + (i + 0.5) * size, { align: "right", bold: i === me });
      matrix.text(tag(i), left + (i + 0.5) * size, top - 9);
    });
    Object.assign(c, { strokeStyle: COLORS.orange, lineWidth: 2 });
    c.strokeRect(left, top + me * size, n * size, size);
  }

  return () => {
    const a = names.map(() => names.map(() => 0)), [me, other] = chosen();
    for (const [i, j] of pairs()) a[i][j] = a[j][i] = 1;
    const view = fig.get("view"), k = fig.get("steps"), m = VIEWS[view].of(a, k);
    const most = extent(m.flat())[1] || 1;
    slider.style.display = view === "walks" || view === "order" ? "" : "none";
    map.fill((j) => tint(fig.theme, m[me][j] / most));
    drawNetwork(map, (i) => map.centers[i], me, a);
    drawNetwork(graph.clear(), spot, me, a);
    matrix.title(`${VIEWS[view].title(k)}: click a cell`);
    drawMatrix(m, me, most);

    const list = (keep) => labels.filter(keep).join(", ") || "none";
    showRow(swatch(COLORS.orange), `Row ${labels[me]} is nonzero at `, value("row", list((_, j) => m[me][j])),
      " and sums to ", value("sum", shown(sum(m[me]))), `. Its entry in column ${labels[other]} is `,
      value("entry", shown(m[me][other])), ".");
    const islands = labels.filter((_, i) => !sum(a[i]));
    showMap("Pairs: ", value("pairs", String(pairs().length)), ". Components: ", value("components", String(countComponents(a))),
      ". Islands: ", value("islands", String(islands.length)), islands.length ? ` (area ${islands.join(", ")}).` : ".");
  };
}
