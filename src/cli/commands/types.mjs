import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { format, moduleCodeOf, prefixOf } from '../../seam/shared.mjs';
import { analyse } from '../../analysis/project/analyse.mjs';
import { isOwn, listModules } from '../../analysis/project/survey.mjs';
import { distinct, findProblems } from '../../analysis/problems/problems.mjs';
import { problemsAsText } from '../report.mjs';
import { byKey, generate, quoted, realTarget, relativeSpecifier } from '../output.mjs';
import { enterProject } from '../project.mjs';
import { paintFor } from '../terminal.mjs';

/** @import { Edge } from '../../seam/types.js' */
/** @import { Analysis, Call } from '../internal.js' */

// The interfaces filled in here are declared, and explained, in types/linked.d.ts.

/**
 * By module code, what to import for its type. An alias has that of its target.
 * @param {Analysis} analysis
 * @param {string} out
 */
function moduleSpecifiers({ config, nodes, project }, out) {
  /** @type {Map<string, { specifier: string, foreign: boolean }>} */
  const modules = new Map();
  for (const { name, path } of listModules(config, config.roots)) {
    if (name) modules.set(name, { specifier: relativeSpecifier(out, path), foreign: !isOwn(project.folder, path) });
  }
  for (const { id, record } of nodes.keys()) {
    if (id.platform === 'teq' || !record?.namespace) continue;
    modules.set(record.moduleCode, {
      specifier: id.platform === 'node' ? record.moduleCode : id.moduleName,
      foreign: true,
    });
  }
  for (const [from, first] of config.aliases) {
    let target = first;
    for (let next; (next = config.aliases.get(moduleCodeOf(target)));) target = next;
    const platformModule =
      target.platform === 'teq' ? undefined : { specifier: moduleCodeOf(target).replace(/^npm:/, ''), foreign: true };
    modules.set(from, modules.get(moduleCodeOf(target)) ?? platformModule ?? { specifier: '', foreign: true });
  }
  return modules;
}

/**
 * The code that an edge stands for after aliases, hooks and dialects.
 * @param {Analysis} analysis
 * @param {Edge} edge
 */
function effectiveCode({ nodeOf }, edge) {
  const node = nodeOf(edge);
  if (node.kind === 'broken' && node.fault.code === 'E_SYNTAX') return edge.code;
  return `${prefixOf(edge.kind)}${edge.optional ? 'optional:' : ''}${format(edge.id)}`;
}

/**
 * The name under which the project has installed this package.
 * @param {Analysis} analysis
 * @param {string} out
 */
function installedName({ host }, out) {
  const entry = fileURLToPath(new URL('../../node/main.mjs', import.meta.url));
  return (
    ['latelink', '@teqfw/di'].find((name) => {
      try {
        return fileURLToPath(host.resolveBare(name, pathToFileURL(out).href)) === entry;
      } catch {
        return false;
      }
    }) ?? 'latelink'
  );
}

/**
 * @param {Analysis} analysis
 * @param {string} out
 */
function render(analysis, out) {
  const { config, nodes } = analysis;
  /** @type {Map<string, string>} */
  const deps = new Map();
  /** @type {Map<string, string>} */
  const collections = new Map();
  for (const { id, code, record, kind, edges } of nodes.keys()) {
    if (kind === 'collection' && edges.length)
      collections.set(code, [...new Set(edges.map((edge) => effectiveCode(analysis, edge)))].map(quoted).join(' | '));
    if (!record?.root || kind !== 'factory') continue;
    const members = edges.map((edge) => `${quoted(edge.name)}: ${quoted(effectiveCode(analysis, edge))}`);
    deps.set(
      id.moduleName + (id.exportName && id.exportName !== 'default' ? `__${id.exportName}` : ''),
      members.length ? `{ ${members.join('; ')} }` : '{}',
    );
  }
  /** @type {(entries: Iterable<[string, string]>) => string[]} */
  const members = (entries) => [...entries].sort(byKey).map(([key, type]) => `${quoted(key)}: ${type};`);
  const interfaces = {
    LinkedModules: [...moduleSpecifiers(analysis, out)]
      .sort(byKey)
      .flatMap(([code, { specifier, foreign }]) => [
        ...(foreign && specifier ? ['// @ts-ignore: it may come without types'] : []),
        `${quoted(code)}: ${specifier ? `typeof import(${quoted(specifier)})` : 'any'};`,
      ]),
    LinkedDeps: members(deps),
    LinkedCollections: members(collections),
    LinkedProviders: members([...config.providers.keys()].map((code) => [code, 'true'])),
    LinkedWrappers: members([...config.wrappers.keys()].map((name) => [name, 'true'])),
  };
  const blocks = Object.entries(interfaces)
    .filter(([, lines]) => lines.length)
    .map(([name, lines]) => `  interface ${name} {\n${lines.map((line) => `    ${line}\n`).join('')}  }\n`);
  const library = quoted(installedName(analysis, out));
  return `import ${library};\n\ndeclare module ${library} {\n${blocks.join('\n')}}\n`;
}

/** @param {Call} call */
export default async function types({ flags }) {
  const given = flags.out && realTarget(flags.out);
  const project = enterProject();
  const path = given ?? join(project.folder, 'latelink.d.ts');
  const analysis = await analyse(project, []);
  // Types are wanted most while the code is still wrong, so only what leaves a gap in them is said, and nothing stops them.
  const gaps = distinct(findProblems(analysis)).filter(({ code }) =>
    ['E_LOAD', 'E_DESCRIPTOR', 'W_UNREADABLE'].includes(code),
  );
  process.stderr.write(problemsAsText(gaps, project.show, paintFor(process.stderr)));
  generate(project, { command: 'types', path, body: render(analysis, path), checkOnly: flags.check });
  return 0;
}
