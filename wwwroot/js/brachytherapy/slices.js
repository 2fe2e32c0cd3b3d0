// The canvases of Components/Domains/Brachytherapy/SliceViewer: one for each plan, with one pointer between them.

import { paletteAt } from "../figure.js";
import { paintPane, pictureOf, washOf } from "./slice-painting.js";

/**
 * A frame as SliceFrames.cs makes it. Lines are x₀, y₀, x₁, y₁, … in mm, and pixels fill a square whose outer ones lie on the view's edges.
 * @typedef {{ leftMm: number, topMm: number, widthMm: number, sides: string, prescriptionGy: number, fullDotSeconds: number, image: Uint8Array | null,
 *   contours: { colour: number, lines: number[][] }[], marks: { xMm: number, yMm: number, dwell: number, catheter: number | null }[] }} Anatomy
 * @typedef {{ name: string, seconds: number[], permille: Uint8Array, isodoses: { percent: number, colour: string, lines: number[][] }[] }} Pane
 */

/** A wheel that was moving the page a moment ago goes on doing so. */
const pageScrollMs = 400;
const wheelStep = 50;
const restMs = 400;

/** @param {Pane} pane */
function doseOf(pane) {
  const permille = new Uint16Array(pane.permille.slice().buffer);
  return { ...pane, permille, wash: washOf(permille, pane.isodoses) };
}

/** @param {HTMLElement} element @param {import("../dotnet.js").Component} component */
export function attach(element, component) {
  const listening = new AbortController();
  const size = new ResizeObserver(() => paint());
  /** @type {import("./slice-painting.js").Scene | undefined} */
  let scene;
  /** @type {import("./slice-painting.js").Dose[]} */
  let doses = [];
  /** Where the pointer is, as shares of the view. @type {[number, number] | undefined} */
  let pointer;
  let [pageScrolledAt, turned, restTimer, washed] = [-Infinity, 0, 0, true];

  /** @param {(place: number) => boolean} isStale */
  function paint(isStale = () => true) {
    element.querySelectorAll("canvas").forEach((canvas, place) => {
      if (scene && doses[place] && isStale(place) && canvas.clientWidth > 0) {
        paintPane(canvas, scene, washed ? doses[place] : { ...doses[place], wash: null }, pointer);
        canvas.dataset.plan = doses[place].name;
      }
    });
  }

  /** @param {PointerEvent} event */
  function point(event) {
    const canvas = event.target instanceof HTMLCanvasElement && event.type === "pointermove" ? event.target : undefined;
    pointer = canvas && [event.offsetX / canvas.clientWidth, event.offsetY / canvas.clientHeight];
    paint();
  }

  /** @param {WheelEvent} event */
  function turn(event) {
    if (!(event.target instanceof HTMLCanvasElement) || event.ctrlKey || performance.now() - pageScrolledAt < pageScrollMs) {
      return;
    }
    event.preventDefault();
    turned += event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : event.deltaY * wheelStep;
    if (Math.abs(turned) >= wheelStep) {
      component.invokeMethodAsync("Scroll", -Math.sign(turned));
      turned = 0;
      clearTimeout(restTimer);
      restTimer = setTimeout(() => component.invokeMethodAsync("Scroll", 0), restMs);
    }
  }

  const options = { signal: listening.signal };
  element.addEventListener("pointermove", point, options);
  element.addEventListener("pointerleave", point, options);
  element.addEventListener("wheel", turn, { ...options, passive: false });
  addEventListener("scroll", () => (pageScrolledAt = performance.now()), options);
  size.observe(element);

  return {
    /** @param {{ anatomy: Anatomy | null, panes: (Pane | null)[], wash: boolean }} frame */
    show({ anatomy, panes, wash }) {
      if (anatomy) {
        scene = { ...anatomy, picture: anatomy.image && pictureOf(anatomy.image), palette: paletteAt(element), font: getComputedStyle(element).fontFamily };
      }
      const allStale = anatomy !== null || wash !== washed || panes.length !== doses.length;
      washed = wash;
      doses = panes.map((pane, place) => (pane ? doseOf(pane) : doses[place]));
      paint((place) => allStale || panes[place] !== null);
    },
    dispose() {
      listening.abort();
      size.disconnect();
      clearTimeout(restTimer);
    },
  };
}
