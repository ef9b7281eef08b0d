// `latelink manifest`: writes the module that lets a browser or a bundler see the graph.
import { quoted, relativeSpecifier } from '../../tools/analysis/base/literals.mjs';
import { isError } from '../../tools/analysis/problems/problems.mjs';
import { ProjectModel } from '../../tools/analysis/model/model.mjs';
import { contentsOf, manifestProblems } from '../../tools/manifest/contents.mjs';
import { render } from '../../tools/manifest/render.mjs';
import { Failure, UsageError } from '../../tools/analysis/base/failure.mjs';
import { generate, realTarget } from '../../tools/report/output.mjs';
import { findProject } from '../../tools/analysis/project/setup.mjs';
import { problemsAsText, tally } from '../../tools/report/report.mjs';
import { paintFor } from '../../tools/report/terminal.mjs';

/**
 * @param {string} out
 * @param {import('../../tools/manifest/types.js').ListedImport} listed
 */
function importing(out, { specifier, path = '' }) {
  // A specifier is a URL. Bundlers decode none, so only what would change its meaning is encoded.
  specifier ??= relativeSpecifier(out, path).replace(/[%#?]/g, encodeURIComponent);
  return `import(${quoted(specifier)}${path.endsWith('.json') ? ', { with: { type: "json" } }' : ''})`;
}

/** @param {import('./call.js').Call} call */
export default async function manifest({ codes, flags }) {
  if (!flags.out) throw new UsageError("'manifest' needs '--out FILE'");
  const path = realTarget(flags.out);
  const project = { ...findProject(), bundled: true };
  const model = await ProjectModel.open(project);
  const problems = manifestProblems(await model.analyse(codes));
  process.stderr.write(problemsAsText(problems, project.show, paintFor(process.stderr)));
  if (problems.some(isError)) throw new Failure(`No manifest was written: ${tally(problems)}`);
  const body = render(await contentsOf(model, codes, path), (listed) => importing(path, listed));
  generate(project, { command: 'manifest', path, body, checkOnly: flags.check });
  return 0;
}
