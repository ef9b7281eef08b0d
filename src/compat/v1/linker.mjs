import { deliver } from '../../previous/build/instance.mjs';
import { createConfig } from '../../previous/config.mjs';
import { LinkError, isString } from '../../seam/shared.mjs';
import { Emitter } from '../../previous/events.mjs';
import { Linker } from '../../previous/linker.mjs';
import { ScopeState } from '../../previous/scope-state.mjs';
import { createParser, createPostProcessor, createPreProcessor } from './chains.mjs';
import { toDepId } from './grammar.mjs';
import { LegacyGraph } from './graph.mjs';
import { LegacyLoader } from './loader.mjs';
import { Mocks } from './mocks.mjs';
import { createResolver } from './resolver.mjs';

/** @import { DepId as LegacyId } from '../../../types/v1.js' */
/** @import { Edge, Host, Trail } from '../../previous/internal.js' */
/** @import { CarriedId } from './graph.mjs' */

/** A 1.x container has no failed state, and is never disposed. */
class ForgivingState extends ScopeState {
  /** @param {any} error */
  fail(error) {
    return error;
  }

  discard() {}
}

/**
 * Wrappers are for chunks alone, so `App_X$(a)` and `App_X$` are one singleton. The graph decides the platform.
 * @param {LegacyId} legacy
 * @returns {CarriedId}
 */
const carry = (legacy) => ({ ...toDepId({ ...legacy, wrappers: [] }, 'teq'), legacy });

/** Runs the four steps with 1.x's replaceable parts as their hooks. */
export class LegacyLinker extends Linker {
  mocks = new Mocks();
  #state = new ForgivingState(this);

  /** @param {Host} host */
  constructor(host) {
    const config = createConfig({ ...host, resolveBare: resolveAlsoFromHere(host) });
    super(config, new Emitter());
    const parts = (this.parts = {
      parser: createParser(),
      preProcessor: createPreProcessor(),
      postProcessor: createPostProcessor(),
      resolver: createResolver(config),
    });
    config.parser = { parse: (code) => carry(this.parse(code)) };
    config.preprocessors.push({
      modify(id, _, stack) {
        const changed = parts.preProcessor.modify(/** @type {CarriedId} */ (id).legacy, stack);
        // The linker refuses what is no DepId.
        return changed && carry(changed);
      },
    });
    config.postprocessors.push({
      modify: async (value, id, stack) => {
        const { legacy } = /** @type {CarriedId} */ (id);
        const result = await parts.postProcessor.modify(value, legacy, stack);
        this.mocks.noteBuilt(legacy);
        return result;
      },
    });
    // A singleton that is built ends the walk: what it needed is not read again under a newer configuration.
    const { instances } = this.#state;
    config.borrowed = /** @type {any} */ ({
      has: (/** @type {string} */ key) => instances.get(key)?.done,
      get: (/** @type {string} */ key) => instances.get(key)?.value,
    });
    this.loader = new LegacyLoader(config, this.events);
  }

  /** @param {string} code */
  parse(code) {
    const id = this.parts.parser.parse(code);
    if (!isString(id?.moduleName)) throw new LinkError('E_SYNTAX', `The parser gave no moduleName for '${code}'`);
    return id.origin && id.wrappers ? id : { ...id, origin: id.origin ?? code, wrappers: id.wrappers ?? [] };
  }

  /**
   * @param {string} code
   * @param {readonly string[]} callers
   */
  async link(code, callers) {
    const parent = callers.reduce(
      (/** @type {Trail | undefined} */ outer, caller) => ({
        edge: /** @type {Edge} */ ({ name: '', code: caller }),
        parent: outer,
      }),
      undefined,
    );
    const graph = (this.graph = new LegacyGraph(this, callers));
    const trail = { edge: graph.connect(code, '', /** @type {any} */ ({ trail: parent })), parent };
    // A mock and a fault have no record, and must not be taken for the singleton whose code they carry.
    const built = this.#state.instances.get(trail.edge.node.key);
    if (built?.done && trail.edge.node.record) return deliver(built);
    await this.prepare(trail);
    return deliver(await this.#state.build(trail, { ...this.#state.site, ...parent }, false));
  }
}

/**
 * 1.x imports packages from its own folder, so they are found whatever the working directory.
 * @param {Host} host
 * @returns {Host['resolveBare']}
 */
const resolveAlsoFromHere = (host) => (specifier, parentUrl) => {
  try {
    return host.resolveBare(specifier, parentUrl);
  } catch (error) {
    try {
      return host.resolveBare(specifier, import.meta.url);
    } catch {
      throw error;
    }
  }
};
