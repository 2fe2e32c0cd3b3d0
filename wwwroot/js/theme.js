// Runs before the first paint, so that the empty page already has the right ground.
document.documentElement.dataset.theme =
  localStorage.getItem("gomea.theme") ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");
