// Puts the guessed entries in order, so that a module is first met under the marker that its dependants give it.
import { parse } from '../../../core/seam/shared.mjs';
import { References, exportKey } from './references.mjs';

/** @import { Loader } from '../../../core/seam/linker.mjs' */
/** @import { Parser } from '../../../core/seam/types.js' */
/** @import { ListedModule, Sources, Stub } from '../project/types.js' */
/** @import { Candidate } from './candidates.mjs' */
/** @import { Holder } from './references.mjs' */

// How well a guess of `$` fits an export: best when nothing names it, worst when something names it otherwise.
const UNNAMED = 0;
const AS_SINGLETON = 1;
const OTHERWISE = 2;

/**
 * A parser that reads each code once, however often the project is analysed.
 * @param {Parser} parser
 * @returns {Parser}
 */
export function remembering(parser) {
  const ids = new Map();
  return { parse: (code) => ids.get(code) ?? ids.set(code, parser.parse(code)).get(code) };
}

/** The codes made here are in the usual grammar, whichever one the application has chosen. */
export const USUAL_GRAMMAR = remembering({ parse });

/**
 * By export, whatever its marker: the exports that it needs, and how well a guess of `$` fits it.
 * @param {Set<Holder>} holders
 */
function byExport(holders) {
  /** @type {Map<string, string[]>} */
  const builds = new Map();
  /** @type {Map<string, number>} */
  const named = new Map();
  /** @type {Map<string, number>} By module, under whichever export. */
  const namedModules = new Map();
  for (const holder of holders) {
    const { record } = holder.edge.target;
    const keys = builds.get(holder.key) ?? [];
    builds.set(holder.key, keys);
    for (const { key, edge } of holder.needs ?? []) {
      const { target } = edge;
      keys.push(key);
      if (record && target.record === record) continue;
      const singleton = target.id.life === 'S' && !target.forCaller;
      if (singleton || !named.has(key)) named.set(key, singleton ? AS_SINGLETON : OTHERWISE);
      if (singleton || !namedModules.has(target.id.moduleName))
        namedModules.set(target.id.moduleName, singleton ? AS_SINGLETON : OTHERWISE);
    }
  }
  /** @param {Holder} holder */
  const namedAs = ({ key, edge: { target } }) =>
    named.get(key) ??
    (target.id.exportName ? named.get(exportKey(target, null)) : namedModules.get(target.id.moduleName)) ??
    UNNAMED;
  return { builds, namedAs };
}

/**
 * Puts first what nothing names, then the top of each cycle, so that the rest is met under the marker that it is really named with.
 * @param {Candidate[]} candidates
 * @param {Holder[]} starts One for each candidate.
 * @param {Set<Holder>} holders
 */
function topFirst(candidates, starts, holders) {
  const { builds, namedAs } = byExport(holders);
  const found = candidates.map(({ code, configured, plain }, index) => {
    const { key } = starts[index];
    return { code, configured, plain, key, named: namedAs(starts[index]), breadth: Number(builds.get(key)?.length) };
  });
  // An export that declares nothing, and that another module names, is checked only as that module names it.
  const wanted = found.filter(({ plain, named }) => !plain || named === UNNAMED);
  const unnamed = wanted.filter(({ named }) => named === UNNAMED);
  const ranked = wanted.sort((a, b) => a.named - b.named || b.breadth - a.breadth);
  /** @type {Set<string>} */
  const reached = new Set();
  const tops = ranked.filter(({ key }) => {
    if (reached.has(key)) return false;
    const queue = [key];
    reached.add(key);
    for (const from of queue)
      for (const next of builds.get(from) ?? []) if (!reached.has(next) && reached.add(next)) queue.push(next);
    return true;
  });
  // A later top may lead to an earlier one, but never the other way round, so the later ones go first.
  return [...new Set([...unnamed, ...tops.reverse(), ...ranked])];
}

/** @type {WeakMap<ListedModule[], References>} The modules are listed anew when a file comes or goes. */
const referencesByListing = new WeakMap();

/**
 * The order in which to follow some candidates. One that an earlier candidate has reached can be skipped.
 * @param {Candidate[]} candidates
 * @param {Sources} sources
 * @param {Loader} loader
 * @param {Map<string, Stub>} stubs What the loader is served.
 */
export async function inOrderOfEntry(candidates, sources, loader, stubs) {
  const { modules } = sources;
  const references = referencesByListing.get(modules) ?? new References(sources, loader);
  referencesByListing.set(modules, references);
  const starts = candidates.map(({ code }) => references.start(code, USUAL_GRAMMAR));
  return topFirst(candidates, starts, await references.follow(starts, loader, stubs));
}
