// What `construct` does: it builds a new object for its caller, who gives some of the dependencies.
import { LinkError } from '../base/errors.mjs';
import { deliver, get, load, serve } from './requests.mjs';

/** @import { Edge, Node } from '../plan/types.js' */
/** @import { ScopeState } from './scope-state.mjs' */

/**
 * A factory that takes arguments by position would never see an override that has a name.
 * @param {Node | undefined} node
 * @param {object} overrides
 */
function refuseNamedOverrides(node, overrides) {
  if (node?.kind !== 'factory' || !node.positional) return;
  const stray = Object.keys(overrides).find((key) => !/^(?:0|[1-9]\d{0,2})$/.test(key));
  if (stray === undefined) return;
  const summary = `'${node.code}' takes its arguments by position, so '${stray}' overrides none of them`;
  throw new LinkError('E_CONFIG', summary, {
    chain: [node.code],
    hint: 'Key each override by its index: { 0: value }',
  });
}

/**
 * The link to a new object that lacks the dependencies which its caller gives. Their modules are not loaded.
 * @param {ScopeState} scope
 * @param {Edge} edge One from `Graph#forCaller`.
 * @param {object} overrides
 */
export async function planConstruction({ runtime }, edge, overrides) {
  const { graph, loader, checker } = runtime.linker;
  const { record, code } = edge.target;
  if (record && !graph.nodeAt(edge)) await loader.load(record, code);
  // This throws the reason why it did not load, unless it is optional and absent.
  if (!graph.nodeAt(edge)) checker.check(edge);
  refuseNamedOverrides(graph.nodeAt(edge), overrides);
  const narrowed = graph.without(edge, overrides);
  await runtime.linker.prepare([narrowed]);
  return runtime.linkTo(narrowed);
}

/**
 * @param {ScopeState} scope
 * @param {string} code
 * @param {object} overrides
 */
export async function construct(scope, code, overrides) {
  const { runtime } = scope;
  scope.guard();
  if (!runtime.ready) await load(scope, []);
  const { edge } = runtime.requestFor(code);
  if (edge.kind !== 'eager') return get(scope, code);
  const link = await planConstruction(scope, runtime.linker.graph.forCaller(edge), overrides);
  const given = link.recipe.factory && overrides;
  return deliver(await serve(scope, link, { overrides: given, harmless: true }));
}
