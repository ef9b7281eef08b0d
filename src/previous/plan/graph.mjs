import { format, moduleCodeOf } from '../../codes/format.mjs';
import { preprocess } from '../code/hooks.mjs';
import { parse } from '../../codes/parse.mjs';
import { LinkError } from '../../container/errors.mjs';
import { isString } from '../../modules/values.mjs';
import { orderCollection } from './collections.mjs';
import { describeExport, findWrappers } from './describe.mjs';
import { Node, SINGLETON, TRANSIENT, UNOWNED } from './node.mjs';
import { Substitutes } from './substitutes.mjs';

/** @import { DepId } from '../../../types.js' */
/** @import { Config, Edge, Trail } from '../internal.js' */
/** @import { Loader } from '../load/loader.mjs' */

const PREFIXES = /^(?:optional:|lazy:){0,2}(?:all:)?/;

/** Stands in for the id of what is not a code: a collection, a lazy link, a text that does not parse. */
const pseudoId = (/** @type {string} */ code) => Object.freeze({ ...parse('x'), moduleName: code, origin: code });

/**
 * @param {Edge} edge
 * @param {unknown} error Why it leads to no node.
 */
function broken(edge, error) {
  edge.id = pseudoId(edge.code);
  edge.node = new Node(edge.id, edge.code);
  edge.node.fault =
    error instanceof LinkError ? error : new LinkError('E_SYNTAX', `Malformed code '${edge.code}'`, { cause: error });
  return edge;
}

/**
 * The edge to a function that follows `edge` when it is called.
 * @param {Edge} edge
 */
function deferred(edge) {
  const node = new Node(edge.id, `lazy:${edge.node.code}`).supplies(TRANSIENT, (_, instance) =>
    instance.scope.defer(edge, instance),
  );
  node.deferred = edge;
  return { ...edge, node, optional: false };
}

/** Turns codes into nodes, and loaded modules into edges. It does no I/O, and keeps faults on nodes instead of throwing. */
export class Graph {
  /** @type {Map<string, Node>} */
  nodes = new Map();
  /** @type {Map<string, DepId>} */
  #parsed = new Map();
  #config;
  #loader;

  /**
   * @param {Config} config
   * @param {Loader} loader
   */
  constructor(config, loader) {
    this.#config = config;
    this.#loader = loader;
    this.substitutes = new Substitutes(config);
  }

  /**
   * @param {string} code
   * @param {string} [name]
   * @param {Node} [holder]
   * @param {Config['parser']} [dialect]
   * @returns {Edge}
   */
  connect(code, name = '', holder, dialect) {
    const prefixes = (isString(code) && PREFIXES.exec(code)?.[0]) || '';
    const bare = prefixes ? code.slice(prefixes.length) : code;
    const edge = /** @type {Edge} */ ({ name, code: String(code), optional: prefixes.includes('optional') });
    const trail = { edge, parent: holder?.trail };
    try {
      if (prefixes.endsWith('all:')) {
        edge.id = pseudoId(`all:${bare}`);
        edge.node = this.#collection(edge.id, bare, trail);
      } else {
        edge.id = preprocess(this.#config, this.#parse(bare, dialect), trail.parent);
        edge.node = this.nodeFor(edge.id, holder?.record?.url);
      }
    } catch (error) {
      return broken(edge, error);
    }
    edge.node.trail ??= trail;
    return prefixes.includes('lazy') ? deferred(edge) : edge;
  }

  /**
   * @param {string} code
   * @param {Config['parser']} [dialect]
   */
  #parse(code, dialect) {
    if (dialect) return dialect.parse(code);
    let id = this.#parsed.get(code);
    if (!id) this.#parsed.set(code, (id = this.#config.parser.parse(code)));
    return id;
  }

  /**
   * @param {DepId} id
   * @param {string} name
   * @param {Trail} trail
   */
  #collection(id, name, trail) {
    let node = this.nodes.get(id.origin);
    if (!node) {
      parse(name);
      const members = this.#config.contributions.filter(({ collection }) => collection === name);
      const unhooked = { ...this.#config, preprocessors: [] };
      const codes = orderCollection(members, (code) =>
        format(preprocess(unhooked, this.#parse(code.replace(PREFIXES, ''))), []),
      );
      this.nodes.set(id.origin, (node = new Node(id, id.origin)));
      node.trail = trail;
      node.supplies(
        TRANSIENT,
        (deps) => Object.freeze(Object.values(deps)),
        codes.map((code, index) => this.connect(code, `${index}`, node)),
      );
    }
    return node;
  }

  /**
   * @param {DepId} id
   * @param {string} [parentUrl]
   * @param {Record<string, unknown>} [overrides] Asks for a node of its own, outside the graph.
   */
  nodeFor(id, parentUrl, overrides) {
    const code = format(id);
    const known = !overrides && this.nodes.get(code);
    if (known && id.platform !== 'npm') return known;

    const { substitutes } = this;
    const record = substitutes.sourceOf(id, code)
      ? undefined
      : (substitutes.standInFor(moduleCodeOf(id)) ?? this.#loader.recordFor(id, parentUrl));
    const key = id.platform === 'npm' && record?.url ? `${code} ${record.url}` : code;
    let node = overrides ? undefined : this.nodes.get(key);
    if (!node) {
      node = new Node(id, code, key);
      node.record = record;
      node.overrides = overrides;
      if (!overrides) this.nodes.set(key, node);
      const { borrowed } = this.#config;
      if (!overrides && !record?.standIn && !substitutes.mocks.has(code) && borrowed.has(key))
        node.supplies(SINGLETON, () => borrowed.get(key));
    }
    return node;
  }

  /**
   * Gives a node its edges, or its fault. Its module, if it has one, must be loaded.
   * @param {Node} node
   */
  describe(node) {
    const { record, overrides } = node;
    try {
      const { deps, dialect } = record ? describeExport(node, record) : this.substitutes.describe(node);
      if (node.id.wrappers.length && (record || !this.substitutes.get(node.code)))
        findWrappers(node, this.#config.wrappers);
      if (overrides && node.factory) node.lifetime = UNOWNED;
      // A computed key makes `__proto__` an own property, which plain assignment then respects.
      node.special = Object.hasOwn(deps, '__proto__') ? { ['__proto__']: undefined, ...overrides } : overrides;
      node.edges = Object.keys(deps)
        .filter((name) => !overrides || !Object.hasOwn(overrides, name))
        .map((name) => this.connect(deps[name], name, node, dialect));
    } catch (cause) {
      node.edges = undefined;
      node.fault =
        cause instanceof LinkError
          ? cause
          : new LinkError('E_DESCRIPTOR', `Cannot read '${node.code}'`, { url: record?.url, cause });
    }
  }
}
