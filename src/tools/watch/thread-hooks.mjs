// The hooks for `module.register`, where Node has no `registerHooks`.
import { receiveMessageOnPort } from 'node:worker_threads';
import { Resolver } from './resolver.mjs';

/** @type {import('node:worker_threads').MessagePort} */
let port;
const resolver = new Resolver((found) => port.postMessage(found));

/** @type {import('node:module').InitializeHook} */
export const initialize = (data) => void ({ port } = data);

/** @type {import('node:module').ResolveHook} */
export async function resolve(specifier, context, next) {
  const { parentURL } = context;
  try {
    const resolution = await next(specifier, context);
    // Taken here, since an event might come after the import that it was sent before.
    for (let sent; (sent = receiveMessageOnPort(port));) resolver.versions = sent.message;
    return resolver.resolved(resolution, specifier, parentURL);
  } catch (error) {
    resolver.failed(error, specifier, parentURL);
    throw error;
  }
}
