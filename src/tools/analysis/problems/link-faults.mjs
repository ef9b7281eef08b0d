// Turns the linker's own faults into problems, each with its place in the source and the best advice that the sources allow.
import { LINK_TYPES, staticOf } from '../../../core/seam/linker.mjs';
import { abridge, didYouMean, isFunction, isRecord, nearest } from '../../../core/seam/shared.mjs';
import { headlineOf } from '../base/failure.mjs';
import { guesses, hasMembers, places, signatureOf } from '../source/facts.mjs';
import { correcting, renamedKey } from '../linking/fixes.mjs';
import { parseProblem } from './imports.mjs';
import { scopedBehindLazy, scopedInSingleton } from './lifetimes.mjs';
import { builtFrom, configPlace, edgePlace, exportPlace, stubOf } from './locate.mjs';
import { missingExport, missingModule, missingRoot, providedOtherwise, packageHint } from './missing-modules.mjs';

/** @import { Edge, LinkError, Node } from '../../../core/seam/types.js' */
/** @import { Analysis, Problem } from '../project/types.js' */

/** @type {Record<string, string>} For the faults that bring no hint of their own. */
const FIXES = {
  E_SYNTAX: "A code is Module[__Export][$|$$|$$$][_wrapper…], such as 'App_Service_User$' or 'node:fs'",
  E_DESCRIPTOR: "Write __deps__ as {name: 'App_Code$'} or ['App_Code$'], and __link__ as {default: {dispose: 'close'}}",
  E_THENABLE: 'Rename the export: import() would call it, and never give the module',
  E_HOOK: 'Fix the hook in latelink.config.mjs',
  E_CYCLE: "Remove one 'before' or 'after'",
  E_LIMIT: "Shorten the chain, share objects with '$', or cut the graph with 'lazy:'",
};

/**
 * What the plan step found, each in its place.
 * @param {Analysis} analysis
 * @returns {Problem[]}
 */
export function linkFaults(analysis) {
  const faults = [...analysis.faults, ...analysis.links.flatMap((link) => scopedBehindLazy(analysis, link) ?? [])];
  return faults.map(({ fault, path }) => {
    const [edge, parent] = [path[path.length - 1], path.at(-2)];
    const at = edgePlace(analysis, parent && analysis.nodeOf(parent), edge);
    const problem = {
      code: fault.code,
      message: headlineOf(fault),
      hint: fault.hint ?? FIXES[fault.code],
      fix: correcting(at, edge, analysis.corrections.get(edge)),
      at,
      path,
      node: analysis.nodeOf(edge),
      edges: [edge],
    };
    return { ...problem, ...refine(analysis, fault, path) };
  });
}

/**
 * Whether a named export was given a flat `__deps__` only because its parameter cannot be read.
 * @param {Analysis} analysis
 * @param {Node} node
 */
function mayTakeNothing(analysis, node) {
  const exported = builtFrom(node);
  const flat = node.kind === 'factory' && node.deps === stubOf(analysis, node)?.namespace.__deps__;
  return flat && node.id.exportName !== 'default' && (guesses.has(exported) || signatureOf(exported)?.unreadable);
}

/**
 * What the sources can add to a fault: a closer place, or a better fix.
 * @param {Analysis} analysis
 * @param {LinkError} fault
 * @param {readonly Edge[]} edges
 * @returns {Partial<Problem> | undefined}
 */
function refine(analysis, fault, edges) {
  const edge = edges[edges.length - 1];
  const node = analysis.nodeOf(edge);
  const correction = analysis.corrections.get(edge);
  const suggestion = correction && { hint: didYouMean(correction.name) };
  switch (fault.code) {
    case 'E_NOT_FOUND':
      return { ...missingModule(analysis, edge), ...providedOtherwise(analysis, edge) };
    case 'E_NO_ROOT':
      return providedOtherwise(analysis, edge) ?? suggestion ?? missingRoot(analysis, node);
    case 'E_NO_EXPORT':
      return suggestion ?? missingExport(analysis, node, fault.facts.key ?? '');
    case 'E_WRAPPER':
      return suggestion ?? { hint: 'Export it from that module, or register it with addWrapper()' };
    case 'E_LOAD': {
      const error = stubOf(analysis, node)?.source?.error;
      return error ? parseProblem(error) : node.record?.unresolved ? { hint: packageHint(analysis, edge) } : undefined;
    }
    case 'E_THENABLE':
      return { message: `Module '${node.record?.moduleCode}' exports 'then'`, at: exportPlace(analysis, node, 'then') };
    case 'E_DESCRIPTOR':
      return node.record && malformedDescriptor(analysis, node, fault);
    case 'E_CYCLE':
      return cycle(analysis, fault, edges);
    case 'E_LIFETIME':
      return scopedInSingleton(analysis, fault, edges);
  }
}

/** @type {(analysis: Analysis, fault: LinkError, edges: readonly Edge[]) => Partial<Problem>} */
function cycle(analysis, fault, edges) {
  const { nodeOf } = analysis;
  const node = nodeOf(edges[edges.length - 1]);
  const start = edges.findLastIndex((one, index) => nodeOf(one) === node && index < edges.length - 1);
  if (start < 0) return { at: configPlace(analysis, fault.facts.collection ?? node.code) };
  const loop = edges.slice(start);
  const doubtful = loop.map(nodeOf).find((one) => mayTakeNothing(analysis, one));
  if (doubtful) {
    const hint = 'If it does, it is given the flat __deps__, which closes a cycle. Key __deps__ by export';
    const message = `Cannot tell whether '${doubtful.code}' declares a parameter`;
    return { code: 'W_UNREADABLE', message, hint, at: exportPlace(analysis, doubtful), path: undefined };
  }
  return {
    message: `Cyclic dependency detected: ${abridge(loop.map((one) => nodeOf(one).code)).join(' → ')}`,
    edges: loop.slice(1),
    path: undefined,
  };
}

/**
 * Points at the entry of a descriptor that the linker refused, and suggests a key for one that is misspelt.
 * @param {Analysis} analysis
 * @param {Node} node
 * @param {LinkError} fault
 * @returns {Partial<Problem>}
 */
function malformedDescriptor(analysis, node, { facts: { descriptor, path = [], isStatic, key } }) {
  if (!descriptor) return { at: exportPlace(analysis, node, key) };
  const namespace = node.record?.namespace ?? {};
  const exported = namespace[node.id.exportName ?? 'default'];
  const declared = (isStatic && staticOf(exported, descriptor)) || namespace[descriptor];
  const holder = path.slice(0, -1).reduce((outer, name) => outer?.[name], declared);
  const written = places.get(holder)?.get(`${path.at(-1)}`);
  const whole = (isStatic && signatureOf(exported)?.statics[descriptor]?.at) || exportPlace(analysis, node, descriptor);
  // Where codes and lists are mixed, either kind may be the mistake.
  const isMixed = isRecord(holder) && holder === declared && Object.values(holder).some(hasMembers);
  const at = (key ? written?.key : !isMixed && written?.value) || whole;
  const namesExport = path.length === 1 && !isStatic;
  const allowed = namesExport
    ? Object.keys(namespace).filter((name) => isFunction(namespace[name]))
    : Object.keys(LINK_TYPES);
  if (!key || !written || allowed.includes(key)) return { at };
  const meant = nearest(
    key,
    allowed.filter((name) => !(name in holder)),
  );
  return {
    at,
    hint: didYouMean(meant) ?? `Known: ${allowed.join(', ')}`,
    fix: meant ? renamedKey(holder, key, meant) : undefined,
  };
}
