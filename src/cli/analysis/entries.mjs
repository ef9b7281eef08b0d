import { parse } from '../../code/parse.mjs';
import { Emitter } from '../../events.mjs';
import { Linker } from '../../linker.mjs';
import { isFunction } from '../../values.mjs';
import { isKnownObject } from '../source/constants.mjs';
import { signatures } from '../source/facts.mjs';

/** @import { Config } from '../../internal.js' */
/** @import { Node } from '../../plan/node.mjs' */
/** @import { Export, ListedModule } from '../internal.js' */
/** @import { StaticHost } from './static-host.mjs' */

/**
 * @typedef {object} Candidate A code that the application may ask for.
 * @property {string} code
 * @property {boolean} [configured] The configuration names it, so its marker is no guess.
 */

/** The codes made here are in the usual grammar, whichever one the application has chosen. */
export const USUAL_GRAMMAR = { parse };

/**
 * @param {Node} node
 * @param {string | null} [exportName]
 */
export const exportKey = ({ id }, exportName = id.exportName) => `${id.platform} ${id.moduleName} ${exportName}`;

/** @param {unknown} value */
const signatureOf = (value) => (isFunction(value) ? signatures.get(value) : undefined);

/**
 * The exports for which a module declares dependencies or a lifecycle, and which are therefore meant to be built.
 * @param {Map<string, Export>} exports
 * @param {boolean} hasDialect
 */
function wiredExports(exports, hasDialect) {
  const names = [...exports.keys()].filter((name) => /^[a-z][a-z\d]*(?:_[a-z\d]+)*$/i.test(name));
  const [deps, link] = ['__deps__', '__link__'].map((name) => exports.get(name)?.value);
  if (hasDialect && !exports.has('__deps__')) {
    return names.filter((name) => signatureOf(exports.get(name)?.value)?.taken.some((taken) => taken.inSignature && /\w[_:$]/.test(taken.name)));
  }
  const keyed = [deps, link].flatMap((descriptor) => (isKnownObject(descriptor) ? names.filter((name) => isKnownObject(descriptor[name])) : []));
  if (keyed.length || (deps === undefined && link === undefined)) return [...new Set(keyed)];
  if (exports.has('default')) return ['default'];
  return names.filter((name) => signatureOf(exports.get(name)?.value)?.taken.some((taken) => taken.required));
}

/**
 * For each candidate, whether another module leads to it.
 * @param {Config} config
 * @param {Candidate[]} candidates
 */
async function namedByOthers(config, candidates) {
  // A linker of its own, so that the real one remembers no chain that starts at a guess.
  const { graph, loader } = new Linker(config, new Emitter());
  const starts = candidates.map(({ code }) => graph.connect(code, '', undefined, USUAL_GRAMMAR).node);
  const nodes = new Set(starts);
  /** @type {Set<string>} */
  const named = new Set();
  for (const node of nodes) {
    const { record } = node;
    if (record && !record.namespace) await loader.load(record, node.code);
    if (!node.edges && !node.fault && (!record || record.namespace)) graph.describe(node);
    for (const edge of node.edges ?? []) {
      const next = (edge.node.deferred ?? edge).node;
      nodes.add(next);
      if (next.record !== record) named.add(exportKey(next)).add(next.id.moduleName);
    }
  }
  return starts.map((node) => named.has(exportKey(node)) || named.has(node.id.exportName ? exportKey(node, null) : node.id.moduleName));
}

/**
 * Codes that together reach every module, with those that nothing else names first.
 * @param {Config} config
 * @param {StaticHost} host
 * @param {ListedModule[]} modules
 * @returns {Promise<Candidate[]>}
 */
export async function findEntries(config, { reader }, modules) {
  const sources = modules.flatMap(({ name, path, root }) => (name && !config.aliases.has(name) ? [{ name, root, source: reader.read(path) }] : []));
  const imported = new Set(sources.flatMap(({ source }) => source.imports.map(({ path }) => path)));
  /** @type {(Candidate & { plain?: boolean })[]} */
  const candidates = sources.flatMap(({ name, root, source }) => {
    const { exports } = reader.exportsOf(source);
    const wired = wiredExports(exports, Boolean(root.dialect));
    if (wired.length) return wired.map((exported) => ({ code: exported === 'default' ? `${name}$` : `${name}__${exported}$` }));
    const signature = signatureOf(exports.get('default')?.value);
    const buildable = signature && !(root.dialect && signature.taken.length);
    return imported.has(source.path) ? [] : [{ code: buildable ? `${name}$` : name, plain: true }];
  });
  const collections = new Set(config.contributions.map(({ collection }) => `all:${collection}`));
  const factories = [...config.providers].filter(([, source]) => 'factory' in source).map(([code]) => code);
  for (const code of [...collections, ...factories]) candidates.push({ code, configured: true });

  const named = await namedByOthers(config, candidates);
  // What declares nothing and is named by another module is checked in the way that it is named.
  return [...candidates.filter((_, index) => !named[index]), ...candidates.filter(({ plain }, index) => named[index] && !plain)];
}
