import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { checkout, launch, succeed, writeTree } from '../support/files.mjs';
import { bin, config, filed, latelink, needing, placed, plain, problemsIn, project } from '../support/cli.mjs';

const namespaces = (prefix) => ({ namespaces: [{ prefix, path: './src' }] });

test('namespaces come from package.json, those of dependencies too, whose unused modules are left alone', async () => {
  const problems = await problemsIn(
    project({
      'latelink.config.mjs': null,
      'package.json': { latelink: namespaces('App_'), dependencies: { plugin: '1' } },
      'src/Main.mjs': needing({ a: 'Plugin_Used$' }),
      'node_modules/plugin/package.json': { latelink: namespaces('Plugin_') },
      'node_modules/plugin/src/Used.mjs':
        "export const __deps__ = { a: 'Plugin_Gone$', unused: 'node:fs' };\nexport default ({ a }) => a;",
      'node_modules/plugin/src/Unused.mjs': needing({ a: 'Plugin_Gone$' }),
    }),
  );
  assert.deepEqual(filed(problems), ['E_NOT_FOUND node_modules/plugin/src/Used.mjs']);
});

test('a project that cannot be read is a problem, never a pass', async () => {
  const cases = [
    [writeTree({}), /no package.json or latelink.config.mjs/],
    [project({ 'latelink.config.mjs': null, 'package.json': {} }), /declares no namespace/],
    [project({ 'package.json': '{' }), /Invalid package metadata/],
    [project({ 'src/Main.js': plain }), /takes '.mjs' files, and the folder holds '.js' ones/],
    [project({}), /No module of 'App_' is found in src Check the path/],
    [project({ 'latelink.config.mjs': 'export const other = 1;' }), /default export is no function/],
    [
      project({ 'latelink.config.mjs': null, 'package.json': {}, 'teqfw.json': { '@teqfw/di': { autoload: {} } } }),
      /autoload must be/,
    ],
  ];
  for (const [folder, expected] of cases) {
    const [{ code, message, hint }, ...others] = await problemsIn(folder);
    assert.deepEqual([code, others], ['E_CONFIG', []]);
    assert.match(`${message} ${hint}`, expected);
  }
});

test('a mistake in the configuration is placed on its line, and stops the other commands too', async () => {
  const folder = project({ 'latelink.config.mjs': config("\n  .provide('App_A$', 5)") });
  assert.deepEqual(placed(await problemsIn(folder)), ['E_CONFIG latelink.config.mjs:2:4']);
  assert.deepEqual(placed(await problemsIn(project({ 'latelink.config.mjs': config('\n  .use(]') }))), [
    'E_CONFIG latelink.config.mjs:2:8',
  ]);
  const { status, stderr } = await latelink(folder, 'graph');
  assert.equal(status, 1);
  assert.match(stderr, /^error latelink.config.mjs failed: provide\('App_A\$'\) takes/);
});

test('an asynchronous configuration is awaited, and a timer that it leaves does not hold the command', async () => {
  const source =
    "setInterval(() => {}, 1000);\nexport default async (container) => { await 0; container.addNamespaceRoot('App', './src', 'mjs'); };";
  assert.deepEqual(
    await problemsIn(join(project({ 'latelink.config.mjs': source, 'src/Main.mjs': plain }), 'src')),
    [],
  );
});

test('the published teq-web 0.3.1 has no problems as it is, and a typo put into it is found', async () => {
  const published = join(checkout, 'node_modules/teq-web-0.3');
  assert.equal((await latelink(published, 'check')).stdout, '✔ No problems in 22 modules\n');
  const copy = writeTree({});
  cpSync(published, copy, { recursive: true });
  const file = join(copy, 'src/Back/Server.js');
  writeFileSync(file, readFileSync(file, 'utf8').replace('Enum_Server_Type$:', 'Enum_Server_Tyep$:'));
  const problems = await problemsIn(copy);
  assert.deepEqual(
    [placed(problems), problems[0].hint],
    [['E_NOT_FOUND src/Back/Server.js:26:13'], "Did you mean 'Fl32_Web_Back_Enum_Server_Type'?"],
  );
});

test('a root with the 1.x dialect is checked beside a current one', async () => {
  const problems = await problemsIn(
    project({
      'latelink.config.mjs': `import { dialect } from 'latelink/v1';\n${config(".addNamespaceRoot('Old_', './old', 'mjs', { dialect })")}`,
      'src/Main.mjs': needing({ a: 'Old_Factory$' }),
      'old/Factory.mjs':
        "export default function ({\n  Old_Enum$: kinds,\n  'Old_Enum.nope': nope,\n  [computed]: other,\n}) {}",
      'old/Enum.mjs': 'export default { A: 1 };',
      'old/Dto.mjs':
        'export default class { constructor({ id, name }) {} }\nexport class Factory { constructor({ Old_Gone$$: gone }) {} }',
    }),
  );
  assert.deepEqual(placed(problems), [
    'E_NOT_FOUND old/Dto.mjs:2:38',
    'E_NO_EXPORT old/Factory.mjs:3:3',
    'W_UNREADABLE old/Factory.mjs:4:4',
  ]);
});

test('every command has help, which names its options', async () => {
  const overview = await latelink(checkout, '--help');
  const flags = {
    check: '--json',
    graph: '--format NAME',
    why: 'CODE',
    types: '--check',
    manifest: '--out FILE',
    run: '--env-file FILE',
  };
  for (const [name, flag] of Object.entries(flags)) {
    assert.match(overview.stdout, new RegExp(`^  ${name} `, 'm'));
    const { status, stdout } = await latelink(checkout, ...(name === 'why' ? ['help', name] : [name, '-h']));
    assert.ok(status === 0 && stdout.startsWith(`Usage: latelink ${name}`) && stdout.includes(flag), stdout);
  }
  assert.equal(
    (await latelink(checkout, '--version')).stdout,
    `${JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8')).version}\n`,
  );
});

test('wrong usage exits with 2 and names what is wrong', async () => {
  const folder = project({ 'src/Main.mjs': plain });
  const cases = [
    [[], /^Usage/],
    [['chekc'], /no command 'chekc'\n {2}Did you mean 'check'/],
    [['check', '--jsno'], /no option '--jsno'\n {2}Did you mean '--json'\?\n {2}See 'latelink check --help'/],
    [['check', '--json=yes'], /'--json' takes no value/],
    [['graph', '--out', '--format=dot'], /'--out' needs a value/],
    [['graph', '--format', 'png'], /no format 'png'\n {2}Known: tree, json, dot, mermaid, html/],
    [['why'], /needs a code/],
    [['why', 'App_A', 'App_B'], /'App_B' is one too many/],
    [['why', 'App A'], /Malformed code/],
    [['types', 'App_A'], /takes no code/],
    [['manifest', 'App_Main$'], /needs '--out FILE'/],
    [['run', 'App_Main$', '--timeout', 'soon'], /takes milliseconds, not 'soon'/],
  ];
  for (const [args, expected] of cases) {
    const { status, stdout, stderr } = await latelink(folder, ...args);
    assert.deepEqual([status, stdout], [2, ''], args.join(' '));
    assert.match(stderr, expected);
  }
});

test('colour follows the terminal, FORCE_COLOR and NO_COLOR', async () => {
  const folder = project({ 'src/Main.mjs': plain, 'terminal.mjs': 'process.stdout.isTTY = true;' });
  const terminal = { NODE_OPTIONS: '--import ./terminal.mjs', TERM: 'xterm' };
  const cases = [
    [{}, false],
    [terminal, true],
    [{ ...terminal, NO_COLOR: '1' }, false],
    [{ ...terminal, TERM: 'dumb' }, false],
    [{ FORCE_COLOR: '1' }, true],
  ];
  for (const [env, coloured] of cases)
    assert.equal((await latelink(folder, 'check', { env })).stdout.includes('\x1b['), coloured, JSON.stringify(env));
});

test('a reader that leaves early causes no error', async () => {
  const { child, finished } = launch(process.execPath, [bin, 'graph', '--format', 'html'], {
    cwd: project({ 'src/Main.mjs': plain }),
  });
  child.stdout.destroy();
  const { status, stderr } = await finished;
  assert.deepEqual([status, stderr], [0, '']);
});

test('the library and the run command work where no parser and no layout library is installed', async () => {
  const folder = writeTree({
    'latelink.config.mjs': config(),
    'src/Main.mjs': "export default () => console.log('linked');",
  });
  for (const path of ['package.json', 'src'])
    cpSync(join(checkout, path), join(folder, 'node_modules/latelink', path), { recursive: true });
  const script = "await import('latelink'); await import('latelink/node'); console.log('imported');";
  assert.equal(await succeed(process.execPath, ['--input-type=module', '-e', script], { cwd: folder }), 'imported\n');
  assert.equal(
    await succeed(process.execPath, ['node_modules/latelink/src/cli/main.mjs', 'run', 'App_Main$'], { cwd: folder }),
    'linked\n',
  );
});

test('a configuration in UTF-16, or one that imports such a file, is refused with the file and the cause', async () => {
  const wide = (text) => Buffer.from(text, 'utf16le');
  const cases = [
    [{ 'latelink.config.mjs': wide(`\uFEFF${config()}`) }, 'latelink.config.mjs'],
    [{ 'latelink.config.mjs': wide(config()).swap16() }, 'latelink.config.mjs'],
    [{ 'latelink.config.mjs': `import './more.mjs';\n${config()}`, 'more.mjs': wide('\uFEFFexport {};') }, 'more.mjs'],
  ];
  for (const [files, blamed] of cases) {
    const [{ file, message, hint }] = await problemsIn(project({ 'src/Main.mjs': plain, ...files }));
    assert.deepEqual([file, /not UTF-8/.test(message), /UTF-16/.test(hint)], [blamed, true, true]);
  }
});

test('a server and a page in one package are each checked with their own providers, shared modules included', async () => {
  const side = (name, own) => ({
    [`${name}/latelink.config.mjs`]: config(
      `.addNamespaceRoot('Shared_', '../shared', '.mjs', { base: import.meta.url })
      .provide('Env_Storage$', { value: '${name}' }).provide('${own}', { value: 1 })`,
    ),
    [`${name}/src/Main.mjs`]: needing({ cart: 'Shared_Cart$', own }),
  });
  const folder = project({
    'latelink.config.mjs': null,
    'package.json': { type: 'module' },
    ...side('server', 'Env_Db$'),
    ...side('page', 'Env_Document$'),
    'shared/Cart.mjs': needing({ storage: 'Env_Storage$' }),
    'shared/Orders.mjs': needing({ db: 'Env_Db$' }),
  });
  const [server, page] = await Promise.all(['server', 'page'].map((name) => problemsIn(join(folder, name))));
  assert.deepEqual([server, filed(page)], [[], ['E_NO_ROOT ../shared/Orders.mjs']]);
});
