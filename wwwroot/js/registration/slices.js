import { drawFrame, drawOverlay, floats } from "./drawing.js";
import { shade, valuesOf } from "./shading.js";

/**
 * The server's SliceScene.
 * @typedef {object} Scene
 * @property {number[]} size
 * @property {number[]} pixelMm
 * @property {boolean[]} flipped
 * @property {string} sides
 * @property {Record<string, Uint8Array>} layers
 * @property {import("./drawing.js").Overlay[][]} overlays
 */

/** @type {Record<string, number[]>} */
const arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** A pointer that moves further than this many pixels drags, and does not click. */
const slack = 3;

/**
 * Draws a slice on the canvases in an element. They share their zoom and their cursor.
 * @param {HTMLElement} surface
 * @param {import("../dotnet.js").Component} component
 */
export function attach(surface, component) {
  const canvases = [...surface.querySelectorAll("canvas")];
  const readouts = [...surface.querySelectorAll("output")];
  const listening = new AbortController();
  const resizing = new ResizeObserver(draw);
  /** @type {{ scene: Scene, look: import("./shading.js").Look, layers: import("./shading.js").Layers, pictures: OffscreenCanvas[] }} */
  let shown;
  /** Both are in pixels of the slice. */
  let [centre, cursor] = [[0, 0], /** @type {number[] | undefined} */ (undefined)];
  /** @type {{ x: number, y: number, centre: number[], dragged: boolean } | undefined} */
  let press;

  /** @param {HTMLCanvasElement} canvas */
  function placement({ clientWidth, clientHeight }) {
    const { size, pixelMm, flipped } = shown.scene;
    const room = [clientWidth, clientHeight];
    const perMm = shown.look.zoom * Math.min(...room.map((length, axis) => length / (size[axis] * pixelMm[axis])));
    const reach = room.map((length, axis) => Math.min(length / (perMm * pixelMm[axis]), size[axis]) / 2);
    centre = centre.map((place, axis) => Math.max(reach[axis] - 0.5, Math.min(size[axis] - 0.5 - reach[axis], place)));
    const [a, d] = pixelMm.map((length, axis) => (flipped[axis] ? -perMm : perMm) * length);
    return { perMm, reach, toScreen: new DOMMatrix([a, 0, 0, d, room[0] / 2 - a * centre[0], room[1] / 2 - d * centre[1]]) };
  }

  function draw() {
    canvases.forEach((canvas, pane) => {
      const pen = canvas.getContext("2d");
      if (!shown || !pen || !canvas.clientWidth) {
        return;
      }

      [canvas.width, canvas.height] = [canvas.clientWidth * devicePixelRatio, canvas.clientHeight * devicePixelRatio];
      const { perMm, toScreen } = placement(canvas);
      const { a, d, e, f } = toScreen;
      pen.scale(devicePixelRatio, devicePixelRatio);
      pen.save();
      pen.transform(a, 0, 0, d, e, f);
      pen.imageSmoothingEnabled = Math.abs(a) < 1;
      pen.drawImage(shown.pictures[pane], -0.5, -0.5);
      pen.restore();
      shown.scene.overlays[pane].forEach((overlay) => drawOverlay(pen, overlay, toScreen));
      drawOverlay(pen, { colour: "cursor", lines: new Uint8Array(), marks: cursor ? [{ x: cursor[0], y: cursor[1], text: "", isCross: true }] : [] }, toScreen);
      drawFrame(pen, shown.scene.sides, perMm);
      readouts[pane].textContent = valuesAtCursor(pane).map((value) => (Number.isNaN(value) ? "outside" : Number(value.toPrecision(4)))).join(" / ");
    });
  }

  /** @param {number} pane */
  function valuesAtCursor(pane) {
    const { scene, look, layers } = shown;
    return cursor ? valuesOf(look.images[pane], layers, look)(Math.round(cursor[1]) * scene.size[0] + Math.round(cursor[0])) : [];
  }

  /** @param {number[]} [place] Without one, or outside the slice, there is no cursor. */
  function moveCursor(place) {
    cursor = place?.every((along, axis) => along >= -0.5 && along < shown.scene.size[axis] - 0.5) ? place : undefined;
    draw();
  }

  /**
   * @param {PointerEvent} event
   * @param {HTMLCanvasElement} canvas
   */
  function point(event, canvas) {
    const { toScreen } = placement(canvas);
    if (event.type === "pointerdown" && event.button === 0) {
      canvas.setPointerCapture(event.pointerId);
      press = { x: event.clientX, y: event.clientY, centre, dragged: false };
    } else if (press && (press.dragged ||= Math.hypot(event.clientX - press.x, event.clientY - press.y) > slack)) {
      centre = [press.centre[0] - (event.clientX - press.x) / toScreen.a, press.centre[1] - (event.clientY - press.y) / toScreen.d];
    }

    const box = canvas.getBoundingClientRect();
    const { x, y } = new DOMPoint(event.clientX - box.left, event.clientY - box.top).matrixTransform(placement(canvas).toScreen.inverse());
    moveCursor(event.type === "pointerleave" ? undefined : [x, y]);
    if (event.type === "pointerup" && press?.dragged === false) {
      pick();
    }

    press = event.type === "pointerup" || event.type === "pointerleave" ? undefined : press;
  }

  /**
   * @param {KeyboardEvent} event
   * @param {HTMLCanvasElement} canvas
   */
  function type(event, canvas) {
    if (event.key === "Enter") {
      pick();
    } else if (event.key in arrows) {
      event.preventDefault();
      const { size, flipped } = shown.scene;
      const stride = event.shiftKey ? 10 : 1;
      const place = (cursor ?? centre).map((along, axis) =>
        Math.max(0, Math.min(size[axis] - 1, Math.round(along) + arrows[event.key][axis] * (flipped[axis] ? -stride : stride))));
      const { reach } = placement(canvas);
      centre = centre.map((along, axis) => (Math.abs(place[axis] - along) > reach[axis] ? place[axis] : along));
      moveCursor(place);
    }
  }

  function pick() {
    if (cursor) {
      component.invokeMethodAsync("PickAsync", ...cursor);
    }
  }

  for (const canvas of canvases) {
    resizing.observe(canvas);
    for (const name of /** @type {const} */ (["pointerdown", "pointermove", "pointerup", "pointerleave"])) {
      canvas.addEventListener(name, (event) => shown && point(event, canvas), { signal: listening.signal });
    }

    canvas.addEventListener("keydown", (event) => shown && type(event, canvas), { signal: listening.signal });
  }

  return {
    /**
     * @param {import("./shading.js").Look} look
     * @param {Scene | null} fresh Null if only the look has changed.
     */
    show(look, fresh) {
      const scene = fresh ?? shown.scene;
      const layers = fresh ? Object.fromEntries(Object.entries(fresh.layers).map(([name, bytes]) => [name, floats(bytes)])) : shown.layers;
      if (scene.size.join() !== shown?.scene.size.join()) {
        [centre, cursor] = [scene.size.map((length) => (length - 1) / 2), undefined];
      }

      const pictures = look.images.map((image) => {
        const picture = new OffscreenCanvas(scene.size[0], scene.size[1]);
        picture.getContext("2d")?.putImageData(shade(image, layers, look, scene), 0, 0);
        return picture;
      });
      shown = { scene, look, layers, pictures };
      surface.style.setProperty("--shape", `${Math.max(0.75, Math.min(3, (scene.size[0] * scene.pixelMm[0]) / (scene.size[1] * scene.pixelMm[1])))}`);
      canvases.forEach((canvas, pane) => (canvas.dataset.shows = look.images[pane]));
      draw();
    },
    dispose() {
      listening.abort();
      resizing.disconnect();
    },
  };
}
