// Finds what a faulty code was meant to be. A name is suggested only after the linker has linked it in that place.
import { builtinModules } from 'node:module';
import { isLazy } from '../../../core/seam/linker.mjs';
import { isFunction, nearest } from '../../../core/seam/shared.mjs';
import { moduleNameIn } from '../mentions/vocabulary.mjs';
import { dialectOf } from '../project/stubs.mjs';
import { listModules } from '../project/survey.mjs';

/** @import { Linker } from '../../../core/seam/linker.mjs' */
/** @import { LinkError } from '../../../core/seam/shared.mjs' */
/** @import { Edge, Node, Parser } from '../../../core/seam/types.js' */
/** @import { Analysis, Correction, ListedModule, Sources } from '../project/types.js' */

/** One code may misspell its module, its export and a wrapper. */
const MOST_CHANGES = 3;

/**
 * Whether two names differ only in letter case, or in two neighbouring letters at most. This is stricter than the
 * likeness that a hint needs, because it is used where a missing name may be meant.
 * @param {string} first
 * @param {string} second
 */
export function isTypo(first, second) {
  let [a, b] = [first.toLowerCase(), second.toLowerCase()];
  while (a && a[0] === b[0]) [a, b] = [a.slice(1), b.slice(1)];
  while (a && a.at(-1) === b.at(-1)) [a, b] = [a.slice(0, -1), b.slice(0, -1)];
  // Numbered names are told apart on purpose.
  if (/^\d+$/.test(a + b)) return false;
  return first !== second && (a.length + b.length <= 2 || (a.length === 2 && a === b[1] + b[0] && b.length === 2));
}

/**
 * The name that `name` is likeliest a misspelling of. Each segment must be close, however long the others are.
 * @param {string} name
 * @param {string[]} names
 */
function alike(name, names) {
  const segments = name.split('_');
  /** @param {string} other */
  const isClose = (other) => {
    if (Math.abs(other.length - name.length) > 3) return false;
    const parts = other.split('_');
    return parts.length === segments.length
      ? parts.every((part, index) => part === segments[index] || nearest(segments[index], [part]))
      : isTypo(name, other);
  };
  const closest = nearest(
    name,
    names.filter((other) => other !== name && isClose(other)),
  );
  return closest ? [closest] : [];
}

/** @type {WeakMap<ListedModule[], string[]>} The names that a code may mean, until a file comes or goes. */
const namesByListing = new WeakMap();

export class Corrector {
  /** @type {Map<string, string[]>} */
  #modulesLike = new Map();
  /** @type {Map<Node, Set<unknown>>} The keys of all that a node eagerly needs. */
  #below = new Map();
  #sources;
  #linker;

  /**
   * @param {Sources} sources
   * @param {Linker} linker
   */
  constructor(sources, linker) {
    this.#sources = sources;
    this.#linker = linker;
  }

  /**
   * Tries to correct each edge of an analysis that has a fault, or that leads to an absent module.
   * @param {Analysis} analysis
   */
  async addCorrections({ faults, links, corrections, nodeOf }) {
    const absent = links.filter(({ node }) => node.kind === 'absent').map(({ edge }) => edge);
    for (const edge of [...faults.map(({ path }) => path[path.length - 1]), ...absent]) {
      const holder = edge.from && nodeOf(edge.from);
      const correction = await this.correct(edge, holder, holder && dialectOf(holder));
      if (correction) corrections.set(edge, correction);
    }
  }

  /**
   * Loads an edge's own target, and gives its fault if it has one.
   * @param {Edge} edge
   * @returns {Promise<LinkError | undefined>}
   */
  async faultAt(edge) {
    const { graph, loader } = this.#linker;
    const { record, code } = edge.target;
    if (record && !record.namespace && !record.fault) await loader.load(record, code);
    const node = graph.nodeAt(edge);
    return node?.kind === 'broken' ? node.fault : node && node.kind !== 'absent' ? undefined : record?.fault;
  }

  /**
   * @param {Edge} edge
   * @param {Node} [holder]
   * @param {Parser} [dialect]
   * @param {number} [changes] How many were made already.
   * @returns {Promise<Correction | undefined>}
   */
  async correct(edge, holder, dialect, changes = 0) {
    const fault = changes < MOST_CHANGES && (await this.faultAt(edge));
    for (const { code, name } of fault ? this.#candidates(edge, fault) : []) {
      const tried = this.#linker.graph.connect(code, edge.name, edge.from, dialect);
      const further = (await this.faultAt(tried)) && (await this.correct(tried, holder, dialect, changes + 1));
      if (further) return { code: further.code, name: further.code };
      if (!(await this.faultAt(tried)) && (await this.#fits(tried, holder))) return { code, name };
    }
    return undefined;
  }

  /**
   * Whether an edge would bring neither a cycle nor a scoped object into a singleton.
   * @param {Edge} edge
   * @param {Node} [holder]
   */
  async #fits(edge, holder) {
    const { graph, checker } = this.#linker;
    if (!holder || (edge.kind !== 'eager' && !isLazy(edge))) return true;
    await this.#linker.discover([edge]);
    checker.check(edge, () => {});
    const target = /** @type {Node} */ (graph.nodeAt(edge));
    if (holder.lifetime === 'singleton' && checker.needsScope(target)) return false;
    if (!this.#below.has(target)) {
      const below = new Set([target]);
      for (const { edges } of below)
        for (const next of edges) if (next.kind === 'eager') below.add(graph.nodeAt(next) ?? target);
      this.#below.set(target, new Set([...below].map(({ key }) => key)));
    }
    return isLazy(edge) || !this.#below.get(target)?.has(holder.key);
  }

  /**
   * @param {Edge} edge
   * @param {LinkError} fault
   * @returns {Correction[]}
   */
  #candidates({ code, id, optional, target: { record } }, { code: kind, facts: { key = '' } }) {
    /** @type {(word: string, names: (string | undefined)[], from?: number) => Correction[]} */
    const replacing = (word, names, from = 0) => {
      const at = code.indexOf(word, from);
      return names.flatMap((name) =>
        name && at >= 0 ? { name, code: code.slice(0, at) + name + code.slice(at + word.length) } : [],
      );
    };
    const afterModule = code.indexOf(id.moduleName) + id.moduleName.length;
    const exported = Object.keys(record?.namespace ?? {}).filter((name) => name !== key && !name.startsWith('__'));
    const functions = () => exported.filter((name) => isFunction(record?.namespace[name]));
    switch (kind) {
      case 'E_NO_ROOT':
      case 'E_NOT_FOUND':
        if (id.platform === 'node')
          return replacing(id.moduleName, [nearest(id.moduleName, builtinModules)], code.indexOf('node') + 4);
        return id.platform === 'teq' ? replacing(id.moduleName, this.#modulesFor(id.moduleName, optional)) : [];
      case 'E_NO_EXPORT': {
        if (code.includes(key, afterModule)) return replacing(key, [nearest(key, exported)], afterModule);
        const [only, other] = functions();
        return only && !other ? replacing(id.moduleName, [`${id.moduleName}__${only}`]) : [];
      }
      case 'E_WRAPPER':
        return replacing(
          key,
          [nearest(key, [...functions(), ...this.#sources.config.wrappers.keys()])],
          code.lastIndexOf(key),
        );
      default:
        return [];
    }
  }

  /**
   * @param {string} name
   * @param {boolean} optional
   */
  #modulesFor(name, optional) {
    const { config, host, modules } = this.#sources;
    const names = namesByListing.get(modules) ?? [
      ...listModules(config, config.roots, host.files).flatMap((module) => module.name ?? []),
      ...[...config.providers.keys(), ...config.aliases.keys()].map(moduleNameIn),
    ];
    namesByListing.set(modules, names);
    const key = `${optional} ${name}`;
    if (!this.#modulesLike.has(key))
      this.#modulesLike.set(key, optional ? names.filter((other) => isTypo(name, other)) : alike(name, names));
    return this.#modulesLike.get(key) ?? [];
  }
}
