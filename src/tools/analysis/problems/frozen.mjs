// Finds the writes to a public field that come after the container has frozen the object.
import { freezes } from '../../../core/seam/linker.mjs';
import { linkOption } from '../linking/fixes.mjs';
import { signatureOf } from '../source/facts.mjs';
import { builtFrom, isOwnNode, labelOf, stubOf, takenBy } from './locate.mjs';
import { LIFECYCLE_METHODS } from './methods.mjs';

/** @import { FactoryNode, Node } from '../../../core/seam/types.js' */
/** @import { Analysis, Instance, Place, Problem, Routine } from '../project/types.js' */

/**
 * Whether the sources show that the container freezes what a node's factory gives, unless that is only handed on.
 * @param {Analysis} analysis
 * @param {Node} node
 * @returns {node is FactoryNode}
 */
export function isFrozen(analysis, node) {
  const { config } = analysis;
  if (node.kind !== 'factory' || !freezes(node, config)) return false;
  // A wrapper's result is frozen in its place, a hardener may do anything, and so may an unread `__link__`.
  if (node.wrappers.length || config.hardener || stubOf(analysis, node)?.unread.__link__.length) return false;
  const members = signatureOf(builtFrom(node))?.instance?.members;
  const isEmitter = members?.has('on') && members.has('emit');
  return !isEmitter || node.lifecycle.freeze === true;
}

/**
 * A node's object, where the sources show it and that it will be frozen.
 * @param {Analysis} analysis
 * @param {Node} node
 */
const frozenInstance = (analysis, node) =>
  isFrozen(analysis, node) ? signatureOf(builtFrom(node))?.instance : undefined;

/**
 * Some routines, and those that they call.
 * @param {Routine[]} all
 * @param {Routine[]} first
 * @param {(call: Routine['calls'][0]) => boolean} follows
 */
function reachedFrom(all, first, follows) {
  const reached = new Set(first);
  for (const { calls } of reached) {
    const names = new Set(calls.filter(follows).map(({ name }) => name));
    for (const routine of all) if (routine.name && names.has(routine.name)) reached.add(routine);
  }
  return reached;
}

/**
 * The writes that an object makes to itself after its construction and its `init`.
 * @param {Instance} instance
 * @param {FactoryNode['lifecycle']} lifecycle
 */
function lateWrites({ routines }, lifecycle) {
  const { init } = lifecycle;
  if (!routines.some(({ name, writes }) => writes.some(({ moment }) => name || moment === 'later'))) return [];
  const construction = routines.filter(({ name }) => name === undefined || name === init);
  // What is scheduled may still run before an `init` has finished.
  const early = reachedFrom(routines, construction, ({ moment }) => Boolean(init) || moment !== 'later');
  const called = new Set(LIFECYCLE_METHODS.slice(1).map((option) => Reflect.get(lifecycle, option)));
  for (const { calls } of init ? [] : early)
    for (const { name, moment } of calls) if (moment === 'later') called.add(name);
  const callableLater = routines.filter(
    (routine) => routine.name && (called.has(routine.name) || !(early.has(routine) || /#|^super\./.test(routine.name))),
  );
  const late = reachedFrom(routines, callableLater, () => true);
  // One that runs at both times may do its writing only the first time.
  return routines.flatMap((routine) =>
    routine.writes.filter(({ moment, certain }) =>
      early.has(routine) ? (late.has(routine) && certain) || (moment === 'later' && !init) : late.has(routine),
    ),
  );
}

/**
 * Each write to a public field of an object that will be frozen by then, by the object itself or by a dependant.
 * @param {Analysis} analysis
 * @param {Node[]} own The application's own nodes.
 * @returns {Generator<Problem>}
 */
export function* frozenWrites(analysis, own) {
  /** @type {(target: Node, instance: Instance, write: { field?: string, at: Place }, holder?: Node) => Problem[]} */
  const problemsOf = (target, { accessors }, { field, at }, holder) => {
    if (field?.startsWith('#') || accessors.has(field ?? '')) return [];
    const stub = isOwnNode(analysis, target) && stubOf(analysis, target);
    const otherwise = holder
      ? 'Give it a method that keeps the state private'
      : 'Keep the state in a #private field or a closure';
    return [
      {
        code: 'W_FROZEN',
        message: `${labelOf(target)} will be frozen by then, so this write${field ? ` to '${field}'` : ''} will fail`,
        hint: `${otherwise}, or set 'freeze: false' in its __link__`,
        fix: stub && target.kind === 'factory' ? linkOption(stub, target, 'freeze', 'false') : undefined,
        at,
        node: holder ?? target,
      },
    ];
  };
  for (const node of own) {
    if (node.kind !== 'factory') continue;
    const instance = frozenInstance(analysis, node);
    for (const write of instance ? lateWrites(instance, node.lifecycle) : [])
      yield* problemsOf(node, /** @type {Instance} */ (instance), write);
    for (const { name, writes } of takenBy(node)) {
      const edge = writes.length ? node.edges.find((one) => one.name === name && one.kind === 'eager') : undefined;
      const target = edge && analysis.nodeOf(edge);
      const written = target && frozenInstance(analysis, target);
      if (target && written) for (const write of writes) yield* problemsOf(target, written, write, node);
    }
  }
}
