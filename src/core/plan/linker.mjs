// Takes edges through loading and checking. The runtime and the analysis both use it, and so they get the same answer.
import { preload } from '../modules/manifests.mjs';
import { Checker } from './checker.mjs';
import { Discovery } from './discovery.mjs';

/** @import { LinkError } from '../base/errors.mjs' */
/** @import { Config } from '../base/types.js' */
/** @import { Graph } from './graph.mjs' */
/** @import { Edge } from './types.js' */

export class Linker {
  /** @type {Set<string>} */
  #preloaded = new Set();
  #config;
  #discovery;

  /**
   * @param {Config} config
   * @param {Graph} graph
   */
  constructor(config, graph) {
    this.#config = config;
    this.graph = graph;
    this.loader = graph.loader;
    this.checker = new Checker(graph);
    this.#discovery = new Discovery(graph, this.checker);
  }

  /**
   * Loads the targets and all that they need, except what lies behind lazy edges. It never rejects.
   * @param {readonly Edge[]} edges
   */
  discover(edges) {
    const ordered = this.#config.host.discoverInOrder?.(this, edges, this.#config.importer);
    if (ordered) return ordered;
    this.#preload(edges);
    return this.#discovery.load(edges);
  }

  /**
   * Requests ahead what the manifests expect these edges to need, unless the configuration replaces it.
   * @param {readonly Edge[]} edges
   */
  #preload(edges) {
    const { substitutes } = this.graph;
    const codes = edges.map(({ target }) => target.code);
    preload(this.#config, codes, (code, module) => {
      if (this.#preloaded.has(code)) return false;
      this.#preloaded.add(code);
      if (!module) return !substitutes.mocks.has(code);
      return !substitutes.get(code) && !substitutes.get(module) && !this.#config.aliases.has(module);
    });
  }

  /**
   * Loads and checks the edges. Of several faults, it throws the first in their order.
   * @param {readonly Edge[]} edges
   */
  async prepare(edges) {
    while (!edges.every((edge) => this.checker.isPlanned(edge))) {
      await this.discover(edges);
      try {
        for (const edge of edges) this.checker.check(edge);
      } catch (error) {
        // A module that failed for this request may since have loaded for another, whose dependencies are still on
        // their way. The next round waits for them.
        if (/** @type {LinkError} */ (error).code !== 'E_NOT_LOADED') throw error;
      }
    }
  }

  /**
   * Loads all that some edges lead to, behind lazy edges too, and gives every edge that it met.
   * @param {readonly Edge[]} first
   */
  async explore(first) {
    const met = [...first];
    const seen = new Set();
    for (let done = 0; done < met.length;) {
      await this.discover(met.slice(done));
      for (const end = met.length; done < end; done++) {
        const node = this.graph.nodeAt(met[done]);
        if (!node || seen.has(node)) continue;
        seen.add(node);
        for (const edge of node.edges) met.push(edge);
      }
    }
    return met;
  }
}
