// Explains a singleton that reaches something scoped, and finds one that does so behind a lazy link.
import { isLazy } from '../../../core/seam/linker.mjs';
import { LinkError, abridge } from '../../../core/seam/shared.mjs';
import { edgePlace } from './locate.mjs';

/** @import { Edge, Node } from '../../../core/seam/types.js' */
/** @import { Analysis, Link, Problem } from '../project/types.js' */

/**
 * The linker refuses a scoped target behind `lazy:` only at the call, and only if the link was made for a singleton.
 * @param {Analysis} analysis
 * @param {Link} link
 * @returns {Analysis['faults'][0] | undefined}
 */
export function scopedBehindLazy({ nodes, nodeOf, needsScope }, { holder, edge, node: target }) {
  if (!holder || !isLazy(edge) || !needsScope(target)) return undefined;
  const down = [edge];
  while (target.lifetime !== 'scoped') {
    const next = target.edges.find((one) => one.kind === 'eager' && needsScope(nodeOf(one)) && !down.includes(one));
    if (!next) break;
    down.push(next);
    target = nodeOf(next);
  }
  const below = new Map([[holder, down]]);
  for (const [node, edges] of below) {
    const links = nodes.get(node) ?? [];
    if (node.lifetime === 'singleton') {
      const summary = `Singleton '${node.code}' cannot reach '${target.code}', which is scoped`;
      const facts = { scopeValues: target.kind === 'scopeValue' ? [target.provided] : [] };
      return { fault: new LinkError('E_LIFETIME', summary, { facts }), path: [links[0].edge, ...edges] };
    }
    if (node.lifetime === 'scoped') continue;
    for (const link of links) if (link.holder && !below.has(link.holder)) below.set(link.holder, [link.edge, ...edges]);
  }
}

/**
 * The singletons above one, which would reach something scoped in their turn if it became so.
 * @param {Analysis} analysis
 * @param {Node} singleton
 */
function singletonsAbove({ nodes }, singleton) {
  const above = new Set([singleton]);
  for (const node of above) {
    for (const { holder, edge } of nodes.get(node) ?? [])
      if (holder && holder.lifetime !== 'scoped' && (edge.kind === 'eager' || isLazy(edge))) above.add(holder);
  }
  return [...above].slice(1).filter(({ lifetime }) => lifetime === 'singleton');
}

/** @type {(analysis: Analysis, fault: LinkError, edges: readonly Edge[]) => Partial<Problem>} */
export function scopedInSingleton(analysis, { facts: { scopeValues = [] } }, edges) {
  const start = edges.findLastIndex((one) => analysis.nodeOf(one).lifetime === 'singleton');
  const singleton = analysis.nodeOf(edges[start]);
  const guessed = analysis.guessed.has(singleton);
  const above = singletonsAbove(analysis, singleton).map(({ code }) => `'${code}'`);
  const more = above.length > 3 ? ` and ${above.length - 3} more` : '';
  const values = abridge(scopeValues.map((code) => `'${code}'`)).join(', ');
  const sentences = [
    `Mark '${singleton.code}' as {scoped: true}${singleton.record ? ' in its __link__' : ''}, and get it from a scope`,
    above.length && `Likewise what holds it: ${above.slice(0, 3).join(', ')}${more}`,
    values && `That works only in a scope that is given ${values}`,
    values &&
      "For work that has no such value, such as a job, ask for it with 'optional:', or depend on something else",
    guessed && "No module names it, so '$' is a guess; with '$$' a scope can get it as it is",
  ];
  return {
    ...(guessed && { code: 'W_LIFETIME' }),
    hint: sentences.filter(Boolean).join('. '),
    at: edgePlace(analysis, singleton, edges[start + 1]),
    node: singleton,
    edges: edges.slice(start + 1),
  };
}
