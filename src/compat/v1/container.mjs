// The container's interface in 1.x, for any host. Each entry subclasses it with its own host.
import { LinkError, demand, isString } from '../../core/seam/shared.mjs';
import { withMethods } from './chains.mjs';
import { LegacyLinker } from './linker.mjs';

/** @import * as V1 from '../../../types/v1.js' */
/** @import { Host } from '../../core/seam/types.js' */

const TRACED = /** @type {const} */ (['load', 'build', 'warn']);

/** @implements {V1.Container} */
export class LegacyContainer {
  #linker;
  #testMode = false;
  /** @type {(() => void)[]} */
  #stopTracing = [];

  /** @param {Host} host */
  constructor(host) {
    this.#linker = new LegacyLinker(host);
  }

  /** @type {V1.Container['get']} */
  async get(code, stack = []) {
    demand(
      Array.isArray(stack) && stack.every(isString),
      'get() takes a code, and optionally the codes that asked for it',
    );
    try {
      return await this.#linker.link(code, stack);
    } catch (error) {
      if (!(error instanceof LinkError) || error.code !== 'E_CYCLE') throw error;
      // Tests written for 1.x match its own words for a cycle.
      const { chain } = error;
      throw new LinkError('E_CYCLE', `Cyclic dependency detected. Circular dependency for '${chain.at(-1)}'`, {
        chain,
        hint: error.hint,
      });
    }
  }

  enableTestMode() {
    this.#testMode = true;
  }

  /** @type {V1.Container['register']} */
  register(code, mock) {
    demand(this.#testMode, `Cannot register '${code}': test mode is disabled. Use enableTestMode() to allow it`);
    demand(
      code && mock,
      `Both params are required: register() takes a code and a mock, not '${code}' and ${mock ? 'a mock' : mock}`,
    );
    this.#linker.mocks.add(this.#linker.parse(code), mock);
  }

  /** @param {boolean} enabled */
  setDebug(enabled) {
    for (const stop of this.#stopTracing) stop();
    this.#stopTracing = (enabled ? TRACED : []).map((name) =>
      this.#linker.events.on(name, ({ code, url, message }) => {
        console.log(`[latelink] ${name} ${code} ${url ?? message ?? ''}`.trimEnd());
      }),
    );
  }

  getParser() {
    return this.#linker.parts.parser;
  }

  getPreProcessor() {
    return this.#linker.parts.preProcessor;
  }

  getPostProcessor() {
    return this.#linker.parts.postProcessor;
  }

  getResolver() {
    return this.#linker.parts.resolver;
  }

  /** @param {any} parser */
  setParser(parser) {
    this.#linker.parts.parser = withMethods('setParser', parser, 'parse');
  }

  /** @param {any} preProcessor */
  setPreProcessor(preProcessor) {
    this.#linker.parts.preProcessor = withMethods('setPreProcessor', preProcessor, 'modify');
  }

  /** @param {any} postProcessor */
  setPostProcessor(postProcessor) {
    this.#linker.parts.postProcessor = withMethods('setPostProcessor', postProcessor, 'modify');
  }

  /** @param {any} resolver */
  setResolver(resolver) {
    this.#linker.parts.resolver = withMethods('setResolver', resolver, 'resolve');
  }
}
