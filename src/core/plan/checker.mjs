// Finds what would make a build fail, without running a constructor: a missing module, a cycle, a singleton that needs
// a scope, a graph past a limit. A node that has passed these checks is called planned.
import { LinkError, abridge, overLimit, reachedBy } from '../base/errors.mjs';
import { isLazy, pathTo } from './nodes.mjs';

/** @import { Graph } from './graph.mjs' */
/** @import { Edge, Node, Report } from './types.js' */

/**
 * @typedef {object} Summary What is known of a node once all that it eagerly needs is checked.
 * @property {number} height The length of the longest chain that starts here.
 * @property {number} weight How many objects one build makes, not counting shared dependencies.
 * @property {Edge} [scopedVia] The dependency through which it needs a scope.
 */

export const MAX_DEPTH = 2000;
const MAX_OBJECTS = 1_000_000;

/** @type {Report} */
const raise = (fault, path) => {
  throw reachedBy(fault, path);
};

/**
 * Whether a container or a scope keeps one value for all who ask.
 * @param {Node} node
 */
export const isShared = ({ lifetime }) => lifetime === 'singleton' || lifetime === 'scoped';

export class Checker {
  /** @type {WeakMap<Node, Summary>} */
  planned = new WeakMap();
  #graph;

  /** @param {Graph} graph */
  constructor(graph) {
    this.#graph = graph;
  }

  /** @param {Edge} edge */
  isPlanned(edge) {
    const node = this.#graph.absenceAt(edge) ?? this.#graph.described(edge.target);
    return node !== undefined && this.planned.has(node);
  }

  /**
   * @param {Node} node
   * @param {Summary} [summary]
   */
  needsScope(node, summary = this.planned.get(node)) {
    return node.lifetime === 'scoped' || summary?.scopedVia !== undefined;
  }

  /**
   * Reports that something outside every scope needs one, with the path down to what is scoped.
   * @param {readonly Edge[]} start
   * @param {string} asker The subject of the message.
   * @param {Report} [report]
   * @param {(node: Node) => Summary | undefined} [summaryOf]
   */
  refuseScoped(start, asker, report = raise, summaryOf = (node) => this.planned.get(node)) {
    const path = [...start];
    const last = () => /** @type {Node} */ (this.#graph.nodeAt(path[path.length - 1]));
    for (let edge; (edge = summaryOf(last())?.scopedVia);) path.push(edge);
    const scopeValues = this.#scopeValuesFor(path[path.length - 1]);
    const summary = `${asker} cannot reach '${last().code}', which is scoped`;
    report(new LinkError('E_LIFETIME', summary, { hint: lifetimeHint(scopeValues), facts: { scopeValues } }), path);
  }

  /**
   * The codes of the `fromScope` values without which an edge's target cannot be built.
   * @param {Edge} first
   */
  #scopeValuesFor(first) {
    const codes = new Set();
    const seen = new Set();
    const edges = [first];
    for (const edge of edges) {
      const node = this.#graph.nodeAt(edge);
      if (node?.kind === 'scopeValue' && !edge.optional) codes.add(node.provided);
      if (!node || seen.has(node)) continue;
      seen.add(node);
      for (const next of node.edges) if (next.kind === 'eager') edges.push(next);
    }
    return [...codes];
  }

  /**
   * Checks an edge's target and all that it needs.
   *
   * 1. Walk the eager edges depth-first, in declaration order. To meet a node that is still open is a cycle.
   * 2. On the way back, add each dependency's summary to its holder's. A singleton must not come to need a scope.
   * 3. Start a walk of its own at each `inScope:` and `construct:` edge on the way, since those may lead back to their
   *    holders. A lazy edge is checked when it is called.
   * 4. Mark the nodes as planned only at the end. Otherwise repeated requests could pass a limit bit by bit.
   * @param {Edge} first
   * @param {Report} [report] By default the first fault is thrown.
   */
  check(first, report = raise) {
    /** @type {Map<Node, Summary>} */
    const checked = new Map();
    /** @param {Node} node */
    const summaryOf = (node) => checked.get(node) ?? this.planned.get(node);
    /** @type {Set<Node>} The nodes on the current path. */
    const open = new Set();
    const starts = [pathTo(first)];
    let path = starts[0];
    let sharedObjects = 0;

    /**
     * @param {Edge} edge The last of `path`.
     * @returns {Node | void}
     */
    const visit = (edge) => {
      const { record } = edge.target;
      const node = this.#graph.nodeAt(edge) ?? (edge.optional && record?.absent && this.#graph.settleAbsent(edge));
      const known = node ? summaryOf(node) : undefined;
      /** @param {LinkError} fault */
      const refuse = (fault) => report(fault, [...path]);
      if (open.size + (known?.height ?? 1) > MAX_DEPTH) return refuse(overLimit(MAX_DEPTH, 'links in one chain'));
      if (!node) return refuse(record?.fault ?? notLoaded(first));
      if (node.kind === 'broken') return refuse(node.fault);
      if (open.has(node)) return refuse(cycleAt(node));
      if (known) return node;

      /** @type {Summary} */
      const summary = { height: 1, weight: node.kind === 'factory' ? 1 : 0, scopedVia: undefined };
      open.add(node);
      for (const next of node.edges) {
        path.push(next);
        if (next.kind === 'eager') include(node, summary, next, visit(next));
        else if (!isLazy(next)) starts.push([...path]);
        path.pop();
      }
      open.delete(node);
      checked.set(node, summary);
      if (isShared(node)) sharedObjects += summary.weight;
      return node;
    };

    /** @type {(node: Node, summary: Summary, edge: Edge, dependency: Node | void) => void} */
    const include = (node, summary, edge, dependency) => {
      const below = dependency && summaryOf(dependency);
      if (!below) return;
      summary.height = Math.max(summary.height, below.height + 1);
      if (!isShared(dependency)) summary.weight += below.weight;
      if (!this.needsScope(dependency, below)) return;
      if (node.lifetime === 'singleton') this.refuseScoped(path, `Singleton '${node.code}'`, report, summaryOf);
      else if (!isShared(node)) summary.scopedVia ??= edge;
    };

    for (path of starts) {
      sharedObjects = 0;
      const node = visit(path[path.length - 1]);
      const objects = sharedObjects + (node && !isShared(node) ? Number(summaryOf(node)?.weight) : 0);
      if (objects > MAX_OBJECTS) report(overLimit(MAX_OBJECTS, 'objects for one get'), path);
    }
    for (const [node, summary] of checked) this.planned.set(node, summary);
  }
}

/**
 * Marking the holders as scoped is no use to a timer or a job, whose scope lacks the values of a request.
 * @param {string[]} scopeValues
 */
function lifetimeHint(scopeValues) {
  const advice = 'Get it from createScope(), and mark what holds it as scoped';
  if (!scopeValues.length) return advice;
  const values = abridge(scopeValues.map((code) => `'${code}'`)).join(', ');
  return (
    `${advice}. That works only in a scope that is given ${values}. ` +
    "For work that has no such value, such as a job, ask for it with 'optional:', or depend on something that does not need it"
  );
}

/** @param {Node} node */
const cycleAt = ({ code }) =>
  new LinkError('E_CYCLE', `Cyclic dependency detected at '${code}'`, { hint: "Break it with 'lazy:'" });

/**
 * @param {Edge} edge
 * @param {string} [cause]
 */
export const notLoaded = ({ code }, cause) =>
  new LinkError('E_NOT_LOADED', `'${code}' is not loaded`, {
    hint: `Await load('${code}') first, or use get()`,
    cause,
  });
