import { SCOPED, SINGLETON } from '../plan/node.mjs';
import { isPromise } from '../../modules/values.mjs';
import { DISPOSERS } from './lifecycle.mjs';
import { harden, isOwnInstance, relays } from './steps.mjs';

/** @import { Detour, Edge } from '../internal.js' */
/** @import { Linker } from '../linker.mjs' */
/** @import { Node } from '../plan/node.mjs' */
/** @import { Instance } from './instance.mjs' */

// A shortcut for the hottest case: a tree of `$$` that the caller will own, and that needs only constructing and freezing.

/**
 * To be asked once the node has been built, and with it every singleton below.
 * @param {Instance} instance
 * @param {number} steps How many it has. Being listed for disposal is one.
 */
export function isPlain({ raw, node: { lifetime, factory, special, edges = [] } }, steps) {
  try {
    return (
      lifetime > SCOPED &&
      Boolean(factory) &&
      steps === 1 &&
      !special &&
      edges.every(({ node }) => node.plain || node.lifetime === SINGLETON) &&
      // What can be disposed must be listed, in case a sibling fails.
      !DISPOSERS.some((symbol) => symbol in Object(raw))
    );
  } catch {
    return false;
  }
}

/**
 * Builds with no bookkeeping. When a factory throws or gives a promise, this throws a Detour, from which the full path goes on.
 * @param {Node} node
 * @param {Linker} linker
 * @returns {unknown}
 */
export function buildPlain(node, linker) {
  const edges = /** @type {Edge[]} */ (node.edges);
  /** @type {Record<string, unknown>} */
  const deps = {};
  let index = 0;
  let made;
  try {
    for (; index < edges.length; index++) {
      const { name, node: next } = edges[index];
      deps[name] = next.plain ? buildPlain(next, linker) : next.singleton;
    }
    made = node.constructible ? new node.factory(deps) : (0, node.factory)(deps);
  } catch (thrown) {
    throw /** @type {Detour} */ (
      index < edges.length
        ? { deps, index, inner: thrown }
        : {
            deps,
            index,
            replay() {
              throw thrown;
            },
          }
    );
  }
  const own = node.freezes && isOwnInstance(node, made);
  if (!own && isPromise(made)) throw promised(deps, index, made);
  return node.freezes && (own || !relays(linker, node, deps, made)) ? harden(linker, node, made) : made;
}

/** @type {(deps: Detour['deps'], index: number, promise: Promise<unknown>) => Detour} */
const promised = (deps, index, promise) => ({ deps, index, replay: () => promise });
