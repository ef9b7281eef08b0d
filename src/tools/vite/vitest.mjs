// The plugin's part for Vitest. It adds vitest-setup.mjs to the setup files, and tells Vitest which tests link what.
import { fileURLToPath } from 'node:url';
import { quoted } from '../analysis/base/literals.mjs';
import { mentionsLibrary, slashed } from './names.mjs';
import { survey } from './survey.mjs';

/** @import { DevEnvironment, Plugin } from './vite.js' */

const SETUP_FILE = slashed(fileURLToPath(new URL('./vitest-setup.mjs', import.meta.url)));
// Vitest leaves to Node a file of node_modules that joins its setup late, unless the id looks virtual.
const SETUP_ID = `${SETUP_FILE}?virtual:latelink`;
const ANNOUNCEMENT = /\/@latelink\/linked\/([^/]+)\/$/;
const NOTHING = '\0latelink:nothing';

/** @param {string[]} files The project's own setup files, which may link too. */
const withSetup = (files) => [...new Set([SETUP_FILE, ...files])];

/**
 * Makes a test file an importer of a module that it linked, so that watch mode reruns it when the module changes.
 * @param {DevEnvironment} environment
 * @param {string[]} announced The module's URL and the test file's path.
 */
async function recordLink({ moduleGraph }, [url, testFile]) {
  const linked = await moduleGraph.ensureEntryFromUrl(slashed(fileURLToPath(url)));
  for (const test of moduleGraph.getModulesByFile(testFile) ?? []) linked.importers.add(test);
}

/**
 * Sends every container's imports through Vitest's module runner.
 * @returns {Plugin & { configureVitest(context: any): void }}
 */
export function vitestPlugin() {
  /** @type {(() => Promise<string[]>) | undefined} Set when Vitest picks test files by what they import. */
  let linkableFiles;

  return {
    name: 'latelink:vitest',

    config(/** @type {any} */ config) {
      config.test ??= {};
      config.test.setupFiles = withSetup([config.test.setupFiles ?? []].flat());
    },

    // Vitest 5 takes the setup file for the importer of all that is linked, and so would rerun every test.
    configureServer({ watcher, environments }) {
      watcher.prependListener('change', () => {
        for (const { moduleGraph } of Object.values(environments)) {
          const setup = moduleGraph.getModuleById(SETUP_ID);
          if (setup) for (const { importers } of moduleGraph.idToModuleMap.values()) importers.delete(setup);
        }
      });
    },

    configureVitest({ vitest, project, ...context }) {
      // A project that shares another's server is configured without the `config` hook.
      project.config.setupFiles = withSetup(project.config.setupFiles);
      const globalSetup = [project.config.globalSetup ?? []].flat();
      if (globalSetup.length) project.config.globalSetup = withSetup(globalSetup);
      if (!vitest.config.changed && !vitest.config.related) return;
      // What `transform` adds depends on more than the file.
      const defineCacheKey = context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator;
      defineCacheKey?.((/** @type {{ sourceCode: string }} */ file) =>
        mentionsLibrary(file.sourceCode) ? false : undefined,
      );
      /** @type {Promise<string[]> | undefined} */
      let files;
      linkableFiles = () =>
        (files ??= survey(project.vite.config).then(({ modules }) => modules.flatMap(({ path }) => path ?? [])));
    },

    resolveId: {
      order: 'pre',
      async handler(source) {
        if (source === SETUP_FILE) return SETUP_ID;
        const [, announced] = ANNOUNCEMENT.exec(source) ?? [];
        if (!announced) return source === NOTHING ? source : undefined;
        await recordLink(/** @type {DevEnvironment} */ (this.environment), JSON.parse(decodeURIComponent(announced)));
        return NOTHING;
      },
    },

    load: (id) => (id === NOTHING ? 'export {};' : undefined),

    // `--changed` and `related` choose before anything runs, so whatever imports latelink is taken to link any module.
    async transform(code, id) {
      if (!linkableFiles || id.includes('/node_modules/') || !mentionsLibrary(code)) return;
      const imports = (await linkableFiles()).map((path) => `import(${quoted(slashed(path))})`);
      return { code: `${code}\n;() => [${imports.join(', ')}];\n`, map: null };
    },
  };
}
