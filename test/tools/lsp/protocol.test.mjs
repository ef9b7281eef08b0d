import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { config, needing, plain } from '../../support/cli.mjs';
import { writeTree } from '../../support/files.mjs';
import { Editor } from './client.mjs';

const MAIN = 'src/Main.mjs';
const options = (text) => `export const __link__ = { default: { ${text} } };\n${plain}`;
const top = writeTree({
  'web/latelink.config.mjs': config(
    ".addNamespaceRoot('Shared_', new URL('../shared/', import.meta.url), '.mjs').disableFreezing()",
  ),
  [`web/${MAIN}`]: needing({ user: 'App_User$', kept: 'App_Kept$', lent: 'App_Lent$$', jobs: 'all:App_Job_*$' }),
  'web/src/User.mjs': plain,
  'web/src/Kept.mjs': options('freeze: true'),
  'web/src/Lent.mjs': options('dispose: false'),
  'web/src/Job/Mail.mjs':
    "export default class {\n  static __deps__ = ['App_Kept$'];\n  constructor(kept) { this.kept = kept; }\n}",
  'web/src/Job/Main.mjs': "export const __deps__ = ['all:App_Job_*$'];\nexport default (jobs) => ({ jobs });",
  'shared/Audit.mjs': needing({ user: 'App_User$' }),
});

// It takes no Markdown and no edit in a code action, and it promises to watch its workspace but reports nothing.
const editor = new Editor(join(top, 'web'));
const { connection } = editor;
const initialize = () =>
  connection.sendRequest('initialize', {
    processId: null,
    rootUri: editor.uri('.'),
    capabilities: {
      workspace: {
        applyEdit: true,
        workspaceEdit: { documentChanges: true, resourceOperations: ['rename'] },
        didChangeWatchedFiles: { dynamicRegistration: true },
      },
      textDocument: { hover: { contentFormat: ['plaintext', 'markdown'] }, codeAction: {} },
    },
  });
after(() => editor.child.kill());

const rename = (newName = 'App_Member') => editor.ask('rename', MAIN, 'App_|User', { newName });
const hover = async (snippet, name = MAIN) => (await editor.ask('hover', name, snippet)).contents;

test('nothing is served before initialize, which is served once', async () => {
  await assert.rejects(hover('App_|User'), { code: -32002 });
  await editor.type(MAIN, 'dropped');
  editor.texts.clear();
  await initialize();
  await connection.sendNotification('initialized', {});
  await assert.rejects(initialize(), { code: -32600 });
  assert.deepEqual(await editor.places('definition', MAIN, 'App_|User'), ['src/User.mjs:1 export default']);
});

test('a hover comes in the format that the editor prefers, and says what is frozen and disposed', async () => {
  assert.deepEqual(await hover('App_|User'), {
    kind: 'plaintext',
    value:
      'App_User$ · src/User.mjs\n\nSingleton: built once for the container. Not frozen, because of disableFreezing().',
  });
  assert.match((await hover('App_|Kept')).value, /container\. Frozen by freeze: true/);
  assert.match((await hover('App_|Lent')).value, /and never disposed\. Not frozen, because of dispose: false/);
});

test('a pattern leads to its members, never to its holder, and is among their references', async () => {
  const [mail, main] = ['src/Job/Mail.mjs:1 export default', 'src/Job/Main.mjs:2 export default'];
  assert.deepEqual(await editor.places('definition', MAIN, 'Job_|*'), [mail, main]);
  assert.deepEqual(await editor.places('definition', 'src/Job/Main.mjs', 'Job_|*'), [mail]);
  assert.match((await hover('Job_|*', 'src/Job/Main.mjs')).value, /of 1.*Members:\n- App_Job_Mail\$$/s);
  assert.deepEqual(await editor.places('references', 'src/Job/Main.mjs', 'export |default'), [
    `${MAIN}:1 all:App_Job_*$`,
  ]);
  assert.equal(await editor.ask('prepareRename', MAIN, 'Job_|*'), null);
  assert.deepEqual(await editor.places('references', MAIN, 'Job_|*', { context: { includeDeclaration: true } }), [
    mail,
    main,
    'src/Job/Main.mjs:1 all:App_Job_*$',
    `${MAIN}:1 all:App_Job_*$`,
  ]);
});

test('a static array is followed like any other __deps__', async () => {
  assert.deepEqual(await editor.places('definition', 'src/Job/Mail.mjs', 'App_|Kept'), [
    'src/Kept.mjs:2 export default',
  ]);
  assert.deepEqual(await editor.places('references', MAIN, 'App_|Kept'), [
    'src/Job/Mail.mjs:2 App_Kept$',
    `${MAIN}:1 App_Kept$`,
  ]);
});

test('arrays, statics and patterns complete, with no kind that the editor does not know', async () => {
  const labels = async (before, rest = '') => {
    await editor.type('src/New.mjs', before + rest);
    const { items = [] } = (await editor.ask('completion', 'src/New.mjs', `${before}|`)) ?? {};
    assert.ok(items.every(({ kind = 1 }) => kind <= 18));
    return items.map(({ label }) => label);
  };
  for (const start of [
    'export const __deps__ = [',
    "const __deps__ = { a: ['App_User$', ",
    'class A { static __deps__ = [',
    'provide(a, { deps: [',
  ])
    assert.ok((await labels(`${start}'`)).includes('App_'), start);
  for (const text of ['class A { static __deps__ = { ', "const __deps__ = ['App_User$']\nlog('"])
    assert.deepEqual(await labels(text), []);
  assert.equal((await labels('class A { static __link__ = { '))[0], 'init');
  assert.deepEqual(await labels("export default class { static __link__ = { init: '", "' }; open() {} }"), ['open']);
  assert.deepEqual(await labels("use('all:App_Job_"), ['*$', '**_*$']);
  assert.deepEqual((await labels("use('all:App_Job_M*")).slice(0, 2), ['M*$', 'M*$$']);
  assert.deepEqual(await labels("use('all:App_J*_"), ['Mail', 'Main', '*$', '**_*$']);
  assert.deepEqual(await labels("use('all:App_Job_*__"), ['default']);
  assert.deepEqual(await labels("use('all:Gone_*__"), []);
  await editor.close('src/New.mjs');
});

test('a fix comes as a command to an editor that takes no other, and names the version that it edits', async () => {
  const text = editor.text(MAIN);
  await editor.type(MAIN);
  await editor.type(MAIN, text.replace('App_User', 'App_Usr'));
  const [{ command, arguments: given }] = await editor.ask('codeAction', MAIN, 'App_|Usr', {
    context: { diagnostics: [] },
  });
  const applied = new Promise((resolve) =>
    connection.onRequest('workspace/applyEdit', ({ edit }) => (resolve(edit), { applied: true })),
  );
  await connection.sendRequest('workspace/executeCommand', { command, arguments: given });
  assert.deepEqual(editor.outcome(await applied), { [MAIN]: text });
  assert.equal((await applied).documentChanges[0].textDocument.version, editor.version);
  await editor.type(MAIN, text);
});

test('a rename during which a document changes is refused', async () => {
  await Promise.all([assert.rejects(rename(), { code: -32801 }), editor.type(MAIN, `\n${editor.text(MAIN)}`)]);
});

test('a root outside the workspace is watched', async () => {
  writeTree({ 'shared/Audit.mjs': needing({ user: 'App_Gone$' }) }, top);
  await editor.shows('E_NOT_FOUND ../shared/Audit.mjs');
  writeTree({ 'shared/Audit.mjs': plain }, top);
  await editor.shows();
});

test('a rename edits files as they are now, though nobody told of their change, and none that is not UTF-8', async () => {
  const late = (name) => `\uFEFF// 😀\r/* é */ container.get('${name}$');`;
  writeTree(
    { 'web/late.mjs': late('App_User'), 'web/src/Kept.mjs': `${options('')}${late('App_User').slice(1)}` },
    top,
  );
  const outcome = editor.outcome(await rename());
  assert.equal(outcome['late.mjs'], late('App_Member').slice(1));
  assert.equal(outcome['src/Kept.mjs'], options('') + late('App_Member').slice(1));
  writeFileSync(join(top, 'web/late.mjs'), "/* \xe9\x80 */ container.get('App_User$');", 'latin1');
  await assert.rejects(rename(), /late.mjs: it is not UTF-8/);
  const files = [{ oldUri: editor.uri('src/User.mjs'), newUri: editor.uri('src/Other.mjs') }];
  assert.equal(await connection.sendRequest('workspace/willRenameFiles', { files }), null);
  assert.match(editor.messages.at(-1), /has not mended the project for this move.*not UTF-8/);
  writeFileSync(join(top, 'web/late.mjs'), '');
});

test('a move by hand is rewritten after a rename that was discarded, and not after one that was applied', async () => {
  const outcome = editor.outcome(await rename());
  const files = [{ oldUri: editor.uri('src/User.mjs'), newUri: editor.uri('src/Member.mjs') }];
  const announce = () => connection.sendRequest('workspace/willRenameFiles', { files });
  // For a moment, the move counts as that of the rename.
  for (let tries = 0; tries < 100 && !(await announce()); tries++) await sleep(200);
  assert.equal(editor.outcome(await announce())[MAIN], outcome[MAIN]);
  await editor.type(MAIN, outcome[MAIN]);
  assert.equal(await announce(), null);
});

test('nothing is served after shutdown', async () => {
  await connection.sendRequest('shutdown');
  await assert.rejects(hover('App_|Kept'), { code: -32600 });
});
