// The `latelink/testing` entry: links one code in a fork of a container, with mocks in place of some dependencies.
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
/** @import { Seam } from './core/seam/types.js' */
/** @import { Linkage } from '../types/testing.js' */

/** Hears which codes a container is asked for, and so which mocks are of no use. */
class MockUsage {
  /** @type {Map<string, string>} What each mock stands for, once aliases and hooks have had their say. */
  #identities = new Map();
  /** @type {Set<string>} */
  #requested = new Set();
  #code;
  /** The mocks' own codes pass through the hooks while the subject is planned. After that, every code is a request. */
  isPlanned = false;

  /**
   * @param {Container} container
   * @param {string} code The subject's.
   * @param {object} mocks
   */
  constructor(container, code, mocks) {
    this.#code = code;
    container.addPreprocess({
      modify: (id, { origin }, stack) => {
        const isDependency = stack.length || this.isPlanned;
        if (!isDependency && Object.hasOwn(mocks, origin)) this.#identities.set(origin, format(id));
        if (isDependency || String(code).endsWith(origin)) this.#requested.add(format(id)).add(moduleCodeOf(id));
        return id;
      },
    });
  }

  unused() {
    return [...this.#identities].filter(([, identity]) => !this.#requested.has(identity)).map(([mocked]) => mocked);
  }

  refuseUnused() {
    const typos = this.unused();
    if (!typos.length) return;
    const [first] = typos;
    const meant = nearest(first, this.#requested) ?? [...this.#requested].find((other) => other.startsWith(first));
    const summary = `Nothing that '${this.#code}' needs uses the mock of ${typos.map((typo) => `'${typo}'`).join(', ')}`;
    throw new LinkError('E_CONFIG', summary, { chain: [this.#code], hint: didYouMean(meant) });
  }
}

/**
 * Whether the subject can ask for codes that no `__deps__` names: through a server adapter, or the scope of a job.
 * @param {Seam} seam
 */
const canAskForMore = async (seam) =>
  (await seam.explore()).some((edge) => edge.kind === 'inScope' || seam.nodeAt(edge)?.kind === 'bound');

/**
 * @param {Container} parent
 * @param {any} code
 * @param {Readonly<Record<string, any>>} [mocks]
 * @param {{ freeze?: boolean }} [options]
 * @returns {Promise<Linkage<any>>}
 */
export async function link(parent, code, mocks = {}, options = {}) {
  demand(seamOf(parent), 'link() takes a container first');
  demand(isRecord(mocks), 'link() takes its mocks as {code: mock}');
  demand(isRecord(options) && Object.keys(options).every((key) => key === 'freeze'), 'link() takes {freeze} last');
  const container = seamOf(parent).standIn().enableTestMode();
  const seam = seamOf(container);
  if (options.freeze === false) seam.disableFreezing();
  for (const [mocked, mock] of Object.entries(mocks)) container.register(mocked, mock, { freeze: false });
  const usage = new MockUsage(container, code, mocks);
  const dispose = () => container.dispose();

  try {
    const planned = await seam.plan(code);
    usage.isPlanned = true;
    // A mistyped mock leaves the real thing in place, so it is refused before anything is built wherever that is certain.
    if (usage.unused().length && !(await canAskForMore(seam))) usage.refuseUnused();
    // It comes from a scope, so that what is scoped can be linked, and a `$$` is disposed with the rest.
    const { value: subject } = await seam.obtain(planned, container.createScope());
    if (usage.unused().length) await seam.explore();
    usage.refuseUnused();
    return { subject, container, dispose, [ASYNC_DISPOSE]: dispose };
  } catch (error) {
    await dispose().catch(ignore);
    throw error;
  }
}
