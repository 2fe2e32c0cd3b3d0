/**
 * Plotly reads tags in all text, and %{…} in hover templates.
 * @param {string} text
 */
export const plain = (text) => text.replace(/[&<>%]/g, (character) => `&#${character.charCodeAt(0)};`).replaceAll("\n", "<br>");
