/** The chosen files' paths from the chosen folder, or else their names. @param {HTMLInputElement} input */
export const pathsOf = (input) => [...(input.files ?? [])].map((file) => file.webkitRelativePath || file.name);
