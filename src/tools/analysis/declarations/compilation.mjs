import { readFileSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { parseExpressionAt } from 'acorn';
import { isFile } from '../source/files.mjs';
import { keyOf } from '../source/syntax.mjs';

/** @import { Syntax } from '../source/syntax.mjs' */
/** @import { Compilation } from './types.js' */

/**
 * The compiler also reads UTF-16, which PowerShell writes.
 * @param {Uint8Array} bytes
 */
const decoded = (bytes) => new TextDecoder({ 0xff: 'utf-16le', 0xfe: 'utf-16be' }[bytes[0]]).decode(bytes);

/**
 * @param {Syntax} node
 * @returns {any}
 */
function dataOf(node) {
  if (node?.elements) return node.elements.map(dataOf);
  if (!node?.properties) return node?.value;
  return Object.fromEntries(node.properties.map((/** @type {Syntax} */ one) => [keyOf(one), dataOf(one.value)]));
}

/**
 * The settings that matter here, with those of the files that it extends by path, and every path made absolute.
 * @param {string} path
 * @param {string[]} [extending]
 * @returns {Record<string, any>}
 */
function settingsIn(path, extending = []) {
  try {
    // These files allow comments and trailing commas, as JavaScript does.
    const { compilerOptions, ...top } = dataOf(
      parseExpressionAt(decoded(readFileSync(path)), 0, { ecmaVersion: 'latest' }),
    );
    const { baseUrl, paths, maxNodeModuleJsDepth } = compilerOptions ?? {};
    /** @type {(written: string, base?: string) => string} */
    const absolute = (written, base = dirname(path)) =>
      resolve(base, written.replace('${configDir}', () => dirname(extending[0] ?? path)).replaceAll('\\', '/'));
    const parents = [top.extends ?? []]
      .flat()
      .filter((name) => name.startsWith('.'))
      .map((name) => absolute(isFile(absolute(name)) ? name : `${name}.json`))
      .filter((parent) => !extending.includes(parent));
    const own = {
      ...Object.fromEntries(
        ['files', 'include', 'exclude'].map((key) => [
          key,
          top[key]?.map((/** @type {string} */ one) => absolute(one)),
        ]),
      ),
      baseUrl: baseUrl === undefined ? undefined : absolute(baseUrl),
      wildcards: paths?.['*']?.map((/** @type {string} */ one) =>
        absolute(one.replace('*', ''), absolute(baseUrl ?? '.')),
      ),
      maxNodeModuleJsDepth,
    };
    return Object.assign(
      {},
      ...parents.map((parent) => settingsIn(parent, [...extending, path])),
      Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined)),
    );
  } catch {
    // The compiler reports it, and with a better message.
    return {};
  }
}

/**
 * Whether a pattern of `include` or `exclude` names a file, or a folder above it.
 * @param {string[]} patterns
 */
function matcherOf(patterns) {
  /** @type {Record<string, string>} */
  const wildcards = { '/**': '(?:/[^/]+)*', '*': '[^/]*', '?': '[^/]' };
  const expressions = patterns.map((pattern) => {
    const source = pattern.replaceAll(sep, '/').replace(/\/\*\*|[^\w/]/g, (mark) => wildcards[mark] ?? `\\${mark}`);
    // `src/*` includes no file of a folder in `src`, but it excludes them.
    return { exact: new RegExp(`^${source}$`), above: new RegExp(`^${source}/`), plain: !/[*?][^/\\]*$/.test(pattern) };
  });
  /** @type {(path: string, excluding?: boolean) => boolean} */
  return (path, excluding) =>
    expressions.some(({ exact, above, plain }) => {
      const file = path.replaceAll(sep, '/');
      return exact.test(file) || (Boolean(plain || excluding) && above.test(file));
    });
}

/**
 * A tsconfig.json is often one of several, and follows imports by design, so only a jsconfig.json sets bounds.
 * @param {string} folder
 * @returns {Compilation}
 */
export function compilationIn(folder) {
  const name = ['tsconfig.json', 'jsconfig.json'].find((one) => isFile(join(folder, one)));
  const {
    files,
    include,
    exclude = [],
    baseUrl,
    wildcards,
    maxNodeModuleJsDepth,
  } = name ? settingsIn(join(folder, name)) : {};
  const bases = [baseUrl ?? [], wildcards ?? []].flat();
  const [included, excluded] = [include ?? (files ? [] : [folder]), exclude].map(matcherOf);
  /** @param {string} path */
  const covers = (path) => files?.includes(path) || (included(path) && !excluded(path, true));
  /** @param {string} path One with `files` may only list other projects, or reach the rest by imports. */
  const omitting = (path) => (include && !covers(path) ? name : undefined);
  if (name !== 'jsconfig.json') return { covers: () => true, omitting, readsPackages: false, bases };
  return {
    covers,
    omitting,
    // A jsconfig.json implies a depth of 2. One that states a depth has chosen it.
    readsPackages: maxNodeModuleJsDepth === undefined,
    bases,
  };
}
