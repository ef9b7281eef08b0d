// Pans and zooms the scene, by wheel, drag and pinch.
import { part } from './dom.mjs';

/** @import { Box, Point } from './types.js' */

const MARGIN = 28;
const DRAG_THRESHOLD = 4;

export class Viewport {
  #canvas = part('canvas');
  #view = { x: 0, y: 0, scale: 1 };
  /** @type {Map<number, Point>} */
  #pointers = new Map();
  #travelled = 0;
  /** Until the reader moves it, the scene keeps filling the window. */
  #fitted = true;

  /** @param {(target: Element) => void} onTap */
  constructor(onTap) {
    const canvas = this.#canvas;
    canvas.addEventListener(
      'wheel',
      (event) => {
        event.preventDefault();
        // A pinch on a touchpad arrives as a wheel with the control key, in small steps.
        this.zoom(2 ** (-event.deltaY * (event.deltaMode ? 0.05 : event.ctrlKey ? 0.01 : 0.002)), this.#pointOf(event));
      },
      { passive: false },
    );
    canvas.addEventListener('pointerdown', (event) => {
      if (!this.#pointers.size) this.#travelled = 0;
      if (!event.button) this.#pointers.set(event.pointerId, this.#pointOf(event));
    });
    addEventListener('pointermove', (event) => this.#drag(event));
    for (const name of /** @type {const} */ (['pointerup', 'pointercancel'])) {
      addEventListener(name, ({ pointerId }) => this.#pointers.delete(pointerId));
    }
    canvas.addEventListener(
      'click',
      ({ target }) => this.#travelled < DRAG_THRESHOLD && onTap(/** @type {Element} */ (target)),
    );
    new ResizeObserver(() => this.#fitted && this.fit()).observe(part('stage'));
  }

  get size() {
    return this.#canvas.getBoundingClientRect();
  }

  /** What a scene can fill at its natural size. A hidden window has no size, and gets a usual one. */
  get room() {
    const { width, height } = this.size;
    return width && height ? { width: width - 2 * MARGIN, height: height - 2 * MARGIN } : { width: 1280, height: 720 };
  }

  /** @param {MouseEvent} event */
  #pointOf({ clientX, clientY }) {
    return { x: clientX - this.size.left, y: clientY - this.size.top };
  }

  /** @param {PointerEvent} event */
  #drag(event) {
    const before = this.#pointers.get(event.pointerId);
    if (!before) return;
    const now = this.#pointOf(event);
    const other = [...this.#pointers.values()].find((point) => point !== before);
    this.#pointers.set(event.pointerId, now);
    this.#travelled += Math.hypot(now.x - before.x, now.y - before.y);
    const { x, y, scale } = this.#view;
    if (other)
      this.zoom(
        Math.hypot(now.x - other.x, now.y - other.y) / (Math.hypot(before.x - other.x, before.y - other.y) || 1),
        other,
      );
    else if (this.#travelled >= DRAG_THRESHOLD) this.#show(x + now.x - before.x, y + now.y - before.y, scale);
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {number} scale
   */
  #show(x, y, scale) {
    this.#view = { x, y, scale };
    this.#fitted = false;
    part('scene').setAttribute('transform', `translate(${x} ${y}) scale(${scale})`);
  }

  /**
   * @param {number} factor
   * @param {Point} [fixed] The point of the window that stays where it is.
   */
  zoom(factor, fixed = { x: this.size.width / 2, y: this.size.height / 2 }) {
    const { x, y, scale } = this.#view;
    const next = Math.min(4, Math.max(0.03, scale * factor));
    this.#show(fixed.x - ((fixed.x - x) * next) / scale, fixed.y - ((fixed.y - y) * next) / scale, next);
  }

  /**
   * @param {Box} box
   * @param {number} [scale] By default, one at which names can be read.
   */
  centre({ x, y, width, height }, scale = Math.max(1, this.#view.scale)) {
    this.#show(this.size.width / 2 - (x + width / 2) * scale, this.size.height / 2 - (y + height / 2) * scale, scale);
  }

  /**
   * Moves to a box, unless it can be read where it is.
   * @param {Box} box
   */
  reveal(box) {
    if (this.#fitted) this.fit();
    const { x, y, scale } = this.#view;
    const [left, top] = [x + box.x * scale, y + box.y * scale];
    const inside =
      left >= 0 &&
      top >= 0 &&
      left + box.width * scale <= this.size.width &&
      top + box.height * scale <= this.size.height;
    if (!inside || scale < 0.75) this.centre(box);
  }

  fit() {
    const box = /** @type {SVGGElement} */ (/** @type {unknown} */ (part('scene'))).getBBox();
    this.centre(
      box,
      Math.max(
        0.01,
        Math.min(1.35, (this.size.width - 2 * MARGIN) / box.width, (this.size.height - 2 * MARGIN) / box.height),
      ),
    );
    this.#fitted = true;
  }
}
