// What `get`, `getSync` and `load` do, for the container and for a scope alike.
import { LinkError } from '../base/errors.mjs';
import { isFunction } from '../base/values.mjs';
import { notLoaded } from '../plan/checker.mjs';
import { isLazy, pathTo } from '../plan/nodes.mjs';
import { obtain } from './build.mjs';
import { discardParts, discarded } from './discards.mjs';

/** @import { Instance } from './instance.mjs' */
/** @import { Link } from './recipe.mjs' */
/** @import { ScopeState } from './scope-state.mjs' */

/**
 * @typedef {object} BuildOptions How a build differs from that of a plain `get`.
 * @property {Instance} [holder]
 * @property {Instance[]} [parts] Where a `$$` is listed. With none, the caller owns it.
 * @property {object} [overrides]
 * @property {boolean} [harmless] A failure rejects this build alone, and the scope goes on serving.
 */

/** @type {WeakMap<object, object>} For each proxy that throws when `then` is read, a view that hides `then`. */
const views = new WeakMap();

/**
 * Begins a build. The container does not keep a `$$` that it is asked for.
 * @param {ScopeState} scope
 * @param {Link} link
 * @param {BuildOptions} [options]
 */
function begin(scope, link, options) {
  scope.guard();
  const { checker } = scope.runtime.linker;
  if (!scope.parent && (link.needsScope ??= checker.needsScope(link.node))) {
    checker.refuseScoped(pathTo(link.edge), 'The container');
  }
  const parts = options ? options.parts : scope.parent && scope.owned;
  const instance = obtain(link, options?.holder, scope, parts, options?.overrides);
  if (instance.pending) scope.track(instance.pending);
  return instance;
}

/**
 * Builds what is planned. It gives a promise only when user code did.
 * @param {ScopeState} scope
 * @param {Link} link
 * @param {BuildOptions} [options]
 * @returns {Instance | Promise<Instance>}
 */
export function serve(scope, link, options) {
  let instance;
  try {
    instance = begin(scope, link, options);
  } catch (error) {
    if (!options?.harmless) scope.fail(error);
    if (discarded(error)) return rejectOnceDiscarded(error);
    throw error;
  }
  return instance.pending ? serveLater(scope, instance, options) : instance;
}

/**
 * @param {ScopeState} scope
 * @param {Instance} instance
 * @param {BuildOptions} [options]
 */
async function serveLater(scope, instance, options) {
  try {
    await instance.pending;
    return instance;
  } catch (error) {
    return rejectOnceDiscarded(options?.harmless ? error : scope.fail(error));
  }
}

/**
 * Rejects only when the parts of the failed build are disposed, so that a new attempt never finds them still open.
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
 * @param {boolean} [inSetUp] The request comes from `config.setUp`, and so must not wait for that.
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
  // This always waits at least one turn, so that a constructor which calls get() never meets a half-built graph.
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
 * The error for a `getSync` that met an asynchronous build. That build goes on, so that a later `get` can share it. If it
 * is a transient of the caller's, nobody will get it, so it is disposed.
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
