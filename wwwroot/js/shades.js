// Points and heat maps that are coloured by a value.

import { plain } from "./text.js";

/**
 * @typedef {import("./figure.js").Series} Series
 * @typedef {import("./figure.js").Theme} Theme
 */

/** Up to this many columns, the cells of a heat map stand apart. */
const mostPartedCells = 20;

/** @param {number} value */
const tickText = (value) => (value < 1e-3 ? value.toExponential(1).replace(".0", "") : value.toLocaleString("en", { maximumSignificantDigits: 3 }));

/** Plotly has no logarithmic colours, so it gets the logarithms, and ticks with the values. @param {number[]} positive */
function logarithmicTicks(positive) {
  const [low, high] = [positive.reduce((a, b) => Math.min(a, b)), positive.reduce((a, b) => Math.max(a, b))];
  const powers = Array.from({ length: Math.ceil(Math.log10(high / low)) + 2 }, (_, place) => 10 ** (Math.floor(Math.log10(low)) + place));
  const ticks = high < 3 * low ? [low, high] : powers.flatMap((power) => (high > 1000 * low ? [1] : [1, 2, 5]).map((digit) => digit * power));
  return { tickvals: ticks.map(Math.log10), ticktext: ticks.map(tickText) };
}

/** The values that Plotly colours by, and their scale. @param {Series} series @param {Theme} theme */
function scaleOf({ shades, shadeTitle, logShades }, theme) {
  const positive = logShades ? (shades ?? []).flatMap((value) => (value !== null && value > 0 ? [value] : [])) : [];
  const colorbar = { title: { text: plain(shadeTitle ?? ""), side: "right" }, thickness: 10, outlinewidth: 0, ...(positive.length > 0 && logarithmicTicks(positive)) };
  return {
    values: (shades ?? []).map((value) => (!logShades ? value : value ? Math.log10(value) : null)),
    scale: { colorscale: theme.shades.map((colour, place) => [place / (theme.shades.length - 1), colour]), colorbar },
  };
}

/** @param {Series} series @param {Theme} theme @param {number} size */
export function shadedPoints(series, theme, size) {
  const { values, scale } = scaleOf(series, theme);
  return { mode: "markers", customdata: series.shades, marker: { color: values, size, ...scale } };
}

/** Without a title for its shades, a heat map has one colour. @param {Series} series @param {Theme} theme @param {string} color */
export function cellsOf(series, theme, color) {
  const { x, y, shades, shadeTitle } = series;
  const { values, scale } = scaleOf(series, theme);
  /** @param {(number | null)[]} all */
  const inRows = (all) => y.map((_, row) => all.slice(row * x.length, (row + 1) * x.length));
  const colours = shadeTitle ? scale : { colorscale: [0, 1].map((end) => [end, color]), showscale: false };
  const gap = Math.max(x.length, y.length) <= mostPartedCells ? 2 : 0;
  return { type: "heatmap", z: inRows(values), customdata: inRows(shades ?? []), hoverongaps: false, xgap: gap, ygap: gap, ...colours };
}
