import { ASYNC_DISPOSE } from './previous/build/lifecycle.mjs';
import { LinkError, didYouMean, format, ignore, isRecord, moduleCodeOf, nearest } from './seam/shared.mjs';

/** @import { Container } from '../types.js' */
/** @import { Linkage } from '../types/testing.js' */

/**
 * Loads what lies behind `lazy:` links, in forks that may fail, so that a mock which is only needed later counts as used.
 * @param {Container} container
 * @param {() => boolean} enough
 */
async function visitLazyLinks(container, enough) {
  /** @param {Container} from */
  const lazyCodes = (from) =>
    from
      .inspect()
      .nodes.flatMap(({ deps }) => deps)
      .filter((code) => code.startsWith('lazy:'));
  const codes = new Set(lazyCodes(container));
  for (const code of codes) {
    if (enough()) return;
    const probe = container.fork();
    await probe.load(code.slice('lazy:'.length)).catch(ignore);
    for (const next of lazyCodes(probe)) codes.add(next);
  }
}

/**
 * @param {Container} parent
 * @param {any} code
 * @param {Readonly<Record<string, unknown>>} [mocks]
 * @returns {Promise<Linkage<any>>}
 */
export async function link(parent, code, mocks = {}) {
  if (!isRecord(mocks)) throw new LinkError('E_CONFIG', 'link() takes its mocks as {code: mock}');
  const container = parent.fork().enableTestMode();
  for (const [mocked, mock] of Object.entries(mocks)) container.register(mocked, mock, { freeze: false });

  /** @type {Map<string, string>} What each mock stands for, once aliases and hooks have had their say. */
  const identities = new Map();
  /** @type {Set<string>} */
  const requested = new Set();
  container.addPreprocess({
    modify(id, { origin }, stack) {
      if (!stack.length && Object.hasOwn(mocks, origin)) identities.set(origin, format(id));
      if (stack.length || origin === code) requested.add(format(id)).add(moduleCodeOf(id));
      return id;
    },
  });
  const unused = () => [...identities].filter(([, identity]) => !requested.has(identity)).map(([mocked]) => mocked);
  const dispose = () => container.dispose();

  try {
    await container.load(code);
    await visitLazyLinks(container, () => !unused().length);
    const typos = unused();
    if (typos.length) {
      throw new LinkError(
        'E_CONFIG',
        `Nothing that '${code}' needs uses the mock of ${typos.map((typo) => `'${typo}'`).join(', ')}`,
        {
          chain: [code],
          hint: didYouMean(nearest(typos[0], requested) ?? [...requested].find((other) => other.startsWith(typos[0]))),
        },
      );
    }
    // From a scope, so that what is scoped can be linked, and a `$$` is disposed with the rest.
    const scope = container.createScope();
    let subject;
    try {
      subject = await scope.get(code);
    } catch (error) {
      if (/** @type {LinkError} */ (error).code !== 'E_THENABLE') throw error;
      subject = scope.getSync(code);
    }
    return { subject, container, dispose, [ASYNC_DISPOSE]: dispose };
  } catch (error) {
    await dispose().catch(ignore);
    throw error;
  }
}
