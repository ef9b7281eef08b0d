// The graph: it turns codes into edges, and loaded modules into nodes. It only grows, and it never throws: a fault
// becomes a broken node. It loads nothing, and its only I/O is to list the modules of a pattern.
import { format } from '../codes/format.mjs';
import { preprocess } from '../codes/hooks.mjs';
import { isPattern } from '../codes/patterns.mjs';
import { splitPrefixes } from '../codes/prefixes.mjs';
import { LinkError } from '../base/errors.mjs';
import { contributedTarget, isCollection, memberCodes, patternTarget } from './collections.mjs';
import { describeExport, describeSource } from './describe.mjs';
import { brokenNode, createNode, pathTo, redirect, textTarget } from './nodes.mjs';
import { groupBy } from './placement.mjs';
import { Substitutes } from './substitutes.mjs';

/** @import { DepId } from '../../../types.js' */
/** @import { Config, Contribution, Parser } from '../base/types.js' */
/** @import { Loader } from '../modules/loader.mjs' */
/** @import { Connect } from './describe.mjs' */
/** @import { Edge, Node, Target } from './types.js' */

/**
 * 1. `connect` reads a code, applies aliases and hooks, and gives an edge to the target that the result names.
 * 2. The linker loads that target's module, if it has one.
 * 3. `nodeAt` then describes the target, once. That connects the codes of its dependencies, which is step 1 again.
 */
export class Graph {
  /** @type {Map<string, Target>} By key. */
  targets = new Map();
  /** @type {WeakMap<Target, Node>} */
  #nodes = new WeakMap();
  /** @type {WeakMap<Edge, Node>} By edge, since another edge may still require the module that one can do without. */
  #absences = new WeakMap();
  /** @type {Map<string, DepId>} */
  #parsed = new Map();
  /** @type {Map<string, Contribution[]> | undefined} By the name of their collection. */
  #contributions;
  #config;

  /**
   * @param {Config} config
   * @param {Loader} loader
   */
  constructor(config, loader) {
    this.#config = config;
    this.loader = loader;
    this.substitutes = new Substitutes(config);
  }

  /**
   * @param {string} code
   * @param {string} [name] Its key or index in `__deps__`.
   * @param {Edge} [from] The edge to its holder.
   * @param {Parser} [dialect]
   * @returns {Edge}
   */
  connect(code, name = '', from, dialect) {
    const { kind: written, optional, collection, unprefixed } = splitPrefixes(code);
    let kind = written;
    let id;
    let target;
    try {
      id = collection ? undefined : preprocess(this.#config, this.#parse(unprefixed, dialect), () => pathTo(from));
      target = id ? this.targetFor(id, from?.target.record?.url) : this.#collection(unprefixed, from?.target);
    } catch (cause) {
      const fault =
        cause instanceof LinkError ? cause : new LinkError('E_SYNTAX', `Malformed code '${String(code)}'`, { cause });
      target = brokenNode(textTarget(String(code)), fault);
      // A bad code fails its holder now, even behind `lazy:`, instead of a call that may come much later.
      kind = 'eager';
    }
    const edge = Object.freeze({ kind, name, code: String(code), id: id ?? target.id, optional, target, from });
    return kind === 'construct' ? this.forCaller(edge) : edge;
  }

  /**
   * @param {string} code
   * @param {Parser} [dialect]
   */
  #parse(code, dialect) {
    if (dialect) return dialect.parse(code);
    let id = this.#parsed.get(code);
    if (!id) this.#parsed.set(code, (id = this.#config.parser.parse(code)));
    return id;
  }

  /**
   * @param {string} text What follows `all:`.
   * @param {Target} [holder]
   */
  #collection(text, holder) {
    if (isPattern(text)) return this.#keep(patternTarget(text, holder));
    this.#contributions ??= groupBy(this.#config.contributions, ({ collection }) => collection);
    const contributions = this.#contributions.get(text) ?? [];
    return this.targets.get(`all:${text}`) ?? this.#keep(contributedTarget(this.#config, text, contributions));
  }

  /**
   * The one target with this key: `target`, unless the graph has another already.
   * @param {Target} target
   */
  #keep(target) {
    if (!this.targets.has(target.key)) this.targets.set(target.key, target);
    return /** @type {Target} */ (this.targets.get(target.key));
  }

  /**
   * The one target of an identity.
   * @param {DepId} id After aliases and hooks.
   * @param {string} [parentUrl] The module that names it, from which a package is resolved.
   * @param {boolean} [forCaller]
   * @returns {Target}
   */
  targetFor(id, parentUrl, forCaller = false) {
    const code = format(id);
    // Two holders may resolve one package to two versions, so a package's key also needs its URL.
    const isPackage = id.platform === 'npm';
    let key = forCaller ? `construct:${code}` : code;
    const known = !isPackage && this.targets.get(key);
    if (known) return known;

    const { substitutes } = this;
    const record = substitutes.sourceOf(id, code)
      ? undefined
      : (substitutes.standInFor(id, parentUrl) ?? this.loader.recordFor(id, parentUrl));
    if (isPackage && record?.url) key += ` ${record.url}`;
    const { borrowed } = this.#config;
    const isBorrowed = borrowed.has(key) && !record?.standIn && !substitutes.mocks.has(code);
    const fresh = Object.freeze({ id, code, key, record, forCaller });
    return this.#keep(isBorrowed ? createNode('value', fresh, { value: borrowed.get(key) }) : fresh);
  }

  /**
   * The same edge, to a new object that its caller will own.
   * @param {Edge} edge
   */
  forCaller(edge) {
    const { id, target, from } = edge;
    if (isCollection(target) || this.described(target)?.kind === 'broken') return edge;
    /** @type {DepId} */
    const built = target.record ? { ...id, composition: 'F', exportName: id.exportName ?? 'default' } : id;
    return redirect(edge, this.targetFor(built, from?.target.record?.url, true));
  }

  /**
   * The same edge, to a node that lacks the dependencies which its caller gives.
   * @param {Edge} edge One from `forCaller`, whose module is loaded.
   * @param {object} overrides
   */
  without(edge, overrides) {
    const node = this.nodeAt(edge);
    if (node?.kind !== 'factory') return edge;
    const edges = Object.freeze(node.edges.filter(({ name }) => !Object.hasOwn(overrides, name)));
    const key = node.key + JSON.stringify(edges.map(({ name }) => name));
    return redirect(edge, this.#keep(Object.freeze({ ...node, key, edges })));
  }

  /**
   * A target's node, if it has been described. A target that needs no module may be a node itself.
   * @param {Target} target
   */
  described(target) {
    return 'kind' in target ? /** @type {Node} */ (target) : this.#nodes.get(target);
  }

  /**
   * The node that `settleAbsent` has given an edge.
   * @param {Edge} edge
   */
  absenceAt(edge) {
    return edge.optional ? this.#absences.get(edge) : undefined;
  }

  /**
   * Settles that an optional edge leads to nothing, even if its module should appear later.
   * @param {Edge} edge
   */
  settleAbsent(edge) {
    const code = `optional:${edge.target.code}`;
    const node = createNode('absent', { id: edge.target.id, code, key: code });
    this.#absences.set(edge, node);
    return node;
  }

  /**
   * What an edge leads to; nothing while its module is not loaded.
   * @param {Edge} edge
   * @returns {Node | undefined}
   */
  nodeAt(edge) {
    const { target } = edge;
    let node = this.absenceAt(edge) ?? this.described(target);
    if (!node && (!target.record || target.record.namespace)) this.#nodes.set(target, (node = this.describe(edge)));
    return node;
  }

  /**
   * Makes a target's node. `nodeAt` keeps it.
   * @param {Edge} edge The first to ask for its target's node.
   * @returns {Node}
   */
  describe(edge) {
    const { target } = edge;
    const { id, code, record } = target;
    /** @type {Connect} */
    const connectAll = (deps, dialect) =>
      Object.freeze(Object.entries(deps).map(([name, next]) => this.connect(next, name, edge, dialect)));
    try {
      if (isCollection(target)) {
        const edges = connectAll(memberCodes(this.#config, target));
        return createNode('collection', target, { ...target, lifetime: 'transient', edges });
      }
      if (record) return describeExport(this.#config, target, this.substitutes, connectAll);
      return describeSource(this.#config, target, this.substitutes, connectAll);
    } catch (cause) {
      if (cause instanceof LinkError) return brokenNode(target, cause);
      const facts = { key: id.exportName ?? 'default' };
      return brokenNode(
        target,
        new LinkError('E_DESCRIPTOR', `Cannot read '${code}'`, { url: record?.url, cause, facts }),
      );
    }
  }
}
