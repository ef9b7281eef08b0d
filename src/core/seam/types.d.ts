// The types of the core that code outside it may use. None of them is public.
export type { LinkError } from '../base/errors.mjs';
export type * from '../base/facts.js';
export type * from '../base/types.js';
export type * from '../codes/types.js';
export type * from '../modules/types.js';
export type * from '../plan/types.js';
export type * from '../runtime/types.js';
export type * from '../container/types.js';
