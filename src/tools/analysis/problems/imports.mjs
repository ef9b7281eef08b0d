// Follows the ordinary imports of the linked modules, and reports each that Node or the project's tool would refuse.
import { extname, sep } from 'node:path';
import { didYouMean, nearest } from '../../../core/seam/shared.mjs';
import { isOwn } from '../project/survey.mjs';
import { isScript } from '../source/format.mjs';
import { isTypeScript } from '../source/parse.mjs';
import { NODE_MAJOR, builtinNamespace } from '../source/platform.mjs';
import { isInstalled, packageOf } from '../resolver/packages.mjs';
import { insertion, replacement } from '../linking/fixes.mjs';
import { edgePlace, stubOf } from './locate.mjs';
import { failuresIn } from './throws.mjs';

/** @import { Node } from '../../../core/seam/types.js' */
/** @import { Analysis, Import, Loader, Problem, SourceModule } from '../project/types.js' */

export const BUNDLER = "If a bundler loads it, name that among the project's dependencies";

/**
 * @param {NonNullable<SourceModule['error']>} error
 * @returns {Problem}
 */
export const parseProblem = ({ message, at, hint }) => ({
  code: 'E_LOAD',
  message: `Cannot parse the file: ${message}`,
  at,
  hint: hint ?? 'Fix the syntax',
});

/**
 * Follows the ordinary imports of every linked module, into packages too, since any of them can fail the load.
 * @param {Analysis} analysis
 * @param {Loader} [loader] Whose rules hold.
 * @param {Set<Node>} [only] In the place of the whole application.
 * @returns {{ problems: Problem[], reached: Set<SourceModule> }}
 */
export function followImports(analysis, loader = analysis.host.reader.loader, only) {
  const { host, project, modules, explicit, nodes } = analysis;
  const { reader } = host;
  /** @type {Map<string, Node | undefined>} Each file, with a node that cannot load without it. */
  const files = new Map();
  /** @type {Problem[]} */
  const problems = [];
  for (const node of only ?? nodes.keys()) {
    const source = stubOf(analysis, node)?.source;
    if (!source || files.has(source.path)) continue;
    files.set(source.path, node);
    const refusal = !loader.transforms(source.path) && refusalOfFile(source.realPath);
    if (refusal) {
      const [{ holder, edge }] = nodes.get(node) ?? [];
      problems.push({
        code: 'E_LOAD',
        message: `Cannot load '${node.record?.moduleCode}': ${refusal}`,
        hint: BUNDLER,
        at: edgePlace(analysis, holder, edge),
        node,
      });
    }
  }
  for (const { name, path } of explicit || only ? [] : modules)
    if (name && !files.has(path)) files.set(path, undefined);

  const reached = new Set();
  for (const [path, node] of files) {
    // A bundler may take another build of a package than Node does.
    if (loader.bundles && !isOwn(project.folder, path)) continue;
    const file = reader.outline(path);
    reached.add(file);
    if (file.error) problems.push({ ...parseProblem(file.error), node });
    const strict = !loader.transforms(path);
    for (const failure of failuresIn(analysis, file, strict)) problems.push({ ...failure, node });
    for (const from of file.imports) {
      const refused =
        unresolved(analysis, loader, file, from) ??
        (strict && !from.required ? refusedByNode(analysis, from) : undefined);
      for (const problem of refused ? [refused] : missingNames(analysis, loader, file, from))
        problems.push({ ...problem, node });
      if (from.path && !refused && !files.has(from.path)) files.set(from.path, node);
    }
  }
  return { problems, reached };
}

/**
 * Why Node imports no such file, whatever it holds.
 * @param {string} path A real path.
 */
function refusalOfFile(path) {
  if (path.endsWith('x') || !(isScript(path) || /\.(?:json|node|wasm)$/.test(path)))
    return `Node cannot import '${extname(path)}' files`;
  return isTypeScript(path) && path.includes(`${sep}node_modules${sep}`)
    ? 'Node strips no types under node_modules'
    : undefined;
}

/** @type {(from: Import, reason: string, advice: Partial<Problem>) => Problem} */
const cannotImport = ({ specifier, required, at }, reason, advice) => ({
  code: 'E_LOAD',
  message: `Cannot ${required ? 'require' : 'import'} '${specifier}': ${reason}`,
  at,
  ...advice,
});

/**
 * @param {Analysis} analysis
 * @param {Loader} loader
 * @param {SourceModule} file
 * @param {Import} from
 */
function unresolved({ host: { files } }, loader, file, from) {
  const { specifier, at } = from;
  const { failure, nearby } = (!loader.transforms(file.path) && from.onNode) || from;
  if (!failure) return undefined;
  const relative = specifier.startsWith('.');
  const installed = !relative && isInstalled(packageOf(specifier), file.realPath, files);
  const aliased = !relative && !specifier.startsWith('node:') && loader.mayAlias(specifier);
  if (loader.transforms(file.path) && (installed || aliased)) return undefined;
  if (nearby)
    return cannotImport(from, failure, {
      hint: didYouMean(nearby.specifier),
      fix: replacement(at, specifier, nearby.specifier),
    });
  if (relative) return cannotImport(from, failure, { hint: 'Create the file, or fix its path' });
  if (/^(?:node:|#)/.test(specifier)) return cannotImport(from, failure, { hint: 'Fix its name' });
  const hint = installed
    ? 'Name a file that the package exports, with its extension'
    : 'Install the package, or fix its name';
  return cannotImport(from, failure, { hint });
}

/**
 * @param {Analysis} analysis
 * @param {Import} from
 */
function refusedByNode({ host }, from) {
  const { path, url, attributes = new Map(), at } = from;
  if (url && !/^(?:node|data):/.test(url)) {
    const hint = 'Node does not import it by itself, and its exports are not checked';
    return { code: 'W_UNREADABLE', message: `Cannot read '${url}': it is no local file`, hint, at };
  }
  if (!path) return undefined;
  const refusal = refusalOfFile(host.files.realPath(path));
  if (refusal) return cannotImport(from, refusal, { hint: BUNDLER });
  const json = path.endsWith('.json');
  if (json && !attributes.size) {
    const attribute = from.awaited ? ", { with: { type: 'json' } }" : " with { type: 'json' }";
    return cannotImport(from, 'JSON needs an attribute', {
      hint: `Add${attribute.replace(/^,/, '')}`,
      fix: insertion(at, at.end, attribute),
    });
  }
  const wrong = [...attributes].find(([key, value]) => !json || key !== 'type' || value !== 'json');
  const hint = json ? "Write with { type: 'json' }" : 'Remove the attribute';
  return wrong && cannotImport(from, `Node refuses the attribute ${wrong[0]}: '${wrong[1]}'`, { hint });
}

/**
 * @param {Analysis} analysis
 * @param {Loader} loader
 * @param {SourceModule} file
 * @param {Import} from
 * @returns {Generator<Problem>}
 */
function* missingNames({ host: { reader }, project }, loader, file, { specifier, path, url, names }) {
  if (!names.length || !(path || url?.startsWith('node:'))) return;
  const lenient = loader.transforms(file.path);
  // A tool drops an import of a type, and gives names to JSON, CommonJS and whatever else it reads.
  if (lenient && (isTypeScript(file.path) || (path && (!isScript(path) || !isOwn(project.folder, path))))) return;
  const target = path ? reader.outline(path) : undefined;
  const found = target && reader.namesOf(target);
  if (found?.open || (lenient && target?.commonJs) || /\.(?:node|wasm)$/.test(path ?? '')) return;
  const known = found?.owners ?? new Set(Object.keys(builtinNamespace(String(url))));
  for (const { name, at } of names) {
    if (known.has(name) || (target?.commonJs && name === 'module.exports' && NODE_MAJOR >= 23)) continue;
    const problem = { code: 'E_LOAD', message: `'${specifier}' has no export '${name}'`, at };
    const clash = found?.clashes.get(name);
    const others = [...known.keys()].filter((other) => other !== 'default');
    const meant = name === 'default' ? undefined : nearest(name, others);
    if (clash) yield { ...problem, hint: clashHint(project, name, clash) };
    else if (
      isTypeScript(file.path) &&
      new RegExp(`\\b(?:type|interface)\\s+${name.replace(/\W/g, '.')}\\b`).test(target?.text ?? '')
    )
      yield { ...problem, hint: `It is a type: write 'type ${name}'`, fix: insertion(at, at.start, 'type ') };
    else if (target?.commonJs || path?.endsWith('.json'))
      yield { ...problem, hint: `Import the default, and read '${name}' from that` };
    else if (meant) yield { ...problem, hint: didYouMean(meant), fix: renamedImport(at, name, meant) };
    else yield { ...problem, hint: `Known: ${[...known.keys()].slice(0, 20).join(', ') || 'none'}` };
  }
}

/**
 * The local name stays, as the rest of the file uses it.
 * @param {import('../project/types.js').Place} at
 * @param {string} name
 * @param {string} meant
 */
const renamedImport = (at, name, meant) =>
  replacement(at, name, /^\s+as\s/.test(at.file.text.slice(at.end, at.end + 40)) ? meant : `${meant} as ${name}`);

/**
 * @param {Analysis['project']} project
 * @param {string} name
 * @param {SourceModule[]} owners
 */
export const clashHint = ({ show }, name, owners) =>
  `${owners.map(({ path }) => show(path)).join(' and ')} both give it through 'export *', so neither counts. Add 'export { ${name} } from' one of them`;
