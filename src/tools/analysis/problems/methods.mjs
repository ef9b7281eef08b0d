// Finds a method that `__link__` or `__routes__` names and the object lacks, and a malformed `__routes__`.
import { didYouMean, isString, nearest } from '../../../core/seam/shared.mjs';
import { Unknown, doubts, isKnownObject, literals, places, signatureOf } from '../source/facts.mjs';
import { renamedKey, replacement } from '../linking/fixes.mjs';
import { builtFrom, labelOf, stubOf } from './locate.mjs';

/** @import { FactoryNode, Node } from '../../../core/seam/types.js' */
/** @import { Analysis, Instance, Place, Problem, Stub } from '../project/types.js' */

export const LIFECYCLE_METHODS = /** @type {const} */ (['init', 'start', 'stop', 'dispose']);

/**
 * The linker and the server adapters find a missing method only once the object is built.
 * @param {Analysis} analysis
 * @param {Node[]} nodes The application's own.
 * @returns {Generator<Problem>}
 */
export function* missingMethods(analysis, nodes) {
  for (const node of nodes) {
    const stub = stubOf(analysis, node);
    if (node.kind !== 'factory' || !stub) continue;
    const { instance } = signatureOf(builtFrom(node)) ?? {};
    for (const option of LIFECYCLE_METHODS) {
      const at = places.get(node.lifecycle)?.get(option)?.value ?? stub.exports.get('__link__')?.at;
      yield* lacking(
        node,
        instance,
        Reflect.get(node.lifecycle, option),
        at,
        `Add the method, or remove '${option}' from __link__`,
      );
    }
    // A handler is called on what the wrappers and hooks made of the object.
    const unchanged = !node.wrappers.length && !analysis.config.postprocessors.length;
    yield* routeProblems(stub, node, unchanged ? instance : undefined);
  }
}

/**
 * @param {Node} node
 * @param {Instance | undefined} instance
 * @param {unknown} method
 * @param {Place | undefined} at
 * @param {string} advice
 * @returns {Generator<Problem>}
 */
function* lacking(node, instance, method, at, advice) {
  if (!instance || instance.open || !isString(method) || instance.members.has(method) || method in Object.prototype)
    return;
  const meant = nearest(
    method,
    instance.routines.flatMap(({ name }) => (name && /^[\w$]+$/.test(name) ? name : [])),
  );
  yield {
    code: 'E_NO_METHOD',
    message: `${labelOf(node)} has no method '${method}'`,
    hint: didYouMean(meant) ?? advice,
    fix: meant ? replacement(at, method, meant) : undefined,
    at,
    node,
  };
}

/**
 * @param {Stub} stub
 * @param {FactoryNode} node
 * @param {Instance | undefined} instance
 * @returns {Generator<Problem>}
 */
function* routeProblems({ exports }, node, instance) {
  const { value: declared, at } = exports.get('__routes__') ?? {};
  if (!at || declared instanceof Unknown) return;
  /** @type {(problem: string, hint: string | undefined, place?: Place) => Problem} */
  const malformed = (problem, hint, place = at) => ({
    code: 'E_DESCRIPTOR',
    message: `In '${node.record?.moduleCode}', ${problem}`,
    hint,
    at: place,
    node,
  });
  if (
    !isKnownObject(declared) ||
    !Object.values(declared).every((list) => Array.isArray(list) || list instanceof Unknown)
  )
    return yield malformed('__routes__ is malformed', 'Write it as { default: [{ method, path, handler }] }');
  const name = node.id.exportName ?? 'default';
  for (const key of Object.keys(declared).filter((one) => !exports.has(one))) {
    const meant = nearest(
      key,
      [...exports.keys()].filter((other) => !(other in declared)),
    );
    const problem = `__routes__ names '${key}', which the module does not export`;
    const hint = didYouMean(meant) ?? 'Key it by the name of the export';
    yield {
      ...malformed(problem, hint, places.get(declared)?.get(key)?.key),
      fix: meant ? renamedKey(declared, key, meant) : undefined,
    };
  }
  const routes = declared[name];
  for (const [index, route] of Array.isArray(routes) ? routes.entries() : []) {
    if (!isKnownObject(route) || doubts.has(route)) continue;
    const missing = ['method', 'path', 'handler'].find((key) => {
      const values = key === 'method' ? [route.method].flat() : [route[key]];
      return !values.length || !values.every((value) => isString(value) || value instanceof Unknown);
    });
    const written = places.get(route);
    if (missing)
      yield malformed(
        `__routes__.${name}[${index}] needs a string as '${missing}'`,
        'A route is { method, path, handler }',
        written?.get(missing)?.value ?? literals.get(route),
      );
    else
      yield* lacking(
        node,
        instance,
        route.handler,
        written?.get('handler')?.value,
        'Add the method, or remove the route',
      );
  }
}
