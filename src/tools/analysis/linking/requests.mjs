// Links the codes that the sources ask a container for. A caller may have added to the configuration, so a code that
// does not link is a fault only where nothing suggests that.
import { misspeltMocks, unusedMocks } from './mocks.mjs';

/** @import { Linker } from '../../../core/seam/linker.mjs' */
/** @import { Edge, Parser } from '../../../core/seam/types.js' */
/** @import { Analysis, CallSite } from '../project/types.js' */
/** @import { CallSites } from './call-sites.mjs' */
/** @import { Corrector } from './corrections.mjs' */

/** Faults of the code itself. Any other is its module's, and is reported there. */
const MISNAMED = ['E_SYNTAX', 'E_NO_ROOT', 'E_NOT_FOUND', 'E_NO_EXPORT', 'E_WRAPPER', 'E_BUILD'];

export class Requests {
  /** @type {Map<string, Edge>} By the `key` of a site, which outlasts an edit of its file. */
  #edges = new Map();
  #corrector;

  /**
   * @param {CallSites} sites
   * @param {Linker} linker
   * @param {Corrector} corrector
   * @param {Parser} [dialect]
   */
  constructor(sites, linker, corrector, dialect) {
    this.sites = sites;
    this.linker = linker;
    this.dialect = dialect;
    this.#corrector = corrector;
  }

  /** @param {string} code */
  connect(code) {
    return this.linker.graph.connect(code, '', undefined, this.dialect);
  }

  /** @param {CallSite} site */
  edgeOf({ key, code, via }) {
    let edge = this.#edges.get(key);
    if (!edge) {
      edge = via === 'construct' ? this.linker.graph.forCaller(this.connect(code)) : this.connect(code);
      this.#edges.set(key, edge);
    }
    return edge;
  }

  /** @param {Edge} edge */
  correct(edge) {
    return this.#corrector.correct(edge, undefined, this.dialect);
  }

  /**
   * The fault of an edge whose code names nothing that can be linked.
   * @param {Edge} edge
   */
  async misnaming(edge) {
    const fault = await this.#corrector.faultAt(edge);
    return fault && MISNAMED.includes(fault.code) ? fault : undefined;
  }

  /**
   * Whether the application is started from a request: it links, and no test makes it.
   * @param {CallSite} site
   */
  async isEntry(site) {
    return !site.inTest && site.via !== 'link' && !(await this.misnaming(this.edgeOf(site)));
  }

  /**
   * Adds to an analysis what is wrong with the requests that it has not followed, and with the mocks.
   * @param {Analysis} analysis
   * @param {CallSite[]} others
   */
  async report({ faults, corrections, callSites, mockProblems, links }, others) {
    if (this.sites.registered.length) {
      const used = [...links.map(({ edge }) => edge), ...others.map((site) => this.edgeOf(site))];
      mockProblems.push(...(await misspeltMocks(this, used)));
    }
    /** @type {boolean | undefined} */
    let reconfigured;
    for (const site of others) {
      const edge = this.edgeOf(site);
      if (site.mocks.length && !(await this.#corrector.faultAt(edge)))
        mockProblems.push(...(await unusedMocks(this, site)));
      const fault = await this.misnaming(edge);
      if (!fault || (edge.optional && edge.target.record?.absent) || this.sites.isSupplied(site.code)) continue;
      const correction = await this.correct(edge);
      // Where it may be meant, or mean something else, only a near miss is sure to be a mistake.
      if (!correction && (site.guarded || (reconfigured ??= this.sites.reconfigured))) continue;
      if (correction) corrections.set(edge, correction);
      callSites.set(edge, site.at);
      faults.push({ fault, path: [edge] });
    }
  }
}
