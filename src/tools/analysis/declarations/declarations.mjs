// Works out what the generated file says of a project: its modules, aliases, dependencies, collections and providers.
import { realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { quoted } from '../base/literals.mjs';
import { format, moduleCodeOf } from '../../../core/seam/shared.mjs';
import { parsed } from '../project/survey.mjs';
import { choicesOf } from './choices.mjs';
import { compilationOf } from './compilation.mjs';
import { modulesOnCycles } from './cycles.mjs';
import { linksIn, widen } from './links.mjs';
import { moduleTypes } from './module-types.mjs';

/** @import { Analysis } from '../project/types.js' */
/** @import { Choice, Declarations } from './types.js' */

export const PACKAGE_FOLDER = realpathSync(fileURLToPath(new URL('../../../../', import.meta.url)));

/**
 * The name under which the project has installed this package.
 * @param {Analysis} analysis
 * @param {string} out
 */
export function installedName({ host }, out) {
  /** @param {string} name */
  const isThis = (name) => {
    try {
      return (
        realpathSync(dirname(fileURLToPath(host.resolveBare(`${name}/package.json`, pathToFileURL(out).href)))) ===
        PACKAGE_FOLDER
      );
    } catch {
      return false;
    }
  };
  return ['latelink', '@teqfw/di'].find(isThis) ?? 'latelink';
}

/**
 * By module code, each module that it may stand for.
 * @param {Analysis} analysis
 * @param {Choice[]} choices Those of `alias`.
 */
function aliasesOf({ config, modules }, choices) {
  /** @param {string} name */
  const moduleCodes = (name) => [parsed(config.parser, name) ?? []].flat().map(moduleCodeOf);
  /** @type {Map<string, string[]>} */
  const aliases = new Map([...config.aliases].map(([from, to]) => [from, [moduleCodeOf(to)]]));
  for (const { name, targets, conditional } of choices) {
    for (const from of moduleCodes(name)) {
      const mayStay =
        !config.aliases.has(from) || (conditional && choices.filter((other) => other.name === name).length === 1);
      const exists = from.includes(':') || modules.some((module) => module.name === from);
      widen(aliases, from, [...targets.flatMap(moduleCodes), ...(mayStay && exists && targets.length ? [from] : [])]);
    }
  }
  return aliases;
}

/**
 * By `node:` or `npm:` module that is named anywhere, installed or not, whether every mention of it is optional.
 * @param {Analysis} analysis
 * @param {Map<string, string[]>} aliases
 */
function platformModulesOf({ links }, aliases) {
  /** @type {Map<string, boolean>} */
  const named = new Map();
  for (const { id, optional } of links.map(({ edge }) => edge))
    if (id.platform !== 'teq') named.set(moduleCodeOf(id), optional && named.get(moduleCodeOf(id)) !== false);
  for (const code of [...aliases.values()].flat()) if (code.includes(':')) named.set(code, false);
  return named;
}

/**
 * What the file at `out` should say of a project.
 * @param {Analysis} analysis
 * @param {string} out
 * @returns {Declarations}
 */
export function declarationsOf(analysis, out) {
  const { config } = analysis;
  const choices = choicesOf(analysis);
  /** @param {string} method */
  const chosen = (method) => choices.filter((choice) => choice.method === method);
  /** @param {string} code */
  const canonical = (code) => [parsed(config.parser, code) ?? []].flat().map((id) => format(id));
  /** @type {(keys: Iterable<string>) => Map<string, string[]>} */
  const keysOnly = (keys) => new Map([...keys].map((key) => [key, ['true']]));

  const { deps, collections, calls } = linksIn(analysis);
  for (const { name, targets } of chosen('contribute'))
    widen(collections, `all:${name}`, targets.flatMap((code) => canonical(code)[0] ?? code).map(quoted));

  const aliases = aliasesOf(analysis, chosen('alias'));
  const target = { out, library: installedName(analysis, out), compilation: compilationOf(analysis) };
  const types = moduleTypes(analysis, platformModulesOf(analysis, aliases), target);
  return {
    LinkedModules: types,
    LinkedAliases: new Map([...aliases].map(([from, targets]) => [from, targets.map(quoted)])),
    LinkedDeps: deps,
    LinkedCycles: keysOnly(modulesOnCycles(analysis, aliases).filter((module) => types.has(module))),
    LinkedCollections: collections,
    LinkedProviders: keysOnly([
      ...config.providers.keys(),
      ...chosen('provide').flatMap(({ name }) => canonical(name)),
    ]),
    LinkedWrappers: keysOnly([...config.wrappers.keys(), ...chosen('addWrapper').map(({ name }) => name)]),
    LinkedCalls: calls,
  };
}
