import { layoutOf, pageTheme, paperTheme, regionOf, tracesOf } from "./figure.js";
import { isAttended, restAfter, steadyRange } from "./live.js";
import { loadPlotly } from "./plotly.js";
import { axesOf, changedZoom, readZoom, writeZoom } from "./zoom.js";

/** @type {Partial<import("plotly.js").Config>} */
const config = { displayModeBar: false, showTips: false, doubleClick: "autosize", showAxisRangeEntryBoxes: false, typesetMath: false };

/** @type {Partial<import("plotly.js").AnimationOpts>} */
const atOnce = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };

/** A chart that is out of sight lets those in sight be redrawn first. */
const unseenDelayMs = 300;

/**
 * Whether moving these series leaves the axes as they are: their ends are fixed, or only a selection moves.
 * @param {import("./figure.js").Figure} figure @param {number[]} moved
 */
const keepsAxes = ({ x, y, z, series }, moved) =>
  !z && (![x.min, x.max, y.min, y.max].includes(null) || moved.every((place) => series[place].style === "Selection"));

/** Draws only the newest figure, and none during a drag. A live figure also waits until it can be seen and the chart has rested. */
class Chart {
  #element;
  #component;
  #zoom;
  #listening = new AbortController();
  #sight = new IntersectionObserver((entries) => this.#setInSight((entries.at(-1)?.intersectionRatio ?? 1) > 0.2), { threshold: [0.15, 0.25] });
  #size = new ResizeObserver(() => this.#resize());
  /** @type {import("./figure.js").Figure | undefined} */
  #figure;
  /** @type {import("./plotly.js").Plotly | undefined} */
  #plotly;
  /** @type {{ x?: number[], y?: number[] }} */
  #steady = {};
  /** All that was drawn but the coordinates, and each trace's coordinates, as JSON. */
  #drawn = { frame: "", places: [""] };
  #drawnWidth = 0;
  #restUntil = 0;
  #givenAt = 0;
  #timer = 0;
  #stale = false;
  #drawing = false;
  #inSight = false;
  #held = false;

  /** @param {HTMLElement} element @param {import("./dotnet.js").Component} component @param {string | null} zoom */
  constructor(element, component, zoom) {
    this.#element = /** @type {import("plotly.js").PlotlyHTMLElement} */ (element);
    this.#component = component;
    this.#zoom = readZoom(zoom);
    const options = { signal: this.#listening.signal, capture: true };
    element.addEventListener("pointerdown", () => (this.#held = true), options);
    for (const release of ["pointerup", "pointercancel"]) {
      addEventListener(release, () => setTimeout(() => this.#release()), options);
    }
    addEventListener("themechange", () => this.#invalidate(), options);
    document.addEventListener("visibilitychange", () => this.#drawIfDue(), options);
    this.#sight.observe(element);
    this.#size.observe(element);
  }

  /** @param {import("./figure.js").Figure} figure */
  show(figure) {
    this.#figure = figure;
    const axes = axesOf(figure);
    if (axes !== this.#zoom.axes) {
      this.#keep({ axes });
      this.#steady = {};
    }
    this.#givenAt = performance.now();
    this.#invalidate();
  }

  resetZoom() {
    this.#keep({ axes: this.#zoom.axes });
    this.#purge();
    this.#invalidate();
  }

  /** @param {"svg" | "png"} format @param {string} filename */
  async download(format, filename) {
    const [figure, theme, { data: shown, layout: drawn }] = [this.#figure, paperTheme(), this.#element];
    if (figure && this.#plotly) {
      const data = tracesOf(figure, theme).map((trace, place) => ({ ...trace, visible: Reflect.get(shown[place] ?? {}, "visible") }));
      const layout = layoutOf(figure, theme, this.#zoom);
      const tinted = figure.regions.map((region) => regionOf(region, theme, drawn.xaxis?.range ?? [], drawn.yaxis?.range ?? []));
      const shapes = [...(layout.shapes ?? []), .../** @type {NonNullable<typeof layout.shapes>} */ (tinted)];
      const options = { format, filename, width: 640, height: this.#element.clientHeight + 20, scale: format === "png" ? 3 : 1 };
      await this.#plotly.downloadImage({ data, layout: { ...layout, shapes } }, options);
    }
  }

  dispose() {
    this.#listening.abort();
    this.#sight.disconnect();
    this.#size.disconnect();
    clearTimeout(this.#timer);
    this.#figure = undefined;
    this.#purge();
  }

  #purge() {
    this.#plotly?.purge(this.#element);
    this.#plotly = undefined;
    this.#drawn = { frame: "", places: [] };
  }

  /** @param {boolean} inSight */
  #setInSight(inSight) {
    this.#inSight = inSight;
    this.#drawIfDue();
  }

  #release() {
    this.#held = false;
    this.#drawIfDue();
  }

  #resize() {
    if (this.#element.clientWidth !== this.#drawnWidth) {
      this.#invalidate();
    }
  }

  #invalidate() {
    this.#stale = true;
    this.#drawIfDue();
  }

  async #drawIfDue() {
    clearTimeout(this.#timer);
    const figure = this.#figure;
    if (!figure || !this.#stale || this.#held || this.#drawing || (figure.isLive && (!this.#inSight || document.hidden))) {
      return;
    }
    const isUnseenUpdate = this.#plotly !== undefined && !this.#inSight;
    const restMs = (isUnseenUpdate ? this.#givenAt + unseenDelayMs : this.#restUntil) - performance.now();
    if (restMs > 0 && (isUnseenUpdate || (figure.isLive && !isAttended()))) {
      this.#timer = setTimeout(() => this.#drawIfDue(), restMs);
      return;
    }
    this.#stale = false;
    this.#drawing = true;
    try {
      const plotly = await loadPlotly(figure.z || figure.series.some(({ style }) => style === "Cells") ? "full" : "flat");
      if (!this.#listening.signal.aborted) {
        await this.#draw(plotly, figure);
      }
    } finally {
      this.#drawing = false;
    }
    this.#drawIfDue();
  }

  /** @param {import("./plotly.js").Plotly} plotly @param {import("./figure.js").Figure} figure */
  async #draw(plotly, figure) {
    const isNew = plotly !== this.#plotly;
    if (isNew) {
      this.#purge();
      this.#plotly = plotly;
    }
    const began = performance.now();
    const theme = pageTheme();
    const traces = tracesOf(figure, theme);
    const layout = this.#layOut(figure, theme);
    const before = this.#drawn;
    this.#drawn = {
      frame: JSON.stringify([layout, figure.regions, traces.map((trace) => ({ ...trace, x: null, y: null }))]),
      places: figure.series.map(({ x, y }) => JSON.stringify([x, y])),
    };
    const moved = [...traces.keys()].filter((place) => this.#drawn.places[place] !== before.places[place]);
    if (this.#drawn.frame === before.frame && ((this.#steady.x && this.#steady.y) || keepsAxes(figure, moved))) {
      await this.#move(traces, moved);
    } else {
      // Without a new revision, Plotly redraws an unchanged figure with the ticks of an empty chart.
      await plotly.react(this.#element, traces, { ...layout, datarevision: began }, config);
      await this.#drawRegions(figure, theme);
    }
    // The first drawing also compiles Plotly, and says little about the next.
    this.#restUntil = isNew ? 0 : performance.now() + restAfter(performance.now() - began);
    if (isNew && this.#plotly) {
      this.#listen();
    }
  }

  /** @param {import("./figure.js").Figure} figure @param {import("./figure.js").Theme} theme */
  #layOut(figure, theme) {
    const { x, y } = this.#steady;
    this.#steady = figure.isLive && !figure.z ? { x: steadyRange(figure, "x", x), y: steadyRange(figure, "y", y) } : {};
    this.#drawnWidth = this.#element.clientWidth;
    const layout = layoutOf(figure, theme, { ...this.#zoom, x: this.#zoom.x ?? this.#steady.x, y: this.#zoom.y ?? this.#steady.y });
    // The revision keeps the series that were hidden through the legend.
    const legend = { ...layout.legend, uirevision: this.#zoom.axes };
    return { ...layout, legend, width: this.#drawnWidth, height: this.#element.clientHeight };
  }

  /**
   * Moves traces within axes that stay, for about a third of the cost of a whole drawing.
   * @param {import("plotly.js").Data[]} traces @param {number[]} moved
   */
  async #move(traces, moved) {
    if (moved.length > 0) {
      // A chart that is removed meanwhile interrupts its animation, which is no fault.
      await this.#plotly?.animate(this.#element, { data: moved.map((place) => traces[place]), traces: moved }, atOnce).catch(() => {});
    }
  }

  /** @param {import("./figure.js").Figure} figure @param {import("./figure.js").Theme} theme */
  async #drawRegions({ regions }, theme) {
    const { xaxis, yaxis, shapes = [] } = this.#element.layout ?? {};
    if (regions.length > 0 && xaxis?.range && yaxis?.range) {
      const tinted = regions.map((region) => regionOf(region, theme, xaxis.range ?? [], yaxis.range ?? []));
      await this.#plotly?.relayout(this.#element, { shapes: [...shapes, .../** @type {typeof shapes} */ (tinted)] });
    }
  }

  #listen() {
    this.#element.on("plotly_relayout", (change) => {
      if (this.#keep(changedZoom(this.#zoom, change)) && this.#figure?.regions.length) {
        this.#invalidate();
      }
    });
    this.#element.on("plotly_click", ({ points }) => {
      const rows = points.map(({ curveNumber, pointNumber }) => this.#figure?.series[curveNumber]?.rows?.[pointNumber]);
      const row = rows.find((candidate) => candidate !== undefined);
      if (row !== undefined) {
        this.#component.invokeMethodAsync("PickAsync", row);
      }
    });
  }

  /** @param {import("./zoom.js").Zoom} zoom @returns {boolean} Whether it differs from the zoom so far. */
  #keep(zoom) {
    const changed = writeZoom(zoom) !== writeZoom(this.#zoom);
    this.#zoom = zoom;
    if (changed) {
      this.#component.invokeMethodAsync("KeepZoom", writeZoom(zoom));
    }
    return changed;
  }
}

/** @param {HTMLElement} element @param {import("./dotnet.js").Component} component @param {string | null} zoom */
export const attach = (element, component, zoom) => new Chart(element, component, zoom);
