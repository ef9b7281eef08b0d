// The `Config` class of 1.x, which configures a container that nobody can use before `finalize`.
import { LinkError } from '../../core/seam/shared.mjs';

/** @import * as V1 from '../../../types/v1.js' */

/** @implements {V1.Config} */
export class LegacyConfig {
  #container;
  #finalized = false;

  /** @param {V1.Container} container */
  constructor(container) {
    this.#container = container;
  }

  /** @param {string} method */
  #edit(method) {
    if (this.#finalized)
      throw new LinkError('E_LOCKED', `Container configuration is finalized. ${method}() must come before finalize()`);
    return this.#container;
  }

  parser() {
    return this.#edit('parser').getParser();
  }

  preProcessor() {
    return this.#edit('preProcessor').getPreProcessor();
  }

  postProcessor() {
    return this.#edit('postProcessor').getPostProcessor();
  }

  resolver() {
    return this.#edit('resolver').getResolver();
  }

  enableTestMode() {
    this.#edit('enableTestMode').enableTestMode();
  }

  /** @type {V1.Config['register']} */
  register(code, mock) {
    this.#edit('register').register(code, mock);
  }

  finalize() {
    this.#finalized = true;
    return this.#container;
  }
}
