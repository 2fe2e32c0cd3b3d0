/**
 * The server's SliceLook.
 * @typedef {{ images: string[], fixedWindow: number[], movingWindow: number[], zoom: number, blend: number }} Look
 * @typedef {Record<string, Float32Array>} Layers
 */

const cold = [33, 102, 172];
const neutral = 247;
const warm = [178, 24, 43];
const tilesAcross = 10;
const greatestJacobian = 3;

/**
 * The numbers that an image shows at a pixel.
 * @param {string} image
 * @param {Layers} layers
 * @param {Look} look
 * @returns {(pixel: number) => number[]}
 */
export function valuesOf(image, layers, look) {
  const [low, high] = look.fixedWindow;
  if (image === "difference") {
    const warped = shares(layers.warped, look.movingWindow);
    return (pixel) => [low + warped(pixel) * (high - low) - layers.fixed[pixel]];
  }

  return image in layers ? (pixel) => [layers[image][pixel]] : (pixel) => [layers.fixed[pixel], layers.warped[pixel]];
}

/**
 * One of: fixed, moving, warped, checkerboard, blend, difference, jacobian. It is transparent outside the moving image.
 * @param {string} image
 * @param {Layers} layers
 * @param {Look} look
 * @param {{ size: number[], pixelMm: number[] }} slice
 */
export function shade(image, layers, look, slice) {
  const [columns, rows] = slice.size;
  const picture = new ImageData(columns, rows);
  const shareAt = sharesOf(image, layers, look, slice);
  const diverges = image === "difference" || image === "jacobian";
  for (let pixel = 0; pixel < columns * rows; pixel++) {
    const share = shareAt(pixel);
    const [end, strength] = [share < 0 ? cold : warm, Math.min(Math.abs(share), 1)];
    for (let channel = 0; channel < 3; channel++) {
      picture.data[4 * pixel + channel] = diverges ? neutral + (end[channel] - neutral) * strength : 255 * share;
    }

    picture.data[4 * pixel + 3] = Number.isNaN(share) ? 0 : 255;
  }

  return picture;
}

/**
 * From 0 to 1 for a grey image, and from -1 to 1 for a coloured one.
 * @param {string} image
 * @param {Layers} layers
 * @param {Look} look
 * @param {{ size: number[], pixelMm: number[] }} slice
 * @returns {(pixel: number) => number}
 */
function sharesOf(image, layers, look, { size, pixelMm }) {
  const fixed = shares(layers.fixed, look.fixedWindow);
  const warped = shares(layers.warped, look.movingWindow);
  const tileMm = Math.max(size[0] * pixelMm[0], size[1] * pixelMm[1]) / tilesAcross / look.zoom;
  /** @param {number} pixel */
  const tileOf = (pixel) => Math.floor(((pixel % size[0]) * pixelMm[0]) / tileMm) + Math.floor((Math.floor(pixel / size[0]) * pixelMm[1]) / tileMm);
  switch (image) {
    case "moving":
      return shares(layers.moving, look.movingWindow);
    case "warped":
      return warped;
    case "checkerboard":
      return (pixel) => (tileOf(pixel) % 2 ? warped(pixel) : fixed(pixel));
    case "blend":
      return (pixel) => fixed(pixel) * (1 - look.blend) + (warped(pixel) || 0) * look.blend;
    case "difference":
      return (pixel) => 2 * (warped(pixel) - fixed(pixel));
    case "jacobian":
      return (pixel) => Math.log(layers.jacobian[pixel]) / Math.log(greatestJacobian);
    default:
      return fixed;
  }
}

/**
 * @param {Float32Array} values
 * @param {number[]} window
 * @returns {(pixel: number) => number}
 */
function shares(values, [low, high]) {
  return (pixel) => (values[pixel] - low) / (high - low);
}
