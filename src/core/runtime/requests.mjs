// What `get`, `getSync`, `load` and `construct` do, for the container and for a scope alike.
import { LinkError } from '../base/errors.mjs';
import { isFunction } from '../base/values.mjs';
import { notLoaded } from '../plan/checker.mjs';
import { isLazy, pathTo } from '../plan/nodes.mjs';
import { obtain } from './build.mjs';
import { discardParts, discarded } from './disposal.mjs';

/** @import { Edge, Node } from '../plan/types.js' */
/** @import { Instance } from './instance.mjs' */
/** @import { Link } from './recipe.mjs' */
/** @import { ScopeState } from './scope-state.mjs' */

/**
 * @typedef {object} Order How a build differs from that of a plain `get`.
 * @property {Instance} [holder]
 * @property {Instance[]} [parts] Where a `$$` is listed. With none, the caller owns it.
 * @property {object} [overrides]
 * @property {boolean} [harmless] Its failure is not the scope's.
 */

/** @type {WeakMap<object, object>} */
const views = new WeakMap();

/**
 * Begins a build. The container does not keep a `$$` that it is asked for.
 * @param {ScopeState} scope
 * @param {Link} link
 * @param {Order} [order]
 */
function begin(scope, link, order) {
  scope.guard();
  const { checker } = scope.runtime.linker;
  if (!scope.parent && (link.needsScope ??= checker.needsScope(link.node))) {
    checker.refuseScoped(pathTo(link.edge), 'The container');
  }
  const parts = order ? order.parts : scope.parent && scope.owned;
  const instance = obtain(link, order?.holder, scope, parts, order?.overrides);
  if (instance.pending) scope.track(instance.pending);
  return instance;
}

/**
 * Builds what is planned. It gives a promise only when user code did.
 * @param {ScopeState} scope
 * @param {Link} link
 * @param {Order} [order]
 * @returns {Instance | Promise<Instance>}
 */
export function serve(scope, link, order) {
  let instance;
  try {
    instance = begin(scope, link, order);
  } catch (error) {
    if (!order?.harmless) scope.fail(error);
    if (discarded(error)) return rejectOnceDiscarded(error);
    throw error;
  }
  return instance.pending ? serveLater(scope, instance, order) : instance;
}

/**
 * @param {ScopeState} scope
 * @param {Instance} instance
 * @param {Order} [order]
 */
async function serveLater(scope, instance, order) {
  try {
    await instance.pending;
    return instance;
  } catch (error) {
    return rejectOnceDiscarded(order?.harmless ? error : scope.fail(error));
  }
}

/**
 * So that a new attempt never meets the parts of the last one still open.
 * @param {unknown} error
 * @returns {Promise<never>}
 */
async function rejectOnceDiscarded(error) {
  await discarded(error);
  throw error;
}

/**
 * The value, in a form that a promise can be resolved with.
 * @param {Instance} instance
 */
export function deliver(instance) {
  const { value } = instance;
  try {
    if (!isFunction(value?.then)) return value;
  } catch {
    /** @type {ProxyHandler<any>} */
    const withoutThen = { get: (target, key) => (key === 'then' ? undefined : target[key]) };
    return views.get(value) ?? views.set(value, new Proxy(value, withoutThen)).get(value);
  }
  if (!instance.link.recipe.shared) discardParts(instance);
  const { code } = instance.link.node;
  const summary = `A promise cannot deliver '${code}', which has a 'then' method`;
  throw new LinkError('E_THENABLE', summary, { chain: [code], hint: 'Use getSync()' });
}

/**
 * @param {ScopeState} scope
 * @param {string[]} codes
 * @param {boolean} [inSetUp]
 */
export async function load(scope, codes, inSetUp) {
  const { runtime } = scope;
  scope.guard();
  try {
    if (!runtime.ready && !inSetUp) await runtime.setUp();
    const requests = codes.map((code) => runtime.requestFor(code));
    await runtime.prepare(requests.map(({ edge }) => edge));
    return requests.map((request) => (request.link ??= runtime.injectionOf(request.edge)));
  } catch (error) {
    throw scope.fail(error);
  }
}

/**
 * @param {ScopeState} scope
 * @param {string} code
 * @param {boolean} [inSetUp]
 */
export async function get(scope, code, inSetUp) {
  scope.guard();
  const { requests } = scope.runtime;
  const request = requests.get(code);
  // Always at least one turn, so that a constructor which calls get() never meets a half-built graph.
  const link = request?.link ? await request.link : (await load(scope, [code], inSetUp))[0];
  const served = serve(scope, link);
  const value = deliver(served instanceof Promise ? await served : served);
  const known = link.recipe.lifetime === 'singleton' && requests.get(code);
  if (known) known.promise ??= Promise.resolve(value);
  return value;
}

/**
 * @param {ScopeState} scope
 * @param {string} code
 */
export function getSync(scope, code) {
  const { runtime } = scope;
  scope.guard();
  const request = runtime.requestFor(code);
  try {
    if (!request.link) {
      if (!runtime.ready) throw notLoaded(request.edge, "Its container's hooks are not linked yet");
      if (!isLazy(request.edge)) runtime.linker.checker.check(request.edge);
      request.link = runtime.injectionOf(request.edge);
    }
    const instance = begin(scope, request.link);
    if (instance.pending) throw leaveBuilding(scope, instance, code);
    if (request.link.recipe.lifetime === 'singleton') request.value = instance.value;
    return instance.value;
  } catch (error) {
    throw scope.fail(error);
  }
}

/**
 * The build goes on, for a later `get` to share. Nobody will get a `$$`, so it is disposed.
 * @param {ScopeState} scope
 * @param {Instance} instance
 * @param {string} code
 */
function leaveBuilding(scope, instance, code) {
  const finished = /** @type {Promise<void>} */ (instance.pending).then(
    () => instance.parts === instance.scope.owned || discardParts(instance),
    (error) => scope.fail(error),
  );
  scope.track(finished);
  return new LinkError('E_ASYNC', `'${code}' is built asynchronously`, { chain: [code], hint: `Await get('${code}')` });
}

/**
 * A factory that takes arguments by position would never see an override that has a name.
 * @param {Node | undefined} node
 * @param {object} overrides
 */
function refuseNamedOverrides(node, overrides) {
  if (node?.kind !== 'factory' || !node.positional) return;
  const stray = Object.keys(overrides).find((key) => !/^(?:0|[1-9]\d{0,2})$/.test(key));
  if (stray === undefined) return;
  const summary = `'${node.code}' takes its arguments by position, so '${stray}' overrides none of them`;
  throw new LinkError('E_CONFIG', summary, {
    chain: [node.code],
    hint: 'Key each override by its index: { 0: value }',
  });
}

/**
 * The link to a new object that lacks the dependencies which its caller gives. Their modules are not loaded.
 * @param {ScopeState} scope
 * @param {Edge} edge One from `Graph#forCaller`.
 * @param {object} overrides
 */
export async function planConstruction({ runtime }, edge, overrides) {
  const { graph, loader, checker } = runtime.linker;
  const { record, code } = edge.target;
  if (record && !graph.nodeAt(edge)) await loader.load(record, code);
  // Throws why it did not load, unless it is optional and absent.
  if (!graph.nodeAt(edge)) checker.check(edge);
  refuseNamedOverrides(graph.nodeAt(edge), overrides);
  const narrowed = graph.without(edge, overrides);
  await runtime.linker.prepare([narrowed]);
  return runtime.linkTo(narrowed);
}

/**
 * @param {ScopeState} scope
 * @param {string} code
 * @param {object} overrides
 */
export async function construct(scope, code, overrides) {
  const { runtime } = scope;
  scope.guard();
  if (!runtime.ready) await load(scope, []);
  const { edge } = runtime.requestFor(code);
  if (edge.kind !== 'eager') return get(scope, code);
  const link = await planConstruction(scope, runtime.linker.graph.forCaller(edge), overrides);
  const given = link.recipe.factory && overrides;
  return deliver(await serve(scope, link, { overrides: given, harmless: true }));
}
