import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { ProjectModel } from '../../../src/tools/analysis/model/model.mjs';
import { findProblems } from '../../../src/tools/analysis/problems/problems.mjs';
import { findProject } from '../../../src/tools/analysis/project/setup.mjs';
import { pictureOf } from '../../../src/tools/graph/picture.mjs';
import { config, needing, plain, project } from '../../support/cli.mjs';

const NAMES = ['A', 'B', 'C', 'Step/D'];

/** The parts of a module. An edit gives one of them another of its values. */
const PARTS = {
  code: [
    'App_A$',
    'App_B$$',
    'App_C',
    'lazy:App_C$',
    'inScope:App_B$',
    'App_Cc$',
    'all:App_Step_*$',
    'Job_Id$',
    'App_A__Other$',
  ],
  form: ['object', 'array', 'static', 'inherited', 'borrowed', 'none'],
  link: ['', "start: 'run'", 'scoped: true', 'strat: 1'],
  margin: ['', '\n', '/* moved */ '],
  parameter: ['{ dep }', '{ dep, more }', 'dep', ''],
  body: ['', 'run() {}', 'run() { this.count = 1; }', 'run() { this.dep({}, () => {}); }', 'run( {'],
  other: [
    '',
    'export const Other = () => ({});',
    'export const Other = ({ dep }) => ({ dep });',
    "import '../lib/base.mjs';",
    "import './A.mjs';",
  ],
  request: [
    '',
    "container.get('App_B$$')",
    "container.get('App_Bb$')",
    "({ controllers: ['App_C$$'] })",
    "link(container, 'App_A$', { App_C$: {} })",
  ],
};

function moduleOf(name, { code, form, link, margin, parameter, body, other, request }) {
  const lib = name.includes('/') ? '../../lib' : '../lib';
  const declaration = {
    object: `export const __deps__ = { dep: '${code}' };`,
    array: `export const __deps__ = ['${code}'];`,
    inherited: `import Base from '${lib}/base.mjs';`,
    borrowed: `export { __deps__ } from '${lib}/base.mjs';`,
  };
  return `${margin}${declaration[form] ?? ''}
    ${link && `export const __link__ = { default: { ${link} } };`}
    export default class ${form === 'inherited' ? 'extends Base' : ''} {
      ${form === 'static' ? `static __deps__ = { dep: '${code}' };` : ''}
      constructor(${parameter}) { ${form === 'inherited' ? 'super();' : ''} this.dep = dep; }
      ${body}
    }
    ${other}
    function ask(container) { ${request} }`;
}

const baseOf = ({ code, margin, body }) => `${margin}export const __deps__ = { dep: '${code}' };
  export default class { static __deps__ = { dep: '${code}' }; ${body} }`;

const textOf = (name, parts) => (name === 'base' ? baseOf(parts) : moduleOf(name, parts));

/** All that a user sees: each problem with its place and its fix, and the graph. */
async function answerOf(model) {
  const placed = (at) => at && [at.file.path, at.file.text, at.start, at.end];
  const problems = (await model.problems()).map(({ code, message, hint, at, fix, path }) => [
    [code, message, hint, placed(at)],
    fix?.edits.map((edit) => [placed(edit.at), edit.text]),
    path?.map((edge) => edge.code),
  ]);
  const analysis = await model.analyse();
  return { problems, ...pictureOf(analysis, findProblems(analysis)).picture };
}

test('after any edits, the problems and the graph are those of a fresh analysis', async () => {
  const files = [...NAMES, 'base'];
  const folder = project({
    'latelink.config.mjs': config(".provide('Job_Id$', { fromScope: true })"),
    ...Object.fromEntries(NAMES.map((name) => [`src/${name}.mjs`, plain])),
    'lib/base.mjs': plain,
  });
  const found = findProject(folder);
  const pathOf = (name) => join(folder, name === 'base' ? 'lib' : 'src', `${name}.mjs`);
  async function opened(state) {
    const model = await ProjectModel.open(found);
    for (const [index, name] of files.entries()) model.setText(pathOf(name), textOf(name, state[index]));
    return model;
  }
  const values = Object.fromEntries(Object.entries(PARTS).map(([part, list]) => [part, fc.constantFrom(...list)]));
  const edit = fc.tuple(
    fc.nat(files.length - 1),
    fc.constantFrom(...Object.keys(PARTS), 'margin', 'body'),
    fc.record(values),
  );
  const ways = { kept: 0, anew: 0 };
  await fc.assert(
    fc.asyncProperty(
      fc.tuple(...files.map(() => fc.record(values))),
      fc.array(edit, { minLength: 8 }),
      async (first, edits) => {
        const state = [...first];
        const model = await opened(state);
        for (const [index, part, next] of edits) {
          const { links } = await model.analyse();
          state[index] = { ...state[index], [part]: next[part] };
          model.setText(pathOf(files[index]), textOf(files[index], state[index]));
          assert.deepEqual(await answerOf(model), await answerOf(await opened(state)));
          ways[(await model.analyse()).links === links ? 'kept' : 'anew']++;
        }
      },
    ),
    { seed: 25, numRuns: 10 },
  );
  assert.ok(ways.kept > 20 && ways.anew > 20, JSON.stringify(ways));
});

test('an edit that changes no declaration keeps the link, and moves the places', async () => {
  const main = needing({ gone: 'App_Gone$' });
  const model = await ProjectModel.open(findProject(project({ 'src/Main.mjs': main })));
  const [{ links }, [before]] = [await model.analyse(), await model.problems()];
  model.setText('src/Main.mjs', `\n\n${main.replace('...deps', '...deps, more: 1')}`);
  assert.equal((await model.analyse()).links, links);
  assert.equal((await model.problems())[0].at.start, before.at.start + 2);
});

test('an edit of one module brings out, and clears, a problem in its dependant and in its dependency', async () => {
  const main = (name) => `export const __deps__ = { store: 'App_Store$', setUp: 'App_SetUp$' };
    export default ({ store, setUp: ${name} }) => ({ count() { store.count = 1; } });`;
  const store = (members) => `export default class { ${members} }`;
  const files = {
    'src/Main.mjs': main('_setUp'),
    'src/Store.mjs': store('set count(value) {}'),
    'src/SetUp.mjs': 'export default () => {};',
  };
  const model = await ProjectModel.open(findProject(project(files)));
  const { links } = await model.analyse();
  async function afterEdit(path, text) {
    model.setText(path, text);
    return (await model.problems()).map(({ code, node }) => `${code} ${node.code}`);
  }
  assert.deepEqual(await model.problems(), []);
  assert.deepEqual(await afterEdit('src/Store.mjs', store('')), ['W_FROZEN App_Main$']);
  assert.deepEqual(await afterEdit('src/Store.mjs', undefined), []);
  assert.deepEqual(await afterEdit('src/Main.mjs', main('setUp')), ['W_UNUSED App_Main$', 'W_NO_RESULT App_SetUp$']);
  assert.equal((await model.analyse()).links, links);
});
