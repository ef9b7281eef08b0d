// Tells from a project's folder whether a bundler or a loader reads its files before Node does.
import { dirname, join } from 'node:path';
import { isTypeScript } from './parse.mjs';
import { NODE_MAJOR } from './platform.mjs';

/** @import { Loader, Project } from '../base/types.js' */
/** @import { FileCache } from './file-cache.mjs' */

/** These run the application. The other bundlers may be there for its tests, or for one script. */
const FRAMEWORKS = ['next', 'nuxt', 'astro', 'parcel', 'wrangler'];
const BUNDLERS = [...FRAMEWORKS, 'vite', 'webpack', 'rollup', 'rolldown', 'esbuild', '@rspack/core', '@rsbuild/core'];
const BUNDLES_MODULES = /(?:^|\s)(?:latelink manifest|vite|vite-node|webpack|rspack|rsbuild)(?:\s|$)/;
const TRANSPILERS = ['tsx', 'ts-node', 'jiti', '@swc-node/register'];
const BUNDLER_SETTINGS = /^(?:vite|webpack|next|nuxt|astro|rollup|rolldown|rspack|rsbuild)\.config\.[cm]?[jt]s$/;

/** @param {string} command */
const isNodeAlone = (command) =>
  /(?:^|\s)(?:node|nodemon|latelink run)\s/.test(command) &&
  !/--(?:import|require|(?:experimental-)?loader|experimental-transform-types)\b|\s-r\s/.test(command) &&
  !TRANSPILERS.some((name) => command.split(/\s/).includes(name));

/**
 * The package.json of a folder, or else the nearest one above it.
 * @param {string} folder
 * @param {FileCache} files
 * @returns {{ dependencies?: object, devDependencies?: object, engines?: { node?: string }, scripts?: object }}
 */
function packageAround(folder, files) {
  const path = join(folder, 'package.json');
  if (files.isFile(path)) return JSON.parse(files.text(path) || '{}');
  return dirname(folder) === folder ? {} : packageAround(dirname(folder), files);
}

/**
 * What loads a project's files, as far as its folder tells. A tool accepts much that Node alone refuses.
 * @param {Pick<Project, 'folder' | 'bundled'>} project
 * @param {FileCache} files
 * @returns {Loader}
 */
export function loaderOf({ folder, bundled }, files) {
  const names = [...files.entriesOf(folder).keys()];
  /** @param {string} name */
  const textOf = (name) => (files.isFile(join(folder, name)) ? files.text(join(folder, name)) : '');
  const { dependencies, devDependencies, engines, scripts } = packageAround(folder, files);
  // A package above may hold a server and a page, each with its own configuration. Its bundler is for the page.
  const hasOwnPackage = names.includes('package.json');
  const mayBeBundled = hasOwnPackage || names.includes('index.html');
  const installed = { ...dependencies, ...devDependencies };
  const bundles = Boolean(
    bundled ||
    process.versions.bun ||
    (mayBeBundled && BUNDLERS.some((name) => name in installed)) ||
    names.some((name) => BUNDLER_SETTINGS.test(name)),
  );
  const options = `${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS}`.split(/[\s="'/\\]/);
  const transpiles =
    TRANSPILERS.some((name) => name in installed || options.includes(name)) || Boolean(process.versions.deno);
  const settings = names
    .filter((name) => BUNDLER_SETTINGS.test(name) || /^[jt]sconfig.*\.json$/.test(name))
    .map(textOf)
    .join('\n');
  const commands = Object.values((hasOwnPackage && scripts) || {}).flatMap((script) => String(script).split(/[;&|]+/));
  // The tool is known to be at work in this very process.
  const certain =
    bundled || process.versions.bun || process.versions.deno || TRANSPILERS.some((name) => options.includes(name));
  return {
    bundles,
    mayBeBypassed:
      bundles &&
      !certain &&
      !names.includes('index.html') &&
      !FRAMEWORKS.some((name) => name in installed) &&
      !commands.some((command) => BUNDLES_MODULES.test(command)),
    nodeCommands: certain ? [] : commands.filter(isNodeAlone),
    needsNewerNode: Number(/\d+/.exec(engines?.node ?? '')?.[0]) > NODE_MAJOR,
    transforms: (path) => bundles || (transpiles && (isTypeScript(path) || path.endsWith('.jsx'))),
    mayAlias(specifier) {
      const [head] = specifier.split('/');
      if (!/^(?:@[\w.-]+\/)?\w[\w.-]*(?:\/|$)/.test(specifier) || settings.includes('"baseUrl"')) return true;
      return new RegExp(`(?<!from )['"]${head.replaceAll('.', '\\.')}['"/]|\\b${head.replaceAll('.', '\\.')}:`).test(
        settings,
      );
    },
  };
}

/** @type {Loader} */
export const NODE_ALONE = {
  bundles: false,
  mayBeBypassed: false,
  nodeCommands: [],
  needsNewerNode: false,
  transforms: () => false,
  mayAlias: () => false,
};
