// What adapters, `link` and the tools may ask of a container beyond its public methods. types.d.ts explains each member.
import { disposeNow } from '../runtime/disposal.mjs';
import { load, serve } from '../runtime/requests.mjs';
import { buildStartable } from '../runtime/start.mjs';
import { editable } from './config.mjs';
import { Scope, stateOf } from './scope.mjs';

/** @import { Link } from '../runtime/recipe.mjs' */
/** @import { ScopeState } from '../runtime/scope-state.mjs' */
/** @import { Seam } from './types.js' */
/** @import { Config } from '../base/types.js' */

/**
 * @param {Config} config
 * @param {() => ScopeState} activate
 * @param {Seam['standIn']} standIn
 * @returns {Seam}
 */
export const createSeam = (config, activate, standIn) => ({
  standIn,

  get disposal() {
    return config.locked ? activate().disposal : undefined;
  },

  get busy() {
    return Boolean(config.locked && activate().work?.settled());
  },

  provideBound(code, bind) {
    if (!config.providers.has(code)) editable(config, 'use').providers.set(code, { bind });
  },

  disableFreezing() {
    editable(config, 'link').unfrozen = true;
  },

  plan: async (code) => (await load(activate(), [code]))[0],

  dependenciesOf: (planned) => /** @type {Link} */ (planned).recipe.links.filter(({ edge }) => edge.kind === 'eager'),

  buildStartable: (planned) => buildStartable(activate(), /** @type {Link} */ (planned)),

  explore() {
    const { linker, requests } = activate().runtime;
    return linker.explore([...requests.values()].map(({ edge }) => edge));
  },

  nodeAt: (edge) => activate().runtime.linker.graph.nodeAt(edge),

  obtain: (planned, scope) => serve(scope ? stateOf(scope) : activate(), /** @type {Link} */ (planned)),

  openScope(values, name) {
    const state = activate().open(values, name, true);
    state.recovers = true;
    return new Scope(state);
  },

  close: (scope) => disposeNow(stateOf(scope)),

  addWorkload(workload) {
    const workloads = (activate().workloads ??= new Set()).add(workload);
    return () => void workloads.delete(workload);
  },
});
