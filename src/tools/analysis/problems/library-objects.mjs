// Warns of a factory that returns what a package, a built-in or a global has made. The container freezes that object
// like any other, and many such objects write to themselves. No source tells which, so the application has to say.
import { linkOption } from '../linking/fixes.mjs';
import { isOwn } from '../project/survey.mjs';
import { signatureOf } from '../source/facts.mjs';
import { worksFrozen } from '../source/platform-objects.mjs';
import { isFrozen } from './frozen.mjs';
import { builtFrom, isOwnNode, labelOf, stubOf } from './locate.mjs';

/** @import { FactoryNode, Node } from '../../../core/seam/types.js' */
/** @import { Analysis, Origin, Problem, SourceModule } from '../project/types.js' */

/**
 * The package or the built-in that a dependency is taken from.
 * @param {Analysis} analysis
 * @param {FactoryNode} node
 * @param {Origin} origin One that starts at a parameter.
 */
function injectedLibrary({ nodeOf }, node, { parameter, path, isNew }) {
  if (!node.positional && parameter !== 0) return undefined;
  const [name, ...members] = node.positional ? [String(parameter), ...path] : path;
  const edge = node.edges.find((one) => one.name === name);
  const target = edge && nodeOf(edge);
  if (!target || (target.kind !== 'export' && target.kind !== 'factory')) return undefined;
  const { platform, moduleName, exportName } = target.id;
  if (platform !== 'node') return platform === 'npm' ? moduleName : undefined;
  const whole = exportName ? [exportName, ...members] : members;
  return worksFrozen(`node:${moduleName}`, whole, isNew) ? undefined : `node:${moduleName}`;
}

/**
 * The library whose code makes a result. An import of the application's own is followed to what that file does.
 * @param {Analysis} analysis
 * @param {Origin} origin
 * @param {Set<unknown>} [seen] Files may import from one another.
 * @returns {string | undefined}
 */
function libraryOf(analysis, origin, seen = new Set()) {
  const { specifier, global, required, path, isNew } = origin;
  if (global) return worksFrozen(undefined, [global, ...path], isNew) ? undefined : global;
  if (!specifier) return undefined;
  const { project, host } = analysis;
  const found = host.reader.locate(/** @type {SourceModule} */ (origin.at.file), specifier, required);
  if (found.url?.startsWith('node:')) return worksFrozen(found.url, path, isNew) ? undefined : found.url;
  if (!found.path) return found.url;
  if (!isOwn(project.folder, found.path)) return specifier;

  const file = host.reader.read(found.path);
  const [name = 'default', ...members] = path;
  const owner = (!file.commonJs && host.reader.namesOf(file).owners.get(name)) || file;
  const exported = owner.exports.get(name);
  if (!exported || seen.has(exported)) return undefined;
  seen.add(exported);
  const { via, value } = exported;
  const next = via && { ...origin, ...via.from, path: via.name === '*' ? members : [via.name, ...members] };
  for (const inner of next ? [next] : members.length ? [] : (signatureOf(value)?.origins ?? [])) {
    const library = libraryOf(analysis, inner, seen);
    if (library) return library;
  }
}

/**
 * @param {Analysis} analysis
 * @returns {Generator<Problem>}
 */
export function* libraryObjects(analysis) {
  for (const node of analysis.nodes.keys()) {
    const origins = signatureOf(builtFrom(node))?.origins;
    if (!origins?.length || !isOwnNode(analysis, node) || !isFrozen(analysis, node) || node.lifecycle.freeze) continue;
    for (const origin of origins) {
      const library =
        origin.parameter === undefined ? libraryOf(analysis, origin) : injectedLibrary(analysis, node, origin);
      if (!library) continue;
      const stub = stubOf(analysis, node);
      yield {
        code: 'W_FROZEN',
        message: `${labelOf(node)} gives an object from '${library}', which may stop working once the container has frozen it`,
        hint: "Set 'freeze: false' in its __link__; or 'freeze: true', if it works frozen",
        fix: stub && linkOption(stub, node, 'freeze', 'false'),
        at: origin.at,
        node,
      };
      break;
    }
  }
}
