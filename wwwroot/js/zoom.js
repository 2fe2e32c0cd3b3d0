// A chart's zoom, and its text in the address: "axes_x0_x1_y0_y1_eyeX_eyeY_eyeZ", with nothing where a part is automatic.

/** @typedef {{ axes: string, x?: number[], y?: number[], eye?: number[] }} Zoom */

/**
 * A short name for a figure's axes. A zoom holds only for the axes on which it was made.
 * @param {import("./figure.js").Figure} figure
 */
export function axesOf({ x, y, z }) {
  const text = [x, y, z].map((axis) => `${axis?.title}${axis?.log}`).join();
  return [...text].reduce((hash, character) => (hash * 31 + character.charCodeAt(0)) % 1679609, 0).toString(36);
}

/** @param {string | null} text @returns {Zoom} */
export function readZoom(text) {
  const [axes, ...parts] = (text ?? "").split("_");
  /** @param {number} start @param {number} count */
  const numbers = (start, count) => {
    const values = parts.slice(start, start + count).map(parseFloat);
    return values.length === count && values.every(Number.isFinite) ? values : undefined;
  };
  return { axes, x: numbers(0, 2), y: numbers(2, 2), eye: numbers(4, 3) };
}

/** @param {Zoom} zoom */
export function writeZoom({ axes, x, y, eye }) {
  const parts = [...(x ?? ["", ""]), ...(y ?? ["", ""]), ...(eye ?? [])];
  return x || y || eye ? [axes, ...parts.map((part) => (typeof part === "number" ? Number(part.toPrecision(10)) : part))].join("_") : null;
}

/**
 * The zoom after one of Plotly's relayout events.
 * @param {Zoom} zoom @param {Record<string, any>} change @returns {Zoom}
 */
export function changedZoom(zoom, change) {
  /** @param {string} axis @param {number[] | undefined} range */
  const rangeOf = (axis, range) => {
    if (change[`${axis}.autorange`]) {
      return undefined;
    }
    const ends = [0, 1].map((end) => change[`${axis}.range[${end}]`]);
    return ends.every(Number.isFinite) ? ends : range;
  };
  const eye = change["scene.camera"]?.eye;
  return { axes: zoom.axes, x: rangeOf("xaxis", zoom.x), y: rangeOf("yaxis", zoom.y), eye: eye ? [eye.x, eye.y, eye.z] : zoom.eye };
}
