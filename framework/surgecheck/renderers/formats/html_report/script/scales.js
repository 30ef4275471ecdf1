// Numbers only: where a value lies on an axis, its ticks, and what a series has there.

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

// A position runs from 0 to 1 over the printed plot, and each stretch takes an equal share of it.
function position(edges, x) {
  const last = edges.length - 2;
  const i = Math.min(edges.slice(1).filter((edge) => edge < x).length, last);
  return (i + (x - edges[i]) / (edges[i + 1] - edges[i])) / (last + 1);
}

function valueOf(edges, at) {
  const along = at * (edges.length - 1);
  const i = clamp(Math.floor(along), 0, edges.length - 2);
  return edges[i] + (along - i) * (edges[i + 1] - edges[i]);
}

function ticks(low, high, most) {
  const least = (high - low) / Math.max(most, 1.5);
  if (!(least > 0)) return [];
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * [1, 2, 5, 10].find((times) => times * power >= least);
  const found = [];
  for (let n = Math.ceil(low / step); n * step <= high; n++) found.push(+(n * step).toPrecision(12));
  return found;
}

const rounded = (value) => String(+value.toPrecision(5));
const unitOf = (label) => label.match(/\((.*)\)$/)?.[1] ?? "";
const withUnit = (text, label) => `${text} ${unitOf(label)}`.trim();

// None in a gap or past an end, and two at a step, such as that across a gate.
function valuesAt({ xs, ys }, x) {
  const first = xs.indexOf(x);
  if (first >= 0) return [...new Set([ys[first], ys[xs.lastIndexOf(x)]])].filter((y) => y !== null);
  const i = xs.findIndex((each) => each > x);
  if (i < 1 || ys[i] === null || ys[i - 1] === null) return [];
  return [ys[i - 1] + ((x - xs[i - 1]) / (xs[i] - xs[i - 1])) * (ys[i] - ys[i - 1])];
}

const valuesFrom = (one, from, to) => [
  ...one.ys.filter((y, i) => y !== null && one.xs[i] >= from && one.xs[i] <= to),
  ...valuesAt(one, from),
  ...valuesAt(one, to),
];

// The range that holds these series from one x to another, and what the others have close by.
function rangeOf(series, from, to, others = []) {
  const values = series.flatMap((one) => valuesFrom(one, from, to));
  const least = Math.min(...values), most = Math.max(...values), near = 0.25 * (most - least);
  const close = others.flatMap((one) => valuesFrom(one, from, to)).filter((y) => y > least - near && y < most + near);
  const low = Math.min(least, ...close), high = Math.max(most, ...close);
  const margin = 0.06 * (high - low);
  return margin > 1e-6 * Math.abs(high) ? [low - margin, high + margin] : null;
}

// Whether a series is highest or lowest at one of its points, of all from one x to another.
function peaksAt(one, y, from, to) {
  const values = valuesFrom(one, from, to), low = Math.min(...values), high = Math.max(...values);
  return low < high && (y === low || y === high);
}
