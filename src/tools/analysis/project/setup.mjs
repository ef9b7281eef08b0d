// Finds a project, and gives a container its namespaces and its configuration. A failure points to its place.
import { existsSync, lstatSync, realpathSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { LinkError, isFunction } from '../../../core/seam/shared.mjs';
import { discover } from '../../../hosts/packages/discover.mjs';
import { ProjectError, headlineOf } from '../base/failure.mjs';
import { legacyNamespaces } from './legacy.mjs';
import { encodingFault, isFile, readText } from '../source/files.mjs';

/** @import { Container } from '../../../../types.js' */
/** @import { Project } from './types.js' */

/** Where a folder holds several, the first counts: a `.js` is often compiled from the `.ts` beside it. */
export const CONFIG_FILES = ['mjs', 'ts', 'mts', 'js'].map((extension) => `latelink.config.${extension}`);

/**
 * A folder's configuration. A symbolic link that leads nowhere counts as one, so that it is reported.
 * @param {string} folder
 */
const configIn = (folder) =>
  CONFIG_FILES.map((name) => join(folder, name)).find((path) => lstatSync(path, { throwIfNoEntry: false }));

/**
 * Moves to the nearest folder with a configuration or a package.json, as `npm run` does, so that `./` roots mean the same from anywhere.
 * @param {string} [start]
 * @returns {Project}
 */
export function findProject(start = '.') {
  const typedIn = realpathSync(start);
  let folder = typedIn;
  while (!configIn(folder) && !existsSync(join(folder, 'package.json'))) {
    if (dirname(folder) === folder) {
      throw new ProjectError(
        `There is no package.json or ${CONFIG_FILES[0]} in ${typedIn} or above it`,
        "Run it in the application's folder",
      );
    }
    folder = dirname(folder);
  }
  // A worker thread may not change the folder.
  if (process.cwd() !== folder) process.chdir(folder);
  return {
    folder,
    configFile: configIn(folder),
    show: (path) => relative(typedIn, path).replaceAll(sep, '/') || '.',
  };
}

/**
 * Gives a container the declared namespaces, then the project's own plugin.
 * @param {Project} project
 * @param {Container} container
 * @returns {Promise<{ legacyDialect?: import('../../../../types.js').Dialect }>} The dialect, for a package written for 1.x.
 */
export async function configure({ folder, configFile, show, importConfig }, container) {
  const packageFile = join(folder, 'package.json');
  /** @type {Awaited<ReturnType<typeof legacyNamespaces>>} */
  let legacy;
  if (existsSync(packageFile)) {
    await blaming(packageFile, 'Cannot read the namespaces', async () => {
      legacy = configFile ? undefined : await legacyNamespaces(folder);
      container.use(legacy?.plugin ?? (await discover(folder)));
    });
  }
  if (!configFile) return { legacyDialect: legacy?.dialect };
  await blaming(configFile, `${show(configFile)} failed`, async () => {
    const { default: plugin } = await (importConfig?.(configFile) ?? import(pathToFileURL(configFile).href));
    if (!isFunction(plugin)) {
      throw new LinkError('E_CONFIG', 'its default export is no function', {
        hint: 'Write: export default (container) => { … }',
      });
    }
    await plugin(container);
  });
  return {};
}

/**
 * Turns a failure into one that points into `path`, or into the imported file that does not parse.
 * @param {string} path
 * @param {string} summary
 * @param {() => Promise<unknown>} task
 */
async function blaming(path, summary, task) {
  try {
    await task();
  } catch (/** @type {any} */ cause) {
    const unparsed = cause instanceof SyntaxError ? await syntaxErrorBelow(path) : undefined;
    const fault = unparsed && encodingFault(unparsed.at.file.text);
    const error = new ProjectError(
      `${summary}: ${fault?.message ?? headlineOf(cause)}`,
      fault?.hint ?? hintFor(path, cause),
    );
    error.at = unparsed?.at ?? placeInStack(path, cause);
    throw error;
  }
}

/**
 * The place in a file that an error's stack names, or else the start of that file.
 * @param {string} path
 * @param {any} cause
 */
function placeInStack(path, cause) {
  const text = isFile(path) ? readText(path) : '';
  const [, line = 1, column = 1] = /^:(\d+):(\d+)/.exec(String(cause?.stack).split(pathToFileURL(path).href)[1]) ?? [];
  const start = text
    .split('\n', Number(line) - 1)
    .reduce((offset, skipped) => offset + skipped.length + 1, Number(column) - 1);
  return { file: { path, text }, start, end: start };
}

/**
 * @param {string} path
 * @param {any} cause
 * @returns {string | undefined}
 */
function hintFor(path, cause) {
  if (cause instanceof ReferenceError && /^(?:document|window|location|localStorage) /.test(cause.message))
    return 'The commands run the configuration in Node. Provide what only a page has as { factory: () => … }';
  if (cause?.code !== 'ERR_UNKNOWN_FILE_EXTENSION' || !path.endsWith('ts')) return cause?.hint;
  return `Node ${process.versions.node} does not strip types here. Use Node 22.18 or later, or write it as ${CONFIG_FILES[0]}`;
}

/**
 * The first syntax error in a file, or in a file of the project that it imports. `import()` does not tell where it is.
 * @param {string} path
 */
async function syntaxErrorBelow(path) {
  const { SourceReader } = await import('../source/reader.mjs');
  const reader = new SourceReader();
  const paths = new Set([path]);
  for (const next of paths) {
    const { error, imports } = reader.read(next);
    if (error) return error;
    for (const from of imports) if (from.path && /^[.#]/.test(from.specifier)) paths.add(from.path);
  }
}
