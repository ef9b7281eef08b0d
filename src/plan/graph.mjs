import { format, moduleCodeOf } from '../code/format.mjs';
import { preprocess } from '../code/hooks.mjs';
import { parse } from '../code/parse.mjs';
import { LinkError } from '../errors.mjs';
import { isString } from '../values.mjs';
import { orderCollection } from './collections.mjs';
import { describeExport, describeFactory, findWrappers } from './describe.mjs';
import { Node, SCOPED, SINGLETON, TRANSIENT, UNOWNED } from './node.mjs';

/** @import { DepId } from '../../types.js' */
/** @import { Config, Edge, Mock, Trail } from '../internal.js' */
/** @import { Loader } from '../load/loader.mjs' */

const PREFIXES = /^(optional:)?(lazy:)?(optional:)?(all:)?/;

/** Stands in for the id of what is not a code: a collection, a lazy link, a text that does not parse. */
const pseudoId = (/** @type {string} */ code) => Object.freeze({ ...parse('x'), moduleName: code, origin: code });

/** Turns codes into nodes, and loaded modules into edges. It does no I/O, and keeps faults on nodes instead of throwing. */
export class Graph {
  /** @type {Map<string, Node>} */
  nodes = new Map();
  /** @type {Map<string, Mock> | undefined} */
  #mocks;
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
  }

  /** By canonical code, after preprocessing. */
  get mocks() {
    return (this.#mocks ??= new Map(this.#config.mocks.map((mock) => [format(preprocess(this.#config, mock.id)), mock])));
  }

  /**
   * The mock or provider of exactly this code.
   * @param {string} code
   * @returns {any}
   */
  substituteFor(code) {
    return this.mocks.get(code) ?? this.#config.providers.get(code);
  }

  /**
   * @param {string} code
   * @param {string} [name]
   * @param {Node} [holder]
   * @param {Config['parser']} [dialect]
   * @returns {Edge}
   */
  connect(code, name = '', holder, dialect) {
    const [prefixes, optional, lazy, alsoOptional, all] = (isString(code) && PREFIXES.exec(code)) || [''];
    const bare = prefixes ? code.slice(prefixes.length) : code;
    const edge = /** @type {Edge} */ ({ name, code: String(code), optional: Boolean(optional || alsoOptional) });
    const trail = { edge, parent: holder?.trail };
    try {
      if (all) {
        edge.id = pseudoId(all + bare);
        edge.node = this.#collection(edge.id, bare, trail);
      } else {
        edge.id = preprocess(this.#config, this.#parse(bare, dialect), holder?.trail);
        edge.node = this.nodeFor(edge.id, holder?.record?.url);
      }
    } catch (error) {
      edge.id = pseudoId(edge.code);
      edge.node = new Node(edge.id, edge.id.origin);
      edge.node.fault = error instanceof LinkError ? error : new LinkError('E_SYNTAX', `Malformed code '${code}'`, { cause: error });
      return edge;
    }
    edge.node.trail ??= trail;
    if (!lazy) return edge;
    const node = new Node(edge.id, lazy + edge.node.code).supplies(TRANSIENT, (_, instance) => instance.scope.defer(edge, instance));
    node.deferred = edge;
    return { ...edge, node, optional: false };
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
      const codes = orderCollection(members, (code) => format(this.#parse(code.replace(PREFIXES, '')), []));
      this.nodes.set(id.origin, (node = new Node(id, id.origin)));
      node.trail = trail;
      node.supplies(TRANSIENT, (deps) => Object.freeze(Object.values(deps)), codes.map((code, index) => this.connect(code, `${index}`, node)));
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

    const moduleCode = moduleCodeOf(id);
    const substitute = this.#sourceOf(id, code);
    const standIn = substitute ? undefined : this.substituteFor(moduleCode);
    const record = substitute ? undefined
      : standIn && 'value' in standIn ? { moduleCode, namespace: Object(this.#valueOf(standIn)), standIn: true }
        : this.#loader.recordFor(id, parentUrl);
    const key = id.platform === 'npm' && record?.url ? `${code} ${record.url}` : code;
    let node = overrides ? undefined : this.nodes.get(key);
    if (!node) {
      node = new Node(id, code, key);
      node.record = record;
      node.overrides = overrides;
      if (!overrides) this.nodes.set(key, node);
      const { borrowed } = this.#config;
      if (!overrides && !record?.standIn && !this.mocks.has(code) && borrowed.has(key)) node.supplies(SINGLETON, () => borrowed.get(key));
    }
    return node;
  }

  /**
   * A provider also serves its code under any wrappers.
   * @param {DepId} id
   * @param {string} code
   */
  #sourceOf(id, code) {
    return this.substituteFor(code) ?? (id.wrappers.length ? this.#config.providers.get(format(id, [])) : undefined);
  }

  /** @param {Partial<Mock>} substitute */
  #valueOf({ id, value, spy }) {
    try {
      if (id && !spy && !ArrayBuffer.isView(value) && !this.#config.host.isBuiltin?.(id, value)) Object.freeze(value);
    } catch {
      // A mock that refuses to be frozen serves as it is.
    }
    return value;
  }

  /**
   * Gives a node its edges, or its fault. Its module, if it has one, must be loaded.
   * @param {Node} node
   */
  describe(node) {
    const { record, overrides } = node;
    try {
      const [deps, dialect] = record ? describeExport(node, record) : this.#describeSource(node);
      if (!this.substituteFor(node.code)) findWrappers(node, this.#config.wrappers);
      if (overrides && node.factory) node.lifetime = UNOWNED;
      node.borrows = Boolean(overrides);
      // A computed key makes `__proto__` an own property, which plain assignment then respects.
      node.special = Object.hasOwn(deps, '__proto__') ? { ['__proto__']: undefined, ...overrides } : overrides;
      node.edges = Object.keys(deps)
        .filter((name) => !overrides || !Object.hasOwn(overrides, name))
        .map((name) => this.connect(deps[name], name, node, dialect));
    } catch (cause) {
      node.edges = undefined;
      node.fault = cause instanceof LinkError ? cause : new LinkError('E_DESCRIPTOR', `Cannot read '${node.code}'`, { url: record?.url, cause });
    }
  }

  /**
   * @param {Node} node
   * @returns {ReturnType<typeof describeExport>}
   */
  #describeSource(node) {
    const source = this.#sourceOf(node.id, node.code);
    if (source.factory) describeFactory(node, source.factory, source, true);
    else if (source.fromScope) node.supplies(SCOPED, (_, instance) => instance.scope.valueFor(format(node.id, []), instance));
    else node.supplies(SINGLETON, () => this.#valueOf(source));
    return [source.deps ?? {}];
  }
}
