import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import Container from 'latelink';
import { ProjectModel } from '../../../src/tools/analysis/model/model.mjs';
import { findProject } from '../../../src/tools/analysis/project/setup.mjs';
import { writeTree } from '../../support/files.mjs';
import { config, needing, plain, project, scoped } from '../../support/cli.mjs';

const AROUND = {
  'latelink.config.mjs': config(".contribute('App_Steps', 'App_Users$').provide('App_Clock$', { value: 1 })"),
  'src/Users.mjs': `${plain}export const timed = (users) => users, LIMIT = 5;`,
  'src/Service/order-book.mjs': 'export class Book {}',
  'src/Base.mjs':
    "export const __deps__ = { store: 'App_Users$' };\nexport default class { constructor({ store }) { this.store = store; } }",
  'lib/help.mjs': 'export const help = 1;',
  'lib/data.json': {},
};

const asking = (code) => needing({ a: code });
const users = "export const __deps__ = { users: 'App_Users$' };\n";
const counter = 'export default class { count = 0; add() { this.count++; } }\n';

/** What is wrong, the source of `App_Main`, and any other files. */
const MISTAKES = [
  ['E_NOT_FOUND', asking('App_Usres$')],
  ['E_NOT_FOUND', asking('lazy:App_Servce_order-bok__Book$$')],
  ['E_NOT_FOUND', asking('App_Usres__LIMT')],
  ['E_NOT_FOUND', asking('App_Clokc$')],
  ['E_NOT_FOUND', asking('node:pth__join')],
  ['E_NO_ROOT', asking('Ap_Users$')],
  ['E_CASE', asking('App_users$')],
  ['E_NO_EXPORT', asking('App_Users__LIMT')],
  ['E_NO_EXPORT', asking('App_Service_order-book$')],
  ['E_WRAPPER', asking('App_Users$$_timde')],
  ['W_ABSENT', asking('optional:App_Usres$')],
  ['W_ABSENT', asking('all:App_Step')],
  ['W_NO_MARKER', asking('App_Base')],
  ['E_DESCRIPTOR', "export const __link__ = { default: { dispoze: 'close' } };\nexport default class { close() {} }"],
  ['E_DESCRIPTOR', `export const __link__ = { defualt: {} };\n${plain}`],
  ['E_DESCRIPTOR', `export const __routes__ = { defualt: [] };\n${plain}`],
  ['E_NO_METHOD', "export const __link__ = { default: { stop: 'hlat' } };\nexport default () => ({ halt() {} });"],
  [
    'E_NO_METHOD',
    "export const __routes__ = { default: [{ method: 'GET', path: '/', handler: 'lst' }] };\nexport default class { list() {} }",
  ],
  ['E_UNDECLARED', `${users}export default ({ usres }) => usres;`],
  ['E_UNDECLARED', "export const __deps__ = {\n  os: 'node:os',\n};\nexport default ({ os, users }) => [os, users];"],
  ['E_UNDECLARED', "import Base from './Base.mjs';\nexport default class extends Base {}"],
  ['E_UNDECLARED', "import Base from './Base.mjs';\nexport const __deps__ = {};\nexport default class extends Base {}"],
  ['W_UNDECLARED', 'export default ({ users }) => users;'],
  ['W_UNUSED', `${users}export default () => 1;`],
  [
    'W_UNUSED',
    "export const __deps__ = { os: 'node:os', users: 'App_Users$' };\nexport default ({ users, os }) => os;",
  ],
  ['W_UNUSED', `${users}export default users => users.all();`],
  [
    'W_UNUSED',
    "export const __deps__ = { Factroy: { os: 'node:os' } };\nexport const Factory = (deps) => deps;\nexport default class {}",
  ],
  ['W_UNEXPORTED', `${users.replace('export ', '')}export default ({ users }) => users;`],
  ['W_FROZEN', counter],
  ['W_FROZEN', `export const __link__ = { default: { scoped: false } };\n${counter}`],
  ['E_LOAD', `import '../lib/help';\n${plain}`],
  ['E_LOAD', `import data from '../lib/data.json';\n${plain}`],
  ['E_LOAD', "import { halp } from '../lib/help.mjs';\nexport default () => halp;"],
  ['E_LOAD', "import { readFil as read } from 'node:fs';\nexport default () => read;"],
  ['E_NOT_FOUND', plain, { 'main.mjs': "await container.get('App_Mian$');" }],
  ['E_CONFIG', asking('App_Users$'), { 'test/a.mjs': "await link(container, 'App_Main$', { App_Usres$: {} });" }],
];

const open = (files) => ProjectModel.open(findProject(project({ ...AROUND, ...files })));

test('each fix mends its problem, brings no other, and leaves a program that links', async () => {
  for (const [code, source, more] of MISTAKES) {
    const model = await open({ 'src/Main.mjs': source, ...more });
    const problems = await model.problems();
    assert.deepEqual(
      problems.map((problem) => [problem.code, Boolean(problem.fix)]),
      [[code, true]],
      source,
    );
    const { edits } = problems[0].fix;
    const { path, text } = edits[0].at.file;
    const mended = edits
      .toSorted((a, b) => b.at.start - a.at.start)
      .reduce((before, { at, text: inserted }) => before.slice(0, at.start) + inserted + before.slice(at.end), text);
    writeTree({ [path]: mended }, '/');
    model.fileChanged(path);
    assert.deepEqual(
      (await model.problems()).map(({ message }) => message),
      [],
      mended,
    );
    const { default: configure } = await import(pathToFileURL(join(model.project.folder, 'latelink.config.mjs')));
    await new Container().use(configure).load('App_Main$');
  }
});

test('nothing is suggested that would not link', async () => {
  const misleading = [
    // The module itself, and one that needs it, would close a cycle.
    [asking('App_Mian$')],
    [asking('App_Uper$'), { 'src/Upper.mjs': asking('App_Main$') }],
    [asking('App_Sesion$'), { 'src/Session.mjs': plain + scoped, 'main.mjs': "container.get('App_Main$');" }],
    [asking('App_Users__LIMT$')],
    [asking('App_Usres__nothingLikeIt')],
    [asking('App_Clokc$$')],
    [asking('Apq_Router$')],
    [asking('App_Users$_LIMT')],
    ["export const __link__ = { default: { dispose: 'close' } };\nexport default class { closed = 1; }"],
  ];
  for (const [source, more] of misleading) {
    const problems = await (await open({ 'src/Main.mjs': source, ...more })).problems();
    assert.equal(problems.length, 1, source);
    assert.deepEqual([problems[0].fix, /Did you mean/.test(problems[0].hint)], [undefined, false], source);
  }
});

test('a hint names every singleton that must become scoped, and both sides of a clash', async () => {
  const model = await open({
    'src/Main.mjs': needing({ a: 'App_Middle$', b: 'App_Both__help' }),
    'src/Middle.mjs': asking('App_Session$'),
    'src/Session.mjs': plain + scoped,
    'src/Both.mjs': "export * from '../lib/help.mjs';\nexport * from '../lib/other.mjs';",
    'lib/other.mjs': 'export const help = 2;',
  });
  const [clash, lifetime] = (await model.problems()).map(({ hint }) => hint);
  assert.match(clash, /^lib\/help.mjs and lib\/other.mjs both give it/);
  assert.match(lifetime, /^Mark 'App_Middle\$'.*Likewise what holds it: 'App_Main\$'$/);
});

test("a 1.x package may link the library's own modules, and a plain key is not taken for a package to install", async () => {
  const model = await ProjectModel.open(
    findProject(
      project({
        'latelink.config.mjs': null,
        'package.json': { type: 'module' },
        'teqfw.json': { '@teqfw/di': { autoload: { ns: 'Old_', path: './src' } } },
        'src/Setup.js':
          'export default ({ TeqFw_Di_Pre_Replace$: a, TeqFw_Di_Defs$: b, TeqFw_Di_Gone$: c, logger }) => 1;',
        'main.js': "await container.get('Old_Setup.default$');",
      }),
    ),
  );
  const problems = await model.problems();
  assert.deepEqual(
    problems.map(({ message }) => /'(.*?)'/.exec(message)[1]),
    ['TeqFw_Di_Gone', 'npm:logger'],
  );
  assert.match(problems[1].hint, /^1.x takes each key/);
});
