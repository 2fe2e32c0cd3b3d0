// The 3D view of Components/Domains/Brachytherapy/ImplantView. It is costly, so it is drawn only in sight and once the picks have come to rest.

import { pageTheme } from "../figure.js";
import { loadPlotly } from "../plotly.js";
import { plain } from "../text.js";

/**
 * @typedef {{ x: number[], y: number[], z: number[] }} Points
 * @typedef {{ name: string, colour: number, corners: Points, i: number[], j: number[], k: number[] }} Surface
 * @typedef {{ number: number, path: Points, dwells: Points, distancesMm: number[] }} Catheter
 * @typedef {import("../figure.js").Theme} Theme
 */

const restMs = 350;
const headUp = { x: 0, y: 0, z: 1 };

/** In LPS, x runs to the patient's left, y to the back and z to the head. */
const cameras = {
  oblique: { eye: { x: 1.9, y: -1.3, z: 0.35 }, center: { x: 0, y: 0, z: -0.15 }, up: headUp },
  front: { eye: { x: 0, y: -2.4, z: 0 }, up: headUp },
  left: { eye: { x: 2.4, y: 0, z: 0 }, up: headUp },
  feet: { eye: { x: 0, y: -0.01, z: -2.4 }, up: { x: 0, y: -1, z: 0 } },
};

/** @param {(axis: "x" | "y" | "z") => unknown[]} along */
const coordinates = (along) => ({ x: along("x"), y: along("y"), z: along("z") });

/** @param {Surface[]} surfaces @param {Catheter[]} catheters @param {number[]} seconds @param {Theme} theme */
function tracesOf(surfaces, catheters, seconds, theme) {
  const organs = surfaces.map(({ name, colour, corners, i, j, k }) => ({
    type: "mesh3d", name: plain(name), ...corners, i, j, k, color: theme.palette[colour], opacity: 0.28, hoverinfo: "skip", showlegend: true,
    lighting: { ambient: 0.75, diffuse: 0.6, specular: 0.1, fresnel: 0.6 },
  }));
  const paths = {
    type: "scatter3d", name: "Catheters", mode: "lines", hoverinfo: "skip", line: { color: theme.axis, width: 2 },
    ...coordinates((axis) => catheters.flatMap(({ path }) => [...path[axis], null])),
  };
  const longest = Math.max(...seconds) || 1;
  const dwells = {
    type: "scatter3d", name: "Dwell times", mode: "markers", hoverinfo: "text",
    ...coordinates((axis) => catheters.flatMap((catheter) => catheter.dwells[axis])),
    text: catheters.flatMap(({ number, distancesMm }) => distancesMm.map((mm) => `Catheter ${number} at ${mm.toFixed(1)} mm`)).map((place, dwell) => `${place}: ${seconds[dwell]} s`),
    marker: { color: theme.text, opacity: 1, size: seconds.map((time) => 15 * Math.sqrt(time / longest)), line: { width: 0 } },
  };
  return /** @type {import("plotly.js").Data[]} */ (/** @type {unknown} */ ([...organs, paths, dwells]));
}

/** @param {Theme} theme @param {keyof typeof cameras} side @param {number} looks @param {HTMLElement} element */
function layoutOf(theme, side, looks, element) {
  /** @param {string} text */
  const axis = (text) => ({ title: { text }, gridcolor: theme.grid, zeroline: false, showspikes: false, nticks: 6 });
  // The revisions keep the user's turn and the organs that were hidden.
  const layout = {
    ...{ width: element.clientWidth, height: element.clientHeight, margin: { l: 0, r: 0, t: 30, b: 0 } },
    paper_bgcolor: theme.ground,
    font: { family: theme.font, size: 11, color: theme.muted },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", uirevision: "organs" },
    scene: { xaxis: axis("Left (mm)"), yaxis: axis("Posterior (mm)"), zaxis: axis("Superior (mm)"), aspectmode: "data", camera: structuredClone(cameras[side]), uirevision: looks },
  };
  return /** @type {Partial<import("plotly.js").Layout>} */ (/** @type {unknown} */ (layout));
}

/** @param {HTMLElement} element @param {Surface[]} surfaces @param {Catheter[]} catheters */
export function attach(element, surfaces, catheters) {
  const listening = new AbortController();
  /** @type {import("../plotly.js").Plotly | undefined} */
  let plotly;
  /** @type {number[]} */
  let seconds = [];
  /** @type {keyof typeof cameras} */
  let side = "oblique";
  let [inSight, stale, looks, timer] = [false, false, 1, 0];

  async function draw() {
    if (inSight && stale && seconds.length > 0) {
      stale = false;
      const loaded = await loadPlotly("full");
      if (!listening.signal.aborted) {
        plotly = loaded;
        const theme = pageTheme();
        await plotly.react(element, tracesOf(surfaces, catheters, seconds, theme), layoutOf(theme, side, looks, element), { displayModeBar: false, scrollZoom: false });
      }
    }
  }

  function invalidate(waitMs = restMs) {
    stale = true;
    clearTimeout(timer);
    timer = setTimeout(draw, waitMs);
  }

  const sight = new IntersectionObserver((entries) => {
    inSight = entries.at(-1)?.isIntersecting ?? false;
    draw();
  });
  const size = new ResizeObserver(() => invalidate());
  sight.observe(element);
  size.observe(element);
  addEventListener("themechange", () => invalidate(0), { signal: listening.signal });

  return {
    /** @param {number[]} times The seconds at every dwell position. */
    show(times) {
      seconds = times;
      invalidate();
    },
    /** @param {keyof typeof cameras} from */
    look(from) {
      [side, looks] = [from, looks + 1];
      invalidate(0);
    },
    dispose() {
      listening.abort();
      sight.disconnect();
      size.disconnect();
      clearTimeout(timer);
      plotly?.purge(element);
    },
  };
}
