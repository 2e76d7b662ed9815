import { listRule, orNone, pairRule, readNumber, refuseValue } from "../kit/link-format.js";
import { Form } from "./form.js";
import { REACH } from "./table.js";

function addControls(fig, sweep) {
  const controls = fig.controls(), zoom = () => fig.get("zoom");
  controls.choice("model", { label: "Model", options: fig.data.models.map((model) => [model, model.toUpperCase()]) });
  controls.choice("standardized", {
    label: "Weights", options: [[true, "Row-standardized"], [false, fig.data.givenStyle]],
  });
  controls.checkbox("zoom", { label: "Stretch the ends" });
  controls.checkbox("variances", { label: "Map variances" });
  const step = () => 10 ** -decimals(sweep());
  fig.controls().slider("rho", {
    label: "ρ",
    min: () => (zoom() ? -15 : inside(sweep().low, step())),
    max: () => (zoom() ? 15 : inside(sweep().high, step())),
    step: () => (zoom() ? 0.05 : step().toFixed(12)),
    toValue: (position) => (zoom() ? sweep().toRho(position) : position),
    toPosition: (rho) => (zoom() ? sweep().toT(rho) : rho),
    format: (rho) => formatRho(sweep(), rho),
  });
}

function exploreCorrelations(fig) {
  const { data } = fig, { pairs } = data, { names, labels } = data.map;
  const forms = [false, true].map((standardized) => new Form({ ...data, n: names.length }, standardized));
  const sweeps = forms.map((form) => ({ car: new Sweep(form, "car"), sar: new Sweep(form, "sar") }));
  const sweep = () => sweeps[Number(fig.get("standardized"))][fig.get("model")];
  const everyPair = range(pairs.length), degrees = new Float64Array(names.length);
  for (const pair of pairs) for (const i of pair) degrees[i]++;
  const islands = degrees.filter((d) => !d).length;
  const named = (k) => Array.from(pairs[k], (i) => names[i]), label = (k) => Array.from(pairs[k], (i) => labels[i]).join(" – ");
  const lookup = new Map(everyPair.map((k) => [JSON.stringify(named(k)), k]));
  const find = (pair) => lookup.get(JSON.stringify(pair)) ?? -1;
  const pickedArea = () => names.indexOf(fig.get("area"));
  const pairsOf = (i) => everyPair.filter((k) => pairs[k][0] === i || pairs[k][1] === i);
  let hover = -1, hoverArea = -1, previous, menu = {};

  // New weights have a new interval: a rho that falls outside keeps its share of the way to the end.
  fig.beforeSave = () => {
    const rho = fig.get("rho"), { low, high, bounds } = sweep(), side = Number(rho > 0);
    if (bounds === previous.bounds || (0.9999 * low < rho && rho < 0.9999 * high)) return;
    fig.model.set("rho", Math.min(rho / previous.bounds[side], 0.9999) * bounds[side]);
  };

  addControls(fig, sweep);
  const admits = (state, rho) => Math.abs(forms[Number(state.standardized)].toT(rho)) <= REACH + 1e-4;
  const neighbors = (text) => {
    const pair = pairRule(data.map)(text);
    return find(pair) < 0 ? refuseValue(text, "a pair of neighbors") : pair;
  };
  fig.link.rules.set("pinned", listRule(neighbors, ";")).set("rho", (text, state) => {
    const [low, high] = forms[Number(state.standardized)].bounds.map((end) => brief(end, 6));
    return admits(state, readNumber(text)) ? readNumber(text) : refuseValue(text, `a number strictly between ${low} and ${high}`);
  });
  fig.link.reconcile = (state) => {
    const [from, to] = [!state.standardized, state.standardized].map((form) => forms[Number(form)].bounds[Number(state.rho > 0)]);
    if (!admits(state, state.rho)) state.rho = Math.min(state.rho / from, 0.9999) * to;
  };
  fig.row();
  const curves = new Curves(fig, everyPair), { drawn } = curves, thinned = drawn.length < pairs.length;
  fig.row();
  const map = fig.map(data.map, { title: "Map", basis: 420, maxHeight: names.length > 200 ? 560 : 400 });
  const side = fig.side(), pickers = fig.controls(side);
  pickers.area("area", { optional: true });
  pickers.select("pair", {
    label: "Pair",
    rule: orNone(neighbors),
    options() {
      const area = pickedArea(), pair = find(fig.get("pair")), key = `${area} ${pair}`;
      if (menu.key === key) return menu.options;
      const listed = [...new Set([...(area < 0 ? drawn : pairsOf(area)), pair])].filter((k) => k >= 0);
      menu = { key, options: [[null, "None"], ...listed.map((k) => [named(k), label(k)])] };
      return menu.options;
    },
  });
  const others = () => fig.get("pinned").filter((pair) => find(pair) !== find(fig.get("pair")));
  const isPinned = () => others().length < fig.get("pinned").length;
  pickers.button(() => (isPinned() ? "Unpin pair" : "Pin pair"),
    () => fig.set({ pinned: isPinned() ? others() : [...others(), fig.get("pair")] }),
    { disabled: () => !fig.get("pair") });
  pickers.button("Clear", () => fig.set({ pinned: [], pair: null, area: null }));
  const entries = fig.readout(side);
  fig.row();
  const summary = fig.readout(), notes = fig.readout();

  const point = (pair, area = -1) => { [hover, hoverArea] = [pair, area]; fig.redraw(); };
  const linksShown = () => !thinned && pickedArea() < 0 && !fig.get("variances");
  const linkAt = (x, y) => (linksShown() ? map.linkAt(x, y, pairs) : -1);
  curves.chart.on("pointermove", (x, y) => point(curves.pairAt(sweep(), x, y)));
  curves.chart.on("click", (x, y) => {
    const k = curves.pairAt(sweep(), x, y);
    fig.set({ pair: k < 0 ? null : named(k) });
  });
  map.on("pointermove", (x, y) => { const k = linkAt(x, y); point(k, k < 0 ? map.areaAt(x, y) : -1); });
  map.on("click", (x, y) => {
    const k = linkAt(x, y), i = map.areaAt(x, y);
    fig.set(k >= 0 ? { pair: named(k) } : { area: i < 0 || i === pickedArea() ? null : names[i], variances: false });
  });
  for (const panel of [curves.chart, map]) panel.on("pointerleave", () => point(-1));

  // Draws the map, and returns the value that it shows for each area, if any.
  function drawMap(rho, now, area) {
    const scale = rootScale(1);
    let values;
    if (fig.get("variances")) {
      values = sweep().variances(rho);
      map.title("Variance of each area, for σ² = 1");
      map.shade(values, sequential(0, extent(values)[1]), "variance");
    } else if (area >= 0) {
      values = sweep().column(rho, area);
      map.title(`Correlation with ${labels[area]}`);
      map.shade(values, scale, "correlation");
    } else if (thinned) {
      const sums = new Float64Array(names.length);
      pairs.forEach((pair, k) => { sums[pair[0]] += now[k]; sums[pair[1]] += now[k]; });
      values = sums.map((total, i) => total / degrees[i]);
      // Means differ so little that on the scale from -1 to 1 a large map is one color.
      const sorted = values.filter(Number.isFinite).sort(), tail = Math.floor(sorted.length / 50);
      const [low, high] = [sorted[tail], sorted.at(-1 - tail)], slack = Math.max(0, 0.01 - (high - low)) / 2;
      map.title("Each area's mean correlation with its neighbors");
      map.shade(values, sequential(low - slack, high + slack), "correlation", (v, end) => `${"≤≥"[end]} ${fmt(v)}`);
    } else {
      map.title("The same pairs on the map");
      map.fill().legend(scale, "correlation");
      pairs.forEach(([i, j], k) => {
        const width = (1 + 5 * Math.abs(now[k])) * clamp(map.width / 45 / Math.sqrt(names.length), 0.4, 1);
        map.link(i, j, { color: fig.theme.dark ? fig.theme.muted : fig.theme.line, width: width + 0.8 });
        map.link(i, j, { color: scale(now[k]), width });
      });
      names.forEach((_, i) => map.dot(i, { color: fig.theme.ink, radius: 1.6 }));
    }
    return values;
  }

  return () => {
    previous = sweep();
    const { form } = sweep(), ready = form.ready(fig);
    fig.root.setAttribute("aria-busy", !ready);
    curves.chart.title(ready ? "Correlation of each pair of neighbors" : "Computing the curves");
    if (!ready) {
      curves.chart.heading.append(" ", form.bar);
      curves.drawAxes(sweep(), fig.get("zoom"));
      map.fill();
      return [entries, summary, notes].forEach((show) => show());
    }
    const rho = fig.get("rho"), now = sweep().pairs(rho, everyPair), area = pickedArea();
    const marked = new Map(fig.get("pinned").map((pair, k) => [find(pair), PIN_COLORS[k % PIN_COLORS.length]]));
    for (const k of [find(fig.get("pair")), hover]) if (k >= 0 && !marked.has(k)) marked.set(k, fig.theme.ink);
    curves.draw(sweep(), rho, now, marked, label);

    const values = drawMap(rho, now, area), shown = [...new Set([area, hoverArea])].filter((i) => i >= 0);
    for (const i of shown) map.outline(i, { width: i === area ? 2.2 : 1.2 });
    for (const [k, color] of marked) {
      map.link(...pairs[k], { color: fig.theme.paper, width: 7 });
      map.link(...pairs[k], { color, width: 4 });
    }

    const entry = (...items) => element("div", { class: "af-entry" }, ...items);
    const around = area < 0 ? [] : pairsOf(area).slice(0, 12).map((k) => pairs[k].find((i) => i !== area));
    const listed = new Set([...shown.filter((i) => i !== area || fig.get("variances")), ...around]);
    const rows = [
      ...Array.from(marked, ([k, color]) => entry(swatch(color), label(k), value(label(k), fmt(now[k])))),
      ...Array.from(listed, (i) => entry(labels[i], values ? value(`area ${labels[i]}`, fmt(values[i])) : "")),
    ];
    entries(...(rows.length ? rows : ["Point at a curve, a link or an area. Click to keep it."]));

    const [least, most] = extent(now), wall = fig.get("model") === "sar" && fig.get("standardized");
    const whose = (v) => (fmt(least) === fmt(most) ? "" : ` (${label(now.indexOf(v))})`);
    summary(`The ${pairs.length.toLocaleString("en")} correlations run from `,
      value("least", fmt(least)), `${whose(least)} to `,
      value("most", fmt(most)), `${whose(most)}.`);
    notes([
      `Admissible ρ: ${sweep().bounds.map((end) => fmt(end, decimals(sweep()))).join(" to ")}.`,
      wall ? "SAR innovations have variance σ²/dᵢ, as in Wall (2004)." : "",
      thinned ? `Only ${drawn.length} of the curves are drawn; the pale band, the histogram and the map cover every pair.` : "",
      data.models.includes("car") ? "" : "The weights are not symmetric, so there is no CAR.",
      islands ? `Areas with no neighbor, independent of the rest: ${islands}.` : "",
    ].join(" "));
  };
}
