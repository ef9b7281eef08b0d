import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { config, filed, latelink, problemsIn, project } from '../../support/cli.mjs';
import { writeTree } from '../../support/files.mjs';
import { compile, expecting, refused, strictest } from './compiler.mjs';

const taking = (deps, parameters) => `import type Clock from './Clock.mjs';
  export const __deps__ = ${JSON.stringify(deps)};
  export default class { constructor(${parameters}) {} }`;

const MAILER = '{ send(to: string): void }';

const FITTING = {
  Named: taking({ clock: 'App_Clock$' }, '{ clock }: { clock: { now(): number } }'),
  Defaulted: taking({ clock: 'optional:App_Clock$' }, 'deps: { clock?: Clock | undefined; more?: string } = {}'),
  Ordered: taking(['App_Clock$', 'lazy:App_Clock$'], 'a: Clock, b: () => Promise<Clock>, c = 1'),
  Rest: taking(['App_Clock$', 'App_Clock$'], '...clocks: Clock[]'),
  Ignoring: taking(['App_Clock$'], ''),
  Collecting: taking(['all:App_Step_*$'], 'steps: { run(): void }[]'),
  Provided: taking(['App_Env$'], 'env: { port: number }'),
  Job: `interface Values { App_Env$: number }
    ${taking(['inScope:App_Clock$'], 'run: (values: Values, work: (clock: Clock) => void) => Promise<void>')}`,
};

const MISFITTING = {
  WrongName: taking({ mailer: 'App_Clock$' }, `{ mailer }: { mailer: ${MAILER} }`),
  WrongOrder: taking(['App_Step_One$', 'App_Clock$'], 'clock: Clock, step: { run(): void }'),
  WrongRest: taking(['App_Clock$', 'App_Step_One$'], '...clocks: Clock[]'),
  WrongLazy: taking(['lazy:App_Clock$'], 'clock: Clock'),
  WrongMarker: taking(['App_Clock'], 'clock: Clock'),
  WrongMembers: taking(['all:App_Step_*$'], 'clocks: Clock[]'),
  WrongStatic: `export default class { static __deps__ = ['App_Clock$']; constructor(mailer: ${MAILER}) {} }`,
};

test('a dependency of another type than its parameter declares fails to compile, and no other does', async () => {
  const modules = Object.entries({ ...FITTING, ...MISFITTING }).map(([name, text]) => [`src/${name}.mts`, text]);
  const folder = project({
    'latelink.config.mjs': config(".addNamespaceRoot('Js_', './js', '.mjs').provide('App_Env$', { value: 1 })", '.mts'),
    'tsconfig.json': strictest({ noUnusedLocals: false, allowImportingTsExtensions: true }),
    ...Object.fromEntries(modules),
    'src/Clock.mts': 'export default class Clock { now() { return 0; } }',
    'src/Step/One.mts': 'export default () => ({ run() {} });',
    'src/Tick/One.mts': 'export default () => 1;',
    'src/Tick/Sum.mts': `export const __deps__ = ['all:App_Tick_*$'];
      export default (...[ticks]: import('latelink').DepsOf<'App_Tick_Sum'>) => ticks.map((one) => one.toFixed());`,
    'js/Annotated.mjs': `export const __deps__ = { Make: { mailer: 'App_Clock$', steps: 'all:App_Step_*$' } };
      /** @param {{ mailer: ${MAILER}, steps: unknown }} deps */
      export const Make = (deps) => deps;`,
    'js/Inferred.mjs': `export const __deps__ = { log: 'App_Clock$' };\nexport default ({ log = Math }) => ({ log });`,
    'expected.mts': `${expecting(
      { 'all:App_Step_*$': 'readonly { run(): void }[]' },
      "import type { DepsOf } from 'latelink';\nimport type Clock from './src/Clock.mjs';",
    )}
      true satisfies Same<DepsOf<'App_Ordered'>, [Clock, () => Promise<Clock>]>;
      true satisfies Same<DepsOf<'App_WrongStatic'>, [Clock]>;
      ${refused("[] satisfies DepsOf<'App_Rest'>")}`,
  });
  assert.equal((await latelink(folder, 'types')).stderr, '');
  const lines = readFileSync(join(folder, 'latelink.d.ts'), 'utf8').split('\n');
  const output = await compile(folder);
  const blamed = output
    .split('\n')
    .filter((line) => /^\S/.test(line))
    .map((line) => /^ +"(\w+)"/.exec(lines[/^latelink\.d\.ts\((\d+)/.exec(line)?.[1] - 1])?.[1] ?? line);
  const expected = [...Object.keys(MISFITTING).map((name) => `App_${name}`), 'Js_Annotated__Make'];
  assert.deepEqual(blamed, expected.sort());
  assert.match(output, /Property 'send' is missing in type 'Clock'/);
});

test('where skipLibCheck would hide such an error, a note names a file in which it shows', async () => {
  const files = {
    'latelink.config.mjs': config('', '.mts'),
    'tsconfig.json': strictest({ skipLibCheck: true, noUnusedLocals: false }),
    'src/Clock.mts': 'export default class Clock { now() { return 0; } }',
    'src/Signup.mts': MISFITTING.WrongName,
  };
  assert.match((await latelink(project(files), 'types')).stderr, /skipLibCheck hides .* --out latelink\.types\.ts\n$/);
  const folder = project(files);
  assert.equal((await latelink(folder, 'types', '--out', 'latelink.types.ts')).stderr, '');
  assert.match(await compile(folder), /^latelink\.types\.ts.*App_Signup/);
});

test('the file is stale when the order of the dependencies changes, or a pattern gains a member', async () => {
  const main = (...codes) => `export const __deps__ = ${JSON.stringify(codes)};\nexport default (a, b) => [a, b];`;
  const folder = project({ 'src/Main.mjs': main('node:os', 'all:App_Step_*'), 'src/Step/One.mjs': '' });
  await latelink(folder, 'types');
  assert.deepEqual(await problemsIn(folder), []);
  writeTree({ 'src/Main.mjs': main('all:App_Step_*', 'node:os'), 'src/Step/Two.mjs': '' }, folder);
  const problems = await problemsIn(folder);
  assert.deepEqual(filed(problems), ['W_STALE_TYPES latelink.d.ts']);
  assert.match(problems[0].message, /'App_Step_Two', and 2 more/);
});
