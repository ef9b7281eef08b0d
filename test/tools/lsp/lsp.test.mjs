import assert from 'node:assert/strict';
import { after, afterEach, test } from 'node:test';
import { config, needing, plain, project } from '../../support/cli.mjs';
import { Editor } from './client.mjs';

const MAIN = 'src/Main.mjs';
const editor = await Editor.start(
  project({
    'package.json': { dependencies: { kit: '1' } },
    'node_modules/kit/package.json': { type: 'module', exports: './kit.js' },
    'node_modules/kit/kit.js': '\nexport const tool = 1;',
    'latelink.config.mjs': config(`
  .provide('App_Env$', { value: {} }).provide('App_Id$', { fromScope: true })
  .alias('App_Repo', 'App_Store_Disk')
  .contribute('App_Steps', 'App_User__Factory$')
  .contribute('App_Steps', 'App_Env$')
  .addWrapper('timed', (value) => value)`),
    [MAIN]: needing({
      user: 'lazy:App_User$$_logged_timed',
      make: 'App_User__Factory$',
      repo: 'App_Repo$',
      env: 'App_Env$',
      steps: 'all:App_Steps',
      tool: 'npm:kit__tool',
      again: 'App_Index__Factory',
      whole: 'App_Index',
      cache: 'optional:App_Cache$',
    }),
    'src/User.mjs': `\uFEFFexport const __deps__ = { default: { /* 😀 */ repo: 'App_Repo$' } };\r
/**\r
 * One who logs in.\r
 * @param {object} deps\r
 */\r
export default class User { constructor({ repo }) { this.repo = repo; } open() {} }\r
/** Makes users. */\r
function Factory() { return {}; }\r
export { Factory };\r
export const logged = (user) => user;\r
`,
    'src/Index.mjs': "export { Factory } from './User.mjs';",
    'src/Store/Disk.mjs': plain,
    'node_modules/old/index.js': '/** Old. */\nexports.tool = 1;',
    'odd.mjs': `try {
      container.load('npm:old__tool', 'optional:App_Main', 'App_Gone$', 'App_Main$_nope', 'App_Test$', 'App_User_$');
    } catch {}
    container.provide('App_Test$', { value: 1 });`,
    'test/user.test.tsx':
      "const user: Linked<'App_User$'> = <b>{container.get('App_User$')}</b>; scope.get('App_Id$');",
  }),
);
after(async () => assert.equal(await editor.quit(), 0));
afterEach(async () => {
  for (const name of [...editor.texts.keys()]) await editor.close(name);
});

test('a definition is the export, the provide or each contribution', async () => {
  for (const [snippet, ...expected] of [
    ['laz|y:App_User', 'src/User.mjs:6 export default'],
    ['App_User__Fac|tory', 'src/User.mjs:9 Factory'],
    ['$$_log|ged', 'src/User.mjs:10 logged'],
    ['_ti|med', 'latelink.config.mjs:6 timed'],
    ['App_Re|po', 'src/Store/Disk.mjs:1 export default'],
    ['App_E|nv', 'latelink.config.mjs:2 App_Env$'],
    ['all:|App', 'latelink.config.mjs:4 App_User__Factory$', 'latelink.config.mjs:5 App_Env$'],
    ['npm:|kit', 'node_modules/kit/kit.js:2 tool'],
    ['App_Index__|Factory', 'src/User.mjs:9 Factory'],
    ['App_Ind|ex"', 'src/Index.mjs:1'],
    ['App_Ca|che'],
    ['ex|port'],
  ])
    assert.deepEqual(await editor.places('definition', MAIN, snippet), expected, snippet);
  assert.deepEqual(await editor.places('implementation', MAIN, 'all:|App'), [
    'src/User.mjs:9 Factory',
    'latelink.config.mjs:2 App_Env$',
  ]);
  assert.deepEqual(await editor.places('implementation', 'test/user.test.tsx', "get('App_|User"), [
    'src/User.mjs:6 export default',
  ]);
});

test('references are found from a code and from the export, through aliases and outside the roots', async () => {
  const ofDefault = [
    'src/Main.mjs:1 lazy:App_User$$_logged_timed',
    'test/user.test.tsx:1 App_User$',
    'test/user.test.tsx:1 App_User$',
  ];
  const ofFactory = ['latelink.config.mjs:4 App_User__Factory$', 'src/Main.mjs:1 App_User__Factory$'];
  const found = async (...at) => (await editor.places('references', ...at)).sort();
  assert.deepEqual(await found('src/User.mjs', 'class Us|er'), ofDefault);
  assert.deepEqual(await found('src/User.mjs', '{ Fac|tory }'), ofFactory);
  assert.deepEqual(await found(MAIN, 'User__F|actory'), ofFactory);
  assert.deepEqual(await found(MAIN, 'Us|er__Factory'), [...ofDefault, ...ofFactory].sort());
  assert.deepEqual(await found('src/User.mjs', 'const l|ogged', { context: { includeDeclaration: true } }), [
    ofDefault[0],
    'src/User.mjs:10 logged',
  ]);
  assert.deepEqual(await found(MAIN, 'App_|Repo', { context: { includeDeclaration: true } }), [
    'latelink.config.mjs:3 App_Repo',
    'latelink.config.mjs:3 App_Store_Disk',
    'src/Main.mjs:1 App_Repo$',
    'src/Store/Disk.mjs:1 export default',
    'src/User.mjs:1 App_Repo$',
  ]);
  assert.equal((await found(MAIN, 'App_|Steps')).length, 3);
  assert.deepEqual(await found('src/User.mjs', 'op|en'), []);
});

test('a hover gives the file, the lifetime, the doc comment and the needs', async () => {
  const hover = async (snippet, name = MAIN) => (await editor.ask('hover', name, snippet))?.contents.value;
  assert.equal(
    await hover('lazy:|App'),
    '`lazy:App_User$$_logged_timed` · `src/User.mjs`\n\n' +
      'Transient: built for each injection, and disposed with its holder. ' +
      'Injected as a function that loads and gets it at the first call.\n\n' +
      'One who logs in.\n\nNeeds:\n- `repo`: `App_Repo$`',
  );
  assert.match(await hover('App_Index__|Factory'), /as it is.*Makes users\.$/s);
  assert.match(await hover('App_|Repo'), /→ `App_Store_Disk` · `src\/Store\/Disk.mjs`\n\nSingleton/);
  assert.match(await hover('App_|Env'), /provided\n\nA value/);
  assert.match(await hover('App_|Steps', 'latelink.config.mjs'), /of 2.*Members:\n- `App_User__Factory\$`/s);
  assert.match(await hover('App_|Cache'), /Absent/);
  assert.match(await hover('App_|Id', 'test/user.test.tsx'), /createScope/);
  assert.equal(await hover('ex|port'), undefined);
});

test('a code that is unusual, broken or provided outside the configuration gets a true answer', async () => {
  const definition = (snippet) => editor.places('definition', 'odd.mjs', snippet);
  assert.deepEqual(await definition('npm:|old'), ['node_modules/old/index.js:2 tool']);
  assert.deepEqual(await definition('App_|Test'), ['odd.mjs:4 App_Test$']);
  for (const snippet of ['_no|pe', 'App_|Gone', 'App_|User_$']) assert.deepEqual(await definition(snippet), []);
  const hover = async (snippet, name = 'odd.mjs') => (await editor.ask('hover', name, snippet)).contents.value;
  assert.match(await hover('npm:|old'), /Old\.$/);
  assert.match(await hover('App_|Main'), /namespace\. It is undefined where it is absent/);
  assert.match(await hover('App_|Gone'), /does not link/);
  assert.equal(await hover('App_|Store', 'latelink.config.mjs'), '`App_Store_Disk` · `src/Store/Disk.mjs`');
  const textDocument = { uri: 'untitled:1', languageId: 'javascript', version: 1, text: "get('App_User$')" };
  await editor.connection.sendNotification('textDocument/didOpen', { textDocument });
  const position = { line: 0, character: 8 };
  assert.equal(await editor.connection.sendRequest('textDocument/hover', { textDocument, position }), null);
});

/** The end of the text as each completion would leave it. */
async function completed(before, rest = '') {
  await editor.type('src/New.mjs', before + rest);
  const { items = [] } = (await editor.ask('completion', 'src/New.mjs', `${before}|`)) ?? {};
  return items.map(({ textEdit: { range, newText } }) => {
    const kept = before.slice(0, before.length - (range.end.character - range.start.character));
    return (kept + newText).replace(/^[^]*['" {]/, '');
  });
}

test('half-typed codes complete by segment, then by export, marker and wrapper', async () => {
  const deps = (typed) => completed(`export const __deps__ = { default: { a: 'App_A$', // }\n b: '${typed}`);
  const prefixes = ['lazy:', 'optional:', 'all:', 'inScope:', 'construct:', '~', 'node:', 'npm:'];
  assert.deepEqual(await deps(''), ['App_', ...prefixes]);
  assert.deepEqual(
    await deps('lazy:'),
    ['App_', 'optional:', 'all:', 'node:', 'npm:'].map((next) => `lazy:${next}`),
  );
  const segments = ['Index', 'Main', 'New', 'Store_', 'User', 'Repo', 'Env$', 'Id$'];
  assert.deepEqual(
    await deps('~App_U'),
    segments.map((next) => `~App_${next}`),
  );
  assert.deepEqual(await deps('App_Store_'), ['App_Store_Disk']);
  assert.deepEqual((await deps('App_Repo')).slice(0, 4), [
    'App_Repo$',
    'App_Repo$$',
    'App_Repo$$$',
    'App_Repo__default',
  ]);
  assert.deepEqual(await deps('App_User__'), ['App_User__default', 'App_User__Factory', 'App_User__logged']);
  assert.equal((await deps('App_User__Factory'))[0], 'App_User__Factory$');
  assert.deepEqual(await deps('App_User__Factory$$_t'), ['App_User__Factory$$_logged', 'App_User__Factory$$_timed']);
  assert.deepEqual(await deps('App_Repo$'), ['App_Repo$', 'App_Repo$$', 'App_Repo$$$', 'App_Repo$_timed']);
  assert.deepEqual(await deps('all:App_'), ['all:App_Steps', 'all:App_Store_', 'all:App_*$', 'all:App_**_*$']);
  assert.ok((await deps('App_Repo_')).includes('App_Repo__default'));
  assert.deepEqual(await deps('App_Gone__'), []);
  assert.deepEqual(await deps('npm:'), ['npm:kit']);
  assert.ok((await deps('node:f')).includes('node:fs/promises'));
  assert.ok((await deps('node:fs__')).includes('node:fs__readFile'));
});

test('call sites and the keys of __link__ complete, and other strings do not', async () => {
  assert.equal((await completed("await container.get('"))[0], 'App_');
  assert.equal((await completed('useService("App_Store_', '")'))[0], 'App_Store_Disk');
  assert.equal((await completed('link(container, code, { App_Store_'))[0], 'App_Store_Disk');
  assert.ok(!(await completed("c.alias('App_Repo")).some((code) => code.includes('$')));
  const link = 'export const __link__ = { ';
  const rest = '\nexport default class {\n  open() {}\n}\nexport function Other() {}';
  assert.deepEqual(await completed(link, rest), ['default', 'Other']);
  assert.deepEqual(await completed(`${link}default: { init: 'open', s`, rest), [
    'start',
    'stop',
    'dispose',
    'scoped',
    'freeze',
  ]);
  assert.deepEqual(await completed(`${link}default: { init: '`, rest), ['open']);
  assert.deepEqual(await completed(`${link}default: { init: '`, `' } };${rest}`), ['open']);
  for (const text of ["map.get('", "const __deps__ = {}\nlog('", "const __deps__ = { a: 'App_A$'", 'const a = { b'])
    assert.deepEqual(await completed(text), [], text);
});

test('unsaved text is diagnosed at exact positions, in other files too, and cleared when mended', async () => {
  await editor.type(MAIN, `\uFEFF/* 😀 */ ${needing({ user: 'App_Usr$' })}`);
  await editor.shows(`E_NOT_FOUND ${MAIN}`);
  const [{ range, message, severity }] = editor.diagnostics.get(MAIN);
  assert.deepEqual([editor.covered(MAIN, range), severity], ['"App_Usr$"', 1]);
  assert.match(message, /Did you mean 'App_User'/);
  await editor.close(MAIN);
  await editor.shows();
  await editor.type('src/Index.mjs', 'export const other = 1;');
  await editor.shows(`E_NO_EXPORT ${MAIN}`);
  await editor.close('src/Index.mjs');
  await editor.shows();
});

test('a quick fix takes the suggested name', async () => {
  await editor.type(MAIN, needing({ user: 'lazy:App_Usr$' }));
  const actions = await editor.ask('codeAction', MAIN, 'App_|Usr', { context: { diagnostics: [] } });
  assert.deepEqual(
    actions.map(({ edit }) => editor.outcome(edit)),
    [{ [MAIN]: needing({ user: 'lazy:App_User$' }) }],
  );
  assert.deepEqual(await editor.ask('codeAction', MAIN, 'ex|port', { context: { diagnostics: [] } }), []);
  assert.deepEqual(await editor.ask('codeAction', MAIN, 'App_|Usr', { context: { only: ['refactor'] } }), []);
});

test('quick fixes add a missing entry of __deps__, and remove an unused one', async () => {
  const source = (deps, taken) => `export const __deps__ = { ${deps} };\nexport default ({ ${taken} }) => [${taken}];`;
  const fixed = async (text, snippet) => {
    await editor.type(MAIN, text);
    const [{ edit }] = await editor.ask('codeAction', MAIN, snippet, { context: { diagnostics: [] } });
    return editor.outcome(edit)[MAIN];
  };
  const [one, both] = ["env: 'App_Env$'", "user: 'App_User$', env: 'App_Env$'"];
  assert.equal(await fixed(source(one, 'env, user'), 'us|er'), source(both, 'env, user'));
  assert.equal(await fixed(source(both, 'env'), 'us|er'), source(one, 'env'));
});

test("a quick fix leaves a library's object unfrozen", async () => {
  const text = "import { tool } from 'kit';\nexport default () => new tool();\n";
  await editor.type('src/Store/Disk.mjs', text);
  await editor.shows('W_FROZEN src/Store/Disk.mjs');
  const { range } = editor.diagnostics.get('src/Store/Disk.mjs')[0];
  const [{ edit }] = await editor.ask('codeAction', 'src/Store/Disk.mjs', '|import', {
    range,
    context: { diagnostics: [] },
  });
  await editor.type('src/Store/Disk.mjs', editor.outcome(edit)['src/Store/Disk.mjs']);
  await editor.shows();
  assert.match((await editor.ask('hover', MAIN, 'App_|Repo')).contents.value, /Not frozen, because of `freeze: false`/);
});

const willMove = (from, to) =>
  editor.connection.sendRequest('workspace/willRenameFiles', {
    files: [{ oldUri: editor.uri(from), newUri: editor.uri(to) }],
  });

test('a rename is one edit, on unsaved text, and its own move is not rewritten twice', async () => {
  await editor.type(MAIN, `// App_Index\n${needing({ a: 'App_Index__Factory' })}`);
  assert.equal((await editor.ask('prepareRename', MAIN, 'App_In|dex__')).placeholder, 'App_Index');
  assert.equal(await editor.ask('prepareRename', 'src/User.mjs', 'class |User'), null);
  assert.deepEqual(editor.outcome(await editor.ask('rename', MAIN, 'App_In|dex__', { newName: 'App_Lib_All' })), {
    [MAIN]: `// App_Index\n${needing({ a: 'App_Lib_All__Factory' })}`,
    'src/Index.mjs': "export { Factory } from '../User.mjs';",
    'move src/Index.mjs': 'src/Lib/All.mjs',
  });
  assert.match(editor.messages.at(-1), /src\/Main.mjs:1: 'App_Index' is still written here/);
  assert.equal(await willMove('src/Index.mjs', 'src/Lib/All.mjs'), null);
  await assert.rejects(editor.ask('rename', MAIN, 'App_In|dex__', { newName: 'App_User' }), /User.mjs exists already/);
});

test('an export, a wrapper and a collection are renamed from where they stand', async () => {
  const renamed = async (name, snippet, newName) =>
    editor.outcome(await editor.ask('rename', name, snippet, { newName }));
  const fromCode = await renamed(MAIN, 'User__Fa|ctory', 'Maker');
  assert.match(fromCode['src/User.mjs'], /export \{ Factory as Maker \}/);
  assert.deepEqual(await renamed('src/User.mjs', '{ F|actory }', 'App_User__Maker$'), fromCode);
  assert.match((await renamed(MAIN, '_log|ged', 'traced'))[MAIN], /App_User\$\$_traced_timed/);
  assert.match((await renamed(MAIN, 'App_|Steps', 'App_Jobs'))['latelink.config.mjs'], /contribute\('App_Jobs'/);
  assert.equal(await editor.ask('rename', MAIN, 'npm:|kit', { newName: 'x' }), null);
});

test('moving a file or a folder in the editor rewrites its codes', async () => {
  const outcome = editor.outcome(await willMove('src/Store', 'src/Data'));
  assert.deepEqual(Object.keys(outcome), ['latelink.config.mjs']);
  assert.match(outcome['latelink.config.mjs'], /alias\('App_Repo', 'App_Data_Disk'\)/);
  assert.equal(await willMove('src/Store/Disk.mjs', 'Disk.mjs'), null);
  assert.match(editor.messages.at(-1), /no code can name 'App_Store_Disk' in its new place/);
});
