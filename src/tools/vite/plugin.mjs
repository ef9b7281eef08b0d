// `latelink/vite`: puts together the plugins for Vite and for Vitest.
import { demand, isRecord, isString } from '../../core/seam/shared.mjs';
import { bundlingPlugin } from './bundling.mjs';
import { folderUrlsPlugin } from './folder-urls.mjs';
import { vitestPlugin } from './vitest.mjs';

/**
 * Vitest runs the tests in Node, unless it is told to use a browser. Child processes of a test inherit its variable,
 * but not its plugins.
 * @param {any} config
 */
function isUnderVitest({ plugins = [], test }) {
  const named = plugins.flat(Infinity).some((/** @type {any} */ plugin) => /^vitest\b/.test(plugin?.name));
  return named && !test?.browser?.enabled;
}

/** @type {typeof import('../../../types/vite.js').default} */
export default function latelink(options = {}) {
  const { codes = [], ...unknown } = isRecord(options) ? options : { options };
  demand(
    Array.isArray(codes) && codes.every(isString) && !Object.keys(unknown).length,
    "The plugin of 'latelink/vite' takes nothing, or {codes: ['App_Main$']}",
  );
  /** @type {import('./vite.js').Plugin[]} */
  const plugins = [
    folderUrlsPlugin(),
    { ...vitestPlugin(), apply: isUnderVitest },
    { ...bundlingPlugin(codes), apply: (config) => !isUnderVitest(config) },
  ];
  return plugins;
}
