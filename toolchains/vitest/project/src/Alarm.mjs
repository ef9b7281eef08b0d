import { Late, now } from '../lib/clock.mjs';

export const __deps__ = { default: { fs: 'node:fs', ms: 'npm:ms__default', preact: 'npm:preact' } };

export default (deps) => ({ ...deps, now, error: new Late() });
