const DROP = 1.92; // Half the 95th percentile of chi-square on one degree of freedom.
const signColor = (theme, v) => (v > 0 ? COLORS.orange : theme.accent);

function drawFunnel(chart, z, reach) {
  const { sizes, size } = chart.fig.data, logs = Array.from(sizes, Math.log10);
  const span = padded(logs), { theme } = chart.fig;
  chart.axes({
    x: span, y: reach, xticks: logTicks(span), left: 42, right: 20,
    xlabel: `${size} (log scale)`, ylabel: "standard deviations",
  });
  for (const v of [-2, 2]) chart.hline(v, { color: theme.muted, width: 1, dash: [3, 4] });
  chart.dots(logs, z, (i) => ({
    color: signColor(theme, z[i]), radius: Math.abs(z[i]) > 3 ? 4.5 : 2.6, alpha: Math.abs(z[i]) > 3 ? 1 : 0.55,
  }));
}

// Discs, since the areas that matter are often too small to shade. The largest go on top.
function drawDiscs(map, z) {
  const { theme } = map.fill().fig;
  for (const i of range(z.length).sort((a, b) => Math.abs(z[a]) - Math.abs(z[b]))) {
    const far = Math.abs(z[i]);
    map.dot(i, {
      color: signColor(theme, z[i]), radius: 0.6 + 1.9 * far, alpha: 0.75, ring: far > 2 ? theme.paper : undefined,
    });
  }
}

function drawProfiles(chart, now) {
  const { rhos, profiles, fits } = chart.fig.data, { theme } = chart.fig;
  chart.axes({ x: extent(rhos), y: [-6, 0.5], left: 42, xlabel: "ρ", ylabel: "drop from the peak" });
  chart.hline(-DROP, { color: theme.muted, width: 1, dash: [3, 4] });
  chart.vline(0, { color: theme.ink, width: 1 });
  chart.clip(() => {
    chart.line(rhos, profiles[0], { color: COLORS.gray, width: 1.5 });
    chart.line(rhos, profiles[now], { width: 3 });
  });
  chart.dots([fits[now].rho], [0], { radius: 5, ring: theme.paper });
  chart.text("95%", chart.box.right - 4, chart.y(-DROP) - 9, { align: "right", halo: true });
}

function drawAic(chart, now) {
  const { powers, fits } = chart.fig.data, aic = fits.map((fit) => fit.aic);
  chart.axes({ x: extent(powers), y: padded(aic, 0.08), xlabel: "power", ylabel: "AIC" });
  chart.line(powers, aic, { width: 2.2 });
  chart.cursor(powers[now], aic[now]);
}

function setup(fig) {
  const { powers, fits, innovations, term, size } = fig.data;
  const nearest = (power) => closest(powers, power);
  const [lowest, highest] = extent(innovations.flatMap(extent));
  const reach = [Math.min(-2.5, lowest - 0.4), Math.max(2.5, highest + 0.4)];
  const digits = places(fits[0].se, 3);

  const controls = fig.controls();
  controls.slider("power", {
    label: "Power", frames: powers, min: 0, max: powers.at(-1), step: powers[1], format: (v) => fmt(powers[nearest(v)], 2),
  });
  controls.button("Equal weights", () => fig.set({ power: 0 }));
  controls.button(`Weight by ${size}`, () => fig.set({ power: 1 }));
  fig.row();
  const tall = { aspect: 0.85, minHeight: 230, maxHeight: 300 };
  const funnel = fig.chart({ title: "Standardized innovations", ...tall });
  const map = fig.map(fig.data.map, { title: "Where they are", legend: false, ...tall });
  const showLargest = fig.readout(funnel.node), showKey = fig.readout(map.node);
  fig.row();
  const short = { aspect: 0.6, minHeight: 190, maxHeight: 220 };
  const profile = fig.chart({ title: "Profile log-likelihood of ρ", ...short });
  const aic = fig.chart({ title: "AIC at each power", ...short });
  const showRho = fig.readout(profile.node), showFit = fig.readout(aic.node);
  aic.on("click", (px) => fig.set({ power: powers[nearest(aic.invertX(px))] }));

  return () => {
    const now = nearest(fig.get("power")), z = innovations[now], fit = fits[now];
    drawFunnel(funnel, z, reach);
    drawDiscs(map, z);
    drawProfiles(profile, now);
    drawAic(aic, now);
    const [low, high] = extent(z);
    showLargest("From ", value("lowest", fmt(low, 2)), " to ", value("highest", fmt(high, 2)), ".");
    showKey(swatch(COLORS.orange, "dot"), "positive\u2003", swatch(fig.theme.accent, "dot"), "negative; wider is larger");
    showRho("ρ = ", value("rho", fmt(fit.rho, 4)), ", likelihood-ratio p ",
      ...(fit.p < 0.001 ? ["< 0.001"] : ["= ", value("p", fmt(fit.p))]), ".");
    showFit("AIC ", value("aic", fmt(fit.aic, 1)), `. ${term} `, value("beta", fmt(fit.beta, digits)),
      ", SE ", value("se", fmt(fit.se, digits)), ".");
  };
}
