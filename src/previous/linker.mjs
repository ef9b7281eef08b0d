import { Loader } from './load/loader.mjs';
import { discover, preload } from './plan/discover.mjs';
import { Graph } from './plan/graph.mjs';
import { plan } from './plan/plan.mjs';

/** @import { Inspection } from '../../types.js' */
/** @import { Emitter } from './events.mjs' */
/** @import { Config, Request, Trail } from './internal.js' */
/** @import { Node } from './plan/node.mjs' */

/** Takes a code through parse, load and plan. A container and all its scopes share one. */
export class Linker {
  /** @type {Map<string, Request>} */
  requests = new Map();
  /** The singletons' values, should a factory return one. */
  shared = new WeakSet();

  /**
   * @param {Config} config
   * @param {Emitter} events
   */
  constructor(config, events) {
    this.config = config;
    this.events = events;
    this.loader = new Loader(config, events);
    this.graph = new Graph(config, this.loader);
  }

  /** @param {string} code */
  requestFor(code) {
    let request = this.requests.get(code);
    if (!request) {
      request = { edge: this.graph.connect(code), value: undefined, promise: undefined };
      if (!request.edge.node.fault) this.requests.set(code, request);
    }
    return request;
  }

  /**
   * A request for a new object that nothing else in the graph shares.
   * @param {string} code
   * @param {Record<string, unknown>} overrides
   * @returns {Trail}
   */
  constructionOf(code, overrides) {
    const { edge } = this.requestFor(code);
    const {
      id,
      node: { fault, record, deferred },
    } = edge;
    if (fault || deferred || id.origin.startsWith('all:')) return { edge };
    const node = this.graph.nodeFor(
      record ? { ...id, composition: 'F', exportName: id.exportName ?? 'default' } : id,
      undefined,
      overrides,
    );
    return (node.trail = { edge: { ...edge, node } });
  }

  /** @param {Trail} trail */
  async prepare(trail) {
    const { node } = trail.edge;
    if (node.planned) return;
    await (node.discovery ??= this.#discover([node]));
    node.discovery = undefined;
    plan(this.graph, trail, true);
  }

  /**
   * One walk loads for all, and the first fault in their order is the one reported.
   * @param {Trail[]} trails
   */
  async prepareAll(trails) {
    await this.#discover(trails.map(({ edge }) => edge.node));
    for (const trail of trails) plan(this.graph, trail, true);
  }

  /** @param {Node[]} nodes */
  #discover(nodes) {
    preload(this.config, this.graph, nodes);
    return discover(this.graph, this.loader, nodes);
  }

  /** @param {string} code */
  async has(code) {
    const request = this.requestFor(code);
    const { node } = request.edge.node.deferred ?? request.edge;
    if (node.code.startsWith('optional:')) return false;
    const { record, fault, edges } = node;
    if (!record && fault) throw fault.reachedBy(request);
    if (!record || edges) return true;
    if (!record.namespace) await this.loader.load(record, code);
    // A broken module exists; get() says what is wrong with it.
    if (!record.namespace) return !record.absent;
    if (!node.edges && !node.fault) this.graph.describe(node);
    return node.fault?.code !== 'E_NO_EXPORT';
  }

  /** @returns {Inspection['nodes']} */
  nodes() {
    return [...this.graph.nodes.values()]
      .filter(({ edges, fault, record }) => edges ?? fault ?? record?.fault)
      .map(({ code, record, id, built, edges = [] }) => ({
        code,
        url: record?.url ?? null,
        life: id.life,
        built,
        deps: edges.map(({ node }) => node.code),
      }))
      .sort((a, b) => (a.code < b.code ? -1 : 1));
  }
}
