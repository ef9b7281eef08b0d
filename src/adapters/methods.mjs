import { invokable } from '../previous/build/steps.mjs';
import { ignore, isFunction, sourceOf, suggest } from '../seam/shared.mjs';
import { scopeValues } from './http.mjs';
import { badRoutes, nameOf } from './routes.mjs';

/** @import { Container } from '../../types.js' */
/** @import { Route } from '../../types/http.js' */
/** @import { Origin } from './routes.mjs' */

/**
 * An object and what it inherits from, short of what everything inherits.
 * @param {any} object
 */
function lineageOf(object) {
  const lineage = [];
  for (
    ;
    Object(object) === object && object !== Object.prototype && object !== Function.prototype;
    object = Object.getPrototypeOf(object)
  ) {
    lineage.push(object);
  }
  return lineage;
}

/** @param {unknown} object */
const methodsOf = (object) =>
  [...new Set(lineageOf(object).flatMap(Object.getOwnPropertyNames))].filter(
    (name) => name !== 'constructor' && invokable(object, name),
  );

/**
 * @param {Origin} origin
 * @param {Route} route
 * @param {unknown} controller
 */
export const missingMethod = (origin, route, controller) =>
  badRoutes(origin, `${nameOf(route)} names a missing method '${route.handler}'`, {
    hint: suggest(route.handler, methodsOf(controller)),
  });

/**
 * @param {Origin} origin
 * @param {Route[]} routes
 * @param {unknown} controller
 */
export function checkMethods(origin, routes, controller) {
  const broken = routes.find(({ handler }) => handler === 'constructor' || !invokable(controller, handler));
  if (broken) throw missingMethod(origin, broken, controller);
}

/**
 * Whether a class or a factory has the method on its prototype, or writes it as a field, a key or an assignment.
 * @param {unknown} factory
 * @param {string} name
 */
function declares(factory, name) {
  if (!isFunction(factory)) return false;
  if (methodsOf(factory.prototype).includes(name)) return true;
  if (name === 'constructor' || !/^\w+$/.test(name)) return false;
  const definition = new RegExp(`(?<!\\bstatic\\s+|[.#$\\w])${name}\\s*[(:=,}]|\\.${name}\\s*=(?!=)`);
  return lineageOf(factory).some((fn) => definition.test(sourceOf(fn).replace(/\/\*[^]*?\*\/|(?<!:)\/\/.*/g, '')));
}

/**
 * Checks a controller that is built for each request. Building it now would run its constructors without one, so that is
 * the last resort: only for a method that its own text does not show, which is a mistake, or comes from elsewhere.
 * @param {Container} container
 * @param {Origin} origin
 * @param {Route[]} routes
 * @param {any} factory
 */
export async function checkMethodsAhead(container, origin, routes, factory) {
  const unseen = routes.filter(({ handler }) => !declares(factory, handler));
  if (!unseen.length) return;
  const scope = container.createScope(scopeValues({ headers: {}, params: {}, query: {} }, {}), { name: 'route check' });
  try {
    const controller = await scope.get(origin.code).catch((cause) => {
      const [route] = unseen;
      throw badRoutes(
        origin,
        `${nameOf(route)} names a missing method '${route.handler}', as far as can be told without a request`,
        {
          hint: `${suggest(route.handler, methodsOf(factory?.prototype))} (if it comes from elsewhere, name it in the class or factory)`,
          cause,
        },
      );
    });
    checkMethods(origin, unseen, controller);
  } finally {
    await scope.dispose().catch(ignore);
  }
}
