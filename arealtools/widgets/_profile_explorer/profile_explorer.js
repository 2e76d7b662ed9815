// The profile and its two terms, each measured from its value at rho = 0.
function drawProfile(chart, curves, now, best) {
  const { rhos, interval } = chart.fig.data, { theme } = chart.fig, c = chart.ctx;
  const top = Math.max(4, 1.15 * extent(curves[0].ys)[1]);
  chart.axes({
    x: [rhos[0], rhos.at(-1)], y: [-top, top], left: 46, xlabel: "ρ", ylabel: "change from ρ = 0",
  });
  const { left, right, top: ceiling, bottom } = chart.box;
  const [from, to] = interval.map((rho) => clamp(chart.x(rho), left, right));
  c.fillStyle = `${COLORS.sky}2e`;
  c.fillRect(from, ceiling, to - from, bottom - ceiling);
  chart.vline(rhos[best], { width: 1, dash: [3, 4] });
  chart.vline(rhos[now], { color: theme.ink, width: 1 });
  chart.clip(() => {
    for (const { ys, color, width } of curves) chart.line(rhos, ys, { color, width });
    for (const { ys, color } of curves) chart.dots([rhos[now]], [ys[now]], { color, radius: 5, ring: theme.paper });
  }, 6);
  chart.text("95%", clamp((from + to) / 2, left + 14, right - 14), bottom - 10, { halo: true });
}

// A row per coefficient, on an axis of its own that stays still as rho moves.
function drawCoefficient(panel, k, now, zero, best) {
  const { beta, se } = panel.fig.data, { theme } = panel.fig;
  const limits = (frame, times) => [-times, times].map((t) => beta[frame][k] + t * se[frame][k]);
  const [low, high] = extent([...limits(zero, 3.2), ...limits(best, 3.2)]);
  const x = (v) => clamp(14 + ((v - low) / (high - low)) * (panel.width - 28), 6, panel.width - 6);
  panel.clear().stroke([[6, 30], [panel.width - 6, 30]], { color: theme.line, width: 1 });
  for (const [v, label] of ticks([low, high], panel.width / 90)) {
    panel.stroke([[x(v), v ? 30 : 2], [x(v), 34]], { color: theme.line, width: 1 });
    panel.text(label, clamp(x(v), 4 * label.length, panel.width - 4 * label.length), 43);
  }
  for (const [frame, y, color, width] of [[zero, 21, COLORS.gray, 1.5], [now, 9, theme.accent, 3]]) {
    panel.stroke(limits(frame, 1.96).map((v) => [x(v), y]), { color, width });
    limits(frame, 1.96).forEach((v, end) => {
      // An arrowhead marks an interval that runs off the axis.
      const back = x(v) + (end ? -6 : 6);
      if (x(v) === (end ? panel.width - 6 : 6)) panel.stroke([[back, y - 5], [x(v), y], [back, y + 5]], { color, width: 2 });
    });
    panel.disc(x(beta[frame][k]), y, { color, radius: 2 + width, ring: theme.paper });
  }
}

function setup(fig) {
  const { rhos, llf, closeness, sigma2, beta, se, moran, terms, reach, layers, slider } = fig.data;
  const nearest = (rho) => closest(rhos, rho);
  const zero = nearest(0), best = nearest(fig.data.estimate);
  const profile = llf.map((v) => v - llf[zero]);
  const curves = [
    { name: "fit", ys: closeness, color: COLORS.green, width: 1.6 },
    { name: "Jacobian", ys: profile.map((v, k) => v - closeness[k]), color: COLORS.orange, width: 1.6 },
    { name: "gain", ys: profile, width: 3 },
  ];

  const controls = fig.controls();
  const format = (rho) => fmt(rhos[nearest(rho)], places(slider.step, 2));
  controls.slider("rho", { label: "ρ", ...slider, frames: rhos, format });
  controls.button("ρ = 0", () => fig.set({ rho: 0 }));
  controls.button("Go to the peak", () => fig.set({ rho: fig.data.estimate }));
  controls.choice("layer", { label: "Map", options: [["innovations", "Innovations"], ["signal", "Signal"]] });
  fig.row();
  const chart = fig.chart({ title: "The profile log-likelihood", aspect: 0.8, minHeight: 230, maxHeight: 320 });
  const map = fig.map(fig.data.map, { title: "Innovations", aspect: 0.8, maxHeight: 320 });
  const showSum = fig.readout(chart.node), showMap = fig.readout(map.node);
  chart.on("click", (px) => fig.set({ rho: rhos[nearest(chart.invertX(px))] }));
  fig.row();
  const rows = terms.map((title) => {
    const panel = fig.panel({ title, minHeight: 52, maxHeight: 52, basis: 190 });
    return [panel, fig.readout(panel.node)];
  });
  fig.row();
  const showKey = fig.readout();

  return () => {
    const now = nearest(fig.get("rho")), layer = fig.get("layer"), { accent } = fig.theme;
    drawProfile(chart, curves, now, best);
    const [fit, jacobian, gain] = curves.map(({ name, ys, color }) => phrase(
      swatch(color ?? accent), `${name} `, value(name, fmt(ys[now], 2))));
    showSum(fit, " + ", jacobian, element("br"), "= ", gain);

    map.title(layer === "signal" ? "Signal: what the neighbors predict" : "Innovations: what is left");
    map.shade(Array.from(layers[layer][now], (v) => (v * reach) / 127), diverging(reach), "0", orBeyond);
    showMap("Moran's I of the innovations is ", value("moran", fmt(moran[now], 2)), ".");

    rows.forEach(([panel, show], k) => {
      const digits = places(se[best][k], 2);
      drawCoefficient(panel, k, now, zero, best);
      show(value(`beta ${k}`, fmt(beta[now][k], digits)), ", SE ", value(`se ${k}`, fmt(se[now][k], digits)));
    });
    showKey("Bars are 95% intervals ", phrase(swatch(accent), "at this ρ"), " and ",
      phrase(swatch(COLORS.gray), "at ρ = 0."), " Log-likelihood ", value("llf", fmt(llf[now], 2)),
      ", ", phrase("σ² ", value("sigma2", fmt(sigma2[now], places(sigma2[best], 4))), "."));
  };
}
