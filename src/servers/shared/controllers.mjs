// Turns the `controllers` option into routes, at boot. Whatever can fail without a request fails here:
// 1. Each code is loaded with its whole graph, and collections are replaced by their members.
// 2. Each controller's `__routes__` is read and checked.
// 3. A singleton controller is built. For any other, the singletons that it needs are built.
// 4. Each route's handler is checked to be a method of its controller.
import { LinkError, demand, moduleCodeOf } from '../../core/seam/shared.mjs';
import { Endpoint } from './endpoint.mjs';
import { checkMethods, checkMethodsAhead } from './methods.mjs';
import { badRoutes, copyRoute, nameOf, readRoutes } from './routes.mjs';

/** @import { Route } from '../../../types/http.js' */
/** @import { Planned, Seam } from '../../core/seam/types.js' */
/** @import { ControllerFor } from './endpoint.mjs' */
/** @import { Settings } from './options.mjs' */
/** @import { Origin } from './routes.mjs' */

/** @typedef {{ origin: Origin, routes: Route[], controllerFor: ControllerFor }} Controller */

/** @typedef {(add: (route: Route, endpoint: Endpoint) => void) => void} AddRoutes Calls `add` for each route. */

/**
 * Whether a module injects an adapter, which makes it the server that mounts the controllers.
 * @param {Seam} seam
 * @param {Planned} planned
 */
const isServer = (seam, planned) => seam.dependenciesOf(planned).some(({ node }) => node.kind === 'bound');

/**
 * The controllers that a code stands for: a collection's members in order, and none for an absent module.
 * @param {Seam} seam
 * @param {Planned} planned
 * @returns {Planned[]}
 */
function controllersIn(seam, planned) {
  const { edge, node } = planned;
  demand(edge.kind === 'eager', `A controller cannot be lazy, since its routes are needed at boot: '${edge.code}'`);
  if (node.kind !== 'collection') return node.kind === 'absent' ? [] : [planned];
  // A pattern never matches its holder, and here the server is the holder.
  const members = seam.dependenciesOf(planned).filter((member) => !node.pattern || !isServer(seam, member));
  return members.flatMap((member) => controllersIn(seam, member));
}

/**
 * Builds the singletons that a per-request controller needs. A failure during a request would fail the container.
 * @param {Seam} seam
 * @param {Planned} planned
 * @param {Set<string>} visited The keys that have been dealt with, for this controller or an earlier one.
 */
async function buildSingletonsBelow(seam, planned, visited) {
  for (const dependency of seam.dependenciesOf(planned)) {
    const { key, kind, lifetime } = dependency.node;
    if (kind === 'absent' || visited.has(key)) continue;
    visited.add(key);
    if (lifetime === 'singleton' && kind !== 'collection') await seam.obtain(dependency);
    // Going on from a new promise keeps a long chain from overflowing the stack.
    else await Promise.resolve().then(() => buildSingletonsBelow(seam, dependency, visited));
  }
}

/**
 * Steps 2 to 4, for one controller.
 * @param {Settings} settings
 * @param {Planned} planned
 * @param {Set<string>} visited
 * @returns {Promise<Controller>}
 */
async function loadController(settings, planned, visited) {
  const { seam } = settings;
  const { id, code, record, lifetime } = planned.node;
  if (!id.exportName && id.composition === 'A') {
    throw new LinkError('E_CONFIG', `'${code}' is a whole module, not a controller`, {
      chain: [code],
      hint: `Did you mean '${code}$'?`,
    });
  }
  const origin = { code: planned.edge.code, url: record?.url };
  // A mock or a provider has no module, so its routes are those of the module that it replaces.
  const namespace = record?.namespace ?? (await seam.obtain(await seam.plan(moduleCodeOf(id)))).value;
  const routes = readRoutes(origin, namespace, id.exportName ?? 'default');

  if (lifetime === 'singleton') {
    const shared = await seam.obtain(planned);
    checkMethods(origin, routes, shared.value);
    /** @type {ControllerFor} */
    const controllerFor = (exchange) => {
      exchange.useContainer();
      return shared;
    };
    return { origin, routes, controllerFor };
  }
  await buildSingletonsBelow(seam, planned, visited);
  await seam.buildStartable(planned);
  await checkMethodsAhead(settings, planned, origin, routes);
  return { origin, routes, controllerFor: (exchange) => seam.obtain(planned, exchange.open()) };
}

/**
 * Loads and checks every controller, and gives a function that hands their routes to a framework.
 * @param {Settings} settings
 * @returns {Promise<AddRoutes>}
 */
export async function loadControllers(settings) {
  const { seam, codes } = settings;
  const requested = await Promise.all(codes.map((code) => seam.plan(code)));
  const found = requested.flatMap((planned) => controllersIn(seam, planned));
  const distinct = new Map(found.map((each) => [each.node.key, each])).values();
  /** @type {Controller[]} */
  const controllers = [];
  const visited = new Set();
  for (const planned of distinct) controllers.push(await loadController(settings, planned, visited));

  return (add) => {
    for (const { origin, routes, controllerFor } of controllers) {
      for (const route of routes) {
        try {
          add(copyRoute(route), new Endpoint(route, controllerFor));
        } catch (cause) {
          throw badRoutes(origin, `${nameOf(route)} is refused`, { cause });
        }
      }
    }
  };
}
