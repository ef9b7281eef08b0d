import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { config, filed, latelink, needing, placed, plain, problemsIn, project } from '../../support/cli.mjs';

const taking = 'export default (deps) => deps;\n';

test('__deps__ is read however it is spelled', async () => {
  const spellings = {
    Frozen: "export const __deps__ = Object.freeze({ default: Object.freeze({ a: 'App_Gone$' }) });",
    Renamed: "const mine = { 'a': `App_Gone$` };\nexport { mine as __deps__ };",
    Joined:
      "const NS = 'App_', names = { gone: 'Gone' };\nexport const __deps__ = { [NS + 1]: `${NS}${names.gone}` + '$' };",
    Spread: "const common = { a: 'App_Gone$', __proto__: null };\nexport let __deps__ = { ...common };",
    Imported: "import { GONE } from '../lib/codes.mjs';\nexport const __deps__ = { a: GONE };",
    Namespace: "import * as codes from '../lib/codes.mjs';\nexport const __deps__ = { a: codes.GONE };",
  };
  const problems = await problemsIn(
    project({
      ...Object.fromEntries(
        Object.entries(spellings).map(([name, source]) => [`src/${name}.mjs`, `${source}\n${taking}`]),
      ),
      'src/Relayed.mjs': "export { default, deps as __deps__ } from '../lib/relayed.mjs';",
      'src/Starred.mjs': `export * from '../lib/starred.mjs';\n${taking}`,
      'lib/codes.mjs': "export const GONE = 'App_Gone$';",
      'lib/relayed.mjs': `export const deps = { a: 'App_Gone$' };\n${taking}`,
      'lib/starred.mjs': "export * from '../src/Starred.mjs';\nexport const __deps__ = { a: 'App_Gone$' };",
    }),
  );
  assert.deepEqual(
    filed(problems),
    [
      'lib/relayed',
      'lib/starred',
      ...Object.keys(spellings)
        .sort()
        .map((name) => `src/${name}`),
    ].map((file) => `E_NOT_FOUND ${file}.mjs`),
  );
  assert.ok(problems.every(({ message }) => message.includes("'App_Gone'")));
});

test('what cannot be read is a warning at its place, and the rest of the module is still checked', async () => {
  const unreadable = [
    ['export const __deps__ = makeDeps();', 14],
    ["export const __deps__ = { a: process.env.CODE ?? 'App_A$' };", 30],
    ['export const __deps__ = { default: { ...extra() } };', 38],
    ["export const __deps__ = { [key()]: 'node:fs' };", 28],
    ["export const __deps__ = { get a() { return 'App_A$'; } };", 32],
    ["export const __deps__ = {}; __deps__.a = 'App_A$';", 29],
    ["export const __deps__ = {}; Object.assign(__deps__, { a: 'App_A$' });", 29],
    ['export const __deps__ = {}; extend(__deps__);', 29],
    ["export let __deps__ = {}; __deps__ = { a: 'App_A$' };", 12],
    ['export const { __deps__, more: [, ...rest] } = settings;', 16],
    ['const a = b, b = a; export const __deps__ = { a };', 47],
    ['const some = { ...extra() }; export const __deps__ = { ...some };', 16],
    ['export const __link__ = { default: { scoped: 1 > 0 } };', 46],
  ];
  const problems = await problemsIn(
    project({
      ...Object.fromEntries(unreadable.map(([source], index) => [`src/M${10 + index}.mjs`, `${source}\n${taking}`])),
      'src/Named.mjs': 'export const __deps__ = make();\nexport class Named {}',
      'src/Opaque.mjs': "export const __deps__ = { a: 'App_Gone$' };\nexport const make = (deps) => deps;",
      'src/Partly.mjs': "export const __deps__ = { a: pick(), b: 'App_Gone$' };\nexport default ({ a, b }) => [a, b];",
      'src/Wrapped.mjs': 'export const __deps__ = {};\nexport default memoize(() => 1);',
    }),
  );
  assert.deepEqual(placed(problems), [
    'E_NOT_FOUND src/Opaque.mjs:1:30',
    'E_NOT_FOUND src/Partly.mjs:1:41',
    ...unreadable.map(([, column], index) => `W_UNREADABLE src/M${10 + index}.mjs:1:${column}`),
    'W_UNREADABLE src/Named.mjs:1:14',
    'W_UNREADABLE src/Partly.mjs:1:30',
    'W_UNREADABLE src/Wrapped.mjs:2:1',
  ]);
});

test('lines and columns are those of an editor, however the file was saved', async () => {
  const line = "export const __deps__ = { a: 'App_Gone$' };";
  const folder = project({
    'src/Bom.mjs': `\uFEFF${line}\n${taking}`,
    'src/Cr.mjs': `// one\r// two\r${line}\r${taking}`,
    'src/Crlf.mjs': `// one\r\n\r\n${line}\r\n${taking}`,
    'src/Long.mjs': `/*${'x'.repeat(496)}*/${line}/*${'y'.repeat(500)}*/${taking}`,
    'src/Shebang.mjs': `\uFEFF#!/usr/bin/env node\n${line}\n${taking}`,
    'src/Wide.mjs': `/* é日本😀\x1b */${line}\n${taking}`,
    'src/Utf16.mjs': Buffer.from(`\uFEFF${line}`, 'utf16le'),
  });
  const problems = await problemsIn(folder);
  assert.deepEqual(
    problems.map(({ line: row, column }) => `${row}:${column}`),
    ['1:30', '3:30', '3:30', '1:530', '2:30', '1:1', '1:42'],
  );
  assert.match(problems[5].hint, /save it as UTF-8/);
  const { stdout } = await latelink(folder, 'check');
  assert.ok(stdout.includes(`1 │ /* é日本😀\uFFFD */${line}\n    │ ${' '.repeat(43)}^^^^^^^^^^^\n`));
  assert.match(stdout, /1 │ …x+\*\/export.*y…\n {4}│ {62}\^{11}\n/);
  assert.doesNotMatch(stdout, /(?!\n)\p{Cc}/u);
});

test('a file that does not parse is one problem, and the others are still checked', async () => {
  const problems = await problemsIn(
    project({
      'src/Broken.mjs': 'export default class {\n  constructor( {\n}',
      'src/Main.mjs': needing({ a: 'App_Broken$', b: 'optional:App_Broken__other', c: 'App_Gone$' }),
      'src/Other.mjs': `import { thing } from './Broken.mjs';\n${needing({ a: 'App_Broken$$' })}`,
    }),
  );
  assert.deepEqual(placed(problems), ['E_LOAD src/Broken.mjs:3:2', 'E_NOT_FOUND src/Main.mjs:1:81']);
});

test('ordinary imports that would fail the load are found, through other files too', async () => {
  const problems = await problemsIn(
    project({
      'src/Main.mjs': `import { halp } from '../lib/help.mjs';\nimport data from '../lib/data.json' with { type: 'json' };\nimport 'data:text/javascript,';\n${plain}`,
      'lib/help.mjs':
        "import './gone.mjs';\nimport 'left-out';\nimport 'node:nothing';\nexport * as fs from 'fs';\nexport const help = 1;",
      'lib/data.json': '{}',
    }),
  );
  assert.deepEqual(
    placed(problems),
    ['lib/help.mjs:1:8', 'lib/help.mjs:2:8', 'lib/help.mjs:3:8', 'src/Main.mjs:1:10'].map((place) => `E_LOAD ${place}`),
  );
  assert.equal(problems[3].hint, "Did you mean 'help'?");
});

test('TypeScript is read, and what is only a type is no export', async () => {
  const problems = await problemsIn(
    project({
      'latelink.config.mjs': config('', '.ts'),
      'package.json': { devDependencies: { tsx: '*' } },
      'src/Main.ts': `import type { Gone } from './gone.ts';
import { type Shape, KIND } from './Shapes.ts';
export const __deps__ = { default: { a: 'App_Shapes__Shape', b: 'App_Shapes__make$', c: <string>KIND!, d: 'App_Shapes__Colour' } } as const satisfies object;
export default class Main<T> implements Gone {
  private readonly all: unknown[];
  constructor(deps: { a: Shape });
  constructor({ a, b, c, d, e }: any) { this.all = [a, b, c, d, e]; }
}`,
      'src/Shapes.ts': `export interface Shape { sides: number }
export type Name = string;
export declare const ambient: number;
export enum Colour { Red }
export const KIND: string = 'App_Shapes__ambient';
export function make(): void;
export function make(this: void, deps?: object): void {}`,
    }),
  );
  assert.deepEqual(placed(problems), [
    'E_NO_EXPORT src/Main.ts:3:41',
    'E_NO_EXPORT src/Main.ts:3:89',
    'E_UNDECLARED src/Main.ts:7:29',
  ]);
});

test('packages are read, not run: an ES module exactly, CommonJS as far as it shows', async () => {
  const boom = "throw new Error('ran');\n";
  const problems = await problemsIn(
    project({
      'src/Main.mjs': `${needing({
        a: 'npm:modern__deep',
        b: 'npm:modern__Client$',
        c: 'npm:modern__nope',
        d: 'npm:modern$',
        e: 'npm:classic__one',
        f: 'npm:classic__two',
        g: 'npm:classic__three',
        h: 'npm:classic$',
        i: 'npm:classic__hidden',
        j: 'npm:classic__default$',
        k: 'npm:relay__readFile',
      })}`,
      'node_modules/modern/package.json': { type: 'module', exports: './index.js' },
      'node_modules/modern/index.js': `${boom}export * from './deep.js';\nexport class Client { constructor({ url }) {} }\nexport default new Client({});`,
      'node_modules/modern/deep.js': 'export const deep = 1;',
      'node_modules/classic/package.json': { main: 'index.js' },
      'node_modules/classic/index.js': `${boom}if (x) module.exports = require('./lib'); else module.exports = require('./gone');\nreturn;`,
      'node_modules/classic/lib.js': "module.exports = { one, two: 2 };\nObject.defineProperty(exports, 'three', {});",
      'node_modules/relay/package.json': { main: 'index.mjs' },
      'node_modules/relay/index.mjs': "export * from 'node:fs';",
    }),
  );
  assert.deepEqual(
    problems.map(({ code, message }) => `${code} ${message}`),
    [
      "E_NO_EXPORT Export 'nope' is not found in 'npm:modern'",
      "W_UNREADABLE Cannot tell whether 'npm:classic' exports 'hidden'",
      "W_UNREADABLE Cannot tell whether 'npm:classic__default$' names a class or a function",
      "W_UNREADABLE Cannot tell whether 'npm:relay' exports 'readFile'",
    ],
  );
});

test('an ES module that Node would read as CommonJS is an error', async () => {
  const [problem] = await problemsIn(
    project({ 'package.json': { type: 'commonjs' }, 'latelink.config.mjs': config('', '.js'), 'src/Main.js': plain }),
  );
  assert.deepEqual([problem.code, problem.hint], ['E_LOAD', 'Name it .mjs, or set "type": "module" in package.json']);
});

test('modules that only a server or an importer could give are warnings, and neither is asked', async () => {
  const problems = await problemsIn(
    project({
      'latelink.config.mjs': config(
        ".addNamespaceRoot('Cdn_', 'https://cdn.invalid/').setImporter(() => process.exit(7))",
      ),
      'src/Main.mjs': needing({ a: 'Cdn_Chart__draw$', b: 'App_Virtual$' }),
    }),
  );
  assert.deepEqual(filed(problems), ['W_UNREADABLE src/Main.mjs', 'W_UNREADABLE src/Main.mjs']);
});

test('symbolic links are followed, and one that leads back or nowhere does no harm', async () => {
  const folder = project({ 'src/Main.mjs': plain, 'shared/Util.mjs': needing({ a: 'App_Gone$' }) });
  for (const [name, target] of [
    ['Shared', 'shared'],
    ['Loop', 'src'],
    ['Dead', 'nowhere'],
  ]) {
    symlinkSync(join(folder, target), join(folder, 'src', name), 'junction');
  }
  assert.deepEqual(filed(await problemsIn(folder)), ['E_NOT_FOUND src/Shared/Util.mjs']);
});
