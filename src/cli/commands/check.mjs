// `latelink check`: prints the project's problems, and exits with 1 if one of them fails it.
import { ProjectModel } from '../../tools/analysis/model/model.mjs';
import { unstrippedTypes } from '../../tools/analysis/problems/this-node.mjs';
import { isError } from '../../tools/analysis/problems/problems.mjs';
import { problemsAsJson, problemsAsText, tally } from '../../tools/report/report.mjs';
import { ProjectError } from '../../tools/analysis/base/failure.mjs';
import { findProject } from '../../tools/analysis/project/setup.mjs';
import { counted, paintFor } from '../../tools/report/terminal.mjs';

/** @import { Call } from './call.js' */
/** @import { Problem } from '../../tools/analysis/project/types.js' */

/** @param {Call} call */
export default async function check({ codes, flags }) {
  /** @type {Problem[]} */
  let problems;
  /** @type {(path: string) => string} */
  let show = String;
  let scope = '';
  /** @type {Problem[]} They are about this machine, so no change to the project mends them, and they fail nothing. */
  let caveats = [];
  try {
    const project = findProject();
    ({ show } = project);
    const model = await ProjectModel.open(project);
    const analysis = await model.analyse(codes, { callSites: true });
    problems = await model.problems(codes);
    if (!problems.some(isError)) caveats = unstrippedTypes(analysis);
    const linked = [...analysis.nodes.keys()].flatMap(({ record }) =>
      record?.root && !record.absent ? [record.moduleCode] : [],
    );
    scope = ` in ${counted(new Set([...linked, ...(codes.length ? [] : analysis.modules.flatMap(({ name }) => name ?? []))]).size, 'module')}`;
  } catch (error) {
    // A reader of the JSON gets JSON, whatever is wrong with the project.
    if (!(error instanceof ProjectError)) throw error;
    problems = [error.problem];
  }

  const failed = problems.some((problem) => flags.strict || isError(problem));
  problems.push(...caveats);
  const paint = paintFor(process.stdout);
  const verdict = problems.length
    ? (failed ? paint.red : paint.yellow)(`${failed ? '✖' : '!'} ${tally(problems)}`)
    : paint.green('✔ No problems');
  process.stdout.write(
    flags.json ? problemsAsJson(problems, show) : `${problemsAsText(problems, show, paint)}${verdict}${scope}\n`,
  );
  return Number(failed);
}
