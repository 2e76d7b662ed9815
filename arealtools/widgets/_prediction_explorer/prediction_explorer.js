import { areaRule, listRule } from "../kit/link-format.js";

/** @typedef {{ y: number[], a: Float32Array[], d: number[] }} Data The values, A, and its row sums. */

/** The precision when sigma2 = 1: D − ρA for the CAR, and (I − ρW)'(I − ρW) for the SAR.
 * @param {Data} data @param {string} model @param {number} rho */
function precision({ a, d }, model, rho) {
  const all = range(d.length);
  if (model === "car") return all.map((i) => all.map((j) => (i === j ? d[i] : -rho * a[i][j])));
  const q = all.map(() => all.map(() => 0));
  for (const k of all) {
    const row = all.filter((j) => j === k || a[k][j]).map((j) => [j, j === k ? 1 : (-rho * a[k][j]) / d[k]]);
    for (const [i, left] of row) for (const [j, right] of row) q[i][j] += left * right;
  }
  return q;
}

/** Invert a positive definite matrix in place, by Gauss–Jordan elimination. @param {number[][]} matrix */
function invert(matrix) {
  matrix.forEach((pivotRow, k) => {
    const pivot = pivotRow[k];
    pivotRow[k] = 1;
    for (let j = 0; j < matrix.length; j++) pivotRow[j] /= pivot;
    for (const row of matrix) {
      const factor = row[k];
      if (row === pivotRow || !factor) continue;
      row[k] = 0;
      for (let j = 0; j < matrix.length; j++) row[j] -= factor * pivotRow[j];
    }
  });
  return matrix;
}

/** @param {number[]} u @param {number[]} v */
const inner = (u, v) => u.reduce((total, x, i) => total + x * v[i], 0);

/** Fit a constant mean and sigma2 to the visible areas by (20.4), and predict the rest by (20.2).
 * @param {number[]} y @param {number[][]} q @param {number[]} hidden */
function predict(y, q, hidden) {
  const inverse = invert(hidden.map((i) => hidden.map((j) => q[i][j])));
  /** @param {number[]} values */
  const complete = (values) => {
    const filled = [...values];
    for (const i of hidden) filled[i] = 0;
    const pull = hidden.map((i) => inner(q[i], filled));
    hidden.forEach((i, k) => filled[i] = -inner(inverse[k], pull));
    return filled;
  };
  const ones = complete(y.map(() => 1)), weights = q.map((row) => inner(row, ones));
  const level = inner(weights, complete(y)) / inner(weights, ones);
  const u = complete(y.map((v) => v - level));
  const sigma2 = inner(u, q.map((row) => inner(row, u))) / (y.length - hidden.length);
  const sds = y.map(() => NaN);
  hidden.forEach((i, k) => sds[i] = Math.sqrt(sigma2 * inverse[k][k]));
  return { level, means: u.map((v) => level + v), sds };
}

/** @param {Figure} fig */
export function setup(fig) {
  /** @type {Data} */
  const { y, a } = fig.data;
  /** @type {{ names: string[], labels: string[] }} */
  const { names, labels } = fig.data.map;
  const center = mean(y), spread = Math.sqrt(mean(y.map((v) => (v - center) ** 2))) || 1;
  const [low, high] = extent(y), digits = places(spread, 3);
  const chosen = () => names.indexOf(fig.get("area"));
  /** @param {number} i */
  const isHidden = (i) => fig.get("hidden").includes(names[i]);
  /** @param {number[]} areas @param {boolean} hide */
  const change = (areas, hide) => ({ hidden: names.filter((_, i) => (areas.includes(i) ? hide : isHidden(i))) });

  const top = fig.controls();
  top.slider("rho", { label: "ρ", min: 0, max: 0.99, step: 0.01, format: (/** @type {number} */ v) => fmt(v, 2) });
  top.choice("model", { label: "Model", options: [["error", "SAR"], ["car", "CAR"]] });
  fig.row();
  const tools = fig.controls();
  tools.area("area");
  fig.link.rules.set("hidden", listRule(areaRule(fig.data.map)));
  tools.button(() => (isHidden(chosen()) ? "Show it" : "Hide it"), () => fig.set(change([chosen()], !isHidden(chosen()))));
  tools.button("Hide its neighbors", () => fig.set(change(range(y.length).filter((j) => a[chosen()][j]), true)));
  tools.button("Show all", () => fig.set({ hidden: [] }));
  fig.row();
  const maps = ["Values, predicted where outlined", "Uncertainty of the predictions"].map((title) => fig.map(fig.data.map, { title }));
  for (const map of maps) {
    map.on("click", (/** @type {number[]} */ ...point) => {
      const i = map.areaAt(point[0], point[1]);
      if (i >= 0) fig.set({ area: names[i], ...change([i], !isHidden(i)) });
    });
  }
  fig.row();
  const chart = fig.chart({ title: "Predictions with 95% intervals", basis: 320, maxHeight: 230 });
  const side = fig.side(), [one, all] = [fig.readout(side), fig.readout(side)];

  return () => {
    const hidden = range(y.length).filter(isHidden), i = chosen(), enough = y.length - hidden.length >= 3;
    const { level, means, sds } = enough
      ? predict(y, precision(fig.data, fig.get("model"), fig.get("rho")), hidden)
      : { level: NaN, means: y.map((v, j) => (isHidden(j) ? NaN : v)), sds: y.map(() => NaN) };
    const covers = (/** @type {number} */ j) => Math.abs(y[j] - means[j]) <= 1.96 * sds[j];
    maps[0].shade(means, sequential(low, high), "value");
    maps[1].shade(sds, sequential(0, Number((1.2 * spread).toPrecision(2))), "standard deviation");
    for (const j of hidden) maps[0].outline(j, { width: 1.2 });
    for (const map of maps) map.outline(i, { color: COLORS.orange });

    const drawn = enough ? hidden : [], ends = (/** @type {number} */ j) => [-1.96, 1.96].map((z) => means[j] + z * sds[j]);
    const reach = padded([low - 1.5 * spread, high + 1.5 * spread, ...drawn.flatMap(ends)]);
    chart.axes({ x: padded(y), y: reach, xlabel: "hidden value", ylabel: "prediction" });
    chart.line([low, high], [low, high], { color: fig.theme.muted, width: 1, dash: [4, 4] });
    for (const j of drawn) {
      const color = j === i ? COLORS.orange : fig.theme.accent;
      chart.line([y[j], y[j]], ends(j), { color });
      chart.dots([y[j]], [means[j]], { color });
    }

    const shown = (/** @type {string} */ name, /** @type {number} */ v) => value(name, fmt(v, digits));
    if (!isHidden(i)) one(swatch(COLORS.orange), `${labels[i]} is observed, at `, shown("truth", y[i]), ".");
    else {
      one(swatch(COLORS.orange), `${labels[i]} is predicted at `, shown("mean", means[i]), ", with a standard deviation of ",
        shown("sd", sds[i]), ". Its hidden value is ", shown("truth", y[i]), ".");
    }
    if (!enough) all("Show at least three areas, to estimate the mean and the variance from.");
    else if (!hidden.length) all("Click an area to hide it, or choose one from the menu.");
    else {
      all("Hidden areas: ", value("count", hidden.length), ". Their root mean square error is ",
        shown("rmse", Math.sqrt(mean(hidden.map((j) => (y[j] - means[j]) ** 2)))), ", and the intervals cover ",
        value("covered", hidden.filter(covers).length), " of them. The fitted mean is ", shown("level", level), ".");
    }
  };
}
