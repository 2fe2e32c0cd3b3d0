import { loadPlotly } from "./plotly.js";

const storageKey = "gomea.theme";
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");

const systemTheme = () => (systemIsDark.matches ? "dark" : "light");
const currentTheme = () => localStorage.getItem(storageKey) ?? systemTheme();

/**
 * Tells the layout the browser's theme and time zone. Once its colours are in the page, `themechange` fires on the window.
 * @param {import("./dotnet.js").Component} layout
 */
export function attach(layout) {
  const listening = new AbortController();

  async function apply() {
    const theme = currentTheme();
    await layout.invokeMethodAsync("UsePreferences", theme === "dark", Intl.DateTimeFormat().resolvedOptions().timeZone);
    document.documentElement.dataset.theme = theme;
    dispatchEvent(new Event("themechange"));
  }

  systemIsDark.addEventListener("change", apply, { signal: listening.signal });
  addEventListener("storage", apply, { signal: listening.signal });
  // Loaded now, so that the first run does not pay for it.
  apply().then(() => loadPlotly("flat"));

  return {
    // Choosing the system's own theme goes back to following the system.
    toggleTheme() {
      const theme = currentTheme() === "dark" ? "light" : "dark";
      if (theme === systemTheme()) {
        localStorage.removeItem(storageKey);
      } else {
        localStorage.setItem(storageKey, theme);
      }
      apply();
    },
    dispose: () => listening.abort(),
  };
}
