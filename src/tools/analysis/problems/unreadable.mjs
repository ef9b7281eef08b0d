// Reports what could not be read without running it.
import { Unknown, doubts, guesses, isKnownObject, signatures } from '../source/facts.mjs';
import { builtFrom, edgePlace, stubOf } from './locate.mjs';

/** @import { Node } from '../../../core/seam/types.js' */
/** @import { Analysis, Export, Problem } from '../project/types.js' */

/**
 * Names each place where the plan step was given a guess, so that no guess passes as a check.
 * @param {Analysis} analysis
 * @param {Node[]} nodes
 * @returns {Generator<Problem>}
 */
export function* unreadablePlaces(analysis, nodes) {
  for (const node of nodes) {
    const [{ holder, edge }] = analysis.nodes.get(node) ?? [];
    const stub = stubOf(analysis, node);
    if (!stub || node.kind === 'broken') continue;
    const { moduleCode, root } = node.record ?? {};
    /** @type {(message: string, hint: string, at?: Problem['at']) => Problem} */
    const warning = (message, hint, at) => ({
      code: 'W_UNREADABLE',
      message,
      hint,
      at: at ?? edgePlace(analysis, holder, edge),
      node,
    });
    if (stub.opaque) {
      yield warning(`Cannot read '${moduleCode}': ${stub.opaque}`, 'Its exports and its dependencies are not checked');
      continue;
    }
    const { exportName, wrappers } = node.id;
    const unseen =
      exportName && !stub.exports.has(exportName)
        ? exportName
        : wrappers.find((name) => !analysis.config.wrappers.has(name) && !stub.exports.has(name));
    if (unseen) {
      yield warning(
        `Cannot tell whether '${moduleCode}' exports '${unseen}'`,
        "Some of its exports show only when it runs; '__default' is sure to exist in CommonJS",
      );
    }
    // A check of the whole application answers for every descriptor, whether or not anything is built by it.
    if (node.kind !== 'factory' && (analysis.explicit || !root)) continue;

    for (const descriptor in stub.unread) {
      for (const at of stub.unread[descriptor]) {
        yield warning(
          `Cannot read this part of ${descriptor} without running it`,
          'It is not checked. Write it with literals and constants',
          at,
        );
      }
    }
    for (const at of unreadRoutes(stub.exports.get('__routes__')))
      yield warning('Cannot read this part of __routes__ without running it', 'Its handlers are not checked', at);
    if (!unseen && guesses.has(builtFrom(node))) {
      const at = root && (stub.exports.get(exportName ?? 'default')?.at ?? guesses.get(builtFrom(node))?.at);
      yield warning(
        `Cannot tell whether '${node.code}' names a class or a function`,
        `It is taken for one, and its parameter is not checked. If it is ready for use, as a model is, write '${moduleCode}__${exportName ?? 'default'}'`,
        at,
      );
    }
    const { unreadable } = signatures.get(builtFrom(node)) ?? {};
    if (unreadable && root?.dialect && !stub.exports.has('__deps__')) {
      yield warning(
        `Cannot read the dependencies of '${node.code}'`,
        'They are not checked. Write them as plain keys of its own first parameter',
        unreadable,
      );
    }
  }
}

/**
 * Only a route's handler is checked, so its options and its schema may be anything.
 * @param {Export | undefined} routes
 */
function unreadRoutes({ value, at } = {}) {
  if (!value) return [];
  const lists = isKnownObject(value) ? Object.values(value) : [];
  const handlers = lists.flat().flatMap((route) => (isKnownObject(route) ? [route.handler] : [route]));
  return [value, ...handlers]
    .flatMap((part) => (part instanceof Unknown ? (part.at ?? at ?? []) : []))
    .concat(lists.flatMap((list) => doubts.get(Object(list)) ?? []));
}
