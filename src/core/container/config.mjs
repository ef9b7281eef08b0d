import { format, moduleCodeOf } from '../codes/format.mjs';
import { parse } from '../codes/parse.mjs';
import { splitPrefixes } from '../codes/prefixes.mjs';
import { LinkError, demand } from '../base/errors.mjs';
import { checkLifecycle, strayEntry } from '../modules/descriptors.mjs';
import { isFunction, isRecord } from '../base/values.mjs';

/** @import { Config, Host, Parser } from '../base/types.js' */

/**
 * @param {Host} host
 * @returns {Config}
 */
export const createConfig = (host) => ({
  host,
  parser: { parse },
  roots: [],
  preprocessors: [],
  postprocessors: [],
  mocks: [],
  contributions: [],
  manifests: [],
  wrappers: new Map(),
  aliases: new Map(),
  providers: new Map(),
  borrowed: new Map(),
});

/**
 * A copy whose lists and maps can change without touching the original's.
 * @param {Config} config
 * @returns {Config}
 */
export function copyConfig(config) {
  /** @param {unknown} value */
  const copy = (value) => (Array.isArray(value) ? [...value] : value instanceof Map ? new Map(value) : value);
  return /** @type {any} */ (Object.fromEntries(Object.entries(config).map(([name, value]) => [name, copy(value)])));
}

/**
 * The configuration, while it may still change.
 * @param {Config} config
 * @param {string} method
 */
export function editable(config, method) {
  if (!config.locked) return config;
  const summary = `Configuration is locked: ${method}() came after the container was first used`;
  throw new LinkError('E_LOCKED', summary, { hint: 'Call it earlier, or on a fork()' });
}

/**
 * Reads the code that `provide`, `alias` or `register` replaces.
 * @param {Parser} parser
 * @param {string} code
 */
export function parseReplaced(parser, code) {
  try {
    return parser.parse(code);
  } catch (error) {
    const { collection, bare } = splitPrefixes(code);
    if (bare === code || !(error instanceof LinkError)) throw error;
    const hint = collection ? 'A collection cannot be replaced whole. Name its members' : 'Leave out the prefix';
    throw new LinkError(error.code, error.summary, { hint });
  }
}

/**
 * @param {Config} config
 * @param {string} from
 * @param {string} to
 */
export function addAlias({ aliases, parser }, from, to) {
  const ids = [from, to].map((code) => parseReplaced(parser, code));
  demand(
    ids.every((id) => format(id) === moduleCodeOf(id)),
    `alias('${from}', '${to}') takes module names, with no export or marker`,
  );
  const chain = ids.map(moduleCodeOf);
  for (let next; chain.at(-1) !== chain[0] && (next = aliases.get(chain[chain.length - 1]));)
    chain.push(moduleCodeOf(next));
  if (chain.at(-1) === chain[0]) throw new LinkError('E_CYCLE', 'These aliases form a loop', { chain });
  aliases.set(chain[0], ids[1]);
}

/**
 * @param {Config} config
 * @param {string} written
 * @param {any} source
 */
export function addProvider({ providers, parser, aliases, borrowed }, written, source) {
  const id = parseReplaced(parser, written);
  const code = format(id);
  const moduleCode = moduleCodeOf(id);
  demand(!providers.has(code), `'${code}' is already provided`);
  const { factory, deps = {}, ...lifecycle } = isRecord(source) ? source : /** @type {any} */ ({});
  const keys = `${Object.keys(source ?? {})}`;
  demand(
    isFunction(factory)
      ? (isRecord(deps) || Array.isArray(deps)) && !('value' in source || 'fromScope' in source)
      : keys === 'value' || (keys === 'fromScope' && source.fromScope === true),
    `provide('${code}') takes {value}, {factory, deps: {name: code} or [code]} or {fromScope: true}`,
  );
  const [strayKey] = strayEntry(deps) ?? [];
  demand(strayKey === undefined, `In provide('${code}'), entry '${strayKey}' of deps must be a code`);
  if (isFunction(lifecycle.dispose)) delete lifecycle.dispose;
  if (factory) checkLifecycle({ moduleCode: code }, lifecycle);
  providers.set(code, Object.freeze({ ...source, moduleCode, overrides: aliases.get(moduleCode) }));
  // A provider serves its code under any wrappers, so it replaces those singletons of a fork's parent too.
  for (const key of borrowed.keys()) if (code.endsWith('$') && key.startsWith(`${code}_`)) borrowed.delete(key);
  borrowed.delete(code);
}
