import { basename, extname } from 'node:path';
import { suggest } from '../../seam/shared.mjs';
import { analyse } from '../../analysis/project/analyse.mjs';
import { distinct, findProblems, isError } from '../../analysis/problems/problems.mjs';
import { tally } from '../report.mjs';
import { UsageError } from '../failure.mjs';
import { asDot, asMermaid } from '../graph/diagrams.mjs';
import { asHtml } from '../graph/html.mjs';
import { pictureOf } from '../graph/picture.mjs';
import { asTree } from '../graph/tree.mjs';
import { realTarget, writeAtomically } from '../output.mjs';
import { enterProject } from '../project.mjs';
import { paintFor, printable } from '../terminal.mjs';

/** @import { Call, Picture } from '../internal.js' */
/** @import { Paint } from '../terminal.mjs' */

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
  const project = enterProject();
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
