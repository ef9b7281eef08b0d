// `latelink graph`: draws the graph in one of several formats.
import { basename, extname } from 'node:path';
import { suggest } from '../../core/seam/shared.mjs';
import { analyse } from '../../tools/analysis/model/analyse.mjs';
import { distinct, findProblems, isError } from '../../tools/analysis/problems/problems.mjs';
import { tally } from '../../tools/report/report.mjs';
import { UsageError } from '../../tools/analysis/base/failure.mjs';
import { asDot, asMermaid } from '../../tools/graph/diagrams.mjs';
import { asHtml } from '../../tools/graph/html.mjs';
import { pictureOf } from '../../tools/graph/picture.mjs';
import { asTree } from '../../tools/graph/tree.mjs';
import { realTarget, writeAtomically } from '../../tools/report/output.mjs';
import { findProject } from '../../tools/analysis/project/setup.mjs';
import { paintFor, printable } from '../../tools/report/terminal.mjs';

/** @import { Call } from './call.js' */
/** @import { Picture } from '../../tools/graph/types.js' */
/** @import { Paint } from '../../tools/report/terminal.mjs' */

/** @type {Record<string, (picture: Picture, context: { paint: Paint, title: string }) => string>} */
const FORMATS = {
  tree: (picture, { paint }) => asTree(picture, paint),
  json: (picture) => `${JSON.stringify(picture, null, 2)}\n`,
  dot: asDot,
  mermaid: asMermaid,
  html: (picture, { title }) => asHtml(picture, title),
};

/** @type {Record<string, string>} */
const EXTENSIONS = { '.json': 'json', '.dot': 'dot', '.gv': 'dot', '.mmd': 'mermaid', '.html': 'html' };

/** @param {Call} call */
export default async function graph({ codes, flags }) {
  const format = flags.format ?? EXTENSIONS[extname(flags.out ?? '')] ?? 'tree';
  if (!Object.hasOwn(FORMATS, format))
    throw new UsageError(`There is no format '${format}'`, suggest(format, Object.keys(FORMATS)));
  const out = flags.out && realTarget(flags.out);
  const project = findProject();
  const analysis = await analyse(project, codes);
  const problems = findProblems(analysis);
  const { picture } = pictureOf(analysis, problems);
  const text = FORMATS[format](picture, {
    paint: paintFor(out ? undefined : process.stdout),
    title: basename(project.folder),
  });
  if (out) writeAtomically(project, out, text);
  process.stdout.write(out ? `Wrote ${printable(project.show(out))}\n` : text);

  const errors = distinct(problems).filter(isError);
  if (errors.length)
    process.stderr.write(`${paintFor(process.stderr).red(`✖ ${tally(errors)}`)}; 'latelink check' says more\n`);
  return Number(errors.length > 0);
}
