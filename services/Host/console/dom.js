// Builds elements. Text only ever becomes text nodes, so a name can never turn into markup.

/**
 * @template {Element} T
 * @param {T} element
 * @param {Record<string, unknown>} attributes Functions become listeners; false and null are left out.
 * @param {Content[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, /** @type {EventListener} */ (value));
    else if (value !== false && value !== null && value !== undefined)
      element.setAttribute(name, value === true ? "" : String(value));
  }
  show(element, children);
  return element;
}

/** @param {Content} content @returns {(Node | string)[]} */
function nodesOf(content) {
  if (Array.isArray(content)) return content.flatMap(nodesOf);
  if (content === false || content === null || content === undefined) return [];
  return [content instanceof Node ? content : String(content)];
}

/**
 * Replaces an element's children. Keyboard focus stays on the control with the same data-focus.
 * @param {Element} element @param {Content} content
 */
export function show(element, content) {
  const focused = element.contains(document.activeElement) ? document.activeElement?.getAttribute("data-focus") : null;
  element.replaceChildren(...nodesOf(content));
  if (focused)
    /** @type {HTMLElement | null} */ (element.querySelector(`[data-focus="${CSS.escape(focused)}"]`))?.focus();
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag @param {Record<string, unknown>} attributes @param {...Content} children
 */
export const h = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

/** @param {string} tag @param {Record<string, unknown>} attributes @param {...Content} children */
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {Blob} contents @param {string} name */
export function download(contents, name) {
  const url = URL.createObjectURL(contents);
  h("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 10_000);
}
