import assert from 'node:assert/strict';
import { appendFileSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { application, linkedFiles } from '../../../bench/graphs.mjs';
import { checkout, launch, writeTree } from '../../support/files.mjs';
import { config, install, latelink, needing, project } from '../../support/cli.mjs';

const tsconfig = (types) => ({
  compilerOptions: {
    strict: true,
    checkJs: true,
    noEmit: true,
    target: 'es2023',
    module: 'nodenext',
    lib: types.length ? ['es2023'] : ['es2023', 'dom'],
    types,
  },
  exclude: ['latelink.config.mjs'],
});

async function assertCompiles(folder) {
  const { status, stdout } = await launch(process.execPath, [join(checkout, 'node_modules/typescript/bin/tsc')], {
    cwd: folder,
  }).finished;
  assert.deepEqual([stdout, status], ['', 0]);
}

const modules = {
  'latelink.config.mjs':
    config(`.alias('App_Port', 'App_Middle').alias('App_Middle', 'App_User').alias('App_Files', 'node:fs').alias('App_Void', 'App_Nowhere')
    .addWrapper('trace', (value) => value).provide('App_Env$', { value: {} }).provide('App_Clock$', { value: 1 }).provide('App_Settings', { value: {} })
    .contribute('App_Steps', 'App_User$').contribute('App_Steps', 'App_Db$')`),
  'src/User.mjs': `export default class User { name = 'a'; }
    export const Factory = () => ({ made: true });
    export const MAX_SIZE = 5;
    /** @type {<T extends object>(value: T) => T} */
    export const same = (value) => value;
    /** @param {User} user */
    export const boxed = (user) => ({ user });`,
  'src/Db.mjs': 'export default async () => ({ port: 1 });',
  'src/Math.mjs': 'export const PI = 3;',
  'src/Main.mjs': `export const __deps__ = {
      default: { user: 'App_Port$', db: 'optional:App_Db$', later: 'lazy:App_Late$', steps: 'all:App_Steps', join: 'node:path__join', env: 'App_Env$' },
      Other: { emitter: 'node_events$', untyped: 'npm:untyped', typed: 'npm:typed__answer' },
    };
    export default class Main {
      /** @param {import('latelink').DepsOf<'App_Main'>} deps */
      constructor({ user, db, later, steps, join, env }) {
        this.all = { user, db, later, steps, path: join('a'), env };
        // @ts-expect-error
        user.nmae;
        // @ts-expect-error
        db.port;
      }
    }
    /** @param {import('latelink').DepsOf<'App_Main__Other'>} deps */
    export const Other = (deps) => deps;`,
  'src/Late.mjs': `export const __deps__ = { main: 'App_Main$' };
    export default class Late {
      /** @param {import('latelink').DepsOf<'App_Late'>} deps */
      constructor({ main }) { this.name = main.all.user.name; }
    }`,
  'node_modules/untyped/package.json': { main: 'index.mjs' },
  'node_modules/untyped/index.mjs': '',
  'node_modules/typed/package.json': { main: 'index.mjs' },
  'node_modules/typed/index.mjs': 'export const answer = 42;',
  'node_modules/typed/index.d.mts': 'export const answer: 42;',
};

const EXPECTED = {
  App_User$: 'User',
  App_User$$: 'User',
  App_User$$$: 'User',
  App_User__default$: 'User',
  App_User__default: 'typeof User',
  App_User: "typeof import('./src/User.mjs')",
  App_User__MAX_SIZE: '5',
  App_User__Factory$$: '{ made: boolean }',
  App_Db$: '{ port: number }',
  App_Port$: 'User',
  App_User$_same: 'User',
  App_User$$_trace_same_boxed: '{ user: User }',
  'node:path__join': "typeof import('node:path').join",
  node_path__sep: "'\\\\' | '/'",
  App_Files__existsSync: "typeof import('node:fs').existsSync",
  'node:zlib__anything': 'any',
  'npm:typed__answer': '42',
  'npm:untyped': 'any',
  'optional:App_User$': 'User | undefined',
  'lazy:App_Db$': '() => Promise<{ port: number }>',
  'lazy:optional:App_User$': '() => Promise<User | undefined>',
  'optional:lazy:App_User$': '() => Promise<User | undefined>',
  'all:App_Steps': 'readonly (User | { port: number })[]',
  App_Env$: '{ home: string }',
  App_Env$_trace: '{ home: string }',
  App_Clock$: 'any',
  App_Settings__port: 'any',
};

const REFUSED = [
  'App_Usre$',
  'App_User__Factroy$',
  'App_User$$$$',
  'App_User$_nope',
  'App_Math$',
  'lazy:App_Usre$',
  'node:path__jion',
  'App_Env$$',
];

test('with generated types, codes are typed in JavaScript and in TypeScript, and wrong ones fail to compile', async () => {
  const folder = project({
    ...modules,
    'tsconfig.json': tsconfig(['node']),
    'consumer.mjs': `import Container from 'latelink';
      const main = await new Container().get('App_Main$');
      (await main.all.later()).name.toUpperCase();
      // @ts-expect-error
      main.all.path.toFixed();
      // @ts-expect-error
      await new Container().get('App_Mian$');`,
    'typed.mts': `import Container, { type DepsOf } from 'latelink';
      import { run } from 'latelink/node';
      import { link } from 'latelink/testing';
      import User from './src/User.mjs';
      declare module 'latelink' { interface Provided { App_Env$: { home: string } } }
      type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
      declare function same<Expected>(): <const Actual>(value: Actual) => Same<Actual, Expected>;
      const container = new Container();
      ${Object.entries(EXPECTED)
        .map(([code, type]) => `same<${type}>()(container.getSync('${code}')) satisfies true;`)
        .join('\n')}
      ${REFUSED.map((code) => `// @ts-expect-error\nawait container.get('${code}');`).join('\n')}
      same<any>()(await container.get(String(1))) satisfies true;
      same<User>()(await container.createScope().get('App_User$')) satisfies true;
      same<User>()(await container.construct('App_User$$')) satisfies true;
      same<User>()(await run(container, 'App_User$')) satisfies true;
      same<User>()((await link(container, 'App_User$')).subject) satisfies true;
      (await container.get('App_Main__Other$')).emitter.emit('x') satisfies boolean;
      // @ts-expect-error
      (await container.get('App_Main__Other$')).emitter.emti('x');
      // @ts-expect-error
      type Wrong = DepsOf<'App_Mian'>;`,
  });
  install(folder, '@types/node');
  assert.deepEqual(await latelink(folder, 'types'), {
    status: 0,
    signal: null,
    stdout: 'Wrote latelink.d.ts\n',
    stderr: '',
  });
  await assertCompiles(folder);
});

test('without generated types every code is accepted and gives any', async () => {
  await assertCompiles(
    project({
      'tsconfig.json': tsconfig([]),
      'typed.mts': `import Container, { type DepsOf } from 'latelink';
      (await new Container().get('App_Anything$')).whatever();
      export const use = ({ users }: DepsOf<'App_Main'>) => users.find();`,
    }),
  );
});

test('modules in TypeScript are typed, also when the package is installed as @teqfw/di', async () => {
  const folder = project(
    {
      'latelink.config.mjs': config('', '.mts'),
      'tsconfig.json': tsconfig([]),
      'src/Count.mts': 'export default (): number => 1;',
      'src/Main.mts': `import type { DepsOf } from '@teqfw/di';
      export const __deps__ = { count: 'App_Count$', fs: 'node:fs' } as const;
      // @ts-expect-error
      export default ({ count }: DepsOf<'App_Main'>): string => count;
      export const twice = ({ count }: DepsOf<'App_Main__twice'>): number => 2 * count;`,
    },
    '@teqfw/di',
  );
  await latelink(folder, 'types', '--out', 'types/codes.d.ts');
  await assertCompiles(folder);
});

test('the types of a thousand modules compile', async () => {
  const folder = project({
    'tsconfig.json': {
      ...tsconfig([]),
      compilerOptions: { ...tsconfig([]).compilerOptions, checkJs: false, allowJs: true },
    },
    'typed.mts': `import Container from 'latelink';
      const container = new Container();
      ${Array.from({ length: 1000 }, (_, index) => `(await container.get('App_M${index}$')).id satisfies string;`).join('\n')}
      // @ts-expect-error
      await container.get('App_M1000$');`,
  });
  writeTree(linkedFiles(application(1000)), join(folder, 'src'));
  await latelink(folder, 'types');
  await assertCompiles(folder);
});

test('the file is the same wherever the project lies, and --check tells when it is stale', async () => {
  const [folder, twin] = [project(modules), project(modules)];
  const outcome = async (...flags) => {
    const { status, stdout, stderr } = await latelink(folder, 'types', ...flags);
    return `${status} ${(stdout + stderr).split('\n')[0]}`;
  };
  assert.equal(await outcome('--check'), '1 error latelink.d.ts is missing');
  await Promise.all([outcome(), latelink(join(twin, 'src'), 'types')]);
  const file = join(folder, 'latelink.d.ts');
  const text = readFileSync(file, 'utf8');
  assert.equal(readFileSync(join(twin, 'latelink.d.ts'), 'utf8'), text);
  assert.deepEqual(readdirSync(folder).sort(), ['latelink.config.mjs', 'latelink.d.ts', 'node_modules', 'src']);

  writeFileSync(file, text.replaceAll('\n', '\r\n'));
  assert.equal(await outcome('--check'), '0 latelink.d.ts is up to date');
  rmSync(join(folder, 'src/Math.mjs'));
  assert.equal(await outcome('--check'), '1 error latelink.d.ts is stale');
  assert.equal(await outcome('--out', 'src/Db.mjs'), "1 error src/Db.mjs was not written by 'latelink types'");
});

test('types are written while the code is still wrong, and odd names stay text', async () => {
  const folder = project({
    'tsconfig.json': tsconfig([]),
    'src/Odd.mjs': `// @ts-nocheck\n${needing({ '"}; */\n\u2028': 'App_Gone$', b: '"; }' })}`,
    'src/Half.mjs': 'export default class {',
  });
  const { status, stderr } = await latelink(folder, 'types');
  assert.equal(status, 0);
  assert.match(stderr, /^src\/Half.mjs:1:23 error E_LOAD/);
  appendFileSync(join(folder, 'src/Half.mjs'), '}');
  await assertCompiles(folder);
});
