import { isString, parse } from '../../../core/seam/shared.mjs';
import { isKnownObject, signatureOf } from '../source/facts.mjs';
import { References, exportKey } from './references.mjs';
import { isSpellable } from '../project/survey.mjs';

/** @import { Loader } from '../../../core/seam/linker.mjs' */
/** @import { Parser } from '../../../core/seam/types.js' */
/** @import { Export, ListedModule, SourceModule, Sources, Stub } from '../project/types.js' */
/** @import { Holder } from './references.mjs' */

/**
 * @typedef {object} Candidate A code that the application may ask for.
 * @property {string} code
 * @property {boolean} [configured] The configuration names it, so its marker is no guess.
 * @property {boolean} [plain] Its module declares nothing for it alone, so it may not be meant to be built.
 */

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

/** @param {Map<string, Export>} exports */
const spellable = (exports) => [...exports.keys()].filter((name) => !name.startsWith('_') && isSpellable('App', name));

/** @param {Map<string, Export>} exports */
const hasDefault = (exports) => exports.has('default') && !exports.get('default')?.implied;

/**
 * The exports for which a module declares dependencies or a lifecycle, and which are therefore meant to be built.
 * @param {Map<string, Export>} exports
 * @param {boolean} hasDialect
 */
function wiredExports(exports, hasDialect) {
  const names = spellable(exports);
  const [deps, link] = ['__deps__', '__link__'].map((name) => exports.get(name)?.value);
  if (hasDialect && !exports.has('__deps__')) {
    return names.filter((name) =>
      signatureOf(exports.get(name)?.value)?.taken.some((taken) => taken.inSignature && /\w[_:$]/.test(taken.name)),
    );
  }
  const keyed = [deps, link].flatMap((descriptor) =>
    isKnownObject(descriptor) ? names.filter((name) => isKnownObject(descriptor[name])) : [],
  );
  if (keyed.length || (deps === undefined && link === undefined)) return [...new Set(keyed)];
  return hasDefault(exports) ? ['default'] : [];
}

/**
 * The named exports that take something from a flat `__deps__`.
 * @param {Map<string, Export>} exports
 */
function sharingExports(exports) {
  const deps = exports.get('__deps__')?.value;
  if (!isKnownObject(deps) || !Object.values(deps).some(isString)) return [];
  return spellable(exports).filter((name) => {
    const { taken = [], open } = signatureOf(exports.get(name)?.value) ?? {};
    return name !== 'default' && (taken.some((one) => one.name in deps) || (open && !hasDefault(exports)));
  });
}

/**
 * Who names whom, by export and whatever the marker.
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
  // What is plain and is named by another module is checked only in the way that it is named.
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
  // A later top may lead to an earlier one, but never the other way.
  return [...new Set([...unnamed, ...tops.reverse(), ...ranked])];
}

/** @type {WeakMap<ListedModule[], References>} The modules are listed anew when a file comes or goes. */
const referencesByListing = new WeakMap();

/** @type {WeakMap<SourceModule, ReturnType<typeof candidatesIn> & { name: string }>} */
const candidatesByModule = new WeakMap();

/**
 * @param {string} name
 * @param {Map<string, Export>} exports
 * @param {boolean} hasDialect
 * @returns {{ candidates: Candidate[], unlessImported?: boolean }}
 */
function candidatesIn(name, exports, hasDialect) {
  const wired = wiredExports(exports, hasDialect).map((exported) => ({
    code: exported === 'default' ? `${name}$` : `${name}__${exported}$`,
  }));
  const sharing = sharingExports(exports).map((exported) => ({ code: `${name}__${exported}$`, plain: true }));
  if (wired.length || sharing.length) return { candidates: [...wired, ...sharing] };
  const signature = signatureOf(exports.get('default')?.value);
  const buildable = signature && !(hasDialect && signature.taken.length);
  return { candidates: [{ code: buildable ? `${name}$` : name, plain: true }], unlessImported: true };
}

/**
 * Codes that together reach every module. One that an earlier code has reached can be skipped.
 * @param {Sources} sources
 * @param {Loader} loader
 * @param {Map<string, Stub>} stubs What the loader is served.
 */
export async function findEntries(sources, loader, stubs) {
  const { config, modules } = sources;
  const { reader } = sources.host;
  const read = modules.flatMap(({ name, path, root }) =>
    name && !config.aliases.has(name) ? [{ name, root, source: reader.read(path) }] : [],
  );
  const imported = new Set(read.flatMap(({ source }) => source.imports.map(({ path }) => path)));
  const candidates = read.flatMap(({ name, root, source }) => {
    let found = candidatesByModule.get(source);
    if (found?.name !== name)
      candidatesByModule.set(
        source,
        (found = { name, ...candidatesIn(name, reader.exportsOf(source).exports, Boolean(root.dialect)) }),
      );
    return found.unlessImported && imported.has(source.path) ? [] : found.candidates;
  });
  const collections = new Set(config.contributions.map(({ collection }) => `all:${collection}`));
  const factories = [...config.providers].filter(([, source]) => source.factory).map(([code]) => code);
  for (const code of [...collections, ...factories]) candidates.push({ code, configured: true });
  const references = referencesByListing.get(modules) ?? new References(sources, loader);
  referencesByListing.set(modules, references);
  const starts = candidates.map(({ code }) => references.start(code, USUAL_GRAMMAR));
  return topFirst(candidates, starts, await references.follow(starts, loader, stubs));
}
