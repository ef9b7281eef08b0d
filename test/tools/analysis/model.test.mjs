import assert from 'node:assert/strict';
import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ProjectModel } from '../../../src/tools/analysis/model/model.mjs';
import { findProject } from '../../../src/tools/analysis/project/setup.mjs';
import { config, needing, plain, project } from '../../support/cli.mjs';
import { writeTree } from '../../support/files.mjs';

const open = (files) => ProjectModel.open(findProject(project(files)));
const found = async (model) =>
  (await model.problems()).map(({ code, at }) => `${code} ${model.project.show(at.file.path)}`);

test('unsaved text counts until it is dropped, even in a file and a folder that do not exist', async () => {
  const model = await open({ 'src/Main.mjs': plain });
  assert.deepEqual(await found(model), []);
  model.setText('src/Main.mjs', needing({ user: 'App_New_User$' }));
  assert.deepEqual(await found(model), ['E_NOT_FOUND src/Main.mjs']);
  model.setText('src/New/User.mjs', plain);
  assert.deepEqual(await found(model), []);
  assert.deepEqual(
    model.modules.map(({ name }) => name),
    ['App_Main', 'App_New_User'],
  );
  model.setText('src/New/User.mjs', undefined);
  assert.deepEqual(await found(model), ['E_NOT_FOUND src/Main.mjs']);
  model.setText('src/Main.mjs', undefined);
  assert.deepEqual(await found(model), []);
});

test('a pattern gains a member that is not saved yet, and does not follow a link back to its root', async () => {
  const folder = project({ 'src/Main.mjs': needing({ steps: 'all:App_**_*.step$' }), 'src/In/Old.step.mjs': plain });
  symlinkSync(join(folder, 'src'), join(folder, 'src/In/Loop'), 'junction');
  const model = await ProjectModel.open(findProject(folder));
  const members = async () =>
    (await model.analyse()).links.flatMap(({ holder, edge }) => (holder?.pattern ? edge.code : []));
  assert.deepEqual(await members(), ['App_In_Old.step$']);
  model.setText('src/Draft/New.step.mjs', plain);
  assert.deepEqual(await members(), ['App_Draft_New.step$', 'App_In_Old.step$']);
});

test('an import follows a file that is created, and a folder that is deleted', async () => {
  const model = await open({ 'src/Main.mjs': `import '../lib/a.mjs';\n${plain}` });
  assert.deepEqual(await found(model), ['E_LOAD src/Main.mjs']);
  writeTree({ 'lib/a.mjs': '' }, model.project.folder);
  model.fileChanged('lib/a.mjs');
  assert.deepEqual(await found(model), []);
  rmSync('lib', { recursive: true });
  model.fileChanged('lib');
  assert.deepEqual(await found(model), ['E_LOAD src/Main.mjs']);
});

test('an edit reaches what took a constant from the file, and leaves other modules as they were read', async () => {
  const model = await open({
    'lib/codes.mjs': "export const USER = 'App_User$';",
    'lib/index.mjs': "export * from './codes.mjs';",
    'src/Main.mjs':
      "import { USER } from '../lib/index.mjs';\nexport const __deps__ = { USER };\nexport default (deps) => deps;",
    'src/User.mjs': plain,
  });
  assert.deepEqual(await found(model), []);
  const user = join(model.project.folder, 'src/User.mjs');
  const before = model.reader.read(user);
  writeTree({ 'lib/codes.mjs': "export const USER = 'App_Gone$';" }, model.project.folder);
  model.fileChanged('lib/codes.mjs');
  assert.deepEqual(await found(model), ['E_NOT_FOUND src/Main.mjs']);
  assert.equal(model.reader.read(user), before);
});

test('a file is the same one under the path of a symbolic link', async () => {
  const folder = project({ 'real/Main.mjs': plain });
  symlinkSync(join(folder, 'real'), join(folder, 'src'), 'junction');
  const model = await ProjectModel.open(findProject(folder));
  assert.deepEqual(await found(model), []);
  model.setText('real/Main.mjs', 'export default {{');
  assert.deepEqual(await found(model), ['E_LOAD src/Main.mjs']);
});

test('an analysis is kept until a change, and one that a change interrupts starts again', async () => {
  const model = await open({ 'src/Main.mjs': needing({ os: 'node:os' }) });
  const pending = model.problems();
  await null;
  model.setText('src/Main.mjs', needing({ gone: 'App_Gone$' }));
  assert.equal((await pending)[0].code, 'E_NOT_FOUND');
  assert.equal(await model.analyse(), await model.analyse());
});

test('a project that loses its last module has a problem, and recovers', async () => {
  const model = await open({});
  assert.equal((await model.problems())[0].code, 'E_CONFIG');
  model.setText('src/Main.mjs', plain);
  assert.deepEqual(await found(model), []);
  assert.deepEqual(['latelink.config.ts', 'src/Main.mjs'].map(model.needsReopening), [true, false]);
});

test('a configuration is found under each extension, and one that cannot be loaded is an error', async () => {
  const files = { 'latelink.config.mjs': null, 'package.json': { type: 'module' }, 'src/Main.mjs': plain };
  assert.deepEqual(await found(await open({ ...files, 'latelink.config.js': config() })), []);
  for (const name of ['latelink.config.ts', 'latelink.config.mts']) {
    const opening = open({ ...files, [name]: `type T = 1;\n${config()}` });
    if (process.features.typescript) assert.deepEqual(await found(await opening), []);
    else await assert.rejects(opening, { hint: /does not strip types/ });
  }
  const folder = project(files);
  symlinkSync('nowhere.mjs', join(folder, 'latelink.config.mjs'));
  await assert.rejects(ProjectModel.open(findProject(folder)), /latelink.config.mjs failed/);
});

test('after each edit the entries are those that a fresh analysis finds', async () => {
  const model = await open({ 'src/A.mjs': needing({ b: 'App_B$$' }), 'src/B.mjs': needing({}), 'src/C.mjs': plain });
  const entries = async (one) => (await one.analyse()).links.flatMap(({ holder, edge }) => (holder ? [] : edge.code));
  const edits = [
    ['A', plain],
    ['C', needing({ a: 'App_A$$' })],
    ['B', 'export {'],
    ['B', needing({ c: 'App_C$$' })],
  ];
  assert.deepEqual(await entries(model), ['App_A$', 'App_C$']);
  for (const [name, text] of edits) {
    writeTree({ [`src/${name}.mjs`]: text }, model.project.folder);
    model.fileChanged(`src/${name}.mjs`);
    assert.deepEqual(await entries(model), await entries(await ProjectModel.open(model.project)));
  }
  assert.deepEqual(await entries(model), ['App_B$']);
});
