// Tells the reporter what `check` says of a fault. It is a process of its own, to run the configuration afresh.
import { isError } from '../analysis/problems/problems.mjs';
import { ProjectError } from '../analysis/base/failure.mjs';
import { ProjectModel } from '../analysis/model/model.mjs';
import { findProject } from '../analysis/project/setup.mjs';
import { setVariables } from '../run/env-file.mjs';
import { problemsAsText } from '../report/report.mjs';
import { paintFor } from '../report/terminal.mjs';

/** @param {{ codes: string[], variables: import('../run/env-file.mjs').Variables, isTTY: boolean }} question */
async function answer({ codes, variables, isTTY }) {
  setVariables(variables);
  const project = findProject();
  const problems = await ProjectModel.open(project).then(
    (model) => model.problems(codes),
    (error) => (error instanceof ProjectError ? [error.problem] : []),
  );
  const errors = problems.filter(isError);
  const text = problemsAsText(errors, project.show, paintFor({ isTTY }));
  process.send?.({ latelink: { text, codes: errors.map(({ code }) => code) } }, () => process.exit());
}

process.once('message', answer);
