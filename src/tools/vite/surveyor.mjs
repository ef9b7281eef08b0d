// The process that survey.mjs starts. It runs the project's configuration, reads its modules, answers and ends.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isError } from '../analysis/problems/problems.mjs';
import { Failure, ProjectError } from '../analysis/base/failure.mjs';
import { ProjectModel } from '../analysis/model/model.mjs';
import { findProject } from '../analysis/project/setup.mjs';
import { folderOf, ownRoots } from '../analysis/project/survey.mjs';
import { problemsAsText } from '../report/report.mjs';
import { paintFor } from '../report/terminal.mjs';
import { nodeHost } from '../../hosts/node/host.mjs';
import { contentsOf, manifestProblems } from '../manifest/contents.mjs';

/** @import { Project } from '../analysis/project/types.js' */
/** @import { Question, Survey } from './survey.mjs' */

/**
 * Loading Vite takes longer than all the rest, so it is kept for a configuration that Node cannot run: one that is
 * TypeScript, or uses `import.meta.env` or an alias of Vite's.
 * @param {Project} project
 * @param {Question['vite']} options
 */
async function open(project, options) {
  try {
    return await ProjectModel.open(project);
  } catch (error) {
    const from = pathToFileURL(join(project.folder, 'package.json')).href;
    /** @type {import('./vite.js').Vite} */
    const { runnerImport } = await Promise.resolve()
      .then(() => import(nodeHost.resolveBare('vite', from)))
      .catch(() => Promise.reject(error));
    /** @param {string} path */
    const importConfig = async (path) => (await runnerImport(path, { ...options, logLevel: 'silent' })).module;
    return ProjectModel.open({ ...project, importConfig });
  }
}

/**
 * @param {Question} question
 * @returns {Promise<Survey>}
 */
async function answer({ codes, vite }) {
  const project = { ...findProject(), bundled: true };
  const model = await open(project, vite);
  const contents = await contentsOf(model, codes, join(project.folder, 'manifest.mjs'));
  // Vite judges for itself what it can parse and which packages it can find.
  const problems = manifestProblems(await model.analyse(codes)).filter(
    (problem) => isError(problem) && problem.code !== 'E_LOAD' && problem.node?.id.platform !== 'npm',
  );
  const text = problemsAsText(problems, project.show, paintFor(process.stderr)).trimEnd();
  const folders = ownRoots(project, model.config).flatMap((root) => folderOf(root) ?? []);
  return {
    ...contents,
    watched: [...folders, project.configFile ?? join(project.folder, 'package.json')],
    warning: text && `These will fail to link, unless the program's entry provides for them:\n${text}`,
  };
}

/** @param {any} error */
const explain = (error) =>
  error instanceof Failure ? [error.message, error.hint ?? []].flat().join('\n  ') : String(error?.stack ?? error);

/**
 * A project that declares no modules may link from elsewhere, and is built as it would be without the plugin. One
 * whose configuration fails is not: its bundle would lack every module.
 * @param {unknown} error
 * @returns {{ survey: Survey } | { failure: string }}
 */
function replyTo(error) {
  if (!(error instanceof ProjectError) || error.at) return { failure: explain(error) };
  const nothing = { modules: [], graph: [], patterns: [], absent: [], unresolved: [], starts: [], watched: [] };
  return { survey: { ...nothing, warning: `No linked module is bundled. ${explain(error)}` } };
}

const send = process.send?.bind(process);
// The configuration must not take this process's parent for its own, as it might a process manager.
process.send = undefined;

process.once('message', async (/** @type {Question} */ question) => {
  const reply = await answer(question).then((survey) => ({ survey }), replyTo);
  send?.(reply, () => process.exit());
});
