// Loads all that requests need, each module as soon as one that names it has arrived. Browsers and an application's
// own importer load this way. Node's fixed order is in hosts/node/levels.mjs.
//
// 1. Each request, and each target that it reaches, gets a visit. Requests that overlap share the visits of their
//    common targets, so the graph is walked once.
// 2. A visit loads its target's module, and then waits for the visits of that module's dependencies.
// 3. A visit ends when it has nothing left to wait for, and a request is answered when its own visit ends. So a
//    request never waits for a module that it does not need.
// 4. The visits in a cycle would wait for each other for ever. So when nothing is loading any more, every request is
//    answered, and the checker reports the cycle.
import { RESOLVED } from '../base/values.mjs';
import { MAX_DEPTH } from './checker.mjs';
import { isLazy } from './nodes.mjs';

/** @import { Checker } from './checker.mjs' */
/** @import { Graph } from './graph.mjs' */
/** @import { Edge, Target } from './types.js' */

/**
 * @typedef {object} Visit The loading of one target with all that it needs, or of one request.
 * @property {Visit[]} dependants The visits that wait for this one.
 * @property {number} waiting How many visits it waits for, plus one until its own dependencies are known.
 * @property {number} depth The length of the eager chain that led to it. A request has 0.
 * @property {number} since The time on `#clock` of the request that began it.
 * @property {number} [failed] The time at which it ended with something not loaded. A later request tries again.
 * @property {() => void} [resolve] Answers the request, if this is the visit of one.
 */

export class Discovery {
  /** @type {Map<Target, Visit>} */
  #visits = new Map();
  /** @type {Set<Visit>} */
  #requests = new Set();
  /** How many imports are under way. */
  #loading = 0;
  /** Counts the requests, which tells whether a failure came before one. */
  #clock = 0;
  #graph;
  #checker;

  /**
   * @param {Graph} graph
   * @param {Checker} checker
   */
  constructor(graph, checker) {
    this.#graph = graph;
    this.#checker = checker;
  }

  /**
   * Never rejects: faults stay on records and nodes, so that the order of arrival decides nothing.
   * @param {readonly Edge[]} edges
   * @returns {Promise<void>}
   */
  load(edges) {
    return new Promise((resolve) => {
      const request = { dependants: [], waiting: 1, depth: 0, since: ++this.#clock, resolve };
      this.#requests.add(request);
      this.#follow(request, edges);
    });
  }

  /**
   * Makes a visit wait for the targets of its edges, and begins the visits of those that have none.
   * @param {Visit} first
   * @param {readonly Edge[]} firstEdges
   */
  #follow(first, firstEdges) {
    /** @type {[Visit, readonly Edge[]][]} */
    const queue = [[first, firstEdges]];
    for (const [visit, edges] of queue) {
      for (const edge of edges) {
        if ((visit.depth && isLazy(edge)) || this.#checker.isPlanned(edge)) continue;
        const depth = edge.kind === 'eager' ? visit.depth + 1 : 1;
        let next = this.#visits.get(edge.target);
        const failedEarlier = next && !next.waiting && Number(next.failed) < visit.since;
        if (!next || failedEarlier) {
          next = { dependants: [], waiting: 1, depth, since: visit.since };
          this.#visits.set(edge.target, next);
          this.#begin(next, edge, queue);
        }
        if (next.waiting) {
          next.dependants.push(visit);
          visit.waiting++;
        }
        visit.failed ??= next.failed;
      }
      this.#finish(visit);
    }
    if (this.#loading) return;
    // Visits that still wait do so for each other, in a cycle.
    for (const request of this.#requests) request.resolve?.();
    this.#requests.clear();
    // The visits outlive this turn, so that a request made before the checker has run need not walk the graph again.
    RESOLVED.then(() => this.#loading || this.#visits.clear());
  }

  /**
   * Loads the module of a visit, if it needs one, and then has its edges followed.
   * @param {Visit} visit
   * @param {Edge} edge
   * @param {[Visit, readonly Edge[]][]} queue
   */
  #begin(visit, edge, queue) {
    const { record, code } = edge.target;
    const edgesOfTarget = () => {
      const node = visit.depth > MAX_DEPTH ? undefined : this.#graph.nodeAt(edge);
      if (!node) visit.failed = this.#clock;
      return node?.edges ?? [];
    };
    if (!record || visit.depth > MAX_DEPTH || this.#graph.nodeAt(edge)) return queue.push([visit, edgesOfTarget()]);
    this.#loading++;
    this.#graph.loader.load(record, code).then(() => {
      this.#loading--;
      this.#follow(visit, edgesOfTarget());
    });
  }

  /**
   * Takes one from what a visit waits for. If that ends it, the same is done for its dependants.
   * @param {Visit} first
   */
  #finish(first) {
    const queue = [first];
    for (const visit of queue) {
      if (--visit.waiting) continue;
      visit.failed &&= this.#clock;
      if (this.#requests.delete(visit)) visit.resolve?.();
      for (const dependant of visit.dependants) {
        dependant.failed ??= visit.failed;
        queue.push(dependant);
      }
    }
  }
}
