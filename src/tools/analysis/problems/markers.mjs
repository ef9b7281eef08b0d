// Finds the codes whose `$` was forgotten. Such a code links, but gives a module or a class in place of an object.
import { replacement } from '../linking/fixes.mjs';
import { signatureOf } from '../source/facts.mjs';
import { edgePlace, isOwnNode, stubOf, takenFor } from './locate.mjs';

/** @import { Edge, Node } from '../../../core/seam/types.js' */
/** @import { Analysis, Problem, Taken } from '../project/types.js' */

/** @typedef {{ fault: string, ending: string }} Misuse What is sure to throw, and what the code lacks at its end. */

/** @type {(exported: unknown, method: string) => boolean | undefined} */
const makesObjectWith = (exported, method) => signatureOf(exported)?.instance?.members.has(method);

/**
 * A call that a module's namespace cannot answer.
 * @param {Record<string, unknown>} namespace
 * @param {Taken} taken
 * @returns {Misuse | undefined}
 */
function misusedNamespace(namespace, { calls, methods, tested }) {
  const names = Object.keys(namespace).filter((name) => !name.startsWith('__'));
  if (calls.length && !tested && names.includes('default')) return { fault: 'cannot be called', ending: '__default' };
  for (const { name, unguarded } of methods) {
    if (name in namespace) continue;
    const fault = `has no '${name}' to call`;
    const maker = names.find((one) => makesObjectWith(namespace[one], name));
    if (maker) return { fault, ending: maker === 'default' ? '$' : `__${maker}$` };
    // Beside other exports, the call may be meant for a module that an alias puts in this one's place.
    if (unguarded && `${names}` === 'default')
      return { fault, ending: signatureOf(namespace.default) ? '$' : '__default' };
  }
}

/**
 * A call of a method on the class or the factory, where only its object has that method.
 * @param {unknown} exported
 * @param {Taken} taken
 * @returns {Misuse | undefined}
 */
function misusedExport(exported, { methods }) {
  const own = signatureOf(exported)?.staticMembers;
  const method =
    own && methods.find(({ name }) => makesObjectWith(exported, name) && !own.includes(name) && !(name in Function));
  return method && { fault: `has no '${method.name}' to call`, ending: '$' };
}

/**
 * @param {Analysis} analysis
 * @param {Node} holder
 * @param {Edge} edge
 * @param {Node} node
 */
function misuseOf(analysis, holder, edge, node) {
  const taken = edge.kind === 'eager' && takenFor(holder, edge);
  const source = stubOf(analysis, node)?.source;
  if (!taken || !source || node.wrappers.length || analysis.config.postprocessors.length) return undefined;
  const namespace = node.record?.namespace ?? {};
  if (node.id.exportName) return misusedExport(namespace[node.id.exportName], taken);
  const showsAllExports = !source.commonJs && !analysis.host.reader.namesOf(source).open;
  return showsAllExports ? misusedNamespace(namespace, taken) : undefined;
}

/**
 * The namespace of a module that has nothing but a class or a factory is rarely what was wanted.
 * @param {Analysis} analysis
 * @param {Node} holder
 * @param {Node} node
 */
function isSuspect(analysis, holder, { id, record }) {
  const names = Object.keys(record?.namespace ?? {}).filter((name) => !name.startsWith('__'));
  if (id.exportName || `${names}` !== 'default' || !signatureOf(record?.namespace.default)) return false;
  return !/\.default\b|\{\s*default\s*:\s*[A-Z]\w*\s*\}/.test(stubOf(analysis, holder)?.source?.text ?? '');
}

/**
 * @param {Analysis} analysis
 * @returns {Generator<Problem>}
 */
export function* missingMarkers(analysis) {
  for (const { holder, edge, node } of analysis.links) {
    if (node.kind !== 'export' || !node.record?.root || !holder || (holder.record && !isOwnNode(analysis, holder)))
      continue;
    const { code } = edge;
    const misuse = misuseOf(analysis, holder, edge, node);
    if (!misuse && !isSuspect(analysis, holder, node)) continue;
    const at = edgePlace(analysis, holder, edge);
    const meant = misuse?.ending === '$' ? `${code.replace(/__default$/, '')}$` : code + (misuse?.ending ?? '$');
    const given = node.id.exportName ? 'the class or function itself' : "the module's namespace";
    yield {
      code: misuse ? 'E_NO_MARKER' : 'W_NO_MARKER',
      message: `'${code}' gives ${given}, ${misuse ? `which ${misuse.fault}` : 'not a built object'}`,
      hint: misuse
        ? `Write '${meant}'`
        : `Write '${meant}' to build it, or '${code}__default' for the class or function itself`,
      fix: replacement(at, code, meant),
      at,
      node: misuse ? holder : node,
    };
  }
}
