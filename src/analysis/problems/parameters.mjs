import { didYouMean, isFunction, isString, nearest } from '../../seam/shared.mjs';
import { isKnownObject } from '../source/constants.mjs';
import { places, signatures } from '../source/facts.mjs';
import { builtFrom, declaredFor, stubOf } from './locate.mjs';

/** @import { Node } from '../../seam/types.js' */
/** @import { Analysis, Problem, Signature, Stub } from '../types.js' */

/**
 * Holds what each built export takes against what its module declares for it.
 * @param {Analysis} analysis
 * @param {Node[]} nodes The application's own.
 * @returns {Generator<Problem>}
 */
export function* parameterProblems(analysis, nodes) {
  /** @type {Map<Stub, Set<Signature>>} */
  const builders = new Map();
  for (const node of nodes) {
    const [stub, signature] = [stubOf(analysis, node), signatures.get(builtFrom(node))];
    if (stub && signature) builders.set(stub, (builders.get(stub) ?? new Set()).add(signature));
  }
  for (const node of nodes) {
    const [stub, signature] = [stubOf(analysis, node), signatures.get(builtFrom(node))];
    if (!stub) continue;
    yield* strayDeclarations(stub, node);
    if (!signature || node.kind !== 'factory') continue;
    yield* missingMethods(node, signature);
    if (node.record?.root?.dialect && !stub.exports.has('__deps__')) continue;
    const declared = declaredFor(node) ?? new Map();
    const flat = declared === places.get(Object(stub.namespace.__deps__));
    const readers = flat ? [...(builders.get(stub) ?? []), ...destructurers(stub)] : [signature];
    const unused = readers.some(({ open }) => open)
      ? []
      : node.edges
          .map(({ name }) => name)
          .filter((name) => !readers.some(({ taken }) => taken.some((one) => one.name === name && one.used)));
    // Nothing builds it, and nothing is declared for it alone.
    const mayBeOrdinary =
      analysis.guessed.has(node) && (!stub.exports.has('__deps__') || (flat && node.id.exportName !== 'default'));
    const given = new Set(node.edges.map(({ name }) => name));

    for (const { name, at, required } of stub.unread.__deps__.length || stub.source?.unexported?.has('__deps__')
      ? []
      : signature.taken) {
      if (!required || given.has(name)) continue;
      const meant = nearest(name, unused);
      // One typo is one problem.
      if (meant) unused.splice(unused.indexOf(meant), 1);
      yield {
        code: mayBeOrdinary ? 'W_UNDECLARED' : 'E_UNDECLARED',
        message: `${label(node)} takes '${name}', which __deps__ does not declare, so it will be undefined`,
        hint: meant
          ? `__deps__ has '${meant}': spell both alike`
          : 'Declare it in __deps__; or give it a default, if construct() supplies it',
        at,
        node,
      };
    }
    for (const name of unused) {
      const message = `'${name}' is declared, but ${flat ? `'${node.record?.moduleCode}'` : label(node)} never uses it`;
      yield {
        code: 'W_UNUSED',
        message,
        hint:
          signature.parameter === name
            ? `Dependencies come as one object: write ({ ${name} })`
            : `Remove it from __deps__. If it is there only to be built, take it as '${name}: _${name}'`,
        at: declared.get(name)?.key,
        node,
      };
    }
  }
}

/** @param {Node} node */
const label = ({ record, id: { exportName } }) =>
  `'${record?.moduleCode}${exportName === 'default' ? '' : `__${exportName}`}'`;

/**
 * A flat `__deps__` also serves the exports that nothing has asked for yet.
 * @param {Stub} stub
 */
const destructurers = ({ namespace }) =>
  Object.values(namespace)
    .flatMap((value) => (isFunction(value) && signatures.get(value)) || [])
    .filter(({ taken }) => taken.some(({ required }) => required));

/**
 * The linker looks only at the key of the export that it builds, so it never notices a misspelt one.
 * @param {Stub} stub
 * @param {Node} node
 * @returns {Generator<Problem>}
 */
function* strayDeclarations({ namespace, exports }, node) {
  const declared = namespace.__deps__;
  if (!isKnownObject(declared) || !Object.values(declared).every(isKnownObject)) return;
  for (const name of Object.keys(declared)) {
    if (name in namespace) continue;
    const hint = didYouMean(nearest(name, exports.keys())) ?? 'Remove it, or add the export';
    yield {
      code: 'W_UNUSED',
      message: `__deps__ names '${name}', which the module does not export`,
      hint,
      at: places.get(declared)?.get(name)?.key,
      node,
    };
  }
}

/**
 * The linker finds these only once the object is built.
 * @param {import('../../seam/types.js').FactoryNode} node
 * @param {Signature} signature
 * @returns {Generator<Problem>}
 */
function* missingMethods(node, { members }) {
  for (const option of /** @type {const} */ (['init', 'start', 'dispose'])) {
    const method = node.lifecycle[option];
    if (!members || !isString(method) || members.has(method)) continue;
    const hint = didYouMean(nearest(method, members)) ?? `Add the method, or remove '${option}' from __link__`;
    yield {
      code: 'E_NO_METHOD',
      message: `${label(node)} has no method '${method}'`,
      hint,
      at: places.get(node.lifecycle)?.get(option)?.value,
      node,
    };
  }
}
