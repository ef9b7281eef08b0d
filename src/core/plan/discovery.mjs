import { RESOLVED } from '../base/values.mjs';
import { MAX_DEPTH } from './checker.mjs';
import { isLazy } from './nodes.mjs';

/** @import { Checker } from './checker.mjs' */
/** @import { Graph } from './graph.mjs' */
/** @import { Edge, Target } from './types.js' */

/**
 * @typedef {object} Visit The loading of one target with all that it needs, or of one request.
 * @property {Visit[]} dependants Those that wait for it.
 * @property {number} waiting How many it waits for, and one for itself until its own edges are known.
 * @property {number} depth
 * @property {number} since When the request that began it was made.
 * @property {number} [failed] When it ended with something not loaded, which a later request tries again.
 * @property {() => void} [resolve]
 */

/**
 * Loads what requests need, each module as soon as one that names it has arrived. Overlapping requests share their
 * visits, so each waits for its own modules alone, and all together walk the graph once.
 */
export class Discovery {
  /** @type {Map<Target, Visit>} */
  #visits = new Map();
  /** @type {Set<Visit>} */
  #requests = new Set();
  #loading = 0;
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
      this.#spread(request, edges);
    });
  }

  /**
   * @param {Visit} first
   * @param {readonly Edge[]} firstEdges
   */
  #spread(first, firstEdges) {
    /** @type {[Visit, readonly Edge[]][]} */
    const queue = [[first, firstEdges]];
    for (const [visit, edges] of queue) {
      for (const edge of edges) {
        if ((visit.depth && isLazy(edge)) || this.#checker.isPlanned(edge)) continue;
        const depth = edge.kind === 'eager' ? visit.depth + 1 : 1;
        let next = this.#visits.get(edge.target);
        if (!next || (!next.waiting && Number(next.failed) < visit.since)) {
          next = { dependants: [], waiting: 1, depth, since: visit.since };
          this.#visits.set(edge.target, next);
          this.#begin(next, edge, queue);
        }
        if (next.waiting && next.dependants.push(visit)) visit.waiting++;
        visit.failed ??= next.failed;
      }
      this.#finish(visit);
    }
    if (this.#loading) return;
    // Visits that still wait do so for each other, in a cycle.
    for (const request of this.#requests) request.resolve?.();
    this.#requests.clear();
    // Requests that are made before these are checked must not walk it all again.
    RESOLVED.then(() => this.#loading || this.#visits.clear());
  }

  /**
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
      this.#spread(visit, edgesOfTarget());
    });
  }

  /** @param {Visit} first */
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
