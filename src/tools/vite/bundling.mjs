// The plugin's part for the development server and for builds, where a container cannot look for modules on disk.
//
// 1. An import of `Container` is sent to a generated module, whose `Container` starts out with a manifest.
// 2. The manifest is generated too, from a survey of the project. Vite follows its import() calls as it does any others.
// 3. The server surveys the project again after each change, and reloads the page if the manifest would differ.
//
// A program that never imports `Container` gets none of this, and a survey that fails does not fail it.
import { readFileSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { isSource } from '../analysis/mentions/sources.mjs';
import { quoted } from '../analysis/base/literals.mjs';
import { render } from '../manifest/render.mjs';
import { chunksOf } from './chunks.mjs';
import { CONTAINER_ENTRY, LIBRARY_NAMES, slashed } from './names.mjs';
import { survey } from './survey.mjs';

/** @import { Plugin, ResolvedConfig, Rollup, ViteDevServer } from './vite.js' */
/** @import { ListedImport } from '../manifest/types.js' */
/** @import { Survey } from './survey.mjs' */

const GENERATED = /^\0latelink:/;
const MANIFEST = '\0latelink:manifest';
const ENTRY = '\0latelink:entry/';
const CHUNK = '\0latelink:chunk/';

/**
 * The library's entry, with a `Container` that starts out with the manifest. A proxy keeps `instanceof` true of forks.
 * @param {string} library Its resolved id.
 */
const entrySource = (library) => `import Plain from ${quoted(library)};
import manifest from ${quoted(MANIFEST)};
export * from ${quoted(library)};
export const Container = new Proxy(Plain, { construct: (...args) => Reflect.construct(...args).useManifest(manifest) });
export default Container;
`;

/**
 * Whether a file is latelink's. The real `@teqfw/di` may be installed beside it.
 * @param {string} path
 * @returns {boolean}
 */
function isOurs(path) {
  try {
    return JSON.parse(readFileSync(join(dirname(path), 'package.json'), 'utf8')).name === 'latelink';
  } catch {
    return dirname(path) !== path && isOurs(dirname(path));
  }
}

/** @param {ListedImport} listed */
const specifierOf = ({ specifier, path = '' }) => quoted(specifier ?? slashed(path));

/**
 * All that the development server's manifest depends on.
 * @param {Promise<Survey>} surveying
 */
const outcomeOf = (surveying) =>
  surveying.then(
    ({ modules, absent, unresolved, patterns }) =>
      JSON.stringify([modules.map(specifierOf).sort(), absent, unresolved, patterns]),
    String,
  );

/**
 * Gives each container of the development server, or of a build, a manifest that is never out of date.
 * @param {readonly string[]} [codes]
 * @returns {Plugin}
 */
export function bundlingPlugin(codes) {
  /** @type {ResolvedConfig} */
  let config;
  /** @type {ViteDevServer | undefined} */
  let server;
  /** @type {Promise<Survey> | undefined} */
  let surveying;
  /** @type {Map<string, string>} The sources of the entries and the chunks, by id. */
  const generated = new Map();

  /** @param {ViteDevServer} server */
  function resurveyOnChange({ watcher, environments }) {
    let [turn, queued] = [Promise.resolve(), false];
    const resurvey = async () => {
      queued = false;
      const before = surveying && (await outcomeOf(surveying));
      if (!before || before === (await outcomeOf((surveying = survey(config, codes))))) return;
      for (const { moduleGraph, hot } of Object.values(environments)) {
        const manifest = moduleGraph.getModuleById(MANIFEST);
        if (!manifest) continue;
        moduleGraph.invalidateModule(manifest);
        hot.send({ type: 'full-reload' });
      }
    };
    watcher.on('all', (_event, path) => {
      if (queued || !(isSource(path) || path.endsWith('.json'))) return;
      queued = true;
      turn = turn.then(resurvey);
    });
  }

  /**
   * @param {Rollup.PluginContext} context
   * @param {Survey} found
   */
  async function manifestSource(context, found) {
    const modules = [...found.modules];
    // Node has no say in what a browser's build can import.
    for (const moduleCode of [...found.absent, ...found.unresolved].filter((code) => code.startsWith('npm:'))) {
      const specifier = moduleCode.slice('npm:'.length);
      const resolved = await context.resolve(specifier).catch(() => null);
      if (resolved) modules.push({ moduleCode, specifier });
      else if (found.unresolved.includes(moduleCode)) context.warn(`Cannot find '${moduleCode}'. Install the package`);
    }
    const absent = found.absent.filter((code) => !modules.some(({ moduleCode }) => moduleCode === code));
    const building = config.command === 'build';
    /** @type {Map<ListedImport, string>} */
    const inChunks = new Map();
    for (const [number, chunk] of (building ? chunksOf(found) : []).entries()) {
      const { path = '' } = chunk[0];
      const id = `${CHUNK}${number}/${basename(path, extname(path))}`;
      generated.set(id, chunk.map((listed, index) => `export * as m${index} from ${specifierOf(listed)};\n`).join(''));
      for (const [index, listed] of chunk.entries())
        inChunks.set(listed, `import(${quoted(id)}).then((chunk) => chunk.m${index})`);
    }
    // Without a graph, the server's manifest changes only when the set of modules does.
    const graph = building ? found.graph : [];
    return render(
      { ...found, modules, graph, absent },
      (listed) => inChunks.get(listed) ?? `import(${specifierOf(listed)})`,
    );
  }

  return {
    name: 'latelink:bundling',
    enforce: 'pre',

    // Either would import the library without asking this plugin.
    config: () => ({ optimizeDeps: { exclude: LIBRARY_NAMES }, ssr: { noExternal: LIBRARY_NAMES } }),

    // A failure waits for the manifest to be needed.
    async configResolved(resolved) {
      config = resolved;
      if (config.command === 'build') await outcomeOf((surveying = survey(config, codes)));
    },

    configureServer: (started) => resurveyOnChange((server = started)),

    watchChange() {
      if (config.command === 'build') surveying = undefined;
    },

    resolveId: {
      filter: { id: [GENERATED, CONTAINER_ENTRY] },
      async handler(source, importer, options) {
        if (source === MANIFEST || generated.has(source)) return source;
        if (!CONTAINER_ENTRY.test(source) || ('scan' in options && options.scan)) return;
        const library = await this.resolve(source, importer, options);
        if (!library || library.external || !isOurs(library.id.replace(/\?.*/, ''))) return library;
        const id = `${ENTRY}${this.environment.name}/${source}`;
        generated.set(id, entrySource(library.id));
        return id;
      },
    },

    load: {
      filter: { id: GENERATED },
      async handler(id) {
        if (id !== MANIFEST) return generated.get(id);
        const found = await (surveying ??= survey(config, codes));
        if (found.warning) this.warn(found.warning);
        // The project may lie outside Vite's root.
        if (server) server.watcher.add(found.watched);
        else for (const path of found.watched) this.addWatchFile(path);
        // Packages that Vite finds only when a module is linked would make it reload the page.
        for (const { specifier, path } of found.modules)
          if (path && !specifier) void server?.environments[this.environment.name].warmupRequest(slashed(path));
        return manifestSource(this, found);
      },
    },

    // The manifest lists a file whether or not it is also imported plainly.
    onLog: (_level, { message }) =>
      message.includes('is dynamically imported by') && message.includes(MANIFEST.slice(1)) ? false : undefined,
  };
}
