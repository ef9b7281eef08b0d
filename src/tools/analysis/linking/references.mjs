// Finds which module names which, before any entry is guessed. The answer for a module is kept until it changes.
import { Graph } from '../../../core/seam/linker.mjs';

/** @import { Loader } from '../../../core/seam/linker.mjs' */
/** @import { Edge, Parser, Target } from '../../../core/seam/types.js' */
/** @import { SourceModule, Sources, Stub } from '../project/types.js' */

/**
 * @typedef {object} Holder A target, with what it names.
 * @property {Edge} edge The first that led to it.
 * @property {string} key See `exportKey`.
 * @property {Holder[]} [needs]
 * @property {SourceModule} [source] What `needs` was read from.
 */

/**
 * Names an export, whatever marker and wrappers a code gives it.
 * @param {Target} target
 * @param {string | null} [exportName]
 */
export const exportKey = ({ id }, exportName = id.exportName) =>
  id.platform === 'teq' && exportName === 'default' ? id.moduleName : `${id.platform} ${id.moduleName} ${exportName}`;

/**
 * An instance is valid only while no file comes or goes. It has a graph of its own, because a graph remembers the first
 * chain to each node, and the chain in an error must not start at a guess.
 */
export class References {
  /** @type {Map<Target, Holder>} */
  #holders = new Map();
  /** @type {Map<string, Holder>} */
  #starts = new Map();
  #graph;
  #reader;

  /**
   * @param {Sources} sources
   * @param {Loader} loader
   */
  constructor({ config, host }, loader) {
    this.#graph = new Graph(config, loader);
    this.#reader = host.reader;
  }

  /**
   * @param {string} code
   * @param {Parser} grammar
   */
  start(code, grammar) {
    let holder = this.#starts.get(code);
    if (!holder) this.#starts.set(code, (holder = this.#holderAt(this.#graph.connect(code, '', undefined, grammar))));
    return holder;
  }

  /**
   * Gives some holders and all that they lead to, with their `needs` as the sources are now.
   * @param {Holder[]} starts
   * @param {Loader} loader The loader of the present analysis.
   * @param {Map<string, Stub>} stubs What that loader is served.
   */
  async follow(starts, loader, stubs) {
    const reached = new Set(starts);
    for (const holder of reached) {
      const { edge, source } = holder;
      if (!holder.needs || (source && source !== this.#reader.read(source.path))) {
        const { target, from } = edge;
        const record = target.record?.url ? loader.recordFor(target.id, from?.target.record?.url) : undefined;
        if (record && !record.namespace) await loader.load(record, target.code);
        const node = record
          ? record.namespace && this.#graph.describe({ ...edge, target: { ...target, record } })
          : this.#graph.nodeAt(edge);
        holder.source = stubs.get(record?.url ?? '')?.source;
        holder.needs = node ? node.edges.map((/** @type {Edge} */ next) => this.#holderAt(next)) : [];
      }
      for (const next of /** @type {Holder[]} */ (holder.needs)) reached.add(next);
    }
    return reached;
  }

  /** @param {Edge} edge */
  #holderAt(edge) {
    let holder = this.#holders.get(edge.target);
    if (!holder) this.#holders.set(edge.target, (holder = { edge, key: exportKey(edge.target) }));
    return holder;
  }
}
