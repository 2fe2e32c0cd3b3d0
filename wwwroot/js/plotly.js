/** @typedef {typeof import("plotly.js")} Plotly */

// The Plotly.Blazor package serves both bundles. The small one is a quarter of the size, but has no 3D and no heat maps.
const bundles = {
  flat: "_content/Plotly.Blazor/plotly-basic-3.7.0.min.js",
  full: "_content/Plotly.Blazor/plotly-3.7.0.min.js",
};

/** @type {Map<string, Promise<Plotly>>} */
const loaded = new Map();

/** @param {keyof typeof bundles} bundle */
export function loadPlotly(bundle) {
  const loading = loaded.get(bundle) ?? load(bundle);
  loaded.set(bundle, loading);
  return loading;
}

/** @param {keyof typeof bundles} bundle @returns {Promise<Plotly>} */
function load(bundle) {
  return new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = bundles[bundle];
    script.onload = () => resolve(Reflect.get(window, "Plotly"));
    script.onerror = () => {
      loaded.delete(bundle);
      reject(new Error(`${script.src} could not be loaded.`));
    };
    document.head.append(script);
  });
}
