// Parses a mention as the container would, and finds where its parts stand in the code.
import { applyAliases } from '../../../core/seam/linker.mjs';
import { isPattern, moduleCodeOf, parse, parsePattern, rootFor, splitPrefixes } from '../../../core/seam/shared.mjs';

/** @import { DepId } from '../../../../types.js' */
/** @import { Config } from '../project/types.js' */
/** @import { Mention, Reading } from './types.js' */

/**
 * A 1.x module names its dependencies in its own grammar, and so does whoever asks a 1.x container for one.
 * @param {Config} config
 * @param {Mention} mention
 * @param {string} code Without its prefixes.
 */
function parserFor({ roots, parser }, { role }, code) {
  if (role === 'deps') return parser;
  const dialect = rootFor(roots, code)?.dialect;
  if (role === 'signature') return dialect ?? roots.find((root) => root.dialect)?.dialect ?? parser;
  return (/[.#(]/.test(code) && dialect) || parser;
}

/**
 * @param {Config} config
 * @param {Mention} mention
 * @returns {Reading | undefined} Nothing for a malformed code.
 */
export function readMention(config, mention) {
  const { code, role } = mention;
  const { unprefixed, collection } = splitPrefixes(code);
  let position = code.length - unprefixed.length;
  const hasPattern = collection && isPattern(unprefixed);
  if (!hasPattern && (collection || role === 'collection')) {
    const id = { ...parse('x'), moduleName: unprefixed, origin: code };
    return { mention, id, collection: true, module: { start: position, end: code.length }, wrappers: [] };
  }
  let id;
  let pattern;
  try {
    pattern = hasPattern ? parsePattern(unprefixed) : undefined;
    id = pattern?.id ?? parserFor(config, mention, unprefixed).parse(unprefixed);
  } catch {
    return undefined;
  }
  /** @param {string} part */
  const next = (part) => {
    const start = code.indexOf(part, position);
    return start < 0 ? undefined : { start, end: (position = start + part.length) };
  };
  const module = next(id.moduleName);
  if (!module) return undefined;
  const exported = id.exportName && /^[_.#]+\w/.test(code.slice(position)) ? next(id.exportName) : undefined;
  const wrappers = id.wrappers.flatMap((name) => [next(name) ?? []].flat().map((span) => ({ ...span, name })));
  return { mention, id, collection: hasPattern, pattern, module, exported, wrappers };
}

/** @type {(config: Config, code: string, role?: Mention['role']) => Reading | undefined} For one that no file holds. */
export const readCode = (config, code, role = 'deps') =>
  readMention(config, { code, start: 0, end: 0, role, via: '', sure: true, guarded: false, form: 'pieces' });

/**
 * A code's module, and then each one that an alias sends it to.
 * @param {Config} config
 * @param {DepId} id
 */
export function aliasChain(config, id) {
  const chain = [moduleCodeOf(id)];
  const end = moduleCodeOf(applyAliases(config, id));
  for (let [last] = chain; last !== end; chain.push(last))
    last = moduleCodeOf(/** @type {DepId} */ (config.aliases.get(last)));
  return chain;
}
