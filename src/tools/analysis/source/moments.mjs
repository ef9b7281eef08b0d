// Tells when a piece of a function runs: during the call, after it has returned, or either.
import { isFunctionNode, keyOf, nameOf, rewrap, unwrap } from './syntax.mjs';
import { callOf, enclosing, isArgument, memberOf } from './tree.mjs';

/** @import { Moment } from '../base/types.js' */
/** @import { AnyNode, FunctionNode } from './nodes.js' */
/** @import { Tree } from './tree.mjs' */

/** The functions and methods that keep a callback for a later event. */
const SCHEDULER =
  /^(?:set(?:Timeout|Interval|Immediate)|request(?:AnimationFrame|IdleCallback)|on|once|(?:add|prepend)(?:Event|Once)?Listener|subscribe|\w+Observer)$/;

/** Those that call back once something has settled, which an async function may wait for. */
const CONTINUATION = /^(?:then|catch|finally|queueMicrotask|nextTick)$/;

/** Node's modules whose functions call back when their input or output is done. */
const ASYNCHRONOUS_MODULE = /^(?:node:)?(?:child_process|crypto|dgram|dns|fs|https?|http2|net|tls|zlib)$/;

/**
 * Whether a callee is such a module's function, as in `readFile(…)` or `fs.readFile(…)`.
 * @param {Tree} tree
 * @param {AnyNode} callee
 */
function isAsynchronousBuiltin(tree, callee) {
  const declaration = tree.declarationOf(callee.object ?? callee);
  const statement = declaration && enclosing(declaration, ({ source, init }) => source ?? init);
  const source = statement?.source ?? (statement?.init?.callee?.name === 'require' && statement.init.arguments?.[0]);
  return Boolean(source) && ASYNCHRONOUS_MODULE.test(nameOf(/** @type {AnyNode} */ (source)));
}

/**
 * Whether an expression that gives a function hands it to something that calls it later.
 * @param {Tree} tree
 * @param {AnyNode} callback
 * @param {boolean} mayAwait Whether the code around it may wait for a promise before it is done.
 * @returns {boolean}
 */
function isDeferred(tree, callback, mayAwait) {
  const { parent } = rewrap(callback);
  const member = memberOf(callback);
  const bound = member && keyOf(member) === 'bind' && callOf(member);
  if (bound) return isDeferred(tree, bound, mayAwait);
  if (parent.type === 'AssignmentExpression') return /^on[a-z]+$/.test(`${keyOf(parent.left)}`);
  if (!parent.callee || !isArgument(callback)) return false;
  const callee = unwrap(parent.callee);
  const name = callee.name ?? keyOf(callee) ?? '';
  return SCHEDULER.test(name) || (!mayAwait && (CONTINUATION.test(name) || isAsynchronousBuiltin(tree, callee)));
}

/**
 * Whether an async function has waited for something by the time that it has evaluated a node.
 * @param {Tree} tree
 * @param {FunctionNode} fn
 * @param {AnyNode} node
 */
const followsAwait = (tree, fn, node) =>
  fn.async &&
  [...tree.all('AwaitExpression'), ...tree.all('ForOfStatement').filter((loop) => loop.await)].some(
    (wait) => wait.start > fn.start && wait.end <= node.end && enclosing(wait, isFunctionNode) === fn,
  );

/**
 * When a node is evaluated, seen from a constructor, a method or a factory around it.
 * @param {Tree} tree
 * @param {AnyNode} node
 * @param {AnyNode} owner
 * @param {boolean} isAwaited Whether the container waits for the owner's promise, as it does for an async factory's.
 * @returns {Moment}
 */
export function momentOf(tree, node, owner, isAwaited) {
  /** @type {Moment} */
  let moment = 'now';
  for (let fn = node; fn !== owner.parent; fn = fn.parent) {
    if (!isFunctionNode(fn)) continue;
    if (!isAwaited && followsAwait(tree, fn, node)) return 'later';
    if (fn === owner) break;
    const mentions = [fn, ...tree.usesOf(fn.id ?? fn.parent.id)];
    if (mentions.some((mention) => isDeferred(tree, mention, isAwaited))) return 'later';
    moment = 'unsure';
  }
  return moment;
}
