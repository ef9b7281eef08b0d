// Finds the codes that a project's own files spell out, and which of those files belong to one program.
import { basename, dirname, resolve } from 'node:path';
import { findMentions, listSources, vocabularyOf } from '../analysis/mentions/index.mjs';
import { folderOf, isOwn, ownRoots } from '../analysis/project/survey.mjs';

/** @import { Mention } from '../analysis/mentions/types.js' */
/** @import { Analysis } from '../analysis/project/types.js' */

const FOR_DEVELOPMENT = /(?:^|\/)(?:tests?|e2e|__\w+__)\/|\.(?:test|spec|stories|bench|test-d|d)\.\w+$/;

/**
 * The project's sources without its tests, since a bundle need not hold what only a test asks for.
 * @param {Analysis} analysis
 */
function applicationSources({ project, config, modules }) {
  const named = new Set(modules.flatMap(({ name, path }) => (name ? path : [])));
  const folders = ownRoots(project, config).flatMap((root) => folderOf(root) ?? []);
  return listSources(project.folder, folders).filter((path) => {
    const inProject = path.slice(path.startsWith(project.folder) ? project.folder.length : 0).replaceAll('\\', '/');
    return basename(path) !== 'package.json' && (named.has(path) || !FOR_DEVELOPMENT.test(inProject));
  });
}

export class AskedCodes {
  /** @type {Map<string, Mention[]>} */
  #mentions = new Map();
  #analysis;
  #vocabulary;

  /** @param {Analysis} analysis */
  constructor(analysis) {
    this.#analysis = analysis;
    this.#vocabulary = vocabularyOf(analysis.config);
    this.sources = applicationSources(analysis);
  }

  /** @param {string} path */
  in(path) {
    let mentions = this.#mentions.get(path);
    if (!mentions) {
      const { text } = this.#analysis.host.reader.read(path);
      this.#mentions.set(path, (mentions = findMentions({ path, text }, this.#vocabulary).mentions));
    }
    return mentions;
  }

  /**
   * Whether a file imports one of some files, which need not exist yet.
   * @param {string} path
   * @param {Set<string | undefined>} targets
   */
  importsAny(path, targets) {
    return this.#analysis.host.reader
      .read(path)
      .imports.some((one) =>
        targets.has(one.specifier.startsWith('.') ? resolve(dirname(path), one.specifier) : one.path),
      );
  }

  /**
   * The files, and all of the project's own that they import.
   * @param {Iterable<string>} paths
   */
  withImports(paths) {
    const { host, project } = this.#analysis;
    const files = new Set([...paths].filter((path) => isOwn(project.folder, path)));
    for (const file of files) {
      for (const { path } of host.reader.read(file).imports) if (path && isOwn(project.folder, path)) files.add(path);
    }
    return files;
  }

  /**
   * The files of the program that some codes belong to: those that ask for one or import the manifest, and their
   * importers. A project may hold other programs, such as a server beside its page.
   * @param {string[]} codes
   * @param {string} out
   */
  programOf(codes, out) {
    /** @param {string} path */
    const asks = (path) => this.in(path).some(({ role, code }) => role === 'request' && codes.includes(code));
    const program = new Set([out, ...this.sources.filter(asks)]);
    for (let known = 0; known < program.size;) {
      known = program.size;
      for (const path of this.sources) if (this.importsAny(path, program)) program.add(path);
    }
    program.delete(out);
    return program;
  }
}
