import { format, moduleCodeOf } from '../codes/format.mjs';
import { applyAliases, preprocess } from '../codes/hooks.mjs';
import { parse } from '../codes/parse.mjs';
import { isPattern, matchesPattern, parsePattern } from '../codes/patterns.mjs';
import { splitPrefixes } from '../codes/prefixes.mjs';
import { LinkError } from '../base/errors.mjs';
import { modulesMatching } from '../modules/listing.mjs';
import { groupContributions, orderCollection } from './collections.mjs';
import { describeExport, describeSource } from './describe.mjs';
import { brokenNode, createNode, pathTo, redirect, textTarget } from './nodes.mjs';
import { Substitutes } from './substitutes.mjs';

/** @import { DepId } from '../../../types.js' */
/** @import { Config, Parser } from '../base/types.js' */
/** @import { Pattern } from '../codes/types.js' */
/** @import { Loader } from '../modules/loader.mjs' */
/** @import { Edge, Node, Target } from './types.js' */

/**
 * Turns codes into edges, and loaded modules into nodes. It only grows: nothing in it is written twice.
 * It does no I/O and does not throw; a fault becomes a broken node.
 */
export class Graph {
  /** @type {Map<string, Target>} By key. */
  targets = new Map();
  /** @type {WeakMap<Target, Node>} */
  #nodes = new WeakMap();
  /** @type {WeakMap<Edge, Node>} Absence is an edge's: another may still require the same module. */
  #absences = new WeakMap();
  /** @type {Map<Target, { codes: () => string[], pattern?: Pattern }>} How to list each collection, in order. */
  #members = new Map();
  /** @type {Map<string, DepId>} */
  #parsed = new Map();
  /** @type {ReturnType<typeof groupContributions> | undefined} */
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
   * @param {string} [name]
   * @param {Edge} [from] The edge to its holder.
   * @param {Parser} [dialect]
   * @returns {Edge}
   */
  connect(code, name = '', from, dialect) {
    const { kind: written, optional, collection, bare } = splitPrefixes(code);
    let kind = written;
    let id;
    let target;
    try {
      id = collection ? undefined : preprocess(this.#config, this.#parse(bare, dialect), () => pathTo(from));
      if (id) target = this.targetFor(id, from?.target.record?.url);
      else target = isPattern(bare) ? this.#matches(bare, from) : this.#collection(bare);
    } catch (cause) {
      const fault =
        cause instanceof LinkError ? cause : new LinkError('E_SYNTAX', `Malformed code '${String(code)}'`, { cause });
      target = brokenNode(textTarget(String(code)), fault);
      // So that it fails its holder, not a call that may come much later.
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

  /** @param {string} name */
  #collection(name) {
    let target = this.targets.get(`all:${name}`);
    if (!target) {
      parse(name);
      const contributions = (this.#contributions ??= groupContributions(this.#config.contributions)).get(name) ?? [];
      /** @param {string} code */
      const identify = (code) => format(applyAliases(this.#config, this.#parse(splitPrefixes(code).bare)), []);
      const codes = orderCollection(contributions, identify);
      target = textTarget(`all:${name}`);
      this.targets.set(target.key, target);
      this.#members.set(target, { codes: () => codes });
    }
    return target;
  }

  /**
   * @param {string} text A pattern.
   * @param {Edge} [from]
   */
  #matches(text, from) {
    const pattern = parsePattern(text);
    const holder = from && moduleCodeOf(from.target.id);
    // A holder that matches is left out, so it has a collection of its own.
    const excluded = holder && !this.#members.has(from.target) && matchesPattern(pattern, holder) && holder;
    const key = excluded ? `all:${text} without ${excluded}` : `all:${text}`;
    let target = this.targets.get(key);
    if (!target) {
      const codes = () =>
        modulesMatching(this.#config, pattern).flatMap((name) => (name === excluded ? [] : name + pattern.suffix));
      target = Object.freeze({ ...textTarget(`all:${text}`), key });
      this.targets.set(key, target);
      this.#members.set(target, { codes, pattern });
    }
    return target;
  }

  /**
   * @param {DepId} id After aliases and hooks.
   * @param {string} [parentUrl]
   * @param {boolean} [forCaller]
   * @returns {Target}
   */
  targetFor(id, parentUrl, forCaller = false) {
    const code = format(id);
    const isPackage = id.platform === 'npm';
    let key = forCaller ? `construct:${code}` : code;
    const known = !isPackage && this.targets.get(key);
    if (known) return known;

    const { substitutes } = this;
    const record = substitutes.sourceOf(id, code)
      ? undefined
      : (substitutes.standInFor(moduleCodeOf(id)) ?? this.loader.recordFor(id, parentUrl));
    if (isPackage && record?.url) key += ` ${record.url}`;
    const { borrowed } = this.#config;
    const isBorrowed = borrowed.has(key) && !record?.standIn && !substitutes.mocks.has(code);
    const fresh = Object.freeze({ id, code, key, record, forCaller });
    const target =
      this.targets.get(key) ?? (isBorrowed ? createNode('value', fresh, { value: borrowed.get(key) }) : fresh);
    this.targets.set(key, target);
    return target;
  }

  /**
   * The same edge, to a new object that its caller will own.
   * @param {Edge} edge
   */
  forCaller(edge) {
    const { id, target, from } = edge;
    if (this.#members.has(target) || this.described(target)?.kind === 'broken') return edge;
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
    if (!this.targets.has(key)) this.targets.set(key, Object.freeze({ ...node, key, edges }));
    return redirect(edge, /** @type {Target} */ (this.targets.get(key)));
  }

  /**
   * A target's node, if it has been asked for before. One that needs no module may be its own node.
   * @param {Target} target
   */
  described(target) {
    return 'kind' in target ? /** @type {Node} */ (target) : this.#nodes.get(target);
  }

  /** @param {Edge} edge */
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
   * @param {Edge} edge The first to ask for its target's node.
   * @returns {Node}
   */
  describe(edge) {
    const { target } = edge;
    const { id, code, record } = target;
    /** @type {import('./describe.mjs').Connect} */
    const connectAll = (deps, dialect) =>
      Object.freeze(Object.entries(deps).map(([name, next]) => this.connect(next, name, edge, dialect)));
    try {
      const members = this.#members.get(target);
      if (members) {
        const { codes, pattern } = members;
        return createNode('collection', target, { lifetime: 'transient', pattern, edges: connectAll(codes()) });
      }
      if (record) return describeExport(this.#config, target, record, connectAll);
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
