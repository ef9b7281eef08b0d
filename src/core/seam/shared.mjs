// The stateless half of the seam. It brings no linker with it, so what imports only this also works beside the bundle.
export { format, moduleCodeOf } from '../codes/format.mjs';
export { checkText, parse } from '../codes/parse.mjs';
export { isPattern, parsePattern } from '../codes/patterns.mjs';
export { memberAt } from '../modules/listing.mjs';
export { prefixOf, splitPrefixes } from '../codes/prefixes.mjs';
export * from '../base/errors.mjs';
export * from '../base/suggestions.mjs';
export * from '../modules/commonjs.mjs';
export * from '../modules/functions.mjs';
export * from '../modules/roots.mjs';
export * from '../base/values.mjs';
export { seamOf } from '../container/seam-key.mjs';
