// Colors and color scales. The palettes match arealtools.plot.
const COLORS = {
  blue: "#0072b2", orange: "#d55e00", green: "#009e73", purple: "#cc79a7",
  yellow: "#e69f00", sky: "#56b4e9", gray: "#7b8794",
};

function ramp(stops) {
  const rgb = stops.split(" ").map((hex) => hex.match(/../g).map((h) => parseInt(h, 16)));
  return Array.from({ length: 255 }, (_, k) => {
    const at = (k / 254) * (rgb.length - 1), a = Math.min(Math.floor(at), rgb.length - 2);
    return `rgb(${rgb[a].map((v, c) => Math.round(v + (at - a) * (rgb[a + 1][c] - v)))})`;
  });
}

// A scale maps a value to a color, and remembers its ends for the legend.
function colorScale(colors, low, high) {
  const scale = (v) => Number.isFinite(v)
    ? colors[Math.round(254 * clamp((v - low) / (high - low || 1), 0, 1))] : "#8884";
  return Object.assign(scale, { low, high });
}
const VIRIDIS = ramp("440154 472d7b 3b528b 2c728e 21918c 28ae80 5ec962 addc30 fde725");
const BLUE_RED = ramp("053061 2166ac 4393c3 92c5de d1e5f0 f7f7f7 fddbc7 f4a582 d6604d b2182b 67001f");
const sequential = (low, high) => colorScale(VIRIDIS, low, high);
const diverging = (reach, center = 0) => colorScale(BLUE_RED, center - reach, center + reach);

// Diverging by the square root, so that faint values still show.
function rootScale(reach) {
  const colors = diverging(Math.sqrt(reach));
  return Object.assign((v) => colors(Math.sign(v) * Math.sqrt(Math.abs(v))), { low: -reach, high: reach });
}

// A wash of blue for a share from 0 to 1, never so strong that text on it is hard to read.
function tint(theme, share) {
  return share > 0.004 ? `rgba(86, 180, 233, ${(0.12 + 0.78 * share) * (theme.dark ? 0.62 : 1)})` : theme.land;
}
