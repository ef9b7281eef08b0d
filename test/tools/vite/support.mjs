import { build, createLogger } from 'vite';
import latelink from 'latelink/vite';

/** Options for Vite with the plugin, and the list in which its warnings gather. */
export function withPlugin(root, { codes, plugins = [], ...more } = {}) {
  const warnings = [];
  // A busy machine is no fault of the build.
  const note = (message) => message.includes('PLUGIN_TIMINGS') || warnings.push(message);
  const customLogger = { ...createLogger('warn'), warn: note, warnOnce: note, error: note };
  const options = { root, configFile: false, logLevel: 'warn', customLogger, ...more };
  return { options: { ...options, plugins: [latelink({ codes }), ...plugins] }, warnings };
}

/** Builds `entry.mjs` for Node into `dist/entry.mjs`. */
export async function built(root, more) {
  const output = { entryFileNames: '[name].mjs', chunkFileNames: '[name]-[hash].mjs' };
  const { options, warnings } = withPlugin(root, { build: { ssr: 'entry.mjs', rollupOptions: { output } }, ...more });
  return { chunks: (await build(options)).output, warnings };
}
