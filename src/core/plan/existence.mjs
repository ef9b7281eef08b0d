// Answers `has()`: whether a code exists, without building anything.
import { reachedBy } from '../base/errors.mjs';
import { Loader } from '../modules/loader.mjs';
import { Graph } from './graph.mjs';

/** @import { Emitter } from '../base/events.mjs' */
/** @import { Config } from '../base/types.js' */

/**
 * Whether a code's own module, export or provider exists. It asks a graph of its own, so that a question leaves
 * nothing in the container.
 * @param {Config} config
 * @param {Emitter} events
 * @param {string} code
 * @param {Loader} [loaded]
 */
export async function exists(config, events, code, loaded) {
  const graph = new Graph(config, new Loader(config, events, loaded));
  const edge = graph.connect(code);
  const { record } = edge.target;
  const known = graph.described(edge.target);
  if (known?.kind === 'broken') throw reachedBy(known.fault, [edge]);
  if (known || !record) return true;
  if (!record.namespace) await graph.loader.load(record, code);
  const node = graph.nodeAt(edge);
  // A broken module exists; get() says what is wrong with it.
  return node ? node.kind !== 'broken' || node.fault.code !== 'E_NO_EXPORT' : !record.absent;
}
