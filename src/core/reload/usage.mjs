// Records the dependencies that the plan does not show: which lazy links were called, and who asked the container for
// a code, as a server's adapter asks for its controllers. A request does not say who makes it, so all who could count.

/** @import { Edge } from '../plan/types.js' */
/** @import { Workload } from '../runtime/types.js' */
/** @import { Generation } from './generation.mjs' */
/** @import { ScopeState } from '../runtime/scope-state.mjs' */

/**
 * @typedef {object} Request
 * @property {Edge} edge
 * @property {Set<string>} askers The keys of the objects that may have asked, and may still hold the answer.
 * @property {boolean} anonymous Whether it was asked for when no object of the plan could have done so.
 */

export class Usage {
  /** @type {Map<string, Request>} By key. */
  requests = new Map();
  /** @type {WeakMap<Workload, Set<string>>} The keys of the objects that may have made each server. */
  #owners = new WeakMap();
  /** @type {Map<string | undefined, Set<string>>} The names of the lazy links that were called, by their holder's key. */
  #called = new Map();
  #root;

  /** @param {ScopeState} root */
  constructor(root) {
    this.#root = root;
    const workloads = (root.workloads ??= new Set());
    // An adapter adds its server to this set while the server's owner is calling it.
    workloads.add = (workload) => {
      this.#owners.set(workload, new Set(this.#callers()));
      return Set.prototype.add.call(workloads, workload);
    };
  }

  /** Who can reach the container: `direct` keys inject the container itself, and `bound` ones an adapter bound to it. */
  #holders() {
    const { linker, faces } = this.#root.runtime;
    /** @type {{ direct: string[], bound: string[] }} */
    const holders = { direct: [], bound: [] };
    for (const target of linker.graph.targets.values()) {
      const node = !target.record && linker.graph.described(target);
      if (!node || !(node.kind === 'bound' || (node.kind === 'value' && node.value === faces.container))) continue;
      const edges = /** @type {Generation} */ (linker).dependantsByKey().get(node.key) ?? [];
      holders[node.kind === 'bound' ? 'bound' : 'direct'].push(...edges.map(([holder]) => holder));
    }
    return holders;
  }

  /**
   * The keys of the objects that may be calling the container at this moment. If an object that injects an adapter is
   * being built, it is the caller, and the other unfinished objects are only waiting for it.
   */
  #callers() {
    const building = [...this.#root.instances].flatMap(([key, { done }]) => (done ? [] : key));
    const { direct, bound } = this.#holders();
    const boundBuilding = bound.filter((key) => building.includes(key));
    return boundBuilding.length ? [...boundBuilding, ...direct] : [...building, ...direct, ...bound];
  }

  /** @param {Edge} edge */
  noteRequest(edge) {
    const callers = this.#callers();
    const request = this.requests.get(edge.target.key) ?? { edge, askers: new Set(), anonymous: false };
    this.requests.set(edge.target.key, request);
    for (const key of callers) request.askers.add(key);
    request.anonymous ||= !callers.length;
  }

  /** @param {Edge} edge A lazy one. */
  noteCall({ from, name }) {
    const key = from?.target.key;
    this.#called.set(key, (this.#called.get(key) ?? new Set()).add(name));
  }

  /** @param {Edge} edge A lazy one. */
  wasCalled({ from, name }) {
    return Boolean(this.#called.get(from?.target.key)?.has(name));
  }

  /**
   * The keys that depend on a key by having asked for it. A repeated request is not recorded, so every object that
   * injects the container counts too.
   * @param {string} key
   */
  askersOf(key) {
    const request = this.requests.get(key);
    return request ? [...request.askers, ...this.#holders().direct] : [];
  }

  /**
   * The servers that end when the objects of these keys do. One that may belong to another object is left to its
   * owner's `stop`.
   * @param {Set<string>} keys
   */
  workloadsOf(keys) {
    return [...(this.#root.workloads ?? [])].filter((workload) => {
      const owners = [...(this.#owners.get(workload) ?? [])];
      return owners.length && owners.every((key) => keys.has(key));
    });
  }

  /**
   * Why the objects of these keys cannot be replaced in a running container, if they cannot.
   * @param {Set<string>} keys
   */
  obstacleTo(keys) {
    const fromOutside = [...this.requests].find(([key, { anonymous }]) => anonymous && keys.has(key));
    if (fromOutside) return `'${fromOutside[1].edge.code}' was asked of the container from outside the graph`;
    const holder = this.#root.workloads?.size && this.#holders().direct.find((key) => keys.has(key));
    // An adapter that is given the container disposes it when its server closes.
    return holder ? `'${holder}' holds the container itself` : undefined;
  }

  /** @param {Set<string>} keys Those whose objects have been disposed. */
  forget(keys) {
    for (const key of keys) this.#called.delete(key);
    for (const { askers } of this.requests.values()) for (const key of askers) if (keys.has(key)) askers.delete(key);
  }
}
