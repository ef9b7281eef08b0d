// Everything that the router reads of Express's private state. Express has no public way to ask what is mounted in an
// application. test/servers/internals.test.mjs fails when any of this changes.

/**
 * A request listener or a middleware, with all the middleware and routers that are mounted in it.
 * @param {any} handler
 * @param {Set<Function>} [found]
 */
export function handlersIn(handler, found = new Set()) {
  if (found.has(handler)) return found;
  found.add(handler);
  // An application of Express 4 keeps its router in `_router`, and throws when it is asked for `router`.
  const { stack } = (handler.lazyrouter ? handler._router : handler.router) ?? handler;
  if (Array.isArray(stack)) for (const layer of stack) if (layer?.handle) handlersIn(layer.handle, found);
  return found;
}
