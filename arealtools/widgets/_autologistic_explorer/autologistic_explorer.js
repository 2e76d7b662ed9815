// One simulated map, beside the summaries of every map that Python drew.
const STARTS = { random: ["Coin flips", COLORS.green], zeros: ["All 0", COLORS.yellow], ones: ["All 1", COLORS.sky] };
// Zero and one, then the same inside the largest patch.
const SHADES = ["#fcf3df", "#5aa5d4", "#f0c878", "#0b5590"];

const bit = (bytes, k) => (bytes[k >> 3] >> (7 - (k & 7))) & 1;
const percent = (share) => fmt(100 * share, 1);

function setup(fig) {
  const { side, sweeps, psis, starts, critical, maps, patches, ones, matches, largest } = fig.data;
  const controls = fig.controls();
  controls.slider("psi", { label: "ψ", frames: psis, min: 0, max: psis.at(-1), step: psis[1], format: (v) => fmt(v, 2) });
  controls.choice("start", { label: "Start", showLabel: true, options: starts.map((s) => [s, STARTS[s][0]]) });
  fig.row();
  const map = fig.panel({ title: `The map after ${sweeps} sweeps`, aspect: 1, basis: 280, maxHeight: 400 });
  const [zero, one, ...patch] = SHADES.map((shade) => swatch(shade, "square"));
  fig.readout(map.node)(zero, "0\u2003", one, "1\u2003", ...patch, "largest patch");
  const size = { aspect: 0.5, minHeight: 150, maxHeight: 185 };
  const charts = [[largest, "Cells in the largest patch"], [ones, "Cells equal to 1"]]
    .map(([shares, title]) => [shares, fig.chart({ title, ...size })]);
  const column = fig.side();
  column.style.cssText = "flex: 280 1 280px; gap: 0";
  column.append(...charts.map(([, chart]) => chart.node));
  for (const [, chart] of charts) {
    chart.on("click", (x) => fig.set({ psi: psis[closest(psis, chart.invertX(x))] }));
  }
  fig.row();
  fig.readout()("Start: ", ...starts.map((s) => phrase(swatch(STARTS[s][1], "dot"), `${STARTS[s][0].toLowerCase()}\u2002`)));
  const show = fig.readout();

  return () => {
    const s = starts.indexOf(fig.get("start")), k = closest(psis, fig.get("psi"));
    const cells = range(side * side).map((c) => bit(maps[s][k], c) + 2 * bit(patches[s][k], c));
    map.clear().cells(cells, side, side, (v) => SHADES[v]);

    for (const [shares, chart] of charts) {
      chart.axes({
        x: [0, psis.at(-1)], y: [-0.03, 1.03], xlabel: "ψ", left: 42,
        yticks: [0, 0.5, 1].map((v) => [v, `${100 * v}%`]),
      });
      chart.vline(critical, { color: fig.theme.muted, width: 1, dash: [4, 4] });
      chart.text(`critical ψ = ${fmt(critical)}`, chart.x(critical) - 8, chart.y(0.88), { align: "right", halo: true });
      starts.forEach((name, other) => chart.dots(psis, shares[other], { color: STARTS[name][1], radius: 1.8 }));
      const color = STARTS[starts[s]][1];
      chart.dots(psis, shares[s], { color, radius: 2.3 });
      chart.dots([psis[k]], [shares[s][k]], { color, ring: fig.theme.ink, radius: 5 });
    }
    show(value("matches", percent(matches[s][k])), "% of neighbor pairs match, ",
      value("ones", percent(ones[s][k])), "% of cells are 1, and the largest patch holds ",
      value("largest", percent(largest[s][k])), "%.");
  };
}
