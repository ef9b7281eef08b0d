// `latelink why CODE`: draws the chains of dependants that lead to a code.
import { didYouMean, format, messageOf, moduleCodeOf, nearest, splitPrefixes } from '../../core/seam/shared.mjs';
import { preprocess } from '../../core/seam/linker.mjs';
import { analyse } from '../../tools/analysis/model/analyse.mjs';
import { edgePlace } from '../../tools/analysis/problems/locate.mjs';
import { showPlace } from '../../tools/report/report.mjs';
import { Failure, UsageError } from '../../tools/analysis/base/failure.mjs';
import { arrowsOf, pictureOf } from '../../tools/graph/picture.mjs';
import { drawTree, prefixesOf } from '../../tools/graph/tree.mjs';
import { findProject } from '../../tools/analysis/project/setup.mjs';
import { paintFor, printable } from '../../tools/report/terminal.mjs';

/** @import { Branch } from '../../tools/graph/tree.mjs' */
/** @import { Analysis } from '../../tools/analysis/project/types.js' */
/** @import { Call } from './call.js' */
/** @import { PictureNode } from '../../tools/graph/types.js' */

/**
 * @param {Analysis} analysis
 * @param {string} asked
 */
function nodesFor({ config, nodes }, asked) {
  const { collection, unprefixed: code } = splitPrefixes(asked);
  const all = [...nodes.keys()];
  if (collection) return all.filter((node) => node.code === `all:${code}`);
  let id;
  try {
    id = preprocess(config, config.parser.parse(code), () => []);
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
  const [wanted, wholeModule] = [format(id), moduleCodeOf(id)];
  return all.filter((node) =>
    (wanted === wholeModule ? [moduleCodeOf(node.id)] : [format(node.id), format(node.id, [])]).includes(wanted),
  );
}

/**
 * What a dependency is to its holder.
 * @param {PictureNode} holder
 * @param {string} name
 */
function roleOf({ kind }, name) {
  if (kind === 'collection') return 'member';
  return /^\d+$/.test(name) ? `argument ${name}` : name;
}

/** @param {Call} call */
export default async function why({ codes: [code] }) {
  const analysis = await analyse(findProject(), []);
  const { drawn } = pictureOf(analysis, []);
  const targets = new Set(nodesFor(analysis, code).flatMap((node) => drawn.get(node) ?? []));
  if (!targets.size) {
    throw new Failure(
      `No module needs '${code}'`,
      didYouMean(
        nearest(
          code,
          [...drawn.values()].map((node) => node.code),
        ),
      ),
    );
  }

  /** @type {Map<PictureNode | undefined, Branch[]>} */
  const dependants = new Map();
  for (const { holder, name, edge, node: target } of arrowsOf(analysis)) {
    const node = holder && drawn.get(holder);
    if (!node) continue;
    const needed = drawn.get(target);
    const at = edgePlace(analysis, holder, edge);
    const role = prefixesOf(edge) + roleOf(node, name);
    if (!dependants.has(needed)) dependants.set(needed, []);
    dependants.get(needed)?.push({ node, after: `as ${role}${at ? `, ${showPlace(analysis.project.show, at)}` : ''}` });
  }
  const paint = paintFor(process.stdout);
  process.stdout.write(
    [...targets]
      .map((node) =>
        dependants.has(node)
          ? drawTree([{ node, after: 'is needed by' }], (needed) => dependants.get(needed) ?? [], paint)
          : `No module needs ${printable(node.code)}; only the composition root can ask for it\n`,
      )
      .join('\n'),
  );
  return 0;
}
