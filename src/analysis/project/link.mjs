import { edgesOf, splitPrefixes } from '../../seam/shared.mjs';
import { Emitter } from '../../previous/events.mjs';
import { Linker } from '../../previous/linker.mjs';
import { discover } from '../../previous/plan/discover.mjs';
import { needsScope } from '../../previous/plan/node.mjs';
import { plan } from '../../previous/plan/plan.mjs';
import { USUAL_GRAMMAR, exportKey, findEntries } from './entries.mjs';

/** @import { Analysis, Link, Sources } from '../types.js' */

const LIFETIMES = ['singleton', 'scoped', 'transient', 'unowned'];

/**
 * Runs the linker's own load and plan steps over the sources, behind `lazy:` links too, and gathers every fault.
 * @param {Sources} sources
 * @param {string[]} codes With none, entries are found that reach every module of the application.
 * @returns {Promise<Analysis>}
 */
export async function linkStatically(sources, codes) {
  const { config, host, modules } = sources;
  const stubs = host.begin();
  const { graph, loader } = new Linker(config, new Emitter());
  /** @type {any[]} */
  const [links, faults] = [[], []];
  const [seen, guessed] = [new Set(), new Set()];
  /** @type {(edge: any, parent?: any) => any} */
  const linkOf = (written, parent) => {
    const edge = written.node.deferred ?? written;
    return { written, edge, parent };
  };
  /** @param {any} entry */
  const explore = async (entry) => {
    const queue = [linkOf(entry)];
    for (const link of queue) {
      if (link.written !== link.edge || !link.parent) {
        await discover(graph, loader, [link.edge.node]);
        plan(graph, link, true, (fault, trail) => void faults.push({ fault, trail }));
      }
      links.push(link);
      if (seen.has(link.edge.node)) continue;
      seen.add(link.edge.node);
      for (const edge of link.edge.node.edges ?? []) queue.push(linkOf(edge, link));
    }
  };
  for (const code of codes) await explore(graph.connect(code));
  const built = new Set();
  let counted = 0;
  for (const { code, configured } of codes.length ? [] : await findEntries(config, host, modules)) {
    const edge = graph.connect(code, '', undefined, USUAL_GRAMMAR);
    if (seen.has(edge.node) || (!configured && built.has(exportKey(edge.node)))) continue;
    if (!configured) guessed.add(edge.node);
    await explore(edge);
    for (const { edge } of links.slice(counted)) if (edge.node.id.composition === 'F') built.add(exportKey(edge.node));
    counted = links.length;
  }

  const views = new Map();
  const scoped = new Set();
  /** @type {(old: any) => any} */
  const viewOf = (old) => {
    if (views.has(old)) return views.get(old);
    const { id, code, key, record, factory, lifecycle, wrappers, edges, fault } = old;
    const kinds = {
      broken: !edges,
      collection: code.startsWith('all:'),
      absent: code.startsWith('optional:'),
      factory,
      scopeValue: old.lifetime === 1,
      export: record,
      value: true,
    };
    const kind = Object.entries(kinds).find(([, holds]) => holds)?.[0];
    const lifetime = LIFETIMES[old.lifetime];
    const ours = id.platform === 'teq';
    const node = { kind, id, code, key, record, factory, lifecycle, wrappers, lifetime, ours, edges: [] };
    views.set(old, Object.assign(node, { fault: fault ?? record?.fault }));
    if (needsScope(old)) scoped.add(node);
    return node;
  };
  /** @type {(old: any) => any} */
  const edgeOf = (old) => {
    const { name, code, id, optional, node } = old;
    if (!views.has(old))
      views.set(old, { kind: splitPrefixes(code).kind, name, code, id, optional, target: viewOf(node) });
    return views.get(old);
  };
  /** @type {Analysis['nodes']} */
  const nodes = new Map();
  for (const old of links) {
    const [parent, node] = [views.get(old.parent), viewOf(old.edge.node)];
    /** @type {Link} */
    const link = { holder: parent?.node, edge: edgeOf(old.edge), node, parent };
    views.set(old, link);
    parent?.node.edges.push(link.edge);
    if (!nodes.get(node)?.push(link)) nodes.set(node, [link]);
  }
  return {
    ...sources,
    stubs,
    explicit: codes.length > 0,
    guessed: new Set([...guessed].map(viewOf)),
    nodes,
    links: links.map((/** @type {any} */ old) => views.get(old)),
    faults: faults.map((/** @type {any} */ { fault, trail }) => ({ fault, path: edgesOf(trail).map(edgeOf) })),
    nodeOf: (edge) => /** @type {any} */ (edge.target),
    needsScope: (node) => scoped.has(node),
  };
}
