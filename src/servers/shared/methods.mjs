// Checks at boot that the `handler` of each route is a method of its controller.
import { hasMethod, ignore, isFunction, isObject, sourceOf, suggest, tokenize } from '../../core/seam/shared.mjs';
import { scopeValues } from './http.mjs';
import { badRoutes, nameOf } from './routes.mjs';

/** @import { Route } from '../../../types/http.js' */
/** @import { Planned } from '../../core/seam/types.js' */
/** @import { Settings } from './options.mjs' */
/** @import { Origin } from './routes.mjs' */

/**
 * An object and its prototypes, without those that all objects or all functions have.
 * @param {unknown} object
 * @returns {any[]}
 */
function lineageOf(object) {
  if (!isObject(object) || object === Object.prototype || object === Function.prototype) return [];
  return [object, ...lineageOf(Object.getPrototypeOf(object))];
}

/**
 * @param {unknown} object
 * @param {string} name
 */
const canHandle = (object, name) => name !== 'constructor' && hasMethod(object, name);

/** @param {unknown} object */
const methodsOf = (object) =>
  [...new Set(lineageOf(object).flatMap(Object.getOwnPropertyNames))].filter((name) => canHandle(object, name));

/**
 * @param {Origin} origin
 * @param {Route} route
 * @param {unknown} controller
 */
const missingMethod = (origin, route, controller) =>
  badRoutes(origin, `${nameOf(route)} names a missing method '${route.handler}'`, {
    hint: suggest(route.handler, methodsOf(controller)),
  });

/**
 * Checks a controller that has been built.
 * @param {Origin} origin
 * @param {Route[]} routes
 * @param {unknown} controller
 */
export function checkMethods(origin, routes, controller) {
  const broken = routes.find(({ handler }) => !canHandle(controller, handler));
  if (broken) throw missingMethod(origin, broken, controller);
}

/** @param {string} text */
const isQuoted = (text) => text.startsWith("'") || text.startsWith('"');

/**
 * The names that a function's source writes as a method, a field, a key or an assignment.
 * @param {Function} fn
 */
function namesDefinedIn(fn) {
  const tokens = [...tokenize(sourceOf(fn))];
  /** @param {number} index */
  const textAt = (index) => tokens[index]?.text;
  /**
   * Whether the `(` at `index` opens parameters, which a body follows, and not the arguments of a call.
   * @param {number} index
   */
  const opensParameters = (index) => {
    let end = index + 1;
    while (tokens[end]?.depth > tokens[index].depth) end++;
    return textAt(end + 1) === '{';
  };
  const defining = tokens.filter(({ text, keyword }, index) => {
    const [before, after] = [textAt(index - 1), textAt(index + 1)];
    if (before === 'static' || (textAt(index - 2) === 'static' && ['async', 'get', '*'].includes(before))) return false;
    // A field or an assignment: `list = …`, `this.list = …`.
    if (after === '=') return textAt(index + 2) !== '=';
    // A name after a dot defines nothing else, and such a token has no `keyword`.
    if (keyword !== text) return false;
    // A method: `list() {`.
    if (after === '(') return opensParameters(index + 1);
    // A key: `{ list: … }`, `{ 'list': … }` or `{ list }`.
    if (isQuoted(text) && after !== ':') return false;
    return ['{', ','].includes(before) && [':', ',', '}'].includes(after);
  });
  return defining.map(({ text }) => (isQuoted(text) ? text.slice(1, -1) : text));
}

/**
 * The methods that a class or a factory shows without being run.
 * @param {Function | undefined} factory
 */
function methodsShownBy(factory) {
  const names = new Set([
    ...methodsOf(factory?.prototype),
    ...lineageOf(factory).filter(isFunction).flatMap(namesDefinedIn),
  ]);
  names.delete('constructor');
  return names;
}

/**
 * Checks a controller that is built for each request. Building it now runs its constructors without a request, so that is
 * done only if a handler does not appear in its source. Such a handler is either misspelt or comes from elsewhere.
 * @param {Settings} settings
 * @param {Planned} planned
 * @param {Origin} origin
 * @param {Route[]} routes
 */
export async function checkMethodsAhead({ container, seam }, planned, origin, routes) {
  const factory = planned.node.kind === 'factory' ? planned.node.factory : undefined;
  const shown = methodsShownBy(factory);
  const unseen = routes.filter(({ handler }) => !shown.has(handler));
  if (!unseen.length) return;
  const emptyRequest = { headers: {}, params: {}, query: {} };
  const scope = container.createScope(scopeValues(emptyRequest, {}), { name: 'route check' });
  /** @param {unknown} cause */
  const cannotTell = (cause) => {
    const [route] = unseen;
    const problem = `${nameOf(route)} names a missing method '${route.handler}', as far as can be told without a request`;
    const suggestion = suggest(route.handler, methodsOf(factory?.prototype));
    const hint = `${suggestion} (if it comes from elsewhere, name it in the class or factory)`;
    throw badRoutes(origin, problem, { hint, cause });
  };
  const build = async () => seam.obtain(planned, scope);
  try {
    checkMethods(origin, unseen, (await build().catch(cannotTell)).value);
  } finally {
    await scope.dispose().catch(ignore);
  }
}
