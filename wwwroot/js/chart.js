import { layoutOf, pageTheme, regionOf, tracesOf } from "./figure.js";
import { loadPlotly } from "./plotly.js";
import { axesOf, changedZoom, readZoom, writeZoom } from "./zoom.js";

/** @type {Partial<import("plotly.js").Config>} */
const config = { displayModeBar: false, showTips: false, doubleClick: "autosize", showAxisRangeEntryBoxes: false, typesetMath: false };

/** Draws only the newest figure, and only while it can be seen and is not being dragged. */
class Chart {
  #element;
  #component;
  #zoom;
  #listening = new AbortController();
  #sight = new IntersectionObserver((entries) => this.#setInSight(entries.at(-1)?.isIntersecting ?? true));
  #size = new ResizeObserver(() => this.#resize());
  /** @type {import("./figure.js").Figure | undefined} */
  #figure;
  /** @type {import("./plotly.js").Plotly | undefined} */
  #plotly;
  #drawnWidth = 0;
  #stale = false;
  #drawing = false;
  #inSight = true;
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
    }
    this.#invalidate();
  }

  resetZoom() {
    this.#keep({ axes: this.#zoom.axes });
    this.#purge();
    this.#invalidate();
  }

  /** @param {"svg" | "png"} format @param {string} filename */
  async download(format, filename) {
    const options = { format, filename, width: 900, height: 540, scale: format === "png" ? 2 : 1 };
    await this.#plotly?.downloadImage(this.#element, options);
  }

  dispose() {
    this.#listening.abort();
    this.#sight.disconnect();
    this.#size.disconnect();
    this.#figure = undefined;
    this.#purge();
  }

  #purge() {
    this.#plotly?.purge(this.#element);
    this.#plotly = undefined;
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
    const seen = !this.#plotly || (this.#inSight && !document.hidden);
    if (!this.#figure || !this.#stale || !seen || this.#held || this.#drawing) {
      return;
    }
    this.#stale = false;
    this.#drawing = true;
    try {
      await this.#draw(this.#figure);
    } finally {
      this.#drawing = false;
    }
    this.#drawIfDue();
  }

  /** @param {import("./figure.js").Figure} figure */
  async #draw(figure) {
    const plotly = await loadPlotly(figure.z ? "full" : "flat");
    if (this.#listening.signal.aborted) {
      return;
    }
    const isNew = plotly !== this.#plotly;
    if (isNew) {
      this.#purge();
      this.#plotly = plotly;
    }
    const theme = pageTheme();
    this.#drawnWidth = this.#element.clientWidth;
    const size = { width: this.#drawnWidth, height: this.#element.clientHeight };
    // The revision keeps the series that were hidden through the legend.
    const layout = { ...layoutOf(figure, theme, this.#zoom), ...size };
    layout.legend = { ...layout.legend, uirevision: this.#zoom.axes };
    await plotly.react(this.#element, tracesOf(figure, theme), layout, config);
    if (isNew && !this.#listening.signal.aborted) {
      this.#listen();
    }
    await this.#drawRegions(figure, theme);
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
