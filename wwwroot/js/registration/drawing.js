/**
 * The server's SliceOverlay.
 * @typedef {{ colour: string, lines: Uint8Array, marks: { x: number, y: number, text: string, isCross: boolean }[] }} Overlay
 */

/** @type {Record<string, { style: string, width: number }>} */
const pens = {
  fixed: { style: "#ffb000", width: 1.5 },
  moving: { style: "#1fd1f9", width: 1.5 },
  mesh: { style: "rgb(30 215 110 / 90%)", width: 0.7 },
  grid: { style: "rgb(255 120 210 / 85%)", width: 0.9 },
  cursor: { style: "#fff", width: 1.5 },
};
const markRadius = 4;
const margin = 10;

/**
 * A copy, as the bytes of a message need not be aligned.
 * @param {Uint8Array} bytes
 */
export const floats = (bytes) => new Float32Array(new Uint8Array(bytes).buffer);

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Overlay} overlay
 * @param {DOMMatrix} toScreen Scales and shifts.
 */
export function drawOverlay(pen, { colour, lines, marks }, { a, d, e, f }) {
  const ends = floats(lines);
  pen.strokeStyle = pen.fillStyle = pens[colour].style;
  pen.lineWidth = pens[colour].width;
  pen.lineCap = "round";
  pen.beginPath();
  for (let i = 0; i < ends.length; i += 4) {
    // A line without any length would not be drawn.
    pen.moveTo(a * ends[i] + e, d * ends[i + 1] + f);
    pen.lineTo(a * ends[i + 2] + e + 0.01, d * ends[i + 3] + f);
  }

  for (const mark of marks) {
    const [x, y] = [a * mark.x + e, d * mark.y + f];
    if (mark.isCross) {
      pen.moveTo(x - markRadius, y);
      pen.lineTo(x + markRadius, y);
      pen.moveTo(x, y - markRadius);
      pen.lineTo(x, y + markRadius);
    } else {
      pen.moveTo(x + markRadius, y);
      pen.arc(x, y, markRadius, 0, 2 * Math.PI);
    }
  }

  pen.stroke();
  marks.forEach((mark) => write(pen, mark.text, a * mark.x + e + markRadius + 2, d * mark.y + f - 2 * markRadius, "left"));
}

/**
 * The patient's sides, and a bar of a round length.
 * @param {CanvasRenderingContext2D} pen
 * @param {string} sides Left, right, top and bottom.
 * @param {number} perMm
 */
export function drawFrame(pen, sides, perMm) {
  const { clientWidth: width, clientHeight: height } = pen.canvas;
  const places = [[margin, height / 2], [width - margin, height / 2], [width / 2, margin], [width / 2, height - margin]];
  pen.fillStyle = "#fff";
  [...sides].forEach((letter, side) => write(pen, letter, places[side][0], places[side][1], "center"));

  const longestMm = width / 4 / perMm;
  const decade = 10 ** Math.floor(Math.log10(longestMm));
  const lengthMm = Number((decade * ([5, 2].find((digit) => digit * decade <= longestMm) ?? 1)).toPrecision(1));
  write(pen, `${lengthMm} mm`, margin, height - 2 * margin, "left");
  pen.strokeRect(margin, height - margin, lengthMm * perMm, 2);
  pen.fillRect(margin, height - margin, lengthMm * perMm, 2);
}

/**
 * Text with a dark edge, which shows on any image.
 * @param {CanvasRenderingContext2D} pen
 * @param {string} text
 * @param {number} x
 * @param {number} y
 * @param {CanvasTextAlign} textAlign
 */
function write(pen, text, x, y, textAlign) {
  Object.assign(pen, { font: "600 11px system-ui, sans-serif", textAlign, textBaseline: "middle", lineJoin: "round", lineWidth: 2.5, strokeStyle: "#000" });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}
