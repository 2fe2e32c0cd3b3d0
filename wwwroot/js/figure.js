// Turns a figure, as Components/Charts/Figure.cs describes it, into Plotly's traces and layout.

import { cellsOf, shadedPoints } from "./shades.js";
import { plain } from "./text.js";

/**
 * @typedef {(number | null)[]} Values
 * @typedef {{ title: string, log: boolean, floor: number | null, min: number | null, max: number | null, labels: string[] | null, ticks: number[] | null }} Axis
 * @typedef {"Line" | "Steps" | "Threads" | "Points" | "Rings" | "Reference" | "Landmark" | "Selection" | "Bars"
 *   | "Area" | "Outline" | "Dotted" | "Marks" | "Cells"} Style
 * @typedef {{ name: string, style: Style, x: Values, y: Values, z: Values | null, colour: number, shades: Values | null,
 *   shadeTitle: string | null, logShades: boolean, lows: Values | null, highs: Values | null, weight: number, rows: number[] | null, inLegend: boolean }} Series
 * @typedef {{ label: string, value: number, vertical: boolean }} Guide
 * @typedef {{ label: string, left: number | null, right: number | null, bottom: number | null, top: number | null }} Region
 * @typedef {{ x: Axis, y: Axis, z: Axis | null, series: Series[], guides: Guide[], regions: Region[], isLive: boolean, needsLegend: boolean }} Figure
 * @typedef {{ text: string, muted: string, grid: string, axis: string, ground: string, font: string, palette: string[], shades: string[] }} Theme
 */

const dashes = ["solid", "dash", "dot", "dashdot"];
const symbols = ["circle", "square", "diamond", "cross"];
const unlabelled = { hoverinfo: "skip", hovertemplate: "" };

/** The colours of series on an element's ground, from app.css. @param {Element} element */
export function paletteAt(element) {
  const style = getComputedStyle(element);
  return Array.from({ length: 7 }, (_, place) => style.getPropertyValue(`--series-${place}`).trim());
}

/** @returns {Theme} */
export function pageTheme() {
  const style = getComputedStyle(document.body);
  /** @param {string} name */
  const colour = (name) => style.getPropertyValue(`--mud-palette-${name}`).trim();
  return {
    text: colour("text-primary"),
    muted: colour("text-secondary"),
    grid: colour("table-lines"),
    axis: colour("lines-inputs"),
    ground: colour("surface"),
    font: style.fontFamily,
    palette: paletteAt(document.body),
    shades: style.getPropertyValue("--shades").trim().split(/\s+/),
  };
}

/** For downloads: black on white in a common font, whatever the page's theme. @returns {Theme} */
export function paperTheme() {
  const { dataset } = document.documentElement;
  const shown = dataset.theme;
  dataset.theme = "light";
  const { palette, shades } = pageTheme();
  dataset.theme = shown;
  return { text: "#000000", muted: "#222222", grid: "#e8e8e8", axis: "#777777", ground: "#ffffff", font: "Helvetica, Arial, sans-serif", palette, shades };
}

/** @param {Values} values @param {Axis} axis */
const placed = (values, { floor }) => (floor === null ? values : values.map((value) => (value === 0 ? floor : value)));

/** @param {Series} series @param {Theme} theme @param {boolean} inSpace */
function appearance(series, theme, inSpace) {
  const color = theme.palette[series.colour % theme.palette.length];
  const round = Math.floor(series.colour / theme.palette.length) % dashes.length;
  const scale = inSpace ? 0.55 : 1;
  const lineMode = series.x.length === 1 ? "markers" : "lines";
  switch (series.style) {
    case "Line":
    case "Steps":
      return { mode: lineMode, marker: { color }, line: { color, width: 2, dash: dashes[round], shape: series.style === "Steps" ? "hv" : "linear" } };
    case "Threads":
      return { mode: "lines", opacity: 0.45, line: { color, width: 1 } };
    case "Points":
      return series.shades ? shadedPoints(series, theme, inSpace ? 3.5 : 8) : { mode: "markers", marker: { color, size: 6 * scale * series.weight, symbol: symbols[round] } };
    case "Rings":
      return { mode: "markers", marker: { color: theme.muted, size: 6 * scale, symbol: "circle-open" } };
    case "Reference":
      return { ...unlabelled, mode: "markers", marker: { color: theme.axis, size: 3 * scale } };
    case "Landmark":
      return { mode: "markers", marker: { color, size: 12 * scale, symbol: "diamond", line: { color: theme.ground, width: 1 } } };
    case "Selection":
      return { mode: "markers", marker: { color: theme.text, size: 16 * scale, symbol: "circle-open", line: { width: 2 } } };
    case "Bars":
      return { type: "bar", marker: { color } };
    case "Area":
      return { ...unlabelled, mode: "none", fill: "toself", fillcolor: color + Math.round(40 * series.weight).toString(16) };
    case "Outline":
      return { ...unlabelled, mode: "lines", line: { color, width: series.weight } };
    case "Dotted":
      return { ...unlabelled, mode: "lines", line: { color, width: 1, dash: "dot" } };
    case "Marks":
      return {
        mode: "lines+markers",
        line: { color, width: 1.5, dash: dashes[round] },
        marker: { color, size: 7, symbol: symbols[series.colour % symbols.length] },
        error_y: { ...errorsOf(series), color, thickness: 1, width: 3 },
      };
    case "Cells":
      return cellsOf(series, theme, color);
  }
}

/** A bar that has no end is left out on that side. @param {Series} series */
function errorsOf({ y, lows, highs }) {
  /** @param {Values | null} ends */
  const lengths = (ends) => y.map((value, place) => Math.abs((ends?.[place] ?? value ?? 0) - (value ?? 0)));
  return { type: "data", symmetric: false, array: lengths(highs), arrayminus: lengths(lows) };
}

/** @param {Series} series */
const shadeLabel = ({ shadeTitle }) => (shadeTitle ? `<br>${plain(shadeTitle)}: %{customdata:.4~g}` : "");

/** @param {Figure} figure @param {Theme} theme */
export function tracesOf(figure, theme) {
  const { x, y, z } = figure;
  // A zero on a logarithmic axis is drawn at the floor, but its label gives the true value.
  const hovertemplate = [
    x.labels ? "%{x}" : `${plain(x.title)}: ${x.floor === null ? "%{x:.5~g}" : "%{text:.5~g}"}`,
    ...(y.labels ? [] : [`${plain(y.title)}: ${y.floor === null ? "%{y:.5~g}" : "%{customdata:.5~g}"}`]),
    ...(z ? [`${plain(z.title)}: %{z:.5~g}`] : []),
  ].join("<br>");
  const traces = figure.series.map((series) => ({
    type: z ? "scatter3d" : "scatter",
    name: plain(series.name),
    x: placed(series.x, x),
    y: placed(series.y, y),
    ...(z && series.z && { z: placed(series.z, z) }),
    ...(x.floor !== null && { text: series.x, textposition: "none" }),
    ...(y.floor !== null && { customdata: series.y }),
    showlegend: series.inLegend,
    legendgroup: series.name,
    hovertemplate: `<b>%{fullData.name}</b><br>${hovertemplate}${shadeLabel(series)}<extra></extra>`,
    ...appearance(series, theme, z !== null),
  }));
  return /** @type {import("plotly.js").Data[]} */ (traces);
}

/** @param {Axis} axis @param {Theme} theme @param {number[] | undefined} zoom */
function axisOf(axis, theme, zoom) {
  /** @param {number | null} limit */
  const scaled = (limit) => (axis.log && limit !== null ? Math.log10(limit) : limit);
  const limits = axis.min === null && axis.max === null ? undefined : [scaled(axis.min), scaled(axis.max)];
  return {
    title: { text: plain(axis.title), standoff: 8 },
    type: axis.log ? "log" : "linear",
    range: zoom?.slice() ?? limits,
    gridcolor: theme.grid,
    linecolor: theme.axis,
    zeroline: false,
    exponentformat: "power",
    minorloglabels: "complete",
    minexponent: 4,
    separatethousands: true,
    ...(axis.ticks && { tickvals: axis.ticks, ticktext: axis.ticks.map((tick) => tick.toLocaleString("en", { maximumSignificantDigits: 8 })) }),
    ...(axis.labels && { tickvals: axis.labels.map((_, place) => place), ticktext: axis.labels.map(plain), automargin: true }),
  };
}

/**
 * The lowest and highest place that a figure uses on an axis; on a logarithmic one, as powers of ten.
 * @param {Figure} figure @param {"x" | "y"} name
 */
export function extentOf(figure, name) {
  const axis = figure[name];
  const guides = figure.guides.filter((guide) => guide.vertical === (name === "x")).map((guide) => guide.value);
  let [low, high] = [Infinity, -Infinity];
  for (const values of [[axis.min, axis.max, ...guides], ...figure.series.map((series) => placed(series[name], axis))]) {
    for (const value of values) {
      low = Math.min(low, value ?? low);
      high = Math.max(high, value ?? high);
    }
  }
  return axis.log ? [Math.log10(low), Math.log10(high)] : [low, high];
}

/**
 * Fewer ticks than Plotly gives a short logarithmic axis: powers of ten, or plain numbers at 1, 2 and 5.
 * @param {Figure} figure @param {"x" | "y"} name @param {number[] | undefined} range
 */
function decadeTicks(figure, name, range) {
  const [low, high] = range ?? extentOf(figure, name);
  const decades = high - low;
  if (!figure[name].log || figure[name].ticks || decades > 7) {
    return {};
  }
  return decades >= 2 ? { dtick: 1 } : { tickformat: low >= 0 && high < 9 ? ".4~s" : ".4~g", ...(decades >= 0.8 && { dtick: "D2" }) };
}

/** @param {Guide} guide @param {Theme} theme */
function guideOf({ label, value, vertical }, theme) {
  return {
    type: "line",
    ...(vertical ? { x0: value, x1: value, yref: "paper", y0: 0, y1: 1 } : { y0: value, y1: value, xref: "paper", x0: 0, x1: 1 }),
    line: { color: theme.muted, width: 1, dash: "dot" },
    label: { text: plain(label), textposition: "start", padding: 6, font: { size: 11 } },
  };
}

/**
 * An open side is tied to the plot's edge through the axes' ranges, so that the region does not stretch them.
 * @param {Region} region @param {Theme} theme @param {number[]} xRange @param {number[]} yRange
 */
export function regionOf(region, theme, xRange, yRange) {
  /** @param {number | null} side @param {number} edge @param {number[]} range */
  const share = (side, edge, [low, high]) => (side === null ? edge : Math.min(Math.max((side - low) / (high - low), 0), 1));
  const [x0, x1] = [share(region.left, 0, xRange), share(region.right, 1, xRange)];
  const [y0, y1] = [share(region.bottom, 0, yRange), share(region.top, 1, yRange)];
  return {
    type: "rect",
    layer: "below",
    visible: x0 < x1 && y0 < y1,
    ...{ xref: "paper", yref: "paper", x0, x1, y0, y1 },
    fillcolor: `${theme.palette[2]}22`,
    line: { width: 0 },
    label: { text: plain(region.label), textposition: "top right", font: { size: 11 } },
  };
}

/** @param {Figure} figure @param {Theme} theme @param {import("./zoom.js").Zoom} zoom */
export function layoutOf(figure, theme, zoom) {
  const xaxis = axisOf(figure.x, theme, zoom.x);
  const yaxis = axisOf(figure.y, theme, zoom.y);
  const showlegend = figure.series.filter((series) => series.inLegend).length > (figure.needsLegend ? 0 : 1);
  const top = showlegend ? 30 : 10;
  const flat = {
    xaxis: { ...xaxis, showline: true, ...decadeTicks(figure, "x", zoom.x) },
    yaxis: { ...yaxis, showline: true, ...(!figure.isLive && { automargin: true }), ...decadeTicks(figure, "y", zoom.y) },
    margin: { l: 66, r: 14, t: top, b: 46 },
    shapes: figure.guides.map((guide) => guideOf(guide, theme)),
  };
  const [x, y, z] = zoom.eye ?? [1.45, 1.45, 0.7];
  const layout = {
    paper_bgcolor: theme.ground,
    plot_bgcolor: theme.ground,
    font: { family: theme.font, size: 12, color: theme.muted },
    hovermode: "closest",
    hoverlabel: { bgcolor: theme.ground, bordercolor: theme.axis, font: { family: theme.font, color: theme.text } },
    showlegend,
    legend: { orientation: "h", itemsizing: figure.z ? "constant" : "trace", x: 0, y: 1, yanchor: "bottom", maxheight: 0.3, traceorder: "normal" },
    ...(figure.z
      ? {
          scene: { xaxis, yaxis, zaxis: axisOf(figure.z, theme, undefined), aspectmode: "cube", camera: { eye: { x, y, z }, center: { x: 0, y: 0, z: -0.18 } } },
          margin: { l: 0, r: 0, t: top, b: 0 },
        }
      : flat),
  };
  return /** @type {Partial<import("plotly.js").Layout>} */ (/** @type {unknown} */ (layout));
}
