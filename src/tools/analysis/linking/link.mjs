// Links a project without running it, and keeps that link for as long as edits change no declaration.
import { exportsOf } from '../../../core/seam/shared.mjs';
import { candidatesOf } from './candidates.mjs';
import { Corrector } from './corrections.mjs';
import { controllersOf } from './controllers.mjs';
import { USUAL_GRAMMAR, inOrderOfEntry } from './entries.mjs';
import { Requests } from './requests.mjs';
import { Walk } from './walk.mjs';

/** @import { Node } from '../../../core/seam/types.js' */
/** @import { Analysis, CallSite, Sources, Stub } from '../project/types.js' */
/** @import { CallSites } from './call-sites.mjs' */
/** @import { Candidate } from './candidates.mjs' */

/** @type {<Item>(first: Item[], second: Item[], agree: (a: Item, b: Item) => boolean) => boolean} */
const sameLists = (first, second, agree) =>
  first.length === second.length && first.every((item, index) => agree(item, second[index]));

/** @type {(first: CallSite[], second: CallSite[]) => boolean} */
const sameSites = (first, second) => sameLists(first, second, (a, b) => a.key === b.key);

/** @type {(first: Candidate[], second: Candidate[]) => boolean} */
const sameCandidates = (first, second) => sameLists(first, second, (a, b) => a.code === b.code && a.plain === b.plain);

/**
 * One link of a project. It is made in these steps:
 *
 * 1. The given codes are followed, and then those that the sources ask for.
 * 2. If no code was given, each module that is not reached yet is followed, under a marker that is a guess.
 * 3. The controllers of the servers that were reached are followed.
 * 4. The result is reviewed: corrections are tried for the faulty codes, and the other requests are checked.
 *
 * Steps 1 to 3 depend only on what the files declare. After an edit that leaves that as it was, the modules get their
 * new stubs, which hold the new places and bodies, and only step 4 is taken again.
 */
export class Linkage {
  /** @type {Map<string, Stub>} What steps 1 to 3 were served, by URL. */
  #stubs = new Map();
  /** @type {Map<string, Stub>} What step 4 was served, which is no part of the application. */
  #tried = new Map();
  /** @type {Candidate[]} */
  #candidates = [];
  /** @type {CallSite[]} */
  #asked = [];
  /** @type {Map<CallSite, Node[]>} */
  #controllers = new Map();
  #explicit = false;
  #walk;
  #corrector;
  #requests;
  #checksSites;

  /**
   * @param {Sources} sources
   * @param {CallSites} sites
   * @param {boolean} checksSites Whether the codes that the sources ask for are entries too, and are checked.
   */
  constructor(sources, sites, checksSites) {
    this.sources = sources;
    this.#checksSites = checksSites;
    this.#walk = new Walk(sources.config);
    this.#corrector = new Corrector(sources, this.#walk.linker);
    this.#requests = new Requests(sites, this.#walk.linker, this.#corrector, sources.host.legacyDialect);
  }

  /** @param {string[]} codes With none, entries are found that reach every module of the application. */
  async link(codes) {
    const [walk, requests] = [this.#walk, this.#requests];
    this.#explicit = codes.length > 0;
    this.sources.host.serveInto(this.#stubs);
    for (const code of codes) await walk.explore(walk.linker.graph.connect(code));
    this.#asked = this.#sitesToCheck();
    for (const site of this.#asked) if (await requests.isEntry(site)) await walk.explore(requests.edgeOf(site));
    if (!this.#explicit) await this.#followTheRest();
    await this.#followControllers();
    return this.#review();
  }

  /**
   * The analysis of the sources as they are now, if they still declare what was linked. No file may have come or gone.
   * @returns {Promise<Analysis | undefined>}
   */
  async afterEdits() {
    const { host, config } = this.sources;
    const hasDialect = config.roots.some(({ dialect }) => dialect);
    const [stubs, tried] = [this.#stubs, this.#tried].map((served) => host.renewed(served, hasDialect));
    const asked = this.#sitesToCheck();
    if (!stubs || !tried || !sameSites(asked, this.#asked)) return undefined;
    if (!this.#explicit && !sameCandidates(candidatesOf(this.sources), this.#candidates)) return undefined;
    const edited = this.#renew(new Map([...stubs, ...tried]));
    // Only a module that passed controllers before, or that was edited, can pass any now.
    const records = new Set([...edited, ...[...this.#controllers.values()].flat().map(({ record }) => record)]);
    const controllers = this.#controllersOf([...this.#walk.nodes.keys()].filter(({ record }) => records.has(record)));
    if (!sameSites([...controllers.keys()], [...this.#controllers.keys()])) return undefined;
    this.#asked = asked;
    this.#controllers = controllers;
    return this.#review();
  }

  /**
   * Puts new stubs in the place of the old, and gives the records of their modules.
   * @param {Map<string, Stub>} stubs By URL.
   */
  #renew(stubs) {
    for (const [url, stub] of stubs)
      for (const served of [this.#stubs, this.#tried]) if (served.has(url)) served.set(url, stub);
    const records = new Set();
    for (const record of this.#walk.linker.loader.records.values()) {
      const stub = stubs.get(record.url ?? '');
      if (!stub || !record.namespace) continue;
      // This is what the loader does with a module that has arrived.
      record.imported = stub.namespace;
      record.namespace = exportsOf(stub.namespace, record, this.sources.host);
      records.add(record);
    }
    if (records.size) this.#walk.renew(records);
    return records;
  }

  #sitesToCheck() {
    return this.#checksSites ? this.#requests.sites.all : [];
  }

  /** @param {Iterable<Node>} nodes */
  #controllersOf(nodes) {
    return controllersOf(nodes, this.#walk.linker.graph, this.#requests.sites);
  }

  async #followTheRest() {
    const walk = this.#walk;
    const { graph, loader } = walk.linker;
    this.#candidates = candidatesOf(this.sources);
    for (const { code, key, configured } of await inOrderOfEntry(this.#candidates, this.sources, loader, this.#stubs)) {
      if (!configured && walk.built.has(key)) continue;
      const edge = graph.connect(code, '', undefined, USUAL_GRAMMAR);
      if (walk.reached.has(edge.target)) continue;
      const node = await walk.explore(edge);
      if (!configured) walk.guessed.add(node);
    }
  }

  /** A controller may lead to another server, so this goes on until nothing new is reached. */
  async #followControllers() {
    const walk = this.#walk;
    for (let known = 0; known < walk.nodes.size;) {
      known = walk.nodes.size;
      this.#controllers = this.#controllersOf(walk.nodes.keys());
      for (const site of this.#controllers.keys()) {
        const edge = this.#requests.edgeOf(site);
        if (!walk.hasFollowed(edge)) await walk.explore(edge);
      }
    }
  }

  /** @returns {Promise<Analysis>} */
  async #review() {
    const [walk, requests] = [this.#walk, this.#requests];
    /** @param {CallSite} site */
    const isFollowed = (site) => walk.hasFollowed(requests.edgeOf(site));
    const followed = [...this.#asked, ...this.#controllers.keys()].filter(isFollowed);
    /** @type {Analysis} */
    const analysis = {
      ...this.sources,
      explicit: this.#explicit,
      stubs: this.#stubs,
      guessed: walk.guessed,
      nodes: walk.nodes,
      links: walk.links,
      faults: [...walk.faults],
      corrections: new Map(),
      callSites: new Map(followed.map((site) => [requests.edgeOf(site), site.at])),
      controllers: new Map([...this.#controllers].map(([site, servers]) => [requests.edgeOf(site), servers])),
      mockProblems: [],
      nodeOf: (edge) => walk.nodeOf(edge),
      needsScope: (node) => walk.needsScope(node),
    };
    this.sources.host.serveInto(this.#tried);
    await this.#corrector.addCorrections(analysis);
    const others = this.#asked.filter((site) => !isFollowed(site));
    if (this.#checksSites) await requests.report(analysis, others);
    return analysis;
  }
}
