import { createConfig } from '../../previous/config.mjs';
import { BaseContainer } from '../../previous/container.mjs';
import { Emitter } from '../../previous/events.mjs';
import { Linker } from '../../previous/linker.mjs';
import { discover } from '../../previous/plan/discover.mjs';
import { plan } from '../../previous/plan/plan.mjs';
import { ProjectError } from '../../cli/failure.mjs';
import { configure } from '../../cli/project.mjs';
import { USUAL_GRAMMAR, exportKey, findEntries } from './entries.mjs';
import { StaticHost } from './static-host.mjs';
import { readingStubs } from './stubs.mjs';
import { filesUnder, folderOf, isOwn, listModules } from './survey.mjs';

/** @import { Edge, Root } from '../../previous/internal.js' */
/** @import { Analysis, Link, Project } from '../../cli/internal.js' */

/**
 * Runs the linker's own load and plan steps over the sources, behind `lazy:` links too, and gathers every fault.
 * @param {Project} project
 * @param {string[]} codes With none, entries are found that reach every module of the application.
 * @returns {Promise<Analysis>}
 */
export async function analyse(project, codes) {
  const host = new StaticHost();
  const config = createConfig(host);
  await configure(project, new BaseContainer(config));
  // A manifest's imports would run the modules, and it changes nothing about how they link.
  config.manifests = [];
  const ownRoots = config.roots.filter((root) => isOwn(project.folder, folderOf(root) ?? project.folder));
  for (const root of config.roots) root.dialect &&= readingStubs(root.dialect);

  const modules = listModules(config, ownRoots);
  if (!codes.length && !modules.some(({ name }) => name)) throw nothingToRead(project, ownRoots);
  /** @type {Analysis} */
  const analysis = {
    project,
    config,
    host,
    modules,
    explicit: codes.length > 0,
    guessed: new Set(),
    nodes: new Map(),
    links: [],
    faults: [],
  };
  const linker = new Linker(config, new Emitter());
  for (const code of codes) await explore(analysis, linker, linker.graph.connect(code));
  if (!codes.length) await exploreAll(analysis, linker);
  return analysis;
}

/**
 * @param {Analysis} analysis
 * @param {Linker} linker
 */
async function exploreAll(analysis, linker) {
  const { config, host, modules, links, nodes } = analysis;
  /** @type {Set<string>} */
  const built = new Set();
  let counted = 0;
  for (const { code, configured } of await findEntries(config, host, modules)) {
    const edge = linker.graph.connect(code, '', undefined, USUAL_GRAMMAR);
    if (nodes.has(edge.node) || (!configured && built.has(exportKey(edge.node)))) continue;
    if (!configured) analysis.guessed.add(edge.node);
    await explore(analysis, linker, edge);
    for (const {
      edge: { node },
    } of links.slice(counted))
      if (node.id.composition === 'F') built.add(exportKey(node));
    counted = links.length;
  }
}

/**
 * @param {Analysis} analysis
 * @param {Linker} linker
 * @param {Edge} entry
 */
async function explore({ nodes, links, faults }, { graph, loader }, entry) {
  /** @type {(edge: Edge, from?: Link) => Link} */
  const linkOf = (written, from) => {
    const edge = written.node.deferred ?? written;
    return { holder: from?.edge.node, edge, lazy: edge !== written, trail: { edge, parent: from?.trail } };
  };
  const queue = [linkOf(entry)];
  for (const link of queue) {
    if (link.lazy || !link.holder) {
      await discover(graph, loader, [link.edge.node]);
      plan(graph, link.trail, true, (fault, trail) => void faults.push({ fault, trail }));
    }
    // Only now, as the plan gives an absent optional dependency a node of its own.
    const { node } = link.edge;
    links.push(link);
    if (nodes.get(node)?.push(link)) continue;
    nodes.set(node, [link]);
    for (const edge of node.edges ?? []) queue.push(linkOf(edge, link));
  }
}

/**
 * An empty application would pass every check, which would only hide a wrong path.
 * @param {Project} project
 * @param {Root[]} roots
 */
function nothingToRead({ show }, roots) {
  const [root] = roots;
  if (!root) {
    return new ProjectError(
      'The project declares no namespace of its own',
      'Add "latelink": {"namespaces": [{"prefix": "App_", "path": "./src"}]} to package.json, or call addNamespaceRoot() in latelink.config.mjs',
    );
  }
  const folder = folderOf(root);
  const other =
    folder &&
    filesUnder(folder)
      .map((segments) => /\.m?[jt]s$/.exec(segments.join('/'))?.[0])
      .find((ext) => ext && ext !== root.ext);
  return new ProjectError(
    `No module of '${root.prefix}' is found in ${folder ? show(folder) : root.base}`,
    other ? `The root takes '${root.ext}' files, and the folder holds '${other}' ones` : 'Check the path of the root',
  );
}
