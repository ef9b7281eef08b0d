// Links for a 1.x container with the core's linker and runtime. The replaceable parts of 1.x become their hooks.
import { Emitter, Linker, Runtime, createConfig, deliver, serve } from '../../core/seam/linker.mjs';
import { LinkError, isString } from '../../core/seam/shared.mjs';
import { createParser, createPostProcessor, createPreProcessor } from './chains.mjs';
import { toDepId } from './grammar.mjs';
import { LegacyGraph } from './graph.mjs';
import { LegacyLoader } from './loader.mjs';
import { Mocks } from './mocks.mjs';
import { createResolver } from './resolver.mjs';

/** @import { DepId as LegacyId } from '../../../types/v1.js' */
/** @import { Edge, Host } from '../../core/seam/types.js' */
/** @import { CarriedId } from './graph.mjs' */

/**
 * The linker's id for a 1.x id. Only chunks read wrappers, so `App_X$(a)` and `App_X$` are one singleton. The graph
 * sets the real platform later.
 * @param {LegacyId} legacy
 * @returns {CarriedId}
 */
const carry = (legacy) => ({ ...toDepId({ ...legacy, wrappers: [] }, 'teq'), legacy });

export class LegacyLinker {
  mocks = new Mocks();
  events = new Emitter();
  #runtime;

  /** @param {Host} host */
  constructor(host) {
    const config = createConfig({ ...host, resolveBare: resolveAlsoFromHere(host) });
    // A 1.x container has no failed state, is never disposed, and does not freeze what its postprocessor gives.
    this.config = Object.assign(config, { recovery: true, unmanaged: true, freezesFirst: true });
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
    this.#runtime = new Runtime(config, this.events);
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
    const graph = new LegacyGraph(this, callers);
    // The callers become a chain of edges. Chunks and errors read nothing of those but their codes.
    const from = callers.reduce(
      (/** @type {Edge | undefined} */ outer, caller) =>
        /** @type {Edge} */ ({ code: caller, target: {}, from: outer }),
      undefined,
    );
    const edge = graph.connect(code, '', from);
    const linker = new Linker(this.config, graph);
    await linker.prepare([edge]);
    this.#runtime.linker = linker;
    return deliver(await serve(this.#runtime.root, this.#runtime.linkTo(edge), { harmless: true }));
  }

  /** @param {string} key */
  builtSingleton(key) {
    const instance = this.#runtime.root.instances.get(key);
    return instance?.done ? instance : undefined;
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
