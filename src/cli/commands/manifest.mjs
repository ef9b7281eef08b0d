import { quoted, relativeSpecifier } from '../../analysis/literals.mjs';
import { isError } from '../../analysis/problems/problems.mjs';
import { ProjectModel } from '../../analysis/project/model.mjs';
import { contentsOf, manifestProblems } from '../../manifest/contents.mjs';
import { render } from '../../manifest/render.mjs';
import { Failure, UsageError } from '../failure.mjs';
import { generate, realTarget } from '../output.mjs';
import { enterProject } from '../project.mjs';
import { problemsAsText, tally } from '../report.mjs';
import { paintFor } from '../terminal.mjs';

/**
 * @param {string} out
 * @param {import('../../manifest/types.js').ListedImport} listed
 */
function importing(out, { specifier, path = '' }) {
  // A specifier is a URL. Bundlers decode none, so only what would change its meaning is encoded.
  specifier ??= relativeSpecifier(out, path).replace(/[%#?]/g, encodeURIComponent);
  return `import(${quoted(specifier)}${path.endsWith('.json') ? ', { with: { type: "json" } }' : ''})`;
}

/** @param {import('../internal.js').Call} call */
export default async function manifest({ codes, flags }) {
  if (!flags.out) throw new UsageError("'manifest' needs '--out FILE'");
  const path = realTarget(flags.out);
  const project = { ...enterProject(), bundled: true };
  const model = await ProjectModel.open(project);
  const problems = manifestProblems(await model.analyse(codes));
  process.stderr.write(problemsAsText(problems, project.show, paintFor(process.stderr)));
  if (problems.some(isError)) throw new Failure(`No manifest was written: ${tally(problems)}`);
  const body = render(await contentsOf(model, codes, path), (listed) => importing(path, listed));
  generate(project, { command: 'manifest', path, body, checkOnly: flags.check });
  return 0;
}
