// Arithmetic on lists, and numbers as text.
const clamp = (v, low, high) => Math.min(high, Math.max(low, v));
const range = (n) => Array.from({ length: n }, (_, k) => k);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => sum(values) / values.length;

// The index of the value nearest to a target.
function closest(values, target) {
  return values.reduce((best, v, k) => (Math.abs(v - target) < Math.abs(values[best] - target) ? k : best), 0);
}

function extent(values) {
  let low = Infinity, high = -Infinity;
  for (const v of values) {
    if (v < low) low = v;
    if (v > high) high = v;
  }
  return [low, high];
}

// The extent, with a margin at each end.
function padded(values, share = 0.04) {
  const [low, high] = extent(values), margin = share * (high - low) || 0.5;
  return [low - margin, high + margin];
}

// The last multiple of `step` before an end of an open interval around 0, as a slider's limit.
const inside = (end, step) => (Math.sign(end) * Math.floor(Math.abs(end) / step - 0.01) * step).toFixed(12);

// The decimal places that show `figures` significant figures of a number of this size.
const places = (size, figures) => clamp(figures - 1 - Math.floor(Math.log10(size)), 0, 12);

function fmt(v, digits = 3) {
  if (!Number.isFinite(v)) return "n/a";
  const text = v.toFixed(digits);
  return Number(text) === 0 ? text.replace("-", "") : text.replace("-", "−");
}
const brief = (v, figures = 3) => String(Number(v.toPrecision(figures))).replace("-", "−");
