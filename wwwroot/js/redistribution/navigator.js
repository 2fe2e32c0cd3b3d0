/**
 * Tells the navigator where the pointer is pressed in its triangle. One message is under way at a time, and the latest place wins.
 * @param {HTMLElement} surface
 * @param {import("../dotnet.js").Component} component
 */
export function attach(surface, component) {
  const listening = new AbortController();
  /** @type {[x: number, y: number, released: boolean] | undefined} */
  let waiting;
  let sending = false;

  /** @param {PointerEvent} event */
  async function report(event) {
    const toScreen = surface.querySelector("svg")?.getScreenCTM();
    if (!toScreen || !surface.hasPointerCapture(event.pointerId)) {
      return;
    }

    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(toScreen.inverse());
    waiting = [x, y, event.type === "pointerup"];
    while (waiting && !sending && !listening.signal.aborted) {
      const place = waiting;
      [waiting, sending] = [undefined, true];
      await component.invokeMethodAsync("PointAsync", ...place).finally(() => (sending = false));
    }
  }

  /** @param {PointerEvent} event */
  function press(event) {
    if (event.button === 0 && event.target instanceof SVGElement) {
      surface.setPointerCapture(event.pointerId);
      report(event);
    }
  }

  surface.addEventListener("pointerdown", press, { signal: listening.signal });
  surface.addEventListener("pointermove", report, { signal: listening.signal });
  surface.addEventListener("pointerup", report, { signal: listening.signal });
  return { dispose: () => listening.abort() };
}
