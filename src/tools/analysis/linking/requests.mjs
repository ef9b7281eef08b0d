import { didYouMean, format, moduleCodeOf, nearest } from '../../../core/seam/shared.mjs';
import { replacement } from './fixes.mjs';

/** @import { Linker } from '../../../core/seam/linker.mjs' */
/** @import { Edge, Parser } from '../../../core/seam/types.js' */
/** @import { Analysis, CallSite, Problem } from '../project/types.js' */
/** @import { CallSites } from './call-sites.mjs' */
/** @import { Corrector } from './corrections.mjs' */

/** Faults of the code itself. Any other is its module's, and is reported there. */
const MISNAMED = ['E_SYNTAX', 'E_NO_ROOT', 'E_NOT_FOUND', 'E_NO_EXPORT', 'E_WRAPPER', 'E_BUILD'];

/** Checks the codes at call sites against the configuration, and minds that the caller may have added to it. */
export class Requests {
  /** @type {{ site: CallSite, edge: Edge }[]} */
  #others = [];
  #sites;
  #linker;
  #corrector;
  #dialect;

  /**
   * @param {CallSites} sites
   * @param {Linker} linker
   * @param {Corrector} corrector
   * @param {Parser} [dialect]
   */
  constructor(sites, linker, corrector, dialect) {
    this.#sites = sites;
    this.#linker = linker;
    this.#corrector = corrector;
    this.#dialect = dialect;
  }

  /** The requests that link, and that no test makes: what the application is started from. */
  async entries() {
    const { graph } = this.#linker;
    /** @type {{ site: CallSite, edge: Edge }[]} */
    const entries = [];
    for (const site of this.#sites.all) {
      const asked = graph.connect(site.code, '', undefined, this.#dialect);
      const edge = site.via === 'construct' ? graph.forCaller(asked) : asked;
      const isEntry =
        !site.inTest && site.via !== 'link' && !MISNAMED.includes((await this.#corrector.faultAt(edge))?.code ?? '');
      (isEntry ? entries : this.#others).push({ site, edge });
    }
    return entries;
  }

  /**
   * Adds to an analysis what is wrong with the other requests.
   * @param {Analysis} analysis
   */
  async report({ faults, corrections, callSites, mockProblems, links }) {
    mockProblems.push(...(await this.#misspeltMocks(links)));
    /** @type {boolean | undefined} */
    let reconfigured;
    for (const { site, edge } of this.#others) {
      const fault = await this.#corrector.faultAt(edge);
      if (!fault && site.mocks.length) mockProblems.push(...(await this.#unusedMocks(site, edge)));
      if (!fault || !MISNAMED.includes(fault.code) || (edge.optional && edge.target.record?.absent)) continue;
      if (this.#sites.isSupplied(site.code)) continue;
      const correction = await this.#corrector.correct(edge, undefined, this.#dialect);
      // Where it may be meant, or mean something else, only a near miss is sure to be a mistake.
      if (!correction && (site.guarded || (reconfigured ??= this.#sites.reconfigured))) continue;
      if (correction) corrections.set(edge, correction);
      callSites.set(edge, site.at);
      faults.push({ fault, path: [edge] });
    }
  }

  /**
   * `register` takes any code, so a wrong one leaves the real thing in place.
   * @param {Analysis['links']} links
   * @returns {Promise<Problem[]>}
   */
  async #misspeltMocks(links) {
    const { registered } = this.#sites;
    if (!registered.length) return [];
    const used = [...links, ...this.#others].map(({ edge }) => edge.id);
    const asked = new Set(used.flatMap((id) => [format(id), moduleCodeOf(id)]));
    const problems = [];
    for (const { code, at } of registered) {
      const edge = this.#linker.graph.connect(code, '', undefined, this.#dialect);
      if (asked.has(format(edge.id))) continue;
      const { moduleName, exportName } = edge.id;
      // A mock stands for one marker and one list of wrappers.
      const otherwise = used.find((id) => id.moduleName === moduleName && id.exportName === exportName);
      const meant = otherwise
        ? !this.#dialect && !this.#sites.reconfigured && format(otherwise).replace('__default$', '$')
        : (await this.#corrector.correct(edge, undefined, this.#dialect))?.code;
      if (!meant) continue;
      const message = `The mock of '${code}' replaces nothing`;
      problems.push({ code: 'W_ABSENT', message, hint: didYouMean(meant), fix: replacement(at, code, meant), at });
    }
    return problems;
  }

  /**
   * `link` refuses a mock that its subject does not need.
   * @param {CallSite} site
   * @param {Edge} subject
   * @returns {Promise<Problem[]>}
   */
  async #unusedMocks(site, subject) {
    const edges = await this.#linker.explore([subject]);
    const needed = new Set(edges.flatMap(({ id }) => [format(id), moduleCodeOf(id)]));
    const reconfigures = /\.(?:alias|contribute|provide|add[A-Z]\w+)\(/.test(site.at.file.text);
    return site.mocks.flatMap(({ code, at }) => {
      const mocked = format(this.#linker.graph.connect(code, '', undefined, this.#dialect).id);
      if (needed.has(mocked)) return [];
      const unmocked = [...needed].filter((other) => !site.mocks.some((mock) => mock.code === other));
      const meant = nearest(
        mocked,
        unmocked.filter((other) => other.includes('$') || !code.includes('$')),
      );
      if (!meant && (reconfigures || this.#sites.reconfigured)) return [];
      return {
        code: 'E_CONFIG',
        message: `Nothing that '${site.code}' needs uses the mock of '${code}'`,
        hint: didYouMean(meant) ?? 'Remove the mock',
        fix: meant && /^[\w$]+$/.test(meant) ? replacement(at, code, meant) : undefined,
        at,
      };
    });
  }
}
