// Reads what a project's tsconfig.json or jsconfig.json means for the generated file.
import { createRequire } from 'node:module';
import { basename, dirname } from 'node:path';

/** @import { Sources } from '../project/types.js' */
/** @import { Compilation } from './types.js' */

/** @type {Compilation} A configuration that is broken is for the compiler to report. */
const UNCONFIGURED = {
  covers: () => true,
  omitting: () => undefined,
  readsPackages: false,
  skipsDeclarations: undefined,
  pathsOf: () => [],
};

/**
 * A tsconfig.json is often one of several, and follows imports by design, so only a jsconfig.json sets bounds.
 * @param {Sources} sources
 * @returns {Compilation}
 */
export function compilationOf({ project: { folder }, host: { files } }) {
  const found = files.resolver.tsconfigs
    .serving(folder)
    .find(({ path }) => dirname(path) === folder && /^[jt]sconfig\.json$/.test(basename(path)));
  if (!found) return UNCONFIGURED;
  const { path, config, pathsOf } = found;
  const { include, compilerOptions = {} } = config;
  const name = basename(path);
  const isJs = name === 'jsconfig.json';
  /** @type {typeof import('get-tsconfig')} */
  const { createFilesMatcher } = createRequire(import.meta.url)('get-tsconfig');
  let matches;
  try {
    matches = createFilesMatcher({ path, config: { ...config, compilerOptions: { allowJs: true } } }, true);
  } catch {
    return UNCONFIGURED;
  }
  /** @param {string} file */
  const isCovered = (file) => Boolean(matches(file));
  return {
    covers: isJs ? isCovered : () => true,
    // One with only `files` may list other projects, or reach the rest by imports.
    omitting: (file) => (include && !isCovered(file) ? name : undefined),
    // A jsconfig.json implies a depth of 2, and `skipLibCheck`. One that states a depth has chosen it.
    readsPackages: isJs && compilerOptions.maxNodeModuleJsDepth === undefined,
    skipsDeclarations: (compilerOptions.skipLibCheck ?? isJs) ? name : undefined,
    pathsOf,
  };
}
