// Indexes the graph's data for the views: the wires of each code, the folders, and the cycles between folders.
import { hierarchyOf, lineageOf } from './hierarchy.mjs';
import { levelOf } from './level.mjs';

/** @import { Picture, PictureNode, Side, Wire } from './types.js' */

/**
 * All that the page knows of a graph, whatever it shows of it.
 * @param {Picture} picture
 * @param {string} title
 */
export function modelOf({ nodes, entries }, title) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  /** @type {Wire[]} */
  const wires = nodes.flatMap(({ id, deps, kind }) =>
    deps.map((dep) => ({ ...dep, from: id, contributed: kind === 'collection' })),
  );
  /** Each node's wires, by the end at which they lead away from it. */
  const leading = new Map(
    nodes.map(({ id }) => [id, { to: /** @type {Wire[]} */ ([]), from: /** @type {Wire[]} */ ([]) }]),
  );
  for (const wire of wires) {
    leading.get(wire.from)?.to.push(wire);
    leading.get(wire.to)?.from.push(wire);
  }
  const { root, folders, homes } = hierarchyOf(nodes, title);
  const levels = new Map(folders.map((folder) => [folder.id, levelOf(folder, (id) => leading.get(id)?.to ?? [])]));
  const cycles = [...levels.values()].flatMap((level) => level.cycles.map((members) => ({ level, members })));

  return {
    nodes,
    byId,
    wires,
    entries: new Set(entries),
    root,
    homes,
    levels,
    cycles,
    /** The folders with a cycle somewhere inside. */
    tangled: new Set(cycles.flatMap(({ level }) => lineageOf(level.folder))),

    /** @type {(start: PictureNode, end: 'to' | 'from') => Side} */
    follow(start, end) {
      const reached = new Set([start.id]);
      for (const id of reached) for (const wire of leading.get(id)?.[end] ?? []) reached.add(wire[end]);
      const direct = (leading.get(start.id)?.[end] ?? []).map((wire) => ({
        wire,
        node: /** @type {PictureNode} */ (byId.get(wire[end])),
      }));
      return { reached, direct };
    },

    /** @param {string} text */
    matching(text) {
      const words = text.toLowerCase().split(/\s+/).filter(Boolean);
      if (!words.length) return undefined;
      return nodes.filter(({ code, file }) =>
        words.every((word) => `${code} ${file ?? ''}`.toLowerCase().includes(word)),
      );
    },
  };
}
