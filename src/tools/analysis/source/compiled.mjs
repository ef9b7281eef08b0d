// Sees through the calls that compilers put around a class or a function.
import { calleeOf, isFunctionNode } from './syntax.mjs';
import { writeTo } from './tree.mjs';

/** @import { AnyNode, Call } from './nodes.js' */
/** @import { Tree } from './tree.mjs' */

/**
 * ES5 has no classes, so compilers make one in a function that is called at once, and pass it through a helper.
 * @param {Tree} tree
 * @param {Call} call
 * @returns {AnyNode | undefined} What the call gives, if that is sure.
 */
export function functionFrom(tree, call) {
  const { callee, arguments: given } = call;
  const declared = tree.declarationOf(callee)?.parent;
  const fn = declared?.init ?? declared ?? callee;
  if (!isFunctionNode(fn) || fn.async || fn.generator)
    return /create_?class/i.test(calleeOf(call)) ? given[0] : undefined;
  const [result, other] = tree.resultsOf(fn);
  if (!result || other) return undefined;
  const last = result.expressions?.at(-1) ?? result;
  if (fn === callee) return last;
  const [first] = fn.params;
  // esbuild keeps a function's name by defining it.
  const helper = tree.declarationOf(last.callee)?.parent.init ?? last.callee;
  const returned = calleeOf({ callee: helper }) === 'Object.defineProperty' ? last.arguments?.[0] : last;
  const givesFirst = first && tree.declarationOf(returned) === first && !tree.usesOf(first).some(writeTo);
  return givesFirst ? given[0] : undefined;
}
