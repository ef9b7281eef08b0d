import assert from 'node:assert/strict';
import Module from 'node:module';
import { test } from 'node:test';
import { launch } from '../../support/files.mjs';
import { bin, config, latelink, needing, problemsIn, project } from '../../support/cli.mjs';

const service = (closing) => `export const __link__ = { default: { start: 'listen', dispose: 'close' } };
export default class {
  #timer;
  listen() { this.#timer = setInterval(() => {}, 1000); console.log('listening'); }
  close() { ${closing} }
}`;

async function interrupted(source, ...flags) {
  const { child, printed, finished } = launch(process.execPath, [bin, 'run', 'App_Main$', ...flags], {
    cwd: project({ 'src/Main.mjs': source }),
  });
  await printed('listening');
  child.kill('SIGTERM');
  return finished;
}

test('run starts the application, and disposes it on a signal', async () => {
  const { status, stdout } = await interrupted(service("clearInterval(this.#timer); console.log('closed');"));
  assert.deepEqual([status, stdout], [0, 'listening\nclosed\n']);
});

test('--timeout bounds the shutdown', async () => {
  const { status, stderr } = await interrupted(service('return new Promise(() => {});'), '--timeout', '20');
  assert.equal(status, 1);
  assert.match(stderr, /within 20 ms/);
});

test('env files are read before the configuration: a later one wins, and the environment wins over both', async () => {
  const folder = project({
    'latelink.config.mjs': `const { A, B, C } = process.env;\n${config(".provide('App_Env$', { value: [A, B, C] })")}`,
    'src/Main.mjs':
      "export const __deps__ = { env: 'App_Env$' };\nexport default ({ env }) => console.log(...env, ...process.argv.slice(2));",
    'one.env': 'A=one\nB=one\nC=one\n',
    'wide.env': Buffer.from('\uFEFFA=1', 'utf16le'),
    'legacy.env': Buffer.from('A=café', 'latin1'),
    'two.env': '\uFEFFB=two\r\nC=two\r\n',
  });
  const { status, stdout } = await latelink(
    folder,
    'run',
    'App_Main$',
    '--env-file',
    'one.env',
    '--env-file=two.env',
    '--',
    'x',
    '--y',
    { env: { C: 'set' } },
  );
  assert.deepEqual([status, stdout], [0, 'one two set x --y\n']);
  const missing = await latelink(folder, 'run', 'App_Main$', '--env-file', 'gone.env');
  assert.ok(missing.status > 1 && missing.stderr.includes('gone.env'));
  assert.equal(
    (await latelink(folder, 'run', 'App_Main$', '--env-file', 'two.env', '--env-file', 'wide.env')).stdout,
    '1 two two\n',
  );
  assert.match(
    (await latelink(folder, 'run', 'App_Main$', '--env-file', 'legacy.env')).stderr,
    /'legacy.env': it is not UTF-8/,
  );
});

test("a failed boot exits with 1, and shows the chain and the application's own frame", async () => {
  const folder = project({
    'src/Main.mjs': needing({ db: 'App_Db$' }),
    'src/Db.mjs': "export default () => {\n  throw new Error('no server');\n};",
  });
  const { status, stderr } = await latelink(folder, 'run', 'App_Main$');
  assert.equal(status, 1);
  assert.match(
    stderr,
    /^error E_BUILD Cannot build 'App_Db\$': no server\n {2}App_Main\$ \(db\) → App_Db\$\n {2}at .*src\/Db.mjs:2:9\)\n$/,
  );
});

test(
  'an application in TypeScript is checked, typed and run with no build',
  { skip: !process.features.typescript && 'this Node strips no types' },
  async () => {
    const folder = project({
      'latelink.config.mjs': null,
      'package.json': { type: 'module', latelink: { namespaces: [{ prefix: 'App_', path: './src', ext: '.ts' }] } },
      'src/Main.ts': `import type { DepsOf } from 'latelink';
      export const __deps__ = { default: { greeter: 'App_Greeter$' } } as const;
      export default class Main { constructor({ greeter }: DepsOf<'App_Main'>) { console.log(greeter.greet('you')); } }`,
      'src/Greeter.ts': 'export default () => ({ greet: (name: string): string => `hello ${name}` });',
    });
    assert.deepEqual(await problemsIn(folder), []);
    assert.equal((await latelink(folder, 'types')).status, 0);
    assert.equal((await latelink(folder, 'run', 'App_Main$')).stdout, 'hello you\n');
  },
);

test(
  "run fills Node's compile cache, except while coverage is taken",
  { skip: !Module.enableCompileCache && 'this Node has none' },
  async () => {
    const folder = project({
      'src/Main.mjs':
        "import Module from 'node:module'; export default () => console.log(Boolean(Module.getCompileCacheDir()));",
    });
    const cached = async (NODE_V8_COVERAGE) => {
      const env = {
        NODE_V8_COVERAGE,
        NODE_COMPILE_CACHE: undefined,
        NODE_DISABLE_COMPILE_CACHE: undefined,
        TMPDIR: folder,
      };
      return (await latelink(folder, 'run', 'App_Main$', { env })).stdout;
    };
    assert.deepEqual([await cached(''), await cached(folder)], ['true\n', 'false\n']);
  },
);
