// Finds the codes that a project's sources ask a container for, and keeps them for each file until it changes.
import { dirname, relative, sep } from 'node:path';
import { splitPrefixes } from '../../../core/seam/shared.mjs';
import { findMentions, findRequests, listSources, vocabularyOf } from '../mentions/index.mjs';
import { moduleNameIn } from '../mentions/vocabulary.mjs';
import { folderOf, ownRoots } from '../project/survey.mjs';

/** @import { Mention } from '../mentions/types.js' */
/** @import { CallSite, Config, Project, SourceText } from '../project/types.js' */
/** @import { StaticHost } from '../project/static-host.mjs' */

const TEST = /(?:^|\/)(?:tests?|__tests__|spec|e2e|bench|fixtures?)\/|\.(?:test|spec|e2e|cy|bench|stories)\.\w+$/;

/** After any of these, a container may give a code another meaning than the configuration does. */
const RECONFIGURES = /\.(?:addNamespaceRoot|addPreprocess|addWrapper|addChunk|setParser|setImporter|useManifest)\(/;

const SUPPLYING = ['provide', 'aliasFrom', 'mock', 'scopeValue'];

/** @param {string} code */
const moduleNameOf = (code) => moduleNameIn(splitPrefixes(code).unprefixed);

/** @type {(file: SourceText, mention: Mention) => CallSite['at']} With its quotes. */
const placeOf = (file, { start, end, form }) =>
  form === 'string' && /['"`]/.test(file.text[end]) ? { file, start: start - 1, end: end + 1 } : { file, start, end };

export class CallSites {
  /** @type {string[] | undefined} */
  #paths;
  /** @type {Map<string, { file: SourceText, realPath: string, sites: CallSite[], registered: Pick<CallSite, 'code' | 'at'>[], mentions?: Mention[] }>} */
  #files = new Map();
  #project;
  #config;
  #host;
  #vocabulary;

  /**
   * @param {Project} project
   * @param {Config} config
   * @param {StaticHost} host
   */
  constructor(project, config, host) {
    this.#project = project;
    this.#config = config;
    this.#host = host;
    this.#vocabulary = vocabularyOf(config);
  }

  /**
   * @param {string[]} paths Two spellings of one path.
   * @param {boolean} moved Whether files may have come or gone.
   */
  forget(paths, moved) {
    for (const [path, { realPath }] of this.#files) {
      if (paths.some((one) => one === path || one === realPath || (moved && path.startsWith(one + sep))))
        this.#files.delete(path);
    }
    if (moved) this.#paths = undefined;
  }

  get all() {
    return this.#sources.flatMap((path) => this.#read(path).sites);
  }

  /**
   * The codes that a module passes as `controllers`.
   * @param {string | undefined} url
   */
  controllersIn(url) {
    const source = this.#host.sourceAt(url);
    if (!source?.text.includes('controllers') || source.error) return [];
    return this.#read(source.path).sites.filter(({ via }) => via === 'controllers');
  }

  /**
   * The paths of the sources that start with some text.
   * @param {string} start
   */
  pathsStartingWith(start) {
    return this.#sources.filter((path) => this.#read(path).file.text.startsWith(start));
  }

  /** The codes of the mocks that are given to `register`. */
  get registered() {
    return this.#sources.flatMap((path) => this.#read(path).registered);
  }

  /**
   * Whether some source gives a container a module of this name, as a test may.
   * @param {string} code
   */
  isSupplied(code) {
    const name = moduleNameOf(code);
    return this.#sources.some((path) => {
      const read = this.#read(path);
      if (!read.file.text.includes(name)) return false;
      read.mentions ??= findMentions(read.file, this.#vocabulary).mentions;
      return read.mentions.some((one) => SUPPLYING.includes(one.role) && moduleNameOf(one.code) === name);
    });
  }

  /** Whether a source other than the configuration sets up a container. */
  get reconfigured() {
    return this.#sources.some(
      (path) => path !== this.#project.configFile && RECONFIGURES.test(this.#read(path).file.text),
    );
  }

  get #sources() {
    if (!this.#paths) {
      const { folder } = this.#project;
      const roots = ownRoots(this.#project, this.#config).flatMap((root) => folderOf(root) ?? []);
      const listed = listSources(folder, roots);
      // A package inside the project has containers of its own.
      const packages = listed.filter((path) => path.endsWith(`${sep}package.json`)).map((path) => dirname(path) + sep);
      const nested = packages.filter(
        (path) => path !== folder + sep && !roots.some((root) => root.startsWith(path) || path.startsWith(root)),
      );
      this.#paths = listed.filter((path) => !nested.some((other) => path.startsWith(other)));
    }
    return this.#paths;
  }

  /** @param {string} path */
  #read(path) {
    let read = this.#files.get(path);
    if (!read) {
      const file = { path, text: this.#host.reader.textOf(path) };
      const mentions = file.text.includes('.register(') ? findMentions(file, this.#vocabulary).mentions : undefined;
      const registered = (mentions ?? [])
        .filter(({ role, via }) => role === 'mock' && via === 'register')
        .map((mention) => ({ code: mention.code, at: placeOf(file, mention) }));
      read = { file, realPath: this.#host.files.realPath(path), sites: this.#sitesIn(file), registered, mentions };
      this.#files.set(path, read);
    }
    return read;
  }

  /**
   * @param {SourceText} file
   * @returns {CallSite[]}
   */
  #sitesIn(file) {
    const requests = findRequests(file, this.#vocabulary);
    if (!requests.length) return [];
    const links = requests.filter(({ via }) => via === 'link');
    const mocks = links.length
      ? findMentions(file, this.#vocabulary).mentions.filter(({ role, via }) => role === 'mock' && via === 'link')
      : [];
    const inTest = TEST.test(relative(this.#project.folder, file.path).replaceAll(sep, '/'));
    return requests
      .filter(({ guarded }) => !(guarded && inTest))
      .map((request, index) => ({
        key: `${file.path} ${index} ${request.via} ${request.code}`,
        code: request.code,
        via: request.via,
        at: placeOf(file, request),
        inTest,
        guarded: request.guarded,
        mocks: mocks
          // Only mocks that are written in the call itself are sure to be its own.
          .filter(({ start }) => links.findLast(({ end }) => end < start) === request)
          .filter((_, __, [first]) => /^['"`]\s*,\s*\{\s*['"]?$/.test(file.text.slice(request.end, first.start)))
          .filter((mock) => isInside(file.text, request.end, mock.start))
          .map((mock) => ({ code: mock.code, at: placeOf(file, mock) })),
      }));
  }
}

/**
 * Whether the call that goes on at `from` is still open at `to`.
 * @param {string} text
 * @param {number} from
 * @param {number} to
 */
function isInside(text, from, to) {
  let depth = 0;
  for (const [bracket] of text.slice(from, to).matchAll(/[()]/g))
    if ((depth += bracket === '(' ? 1 : -1) < 0) return false;
  return true;
}
