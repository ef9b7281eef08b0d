// A plan never changes, so each reload makes a new one, called a generation. It inherits every node that the change
// leaves as it was. A key means the same in every generation, while its target and its node may be other objects.
import { Loader } from '../modules/loader.mjs';
import { isCollection, memberCodes } from '../plan/collections.mjs';
import { Graph } from '../plan/graph.mjs';
import { Linker } from '../plan/linker.mjs';
import { isLazy, redirect } from '../plan/nodes.mjs';
import { Work } from '../runtime/work.mjs';

/** @import { ModuleRecord } from '../modules/types.js' */
/** @import { Edge, Node, Target } from '../plan/types.js' */
/** @import { Runtime } from '../runtime/runtime.mjs' */

/** @typedef {(record: ModuleRecord) => boolean} IsStale */

/**
 * @typedef {object} Change What a reload is for.
 * @property {IsStale} isStale Whether a module has changed.
 * @property {Set<string>} patterns The keys of the patterns that have gained or lost a member.
 */

/** A graph that also answers with the nodes of earlier generations. */
class InheritingGraph extends Graph {
  /** @type {WeakMap<Target | Edge, Node>} A target's node, or the node that says an optional edge is absent. */
  inherited = new WeakMap();
  /** How many nodes it has made or inherited. */
  size = 0;

  /** @param {Edge} edge */
  describe(edge) {
    this.size++;
    return super.describe(edge);
  }

  /** @param {Target} target */
  described(target) {
    return super.described(target) ?? this.inherited.get(target);
  }

  /** @param {Edge} edge */
  absenceAt(edge) {
    return edge.optional ? (super.absenceAt(edge) ?? this.inherited.get(edge)) : undefined;
  }
}

export class Generation extends Linker {
  /** The calls of `prepare` in flight. A reload waits for them, since their callers go on to build from this plan. */
  planning = new Work();
  /** @type {WeakMap<Edge, Edge>} */
  #translated = new WeakMap();
  /** @type {{ size: number, holders: Map<string, [holder: string, edge: Edge][]> } | undefined} */
  #index;
  #graph;
  #config;
  #onRequest;

  /**
   * @param {Runtime} runtime
   * @param {(edge: Edge) => void} onRequest Hears of what the container or a scope is asked for.
   */
  constructor({ config, events }, onRequest) {
    const graph = new InheritingGraph(config, new Loader(config, events));
    super(config, graph);
    this.#graph = graph;
    this.#config = config;
    this.#onRequest = onRequest;
  }

  /** @param {readonly Edge[]} edges */
  prepare(edges) {
    for (const edge of edges) if (!edge.from) this.#onRequest(edge);
    const prepared = this.plan(edges);
    this.planning.add(prepared);
    return prepared;
  }

  /**
   * Like `prepare`, but for the reload itself, so it does not count as a request of the application's.
   * @param {readonly Edge[]} edges
   */
  plan(edges) {
    return super.prepare(edges);
  }

  /**
   * Takes over the modules and nodes that an earlier plan has and this one lacks. The earlier plan goes on growing while
   * the application runs, so this may be called again.
   * @param {Linker} earlier
   * @param {Set<string>} outdated The keys to leave out.
   * @param {IsStale} isStale The modules to leave out.
   */
  inherit({ graph: earlier, loader, checker }, outdated, isStale) {
    const graph = this.#graph;
    const { inherited } = graph;
    const { records } = this.loader;
    for (const [key, record] of loader.records) if (!records.has(key) && !isStale(record)) records.set(key, record);
    for (const [key, target] of earlier.targets) {
      if (outdated.has(key) || inherited.has(target)) continue;
      const node = earlier.described(target);
      const own = graph.targets.get(key);
      // A target that this plan has already described stays. Inherited edges to the earlier one still find its node.
      if (!own || (node && !graph.described(own))) graph.targets.set(key, target);
      if (!node || (own === target && graph.described(own))) continue;
      inherited.set(target, node);
      graph.size++;
      const summary = checker.planned.get(node);
      if (summary) this.checker.planned.set(node, summary);
      for (const edge of node.edges) {
        const absence = earlier.absenceAt(edge);
        if (absence) inherited.set(edge, absence);
      }
    }
  }

  /**
   * Turns an edge of any generation into one that leads to this generation's target for the same code.
   * @param {Edge} edge
   */
  translate(edge) {
    const { target, from } = edge;
    const { graph } = this;
    let current = graph.targets.get(target.key);
    if (current === target || ('kind' in target && target.kind === 'broken')) return edge;
    const known = this.#translated.get(edge);
    if (known && known.target === graph.targets.get(known.target.key)) return known;
    current ??= isCollection(target)
      ? graph.connect(target.code, '', from).target
      : graph.targetFor(target.id, from?.target.record?.url, target.forCaller);
    const translated = redirect(edge, current);
    this.#translated.set(edge, translated);
    return translated;
  }

  /** @param {string} key */
  hasPlanned(key) {
    const target = this.graph.targets.get(key);
    return target !== undefined && this.checker.isPlanned(/** @type {Edge} */ ({ target }));
  }

  /** It changes whenever the graph gains a node or a target. */
  get size() {
    return this.#graph.size + this.graph.targets.size;
  }

  /** For each key, the edges that lead to it, each with the key of the dependant that holds it. */
  dependantsByKey() {
    if (this.#index?.size === this.size) return this.#index.holders;
    /** @type {Map<string, [string, Edge][]>} */
    const holders = new Map();
    const nodes = [...this.graph.targets.values()].flatMap((target) => this.graph.described(target) ?? []);
    for (const node of nodes) {
      for (const edge of node.edges) {
        const { key } = (isLazy(edge) ? this.translate(edge) : edge).target;
        if (!holders.get(key)?.push([node.key, edge])) holders.set(key, [[node.key, edge]]);
      }
    }
    this.#index = { size: this.size, holders };
    return holders;
  }

  /**
   * Adds to a set of keys all that depend on them, directly or not.
   * @param {Set<string>} keys
   * @param {(edge: Edge) => boolean} [counts] Whether a lazy edge makes its holder a dependant. By default none does.
   * @param {(key: string) => Iterable<string>} [askersOf] The dependants that have no edge to a key.
   */
  withDependants(keys, counts, askersOf) {
    const holders = this.dependantsByKey();
    for (const key of keys) {
      for (const [holder, edge] of holders.get(key) ?? []) if (!isLazy(edge) || counts?.(edge)) keys.add(holder);
      for (const asker of askersOf?.(key) ?? []) keys.add(asker);
    }
    return keys;
  }

  /** The keys of the patterns that no longer match the modules that they did. */
  changedPatterns() {
    const keys = new Set();
    for (const target of this.graph.targets.values()) {
      const node = target.pattern && this.graph.described(target);
      if (node && !this.#hasSameMembers(target, node)) keys.add(target.key);
    }
    return keys;
  }

  /**
   * A pattern whose members could not be listed has a broken node. It is the same for as long as they still cannot.
   * @param {Target} target
   * @param {Node} node
   */
  #hasSameMembers(target, { kind, edges }) {
    try {
      return memberCodes(this.#config, target).join() === edges.map(({ code }) => code).join() && kind !== 'broken';
    } catch {
      return kind === 'broken';
    }
  }

  /**
   * The keys whose nodes must be made anew. A lazy edge is translated at each call, so its holder's node stays.
   * @param {Change} change
   */
  outdatedBy({ isStale, patterns }) {
    const keys = new Set(patterns);
    for (const { key, record } of this.graph.targets.values()) if (record && isStale(record)) keys.add(key);
    return this.withDependants(keys);
  }

  /**
   * The given edges and all that can be reached from them, as far as their modules are loaded.
   * @param {Edge[]} first
   * @param {(edge: Edge) => boolean} [follows]
   */
  reach(first, follows = () => true) {
    const met = first.map((edge) => this.translate(edge));
    const seen = new Set();
    for (const { target } of met) {
      if (seen.has(target)) continue;
      seen.add(target);
      for (const edge of this.graph.described(target)?.edges ?? []) {
        if (follows(edge)) met.push(isLazy(edge) ? this.translate(edge) : edge);
      }
    }
    return met;
  }
}
