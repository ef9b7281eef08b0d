import { Emitter, Graph, Linker, Loader, brokenNode, isLazy } from '../../../core/seam/linker.mjs';
import { LinkError } from '../../../core/seam/shared.mjs';
import { Corrector } from './corrections.mjs';
import { USUAL_GRAMMAR, findEntries } from './entries.mjs';
import { exportKey } from './references.mjs';
import { Requests } from './requests.mjs';

/** @import { Edge, Node, Target } from '../../../core/seam/types.js' */
/** @import { Analysis, Link, Sources } from '../project/types.js' */

/** Runs the linker's own load and check steps over the sources, behind lazy edges too, and gathers every fault. */
class Walk {
  /** @type {Map<Edge, Node>} */
  #ends = new Map();
  /** @type {Map<Target, Node>} The linker makes no node for a module that did not load. */
  #unloaded = new Map();
  /** @type {Set<string>} The exports that something builds. */
  built = new Set();
  /** @type {Set<Target>} */
  reached = new Set();

  /**
   * @param {Sources} sources
   * @param {boolean} explicit
   */
  constructor(sources, explicit) {
    const { config, host } = sources;
    this.linker = new Linker(config, new Graph(config, new Loader(config, new Emitter())));
    /** @type {Analysis} */
    this.analysis = {
      ...sources,
      explicit,
      stubs: host.begin(),
      guessed: new Set(),
      nodes: new Map(),
      links: [],
      faults: [],
      corrections: new Map(),
      callSites: new Map(),
      mockProblems: [],
      nodeOf: (edge) => this.#nodeOf(edge),
      needsScope: (node) => this.linker.checker.needsScope(node),
    };
  }

  /** @param {Edge} edge */
  #nodeOf(edge) {
    const { target } = edge;
    let node = this.#ends.get(edge) ?? this.linker.graph.nodeAt(edge) ?? this.#unloaded.get(target);
    if (!node) {
      const fault = target.record?.fault ?? new LinkError('E_LIMIT', `'${target.code}' lies too deep to be loaded`);
      this.#unloaded.set(target, (node = brokenNode(target, fault)));
    }
    return node;
  }

  /** @param {Edge} entry */
  async explore(entry) {
    const { nodes, links, faults } = this.analysis;
    /** @type {[Edge, Link?][]} */
    const queue = [[entry]];
    for (const [edge, parent] of queue) {
      if (!parent || isLazy(edge)) {
        await this.linker.discover([edge]);
        this.linker.checker.check(edge, (fault, path) => void faults.push({ fault, path }));
      }
      // Only now, as the check gives an absent optional dependency a node of its own.
      const node = this.#nodeOf(edge);
      const link = { holder: parent?.node, edge, node, parent };
      this.#ends.set(edge, node);
      this.reached.add(edge.target);
      links.push(link);
      if (nodes.get(node)?.push(link)) continue;
      nodes.set(node, [link]);
      if (node.id.composition === 'F') this.built.add(exportKey(node));
      for (const next of node.edges) queue.push([next, link]);
    }
    return this.#nodeOf(entry);
  }
}

/**
 * @param {Sources} sources
 * @param {string[]} codes With none, entries are found that reach every module of the application.
 * @param {import('./call-sites.mjs').CallSites} [sites] Further entries, and codes to check.
 * @returns {Promise<Analysis>}
 */
export async function linkStatically(sources, codes, sites) {
  const walk = new Walk(sources, codes.length > 0);
  const { analysis, linker, built } = walk;
  for (const code of codes) await walk.explore(linker.graph.connect(code));
  const corrector = new Corrector(sources, linker);
  const requests = sites && new Requests(sites, linker, corrector, sources.host.legacyDialect);
  for (const { site, edge } of (await requests?.entries()) ?? []) {
    analysis.callSites.set(edge, site.at);
    await walk.explore(edge);
  }
  for (const { code, key, configured } of codes.length
    ? []
    : await findEntries(sources, linker.loader, analysis.stubs)) {
    if (!configured && built.has(key)) continue;
    const edge = linker.graph.connect(code, '', undefined, USUAL_GRAMMAR);
    if (walk.reached.has(edge.target)) continue;
    const node = await walk.explore(edge);
    if (!configured) analysis.guessed.add(node);
  }
  // What is tried from here on is no part of the application.
  sources.host.begin();
  const absent = analysis.links.filter(({ node }) => node.kind === 'absent').map(({ edge }) => edge);
  for (const edge of [...analysis.faults.map(({ path }) => path[path.length - 1]), ...absent]) {
    const holder = edge.from && analysis.nodeOf(edge.from);
    const { root, namespace } = holder?.record ?? {};
    const dialect = root?.dialect && !Object.hasOwn(namespace, '__deps__') ? root.dialect : undefined;
    const correction = await corrector.correct(edge, holder, dialect);
    if (correction) analysis.corrections.set(edge, correction);
  }
  await requests?.report(analysis);
  return analysis;
}
