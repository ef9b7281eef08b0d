export { default } from '../Node/Registry/Namespace.mjs';
