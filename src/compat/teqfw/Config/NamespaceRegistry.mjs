// The namespace registry, under the code that earlier releases of @teqfw/di 2.x gave it.
export { default } from '../Node/Registry/Namespace.mjs';
