import {
  ASYNC_DISPOSE,
  LinkError,
  demand,
  didYouMean,
  format,
  ignore,
  isRecord,
  moduleCodeOf,
  nearest,
  seamOf,
} from './core/seam/shared.mjs';

/** @import { Container } from '../types.js' */
/** @import { Linkage } from '../types/testing.js' */

/**
 * Watches which mocks the graph asks for.
 * @param {Container} container
 * @param {string} code
 * @param {object} mocks
 */
function watchMocks(container, code, mocks) {
  /** @type {Map<string, string>} What each mock stands for, once aliases and hooks have had their say. */
  const identities = new Map();
  /** @type {Set<string>} */
  const requested = new Set();
  container.addPreprocess({
    modify(id, { origin }, stack) {
      if (!stack.length && Object.hasOwn(mocks, origin)) identities.set(origin, format(id));
      if (stack.length || String(code).endsWith(origin)) requested.add(format(id)).add(moduleCodeOf(id));
      return id;
    },
  });
  const unused = () => [...identities].filter(([, identity]) => !requested.has(identity)).map(([mocked]) => mocked);
  return { requested, unused };
}

/**
 * @param {string} code
 * @param {string[]} typos
 * @param {Set<string>} requested
 */
function unusedMocks(code, typos, requested) {
  const meant = nearest(typos[0], requested) ?? [...requested].find((other) => other.startsWith(typos[0]));
  const summary = `Nothing that '${code}' needs uses the mock of ${typos.map((typo) => `'${typo}'`).join(', ')}`;
  return new LinkError('E_CONFIG', summary, { chain: [code], hint: didYouMean(meant) });
}

/**
 * @param {Container} parent
 * @param {any} code
 * @param {Readonly<Record<string, any>>} [mocks]
 * @param {{ freeze?: boolean }} [options]
 * @returns {Promise<Linkage<any>>}
 */
export async function link(parent, code, mocks = {}, options = {}) {
  demand(isRecord(mocks), 'link() takes its mocks as {code: mock}');
  demand(isRecord(options) && Object.keys(options).every((key) => key === 'freeze'), 'link() takes {freeze} last');
  const container = parent.fork().enableTestMode();
  const seam = seamOf(container);
  if (options.freeze === false) seam.disableFreezing();
  for (const [mocked, mock] of Object.entries(mocks)) container.register(mocked, mock, { freeze: false });
  const { requested, unused } = watchMocks(container, code, mocks);
  const dispose = () => container.dispose();

  try {
    const planned = await seam.plan(code);
    // A mock that is only needed behind a lazy link counts as used.
    if (unused().length) await seam.explore([planned.edge]);
    if (unused().length) throw unusedMocks(code, unused(), requested);
    // From a scope, so that what is scoped can be linked, and a `$$` is disposed with the rest.
    const { value: subject } = await seam.obtain(planned, container.createScope());
    return { subject, container, dispose, [ASYNC_DISPOSE]: dispose };
  } catch (error) {
    await dispose().catch(ignore);
    throw error;
  }
}
