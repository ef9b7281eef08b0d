import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import Container from 'latelink';
import { ProjectModel } from '../../../src/tools/analysis/model/model.mjs';
import { findProject } from '../../../src/tools/analysis/project/setup.mjs';
import { config, needing, project, scoped } from '../../support/cli.mjs';

const calling = (values, target = 'App_Job$') => `export const __deps__ = { withJob: 'inScope:${target}' };
  export default ({ withJob }) => ({ tick: (more) => withJob(${values}, (job) => job) });\n`;

const jobs = (files) =>
  project({
    'latelink.config.mjs': config(".provide('Job_Id$', { fromScope: true }).provide('Job_User$', { fromScope: true })"),
    'src/Job.mjs': needing({ rows: 'App_Rows$$', user: 'optional:Job_User$', later: 'lazy:Job_User$' }, scoped),
    'src/Rows.mjs': needing({ id: 'Job_Id$' }),
    ...files,
  });

const problemsOf = async (folder, ...codes) =>
  (await (await ProjectModel.open(findProject(folder))).problems(codes)).filter(({ code }) => code !== 'W_UNREACHABLE');

test('a literal of values for inScope: has an error exactly when the job fails, and the same one', async () => {
  const timers = {
    Given: calling('{ Job_Id$: 1 }'),
    Respelt: calling("{ 'Job_Id__default$': more }"),
    Empty: calling('{}'),
    Other: calling('{ Job_User$: 1 }'),
    Misspelt: calling('{ Job_Idd$: 1 }'),
    Direct: calling('{}', 'Job_Id$'),
    Spread: calling('{ ...more }'),
    Passed: calling('more'),
    Kept: `export default class { static __deps__ = ['inScope:App_Job$'];
      constructor(withJob) { this.withJob = withJob; } tick() { return this.withJob({}, (job) => job); } }`,
  };
  const folder = jobs(Object.fromEntries(Object.entries(timers).map(([name, text]) => [`src/${name}.mjs`, text])));
  const { default: configure } = await import(pathToFileURL(join(folder, 'latelink.config.mjs')));
  const failures = {};
  for (const name of Object.keys(timers)) {
    const timer = await new Container().use(configure).get(`App_${name}$`);
    const failure = await timer.tick({ Job_Id$: 1 }).then(
      () => [],
      ({ code }) => [code],
    );
    const found = await problemsOf(folder, `App_${name}$`);
    assert.deepEqual(
      found.map(({ code }) => code),
      failure,
      name,
    );
    if (failure.length) failures[name] = found[0].message;
  }
  assert.deepEqual(Object.keys(failures), ['Empty', 'Other', 'Misspelt', 'Direct', 'Kept']);
  assert.equal(failures.Empty, "The scope of 'inScope:App_Job$' is given no value for 'Job_Id$'");
});

test('a holder that lives in a scope may take the values from there, and a guessed singleton gets a warning', async () => {
  const folder = jobs({
    'src/Scoped.mjs': calling('{}') + scoped,
    'src/InScope.mjs': calling('{}'),
    'src/Request.mjs': needing({ part: 'App_InScope$$' }, scoped),
    'src/AtRoot.mjs': calling('{}'),
    'src/Guessed.mjs': calling('{}'),
    'src/Owner.mjs': needing({ part: 'App_AtRoot$$' }),
    'src/Main.mjs': needing({ owner: 'App_Owner$' }),
  });
  assert.deepEqual(
    (await problemsOf(folder)).map(({ code, node }) => `${code} ${node.code}`),
    ['E_NO_VALUE App_AtRoot$$', 'W_NO_VALUE App_Guessed$'],
  );
});
