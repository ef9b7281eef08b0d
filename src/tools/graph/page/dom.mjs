// Makes elements and measures text.
/** @param {string} id */
export const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * A string among the children becomes a text node, never markup.
 * @param {string} namespace
 * @returns {(tag: string, attributes?: Record<string, string | number>, ...children: (Node | string | false)[]) => HTMLElement}
 */
const maker =
  (namespace) =>
  (tag, attributes = {}, ...children) => {
    const element = /** @type {HTMLElement} */ (document.createElementNS(namespace, tag));
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
    for (const child of children) if (child) element.append(child);
    return element;
  };

export const html = maker('http://www.w3.org/1999/xhtml');
export const svg = maker('http://www.w3.org/2000/svg');

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement('canvas').getContext('2d'));
const { fontFamily } = getComputedStyle(document.body);

/**
 * @param {string} text
 * @param {string} font Weight and size.
 */
export function widthOf(text, font) {
  ruler.font = `${font} ${fontFamily}`;
  return Math.ceil(ruler.measureText(text).width);
}
