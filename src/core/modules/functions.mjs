// What a class or a factory takes, how it is called, and what it gives. Properties answer where they can; the source is
// read only as tokens, so comments and strings play no part.
import { isClass, isOpaque, isOwn, reads, says, sourceOf, tokensOf } from './source.mjs';
import { isFunction } from '../base/values.mjs';

/** @typedef {import('./tokens.mjs').Token} Token */

export { isClass, sourceOf, tokensOf };
export { originOf } from './creation.mjs';
export { tokenize } from './tokens.mjs';

/** @param {Function} fn */
function isConstructible(fn) {
  try {
    // It only names the type, so it does not run.
    Reflect.construct(Object, [], fn);
    return true;
  } catch {
    return false;
  }
}

/**
 * The class that `fn` extends. Compilers link the two as `extends` does.
 * @param {Function} fn
 * @returns {Function | undefined}
 */
function parentOf(fn) {
  const parent = Object.getPrototypeOf(fn);
  return isFunction(parent) && parent.prototype ? parent : undefined;
}

/**
 * Whether a function, or the constructor that a class has or inherits, declares a parameter. In doubt it does, since
 * a spare dependency does less harm than a missing one.
 * @param {Function} fn
 * @returns {boolean}
 */
export function declaresParameter(fn) {
  // What a built-in such as Map or Error takes is no object of dependencies.
  if (isOpaque(fn)) return Reflect.get(globalThis, fn.name) !== fn;
  if (fn.length) return true;
  const parent = parentOf(fn);
  const tokens = [...tokensOf(fn)];
  // A rest parameter, like `arguments`, is also how a compiler passes on whatever the parent may take.
  let rest = parent && reads(tokens, 0, '...') && reads(tokens, 2, ')') && tokens[1].text;
  if (tokens.length && !rest && !reads(tokens, 0, ')')) return true;

  let takes = false;
  let passesOn = !tokens.length;
  /** Above zero among the arguments for the parent's constructor. */
  let callDepth = 0;
  // In ES5 that call starts with `this` alone, and comes before any use of a member.
  let mayCall = parent && !isClass(fn);
  for (let index = 2; index < tokens.length; index++) {
    const { keyword, depth } = tokens[index];
    const isArguments = keyword === 'arguments' && isOwn(tokens, index);
    if (keyword === ')' && depth < callDepth) callDepth = 0;
    if (reads(tokens, index, 'super', '(')) callDepth = depth + 1;
    if (reads(tokens, index, 'this', '.')) mayCall = false;
    if (mayCall && keyword === 'this' && '(['.includes(tokens[index - 1].text)) callDepth = depth;

    if (rest && reads(tokens, index, 'function', '(', rest)) {
      // A minifier has inlined a helper, whose parameter hides ours.
      while (tokens[index].text !== '}' || tokens[index].depth > depth) index++;
    } else if (isArguments && parent && reads(tokens, index - 4, '[', tokens[index + 2].text, ']', '=')) {
      // `rest[i] = arguments[i]` is a rest parameter in ES5. What came before it only set up the loop.
      rest = tokens[index - 5].text;
      takes = false;
    } else if (keyword === rest || (isArguments && !reads(tokens, index + 1, '['))) {
      // A mere `arguments[0]` declares nothing. A compiled default looks at `arguments.length`.
      if (callDepth) passesOn = true;
      else takes = true;
    }
  }
  return takes || (passesOn && parent ? declaresParameter(parent) : false);
}

/**
 * Whether `new fn()` is sure to give an ordinary instance: it and its ancestors are classes, and no constructor of
 * theirs has a `return`.
 * @param {any} fn
 * @returns {boolean}
 */
export function givesItsInstance(fn) {
  if (!isClass(fn) || says(fn, 'return')) return false;
  const parent = parentOf(fn);
  return !parent || givesItsInstance(parent);
}

/** @param {Function} fn */
const needsNew = (fn) => isClass(fn) || says(fn, 'new', '.', 'target');

/**
 * Whether `new` dropped what a bound function returned. Only the blank `this` that it gave instead leads to the function.
 * @param {object} made
 * @param {Function} bound
 */
function hidesResult(made, bound) {
  if (!(made instanceof bound) || Reflect.ownKeys(made).length) return false;
  const target = made.constructor ?? Object;
  return (
    Reflect.ownKeys(target.prototype).length === 1 && !parentOf(target) && !needsNew(target) && says(target, 'return')
  );
}

/**
 * @param {Function} fn
 * @returns {boolean | undefined}
 */
const extendsBuiltin = (fn, parent = parentOf(fn)) => parent && (isOpaque(parent) || extendsBuiltin(parent));

/**
 * The function that builds with `fn`: with `new`, or by calling it.
 * @param {any} fn
 * @param {boolean} [positional] Whether its dependencies come as an array of arguments, and not as one object.
 * @returns {(deps: any) => unknown}
 */
export function makerOf(fn, positional) {
  const make = callerOf(fn);
  if (positional) return (args) => make(...args);
  if (!extendsBuiltin(fn) || declaresParameter(fn)) return make;
  // A Map would refuse an empty object, and an Array would keep it as an element.
  return (deps) => (Object.keys(deps).length ? make(deps) : make());
}

/**
 * @param {any} fn
 * @returns {(...args: unknown[]) => unknown}
 */
function callerOf(fn) {
  if (needsNew(fn) || (extendsBuiltin(fn) && !declaresParameter(fn))) return (...args) => new fn(...args);
  if (isOpaque(fn) && isConstructible(fn)) {
    let isFactory = false;
    return (...args) => {
      const made = isFactory || new fn(...args);
      isFactory ||= hidesResult(made, fn);
      return isFactory ? fn(...args) : made;
    };
  }
  if (!fn.prototype) return fn;
  // This does what `new` does, except that a primitive is kept. A transpiled class cannot tell the difference.
  return (...args) => {
    const self = Object.create(fn.prototype);
    const result = Reflect.apply(fn, self, args);
    return result === undefined ? self : result;
  };
}
