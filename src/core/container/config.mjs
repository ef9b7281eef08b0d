// Makes, copies and locks a container's configuration, and validates the aliases and providers that go into it.
import { LinkError, demand } from '../base/errors.mjs';
import { isFunction, isRecord } from '../base/values.mjs';
import { format, moduleCodeOf } from '../codes/format.mjs';
import { parse } from '../codes/parse.mjs';
import { splitPrefixes } from '../codes/prefixes.mjs';
import { strayKey } from '../modules/deps.mjs';
import { isRecordOrArray } from '../modules/descriptors.mjs';
import { checkLifecycle } from '../modules/link-options.mjs';

/** @import { DepId, Source } from '../../../types.js' */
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
 * Gives the configuration if it may still change, and throws if it is locked.
 * @param {Config} config
 * @param {string} method The one that wants to change it.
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
    const { collection, unprefixed } = splitPrefixes(code);
    if (unprefixed === code || !(error instanceof LinkError)) throw error;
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
  const chain = [moduleCodeOf(ids[0])];
  for (let /** @type {DepId | undefined} */ next = ids[1]; next; next = aliases.get(moduleCodeOf(next))) {
    chain.push(moduleCodeOf(next));
    if (chain.at(-1) === chain[0]) throw new LinkError('E_CYCLE', 'These aliases form a loop', { chain });
  }
  aliases.set(chain[0], ids[1]);
}

/**
 * @param {string} code
 * @param {any} source
 */
function checkSource(code, source) {
  const usage = `provide('${code}') takes {value}, {factory, deps: {name: code} or [code]} or {fromScope: true}`;
  demand(isRecord(source), usage);
  const { factory, deps = {}, ...options } = source;
  if (!isFunction(factory)) {
    const [key, ...others] = Object.keys(source);
    return demand(!others.length && (key === 'value' || (key === 'fromScope' && source.fromScope === true)), usage);
  }
  demand(isRecordOrArray(deps) && !('value' in options || 'fromScope' in options), usage);
  const stray = strayKey(deps);
  demand(stray === undefined, `In provide('${code}'), entry '${stray}' of deps must be a code`);
  // Only here may `dispose` be a function.
  if (isFunction(options.dispose)) delete options.dispose;
  checkLifecycle({ moduleCode: code }, options);
}

/**
 * @param {Config} config
 * @param {string} written
 * @param {Source} source
 */
export function addProvider({ providers, parser, aliases, borrowed }, written, source) {
  const id = parseReplaced(parser, written);
  const code = format(id);
  const moduleCode = moduleCodeOf(id);
  demand(!providers.has(code), `'${code}' is already provided`);
  checkSource(code, source);
  providers.set(code, Object.freeze({ ...source, moduleCode, overrides: aliases.get(moduleCode) }));
  // It replaces the singleton that a fork has borrowed for its code, under any wrappers too.
  for (const key of borrowed.keys()) {
    if (key === code || (code.endsWith('$') && key.startsWith(`${code}_`))) borrowed.delete(key);
  }
}
