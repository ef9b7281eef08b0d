// The hooks for `module.register`, where Node has no `registerHooks`.
import { receiveMessageOnPort } from 'node:worker_threads';
import { Interceptor } from './interceptor.mjs';

/** @type {import('node:worker_threads').MessagePort} */
let port;
const interceptor = new Interceptor((sighting) => port.postMessage(sighting));

/** @type {import('node:module').InitializeHook} */
export const initialize = (data) => void ({ port } = data);

/** @type {import('node:module').ResolveHook} */
export async function resolve(specifier, context, next) {
  const { parentURL } = context;
  try {
    const resolution = await next(specifier, context);
    // New versions are taken here. As an event they could arrive after the import that needs them.
    for (let sent; (sent = receiveMessageOnPort(port));) interceptor.versions = sent.message;
    return interceptor.resolved(resolution, specifier, parentURL);
  } catch (error) {
    interceptor.failed(error, specifier, parentURL);
    throw error;
  }
}
