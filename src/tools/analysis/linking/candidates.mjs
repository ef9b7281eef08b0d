// Guesses the codes from which a whole application can be linked, when nobody has given any.
import { isString } from '../../../core/seam/shared.mjs';
import { hasMembers, isKnownObject, signatureOf } from '../source/facts.mjs';
import { staticsOf } from '../project/descriptors.mjs';
import { isSpellable } from '../project/survey.mjs';

/** @import { Export, SourceModule, Sources } from '../project/types.js' */

/**
 * @typedef {object} Candidate A code that the application may ask for.
 * @property {string} code
 * @property {boolean} [configured] The configuration names it, so its marker is no guess.
 * @property {boolean} [plain] Its module declares nothing for it alone, so it may not be meant to be built.
 * @property {string[]} [statics] Where its class declares static descriptors, if only these suggest that it is built.
 * @property {string[]} [inherited] Where other files declare the static descriptors that its class inherits.
 */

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
    isKnownObject(descriptor) ? names.filter((name) => hasMembers(descriptor[name])) : [],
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

/** @type {WeakMap<SourceModule, ReturnType<typeof candidatesIn> & { name: string, path: string }>} */
const candidatesByModule = new WeakMap();

/**
 * @param {string} name
 * @param {SourceModule} source
 * @param {Map<string, Export>} exports
 * @param {boolean} hasDialect
 * @returns {{ candidates: Candidate[], unlessImported?: boolean }}
 */
function candidatesIn(name, source, exports, hasDialect) {
  /** @param {string} exported */
  const codeOf = (exported) => (exported === 'default' ? `${name}$` : `${name}__${exported}$`);
  const wired = wiredExports(exports, hasDialect);
  // A class that is only exported again belongs to the module that defines it, and one that is also the default is one entry.
  /** @param {string} exported */
  const isCopy = (exported) =>
    source.exports.get(exported)?.via ||
    (exported !== 'default' && exports.get(exported)?.value === exports.get('default')?.value);
  const own = spellable(source.exports).filter((one) => !isCopy(one) && !wired.includes(one));
  const candidates = [
    ...wired.map((exported) => ({ code: codeOf(exported) })),
    ...own.flatMap((exported) => {
      const written = staticsOf(exports.get(exported)?.value).flatMap(([, { at }]) => at ?? []);
      const [statics, inherited] = [true, false].map((isOwn) =>
        written
          .filter(({ file }) => (file.path === source.path) === isOwn)
          .map(({ file, start }) => `${start} ${file.path}`),
      );
      return written.length ? [{ code: codeOf(exported), statics, inherited }] : [];
    }),
    ...sharingExports(exports).map((exported) => ({ code: codeOf(exported), plain: true })),
  ];
  if (candidates.length) return { candidates };
  const signature = signatureOf(exports.get('default')?.value);
  const buildable = signature && !(hasDialect && signature.taken.length);
  return { candidates: [{ code: buildable ? `${name}$` : name, plain: true }], unlessImported: true };
}

/**
 * A class whose static descriptor another inherits may be abstract, so it is checked only where a code names it.
 * @param {Candidate[]} candidates
 */
function withoutBaseClasses(candidates) {
  const inherited = new Set(candidates.filter((one) => one.inherited).flatMap((one) => one.inherited));
  return inherited.size
    ? candidates.filter(({ statics }) => !statics?.some((place) => inherited.has(place)))
    : candidates;
}

/**
 * Codes that together reach every module.
 * @param {Sources} sources
 * @returns {Candidate[]}
 */
export function candidatesOf({ config, modules, host: { reader } }) {
  const imported = new Set();
  const read = [];
  for (const { name, path, root } of modules) {
    if (!name || config.aliases.has(name)) continue;
    const source = reader.read(path);
    for (const from of source.imports) imported.add(from.path);
    let known = candidatesByModule.get(source);
    if (known?.name !== name) {
      known = { name, path, ...candidatesIn(name, source, reader.exportsOf(source).exports, Boolean(root.dialect)) };
      candidatesByModule.set(source, known);
    }
    read.push(known);
  }
  /** @type {Candidate[]} */
  const found = [];
  for (const { path, unlessImported, candidates } of read)
    if (!unlessImported || !imported.has(path)) found.push(...candidates);
  const candidates = withoutBaseClasses(found);
  const collections = new Set(config.contributions.map(({ collection }) => `all:${collection}`));
  const factories = [...config.providers].filter(([, source]) => source.factory).map(([code]) => code);
  for (const code of [...collections, ...factories]) candidates.push({ code, configured: true });
  return candidates;
}
