// What keeps a live chart cheap: axes that stand still, and rests that grow with the cost of drawing.

import { extentOf } from "./figure.js";

/** A chart rests this many times as long as its last drawing took, so it uses under 2% of a core. */
const restPerDrawing = 60;
const longestRestMs = 2500;
const attentionMs = 1500;

let lastInput = -Infinity;
for (const type of ["pointerup", "keydown", "input"]) {
  addEventListener(type, () => (lastInput = performance.now()), { capture: true, passive: true });
}

/** Whether the user has just done something, and so waits for an answer. */
export const isAttended = () => performance.now() - lastInput < attentionMs;

/** @param {number} drawingMs */
export const restAfter = (drawingMs) => Math.min(restPerDrawing * drawingMs, longestRestMs);

/**
 * The range of a live figure's axis. The last one is held while the values fill enough of it; a new one leaves room to grow.
 * @param {import("./figure.js").Figure} figure @param {"x" | "y"} name @param {number[] | undefined} held
 */
export function steadyRange(figure, name, held) {
  const axis = figure[name];
  const [low, high] = extentOf(figure, name);
  const span = high - low;
  if (!(span > 0 && span < Infinity) || figure.series.some((series) => series.style === "Bars")) {
    return undefined;
  }
  if (held && held[0] <= low && high <= held[1] && span > 0.5 * (held[1] - held[0])) {
    return held;
  }
  const below = axis.min !== null ? 0 : held && low < held[0] ? 0.15 : 0.04;
  const above = axis.max !== null ? 0 : held && high > held[1] ? 0.15 : 0.04;
  return [low - below * span, high + above * span];
}
