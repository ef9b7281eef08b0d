// Runs the linker's own load and check steps over the stubs, behind lazy links too, and gathers every fault.
import { Emitter, Graph, Linker, Loader, brokenNode, isLazy } from '../../../core/seam/linker.mjs';
import { LinkError } from '../../../core/seam/shared.mjs';
import { exportKey } from './references.mjs';

/** @import { Edge, ModuleRecord, Node, Target } from '../../../core/seam/types.js' */
/** @import { Analysis, Config, Link } from '../project/types.js' */

export class Walk {
  /** @type {Analysis['nodes']} */
  nodes = new Map();
  /** @type {Link[]} */
  links = [];
  /** @type {Analysis['faults']} */
  faults = [];
  /** @type {Set<string>} The exports that something builds, by `exportKey`. */
  built = new Set();
  /** @type {Set<Target>} */
  reached = new Set();
  /** @type {Set<Node>} The entries whose marker is a guess. */
  guessed = new Set();
  /** @type {Map<Edge, Node>} */
  #ends = new Map();
  /** @type {Map<Target, Node>} The linker makes no node for a module that did not load. */
  #unloaded = new Map();
  /** @type {WeakMap<Node, Node>} For a renewed node, the first one, which is the one that the checker knows. */
  #checkedAs = new WeakMap();

  /** @param {Config} config */
  constructor(config) {
    this.linker = new Linker(config, new Graph(config, new Loader(config, new Emitter())));
  }

  /** @param {Edge} edge */
  hasFollowed(edge) {
    return this.#ends.has(edge);
  }

  /** @param {Edge} edge */
  nodeOf(edge) {
    const { target } = edge;
    let node = this.#ends.get(edge) ?? this.linker.graph.nodeAt(edge) ?? this.#unloaded.get(target);
    if (!node) {
      const fault = target.record?.fault ?? new LinkError('E_LIMIT', `'${target.code}' lies too deep to be loaded`);
      this.#unloaded.set(target, (node = brokenNode(target, fault)));
    }
    return node;
  }

  /** @param {Node} node */
  needsScope(node) {
    return this.linker.checker.needsScope(this.#checkedAs.get(node) ?? node);
  }

  /**
   * Replaces the nodes of some modules, whose records hold new stubs that link as the old ones did. A node refers to
   * its module's functions and descriptors, and through them to places in the text.
   * @param {Set<ModuleRecord | undefined>} records
   */
  renew(records) {
    /** @type {Map<Node | undefined, Node>} */
    const renewed = new Map();
    for (const [node, [{ edge }]] of this.nodes) {
      if (!records.has(node.record) || node.kind === 'broken') continue;
      const fresh = Object.freeze({ ...this.linker.graph.describe(edge), edges: node.edges });
      renewed.set(node, fresh);
      this.#checkedAs.set(fresh, this.#checkedAs.get(node) ?? node);
    }
    for (const link of this.links) {
      link.holder = renewed.get(link.holder) ?? link.holder;
      const node = renewed.get(link.node);
      if (node) this.#ends.set(link.edge, (link.node = node));
    }
    this.nodes = new Map([...this.nodes.values()].map((links) => [links[0].node, links]));
    this.guessed = new Set([...this.guessed].map((node) => renewed.get(node) ?? node));
  }

  /**
   * Follows an edge that has no holder, and every edge below it.
   * @param {Edge} entry
   */
  async explore(entry) {
    const { linker, nodes, links, faults } = this;
    /** @type {[Edge, Link?][]} */
    const queue = [[entry]];
    for (const [edge, parent] of queue) {
      if (!parent || isLazy(edge)) {
        await linker.discover([edge]);
        linker.checker.check(edge, (fault, path) => void faults.push({ fault, path }));
      }
      // The node is known only after the check, which gives an absent optional dependency a node of its own.
      const node = this.nodeOf(edge);
      const link = { holder: parent?.node, edge, node, parent };
      this.#ends.set(edge, node);
      this.reached.add(edge.target);
      links.push(link);
      if (nodes.get(node)?.push(link)) continue;
      nodes.set(node, [link]);
      if (node.id.composition === 'F') this.built.add(exportKey(node));
      for (const next of node.edges) queue.push([next, link]);
    }
    return this.nodeOf(entry);
  }
}
