// Holds what check says of some modules against what happens when they are built and used.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import Container from 'latelink';
import { ProjectModel } from '../../../src/tools/analysis/model/model.mjs';
import { findProject } from '../../../src/tools/analysis/project/setup.mjs';
import { problemsAsJson } from '../../../src/tools/report/report.mjs';
import { project } from '../../support/cli.mjs';

export const containerOf = async (folder) =>
  new Container().use((await import(pathToFileURL(join(folder, 'latelink.config.mjs')))).default);

export const problemsOf = async (folder, codes) => (await ProjectModel.open(findProject(folder))).problems(codes);

/** The problems as `check --json` lists them, without the cost of a process. */
export async function listedIn(folder) {
  const model = await ProjectModel.open(findProject(folder));
  return JSON.parse(problemsAsJson(await model.problems(), model.project.show)).problems;
}

/** The text of a problem's file after its fix. */
export const mended = ({ fix: { edits } }) =>
  edits
    .toSorted((a, b) => b.at.start - a.at.start)
    .reduce((text, edit) => text.slice(0, edit.at.start) + edit.text + text.slice(edit.at.end), edits[0].at.file.text);

/**
 * Makes a module of each `[codes, source]`, and asserts that check gives it exactly those codes. It gives for each row
 * its `problems`, and the `failure` of building it and calling its `use()`.
 */
export async function checkAndUse(rows, files = {}, ext = '.mjs') {
  const nameOf = (index) => `M${index}${ext}`;
  const folder = project({
    ...files,
    ...Object.fromEntries(rows.map(([, source], index) => [`src/${nameOf(index)}`, source])),
    'main.mjs': rows.map((_, index) => `await container.get('App_M${index}$');`).join('\n'),
  });
  const all = await problemsOf(folder);
  const container = await containerOf(folder);
  const outcomes = [];
  for (const [index, [codes, source]] of rows.entries()) {
    const problems = all.filter(({ at }) => at.file.path.endsWith(nameOf(index)));
    assert.equal(`${problems.map(({ code }) => code)}`, codes, `${source}\n${problems.map(({ message }) => message)}`);
    const used = container
      .fork()
      .get(`App_M${index}$`)
      .then(async (made) => void (await made?.use?.()));
    outcomes.push({ codes, source, problems, failure: await used.catch((error) => error) });
  }
  return outcomes;
}

/** As `checkAndUse`, and each module with an error fails, while each with no problem works. */
export async function errorsAreCertain(...given) {
  const outcomes = await checkAndUse(...given);
  for (const { codes, source, failure } of outcomes) {
    if (!codes.startsWith('W_')) assert.equal(Boolean(failure), Boolean(codes), `${source}\n${failure}`);
  }
  return outcomes;
}
