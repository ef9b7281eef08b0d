// A project's configuration and sources, kept between changes. It prints nothing, and runs no module.
import { basename, resolve } from 'node:path';
import { BaseContainer, createConfig } from '../../../core/seam/linker.mjs';
import { staleDeclarations } from '../declarations/stale.mjs';
import { distinct, findProblems } from '../problems/problems.mjs';
import { loaderOf } from '../source/loaders.mjs';
import { CallSites } from '../linking/call-sites.mjs';
import { remembering } from '../linking/entries.mjs';
import { ProjectError } from '../base/failure.mjs';
import { Linkage } from '../linking/link.mjs';
import { CONFIG_FILES, configure } from '../project/setup.mjs';
import { StaticHost } from '../project/static-host.mjs';
import { readingStubs } from '../project/stubs.mjs';
import { listModules, nothingToRead, ownRoots } from '../project/survey.mjs';
import { staleManifests } from './stale-manifests.mjs';
import { suspectsIn } from './suspects.mjs';

/** @import { Analysis, Config, ListedModule, Problem, Project } from '../project/types.js' */

export class ProjectModel {
  /** @type {ListedModule[] | undefined} */
  #modules;
  /** @type {Map<string, Promise<Analysis>>} By entry codes, since the last change. */
  #analyses = new Map();
  /** @type {Promise<unknown>} The host serves one analysis at a time. */
  #turn = Promise.resolve();
  /** @type {Linkage | undefined} The last link of the whole application, which is what an editor asks for after each edit. */
  #whole;
  /** @type {{ analysis: Analysis, problems: Problem[] } | undefined} */
  #examined;
  #callSites;

  /**
   * Runs the configuration. Throws a `ProjectError` when that fails.
   * @param {Project} project
   */
  static async open(project) {
    const host = new StaticHost();
    const config = createConfig(host);
    const { legacyDialect } = await configure(project, new BaseContainer(config));
    if (legacyDialect) await host.serveLegacy(config, legacyDialect);
    host.reader.loader = loaderOf(project, host.files);
    // A manifest's imports would run the modules, and it changes nothing about how they link.
    config.manifests = [];
    config.parser = remembering(config.parser);
    for (const root of config.roots) root.dialect &&= readingStubs(root.dialect);
    return new ProjectModel(project, config, host);
  }

  /**
   * @param {Project} project
   * @param {Config} config
   * @param {StaticHost} host
   */
  constructor(project, config, host) {
    this.project = project;
    this.config = config;
    this.host = host;
    this.files = host.files;
    this.reader = host.reader;
    this.#callSites = new CallSites(project, config, host);
  }

  /** The files under the application's own roots. */
  get modules() {
    return (this.#modules ??= listModules(this.config, ownRoots(this.project, this.config), this.files));
  }

  /**
   * Gives a file's unsaved text. The file need not exist.
   * @param {string} path
   * @param {string | undefined} text Without one, the disk counts again.
   */
  setText(path, text) {
    this.files.setText(resolve(path), text);
    this.fileChanged(path);
  }

  /**
   * Tells that a file or a folder was edited, created or deleted.
   * @param {string} path
   */
  fileChanged(path) {
    const absolute = resolve(path);
    const real = this.files.realPath(absolute);
    const moved = this.files.refresh(absolute);
    if (moved) this.#modules = undefined;
    this.host.forget([absolute, real], moved);
    this.#callSites.forget([absolute, real], moved);
    this.#analyses = new Map();
  }

  /**
   * Whether a change to this file calls for a new model, in a new process: a module cannot be imported twice.
   * @param {string} path
   */
  needsReopening(path) {
    return [...CONFIG_FILES, 'package.json', 'teqfw.json'].includes(basename(path));
  }

  /**
   * Links the sources as they are now. Throws a `ProjectError` when there are none.
   * @param {string[]} [codes] With none, entries are found that reach every module of the application.
   * @param {{ callSites?: boolean }} [options] Whether the codes that the sources ask for are entries too, and checked.
   * @returns {Promise<Analysis>}
   */
  analyse(codes = [], { callSites = !codes.length } = {}) {
    const key = JSON.stringify([codes, callSites]);
    let analysis = this.#analyses.get(key);
    if (!analysis) {
      this.#analyses.set(key, (analysis = this.#turn.then(() => this.#link(codes, callSites))));
      this.#turn = analysis.catch(() => {});
    }
    return analysis;
  }

  /**
   * Each mistake once, errors first.
   * @param {string[]} [codes]
   * @returns {Promise<Problem[]>}
   */
  async problems(codes) {
    try {
      const analysis = await this.analyse(codes, { callSites: true });
      const problems = findProblems(analysis, suspectsIn(analysis, this.#examined));
      this.#examined = { analysis, problems };
      const stale = [...staleDeclarations(analysis), ...staleManifests(analysis, this.#callSites)];
      return distinct([...problems, ...stale]);
    } catch (error) {
      if (error instanceof ProjectError) return [error.problem];
      throw error;
    }
  }

  /**
   * @param {string[]} codes
   * @param {boolean} callSites
   * @returns {Promise<Analysis>}
   */
  async #link(codes, callSites) {
    const { project, config, host, modules } = this;
    if (!codes.length && !modules.some(({ name }) => name)) throw nothingToRead(project, config, this.files);
    const started = this.#analyses;
    const isWhole = !codes.length && callSites;
    // The modules are listed anew when a file comes or goes.
    let linkage = isWhole && this.#whole?.sources.modules === modules ? this.#whole : undefined;
    if (isWhole) this.#whole = undefined;
    let analysis = await linkage?.afterEdits();
    if (!analysis) {
      linkage = new Linkage({ project, config, host, modules }, this.#callSites, callSites);
      analysis = await linkage.link(codes);
    }
    // A change in the middle would leave it half old and half new.
    if (started !== this.#analyses) return this.#link(codes, callSites);
    if (isWhole) this.#whole = linkage;
    return analysis;
  }
}
