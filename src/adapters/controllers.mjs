import { LinkError, demand, format, isFunction, moduleCodeOf, parse } from '../seam/shared.mjs';
import { BootGraph } from './boot-graph.mjs';
import { declareHttp } from './http.mjs';
import { checkMethods, checkMethodsAhead, missingMethod } from './methods.mjs';
import { badRoutes, nameOf, readRoutes } from './routes.mjs';

/** @import { Container, Scope } from '../../types.js' */
/** @import { Route } from '../../types/http.js' */
/** @import { Origin } from './routes.mjs' */

/** @typedef {(scope: Scope, args: unknown[]) => unknown} Handle Calls a route's method with the framework's arguments. */

/**
 * @param {Origin} origin
 * @param {Route} route
 * @returns {Handle}
 */
function handlePerRequest(origin, route) {
  /** @type {(controller: any, args: unknown[]) => unknown} */
  const call = (controller, args) => {
    const method = controller?.[route.handler];
    if (!isFunction(method)) throw missingMethod(origin, route, controller);
    return Reflect.apply(method, controller, args);
  };
  // An async `$$` that getSync has begun cannot be shared with a later get, so only `$` may try the quick way first.
  let quick = parse(origin.code).life === 'S';

  return (scope, args) => {
    let controller;
    try {
      if (quick) controller = scope.getSync(origin.code);
    } catch (error) {
      if (/** @type {LinkError} */ (error).code !== 'E_ASYNC') throw error;
      quick = false;
    }
    return quick ? call(controller, args) : scope.get(origin.code).then((built) => call(built, args));
  };
}

/**
 * @param {Container} container
 * @param {BootGraph} graph
 * @param {string} written
 * @returns {Promise<{ origin: Origin, route: Route, handle: Handle }[]>}
 */
async function loadController(container, graph, written) {
  demand(
    !written.startsWith('lazy:'),
    `A controller cannot be lazy, since its routes are needed at boot: '${written}'`,
  );
  const id = parse(written);
  const code = format(id);
  if (!id.exportName && id.composition === 'A') {
    throw new LinkError('E_CONFIG', `'${code}' is a whole module, not a controller`, {
      chain: [code],
      hint: `Did you mean '${code}$'?`,
    });
  }
  // A member of a collection comes to us already preprocessed, and a hook may make something else of it again.
  await container.load(code);
  const identity = await graph.identify(code);
  const actual = parse(identity);
  const origin = { code, url: graph.urlOf(identity) };
  const exportName = actual.exportName ?? 'default';
  const namespace = await container.get(moduleCodeOf(actual));
  const routes = readRoutes(origin, namespace, exportName);

  if (await graph.isShared(identity)) {
    const controller = await container.get(code);
    checkMethods(origin, routes, controller);
    return routes.map((route) => ({ origin, route, handle: (_, args) => controller[route.handler](...args) }));
  }
  await graph.buildSingletonsBelow(identity);
  await checkMethodsAhead(container, origin, routes, namespace[exportName]);
  return routes.map((route) => ({ origin, route, handle: handlePerRequest(origin, route) }));
}

/**
 * Loads and checks every controller, and gives a function that hands their routes to a framework.
 * @param {Container} container
 * @param {string[]} codes
 */
export async function loadControllers(container, codes) {
  await declareHttp(container);
  await container.load(...codes);
  const graph = new BootGraph(container);
  /** @type {Awaited<ReturnType<typeof loadController>>} */
  const endpoints = [];
  for (const member of new Set(codes.flatMap((code) => graph.membersOf(code)))) {
    const code = member.replace(/^optional:/, '');
    if (code === member || (await container.has(code)))
      endpoints.push(...(await loadController(container, graph, code)));
  }

  /** @param {(route: Route, handle: Handle) => void} add */
  return (add) => {
    for (const { origin, route, handle } of endpoints) {
      try {
        add(route, handle);
      } catch (cause) {
        throw badRoutes(origin, `${nameOf(route)} is refused`, { cause });
      }
    }
  };
}
