// Paints one slice: the image, the dose, the contours, the dwell positions and the labels, in that order.

/**
 * @typedef {import("./slices.js").Anatomy & { picture: OffscreenCanvas | null, palette: string[], font: string }} Scene
 * @typedef {Omit<import("./slices.js").Pane, "permille"> & { permille: Uint16Array, wash: OffscreenCanvas | null }} Dose
 * @typedef {CanvasRenderingContext2D} Pen
 */

const ink = "#f2f6f5";
const faintInk = "#a0b0b0";
const ground = "#0a0e10";
const washOpacity = 64;
const scaleMm = 10;

/** A square picture. @param {number} count @param {(pixel: number, colours: Uint8ClampedArray) => void} fill */
function squareOf(count, fill) {
  const side = Math.sqrt(count);
  const pixels = new ImageData(side, side);
  for (let pixel = 0; pixel < count; pixel++) {
    fill(pixel, pixels.data);
  }
  const canvas = new OffscreenCanvas(side, side);
  canvas.getContext("2d")?.putImageData(pixels, 0, 0);
  return canvas;
}

/** @param {Uint8Array} greys */
export const pictureOf = (greys) =>
  squareOf(greys.length, (pixel, colours) => {
    colours.fill(greys[pixel], 4 * pixel, 4 * pixel + 3);
    colours[4 * pixel + 3] = 255;
  });

/** Each pixel in the colour of the highest isodose that it reaches. @param {Uint16Array} permille @param {Dose["isodoses"]} isodoses */
export function washOf(permille, isodoses) {
  const tints = isodoses.map(({ colour }) => [...[1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)), washOpacity]);
  const levels = isodoses.map(({ percent }) => 10 * percent);
  return squareOf(permille.length, (pixel, colours) => {
    let level = -1;
    while (level + 1 < levels.length && permille[pixel] >= levels[level + 1]) {
      level++;
    }
    if (level >= 0) {
      colours.set(tints[level], 4 * pixel);
    }
  });
}

/** The dose in percent at a place in the view, between the four pixels around it. @param {Uint16Array} permille @param {number[]} place */
function percentAt(permille, place) {
  const side = Math.sqrt(permille.length);
  const [x, y] = place.map((share) => Math.min(Math.max(share, 0), 0.9999) * (side - 1));
  const corner = Math.floor(y) * side + Math.floor(x);
  const [above, below] = [corner, corner + side].map((at) => permille[at] + (x % 1) * (permille[at + 1] - permille[at]));
  return (above + (y % 1) * (below - above)) / 10;
}

/** @param {HTMLCanvasElement} canvas @param {Scene} scene @param {Dose} dose @param {[number, number] | undefined} pointer */
export function paintPane(canvas, scene, dose, pointer) {
  const size = canvas.clientWidth;
  canvas.width = canvas.height = Math.round(size * devicePixelRatio);
  const pen = /** @type {Pen} */ (canvas.getContext("2d"));
  pen.scale(canvas.width / size, canvas.width / size);
  pen.lineJoin = "round";
  for (const picture of [scene.picture, dose.wash]) {
    if (picture) {
      pen.drawImage(picture, 0.5, 0.5, picture.width - 1, picture.height - 1, 0, 0, size, size);
    }
  }

  const scale = size / scene.widthMm;
  /** @param {number} xMm @param {number} yMm @returns {[number, number]} */
  const place = (xMm, yMm) => [(xMm - scene.leftMm) * scale, (yMm - scene.topMm) * scale];
  /** @param {number[][]} lines */
  function pathOf(lines) {
    const path = new Path2D();
    for (const line of lines) {
      path.moveTo(...place(line[0], line[1]));
      for (let at = 2; at < line.length; at += 2) {
        path.lineTo(...place(line[at], line[at + 1]));
      }
    }
    return path;
  }

  for (const { percent, colour, lines } of dose.isodoses) {
    stroke(pen, pathOf(lines), colour, percent === 100 ? 2 : 1.1);
  }
  pen.setLineDash([5, 4]);
  for (const { colour, lines } of scene.contours) {
    const path = pathOf(lines);
    if (scene.picture) {
      stroke(pen, path, `${ground}90`, 3.5);
    }
    stroke(pen, path, scene.palette[colour], 1.8);
  }
  pen.setLineDash([]);
  pen.font = `10px ${scene.font}`;
  for (const { xMm, yMm, dwell, catheter } of scene.marks) {
    paintMark(pen, place(xMm, yMm), Math.min(dose.seconds[dwell] / scene.fullDotSeconds, 1), catheter);
  }
  paintLabels(pen, size, scene, dose.name);
  if (pointer) {
    paintPointer(pen, size, pointer, percentAt(dose.permille, pointer), scene.prescriptionGy);
  }
}

/** @param {Pen} pen @param {Path2D} path @param {string} colour @param {number} width */
function stroke(pen, path, colour, width) {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.stroke(path);
}

/** Text that can be read over any image. @param {Pen} pen @param {string} text @param {number} x @param {number} y @param {CanvasTextAlign} align */
function write(pen, text, x, y, align, colour = ink) {
  Object.assign(pen, { textAlign: align, textBaseline: "middle", strokeStyle: `${ground}c0`, lineWidth: 2.5, fillStyle: colour });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}

/** A dot whose area grows with the dwell time, or a ring where there is none. @param {Pen} pen @param {number[]} place @param {number} share @param {number | null} catheter */
function paintMark(pen, [x, y], share, catheter) {
  const radius = share > 0 ? Math.max(1.2, 4 * Math.sqrt(share)) : 1.8;
  const dot = new Path2D();
  dot.arc(x, y, radius, 0, 2 * Math.PI);
  stroke(pen, dot, share > 0 ? ground : faintInk, share > 0 ? 1.5 : 0.8);
  if (share > 0) {
    pen.fillStyle = ink;
    pen.fill(dot);
  }
  if (catheter !== null) {
    write(pen, `${catheter}`, x + radius + 2, y - 5, "left");
  }
}

/** @param {Pen} pen @param {number} size @param {Scene} scene @param {string} name */
function paintLabels(pen, size, scene, name) {
  pen.font = `600 13px ${scene.font}`;
  write(pen, name, 10, 16, "left");
  pen.font = `11px ${scene.font}`;
  const edges = [[size / 2, 12], [size - 10, size / 2], [size / 2, size - 10], [10, size / 2]];
  edges.forEach(([x, y], side) => write(pen, scene.sides[side], x, y, "center", faintInk));
  const length = (scaleMm * size) / scene.widthMm;
  stroke(pen, new Path2D(`M10 ${size - 14} v4 h${length} v-4`), faintInk, 1);
  write(pen, `${scaleMm} mm`, length + 16, size - 11, "left", faintInk);
}

/** @param {Pen} pen @param {number} size @param {number[]} pointer @param {number} percent @param {number} prescriptionGy */
function paintPointer(pen, size, [x, y], percent, prescriptionGy) {
  stroke(pen, new Path2D(`M${x * size - 7} ${y * size} h14 m-7 -7 v14`), ink, 1);
  // Beside a source the dose changes too fast for the pixels.
  const text = percent > 400 ? "over 400%" : `${percent.toFixed(0)}%, ${((percent * prescriptionGy) / 100).toPrecision(3)} Gy`;
  write(pen, text, size - 10, 16, "right");
}
