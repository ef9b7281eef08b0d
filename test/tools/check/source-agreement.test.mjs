import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { succeed } from '../../support/files.mjs';
import { problemsIn, project } from '../../support/cli.mjs';

const SEED = Number(process.env.SEED ?? 15);
const SAMPLES = Number(process.env.SAMPLES ?? 300);

// In each form, D stands for a map of dependencies, and C for the class that takes them. `?` marks what cannot be read.
const MODULE_FORMS = [
  'export const __deps__ = D; export default C;',
  'const deps = { default: D }; export { deps as __deps__ }; export default C; export const other = (deps) => use(deps);',
  'export const __deps__ = Object.freeze(D); Object.keys(__deps__); ((map) => map)(__deps__); export default C;',
  'export const __deps__ = D; export default C; export function later() { use(__deps__); }',
  'const map = D; const { a } = map; export const __deps__ = { a }; const Made = C; export default Made;',
  "export const __deps__ = { a: 'node:os' }; export default () => 1; export class Bus extends EventTarget {}",
  '?export const __deps__ = {}; const add = (map) => Object.assign(map, D); const _ = add(__deps__); export default C;',
  '?export const __deps__ = {}; const alias = { inner: __deps__ }; alias.inner.a = D.a; export default C;',
  '?export const __deps__ = { default: {} }; function fill() { Object.assign(__deps__.default, D); } fill(); export default C;',
  "?export const __deps__ = { a: 'App_Nope$' }; __deps__.a = D.a; export default C;",
  '?export const __deps__ = { default: {} }; for (const map of Object.values(__deps__)) map.a = D.a; export default C;',
  '?export const __deps__ = { default: {} }; [__deps__.default].forEach((map) => (map.a = D.a)); export default C;',
  'const Made = C; Made.__deps__ = D; export default Made; export const VERSION = 1;',
  'export default class { static __deps__ = D; constructor(deps) { this.deps = deps; } }',
  'module.exports = C;',
  'export const __deps__ = D; export default C; const here = __dirname;',
];
const COMMONJS_FORMS = [
  'module.exports = C; module.exports.__deps__ = D;',
  'const Made = C; Made.__deps__ = D; module.exports = Made;',
  'module.exports = class { static __deps__ = D; };',
  'exports.default = C; exports.default.__deps__ = D;',
  'class Base { static __deps__ = D; } module.exports = class extends Base {};',
  'module.exports = C; module.exports.__deps__ = D; module.exports.__link__ = { freeze: false };',
  'module.exports = { __deps__: D, default: C };',
  'module.exports = Object.assign(C, { __deps__: D });',
  'exports = module.exports = C; exports.__deps__ = D;',
  'module.exports = C; exports.__deps__ = D;',
  "Object.defineProperty(exports, '__esModule', { value: true }); exports.__deps__ = void 0; exports.__deps__ = D; exports.default = C;",
  "const d = D; Object.defineProperty(exports, '__deps__', { enumerable: true, get: () => d }); exports.default = C;",
  'exports.__deps__ = D; exports.Named = C;',
  'var all = {}; ((to, from) => { for (const get in from) Object.defineProperty(to, get, { get: from[get], enumerable: true }); })(all, { __deps__: () => d, default: () => Made }); module.exports = ((from) => ({ __esModule: true, __proto__: null, get default() { return from.default; }, get __deps__() { return from.__deps__; } }))(all); const d = D, Made = C;',
  'const api = (module.exports = {}); api.default = C; api.__deps__ = D;',
  "const fs = require('node:fs'), same = (made) => made; module.exports = same(C); module.exports.__deps__ = D;",
  'exports.default = C; module.exports = Object.assign(exports.default, exports, { __deps__: D });',
  'exports.default = C; exports.__deps__ = D; module.exports = exports.default;',
  '?module.exports = C; if (process.pid) module.exports.__deps__ = D;',
  '?exports.default = C; ((target) => (target.__deps__ = D))(exports);',
  'export const __deps__ = D; export default C;',
];
const CLASSES = [
  'class { constructor({ a }) { this.a = a; } }',
  '(({ a }) => ({ a }))',
  'function (deps) { return deps.a; }',
  'class extends (class { constructor(deps) { this.deps = deps; } }) {}',
  'class extends Map {}',
  '(function () { function Made(deps) { this.deps = deps; } return Made; })()',
  '(function (first, deps) { return deps; }).bind(null, 1)',
];
const IMPORTS = [
  "import data from './data.json' with { type: 'json' };",
  "import { readFile, promises } from 'node:fs';",
  "import { x, same } from './stars.mjs';",
  "import whole, { seen } from './classic.cjs';",
  "import { named } from 'sound';",
  "import * as all from './clash.mjs';",
  "import data from './data.json';",
  "import data from './data.json' assert { type: 'json' };",
  "import { key } from './data.json' with { type: 'json' };",
  "import bad from './bad.json' with { type: 'json' };",
  "import './one.mjs' with { type: 'json' };",
  "import './style.css';",
  "import './one';",
  "import { readFil } from 'node:fs';",
  "import { x } from './clash.mjs';",
  "import { hidden } from './classic.cjs';",
  "import { unnamed } from 'sound';",
  "import 'sound/private.mjs';",
  "import 'broken';",
  "import 'typed';",
  '{ using held = null; }',
  'const pattern = /(?i:a)b/;',
  '?class Element extends HTMLElement {}',
];
const REQUIRES = [
  "const data = require('./data.json'), { seen } = require('./classic.cjs');",
  "try { require('left-out'); } catch {}",
  "const later = () => require('./gone');",
  "const gone = require('./gone');",
  "require('left-out').start();",
  "require('./bad.json');",
];
const TYPESCRIPT = [
  'interface Shape { sides: number } type Name = string; declare enum Ambient { A }',
  'namespace Types { export type Name = string; }',
  'abstract class Base<T> { declare name: string; abstract run(): T; }',
  'const checked = ({ a: 1 } as const) satisfies object;',
  'enum Colour { Red }',
  'namespace Values { export const one = 1; }',
  'class Point { constructor(private x: number) {} }',
  'const cast = <number>1;',
  'const mark = (value: any) => value; @mark class Marked {}',
];
const TYPE_IMPORTS = [
  "import type { Gone } from './gone.ts';",
  "import { type Shape } from './shapes.ts';",
  "import { Shape } from './shapes.ts';",
  "import './shapes.js';",
  'interface Local {} export { Local };',
];
const CODES = [
  'node:os',
  'node:os',
  'G_Other$',
  'G_Gone$',
  'npm:sound__named',
  'npm:broken',
  'Json_Data__default',
  'Json_Bad__default',
  'Mjs_Clash__x',
  'Mjs_Clash__same',
];

const NEIGHBOURS = {
  'data.json': { key: 1 },
  'bad.json': '{ key: 1 }',
  'style.css': 'a {}',
  'one.mjs': 'export const x = 1, same = 1;',
  'two.mjs': "export const x = 2; export { same } from './one.mjs';",
  'clash.mjs': "export * from './one.mjs'; export * from './two.mjs';",
  'stars.mjs': "export * from './one.mjs'; export * from './two.mjs'; export const x = 3;",
  'classic.cjs': "exports.seen = 1; exports['hid' + 'den'] = 2;",
  'shapes.ts': 'export interface Shape { sides: number }',
};

const stripsTypes = Boolean(process.features.typescript);
const rarely = (lines) =>
  fc.oneof({ weight: 2, arbitrary: fc.constant('') }, { weight: 3, arbitrary: fc.constantFrom(...lines) });
const kind = (ext, type, forms, lines) =>
  fc.record({
    ext: fc.constant(ext),
    type: fc.constant(type),
    form: fc.constantFrom(...forms),
    line: rarely(lines),
    made: fc.constantFrom(...CLASSES),
    code: fc.constantFrom(...CODES),
  });
const sample = fc.oneof(
  { weight: 3, arbitrary: kind('.mjs', 'commonjs', MODULE_FORMS, IMPORTS) },
  kind('.js', 'module', MODULE_FORMS, IMPORTS),
  kind('.cjs', 'module', COMMONJS_FORMS, REQUIRES),
  kind('.js', 'commonjs', COMMONJS_FORMS, REQUIRES),
  kind('.js', undefined, [...COMMONJS_FORMS, ...MODULE_FORMS], ['']),
  ...(stripsTypes
    ? [
        kind('.ts', 'module', MODULE_FORMS, [...TYPESCRIPT, ...TYPE_IMPORTS]),
        kind('.cts', 'module', COMMONJS_FORMS, TYPESCRIPT),
      ]
    : []),
);

/** Each sample has a folder and roots to itself, so that every problem tells whose it is. */
function filesOf({ ext, type, form, line, made, code }, number) {
  const own = code
    .replace(/^(?:G|Json|Mjs)(?=_)/, `$&${number}`)
    .replace('_Data', '_data')
    .replace('_Bad', '_bad')
    .replace('_Clash', '_clash');
  const body = form
    .replace('?', '')
    .replace(/\bD\b/g, () => `({ a: '${own}' })`)
    .replace(/\bC\b/g, made);
  const main = `${line.replace(/^\?/, '')}\n${body}`;
  const files = {
    'package.json': { type },
    [`Main${ext}`]: main,
    [`Other${ext}`]:
      (type === 'commonjs' && ext === '.js') || ext[1] === 'c'
        ? 'module.exports = () => 1;'
        : 'export default () => 1;',
    ...Object.fromEntries(
      Object.entries(NEIGHBOURS).filter(([name]) =>
        /clash|stars/.test(main) ? name.endsWith('.mjs') || main.includes(name) : main.includes(name.split('.')[0]),
      ),
    ),
    ...(main.includes('sound') && {
      'node_modules/sound/package.json': { exports: './index.mjs' },
      'node_modules/sound/index.mjs': "export * from './private.mjs';",
      'node_modules/sound/private.mjs': 'export const named = 1;',
    }),
    ...(main.includes('broken') && {
      'node_modules/broken/package.json': { exports: './index.mjs' },
      'node_modules/broken/index.mjs': "import './deep.mjs';",
      'node_modules/broken/deep.mjs': "import 'left-out';",
    }),
    ...(main.includes("'typed'") && {
      'node_modules/typed/package.json': { exports: './index.mts' },
      'node_modules/typed/index.mts': '',
    }),
  };
  return Object.entries(files).map(([name, text]) => [`g${number}/${name}`, text]);
}

const JUDGE = `import Container from 'latelink';
import configure from './latelink.config.mjs';
const app = new Container().use(configure), outcomes = [];
for (const code of process.argv.slice(2)) outcomes.push(await app.fork().load(code).then(() => null, (error) => error.message));
console.log(JSON.stringify(outcomes));`;

test(`whatever a module holds, check agrees with load on this Node, or says that it cannot read it (seed ${SEED})`, async () => {
  const samples = fc.sample(sample, { seed: SEED, numRuns: SAMPLES });
  const roots = samples.map(({ ext }, number) =>
    [
      ['G', ext],
      ['Json', '.json'],
      ['Mjs', '.mjs'],
    ]
      .map(([prefix, one]) => `\n.addNamespaceRoot('${prefix}${number}_', './g${number}', '${one}')`)
      .join(''),
  );
  const files = Object.fromEntries(samples.flatMap(filesOf));
  const folder = project({
    ...files,
    'latelink.config.mjs': `export default (container) => container${roots.join('')};`,
    'judge.mjs': JUDGE,
  });
  const codes = samples.map((_, number) => `G${number}_Main$`);
  const [problems, printed] = await Promise.all([
    problemsIn(folder, ...codes),
    succeed(process.execPath, [join(folder, 'judge.mjs'), ...codes], { cwd: folder }),
  ]);

  const failures = JSON.parse(printed);
  const disagreements = samples.flatMap(({ form, line, ext, type }, number) => {
    const own = problems.filter(({ file, message }) =>
      file ? file.startsWith(`g${number}/`) : message.includes(`G${number}_`),
    );
    const red = own.some(({ severity, code }) => severity === 'error' && code !== 'E_UNDECLARED');
    const excused =
      [form, line].some((part) => part.startsWith('?')) && own.some(({ code }) => code === 'W_UNREADABLE');
    if (red ? failures[number] : excused || !(failures[number] || own.some(({ code }) => code === 'W_UNREADABLE')))
      return [];
    const said = own.filter(({ code }) => code !== 'W_UNREACHABLE').map(({ code, message }) => `${code} ${message}`);
    return `${ext} in ${type}: ${files[`g${number}/Main${ext}`]}\nload: ${failures[number]}\ncheck: ${said}`;
  });
  assert.equal(disagreements.join('\n\n'), '');
  const sound = failures.filter((failure) => !failure).length;
  assert.ok(sound > SAMPLES / 5 && sound < SAMPLES * 0.8, `both outcomes are common: ${sound} of ${SAMPLES} load`);
});

test('a flat __deps__ serves the same named exports for check as for load', async () => {
  const es5 = (body, base) =>
    `(function (Parent) { function Made() { ${body} } Object.setPrototypeOf(Made, Parent); return Made; })(${base})`;
  const copy = 'for (var count = arguments.length, rest = [], at = 0; at < count; at++) rest[at] = arguments[at];';
  const exported = [
    'function () { return arguments.length; }',
    'function () { return arguments[0]; }',
    'class extends Error {}',
    'class extends EventEmitter {}',
    'class extends Empty { constructor(...all) { super(...all); } }',
    'class extends Taking { constructor(...all) { super(...all); } }',
    'class extends Empty { constructor(...all) { super(); this.all = all; } }',
    'class extends Taking { constructor() { super(...arguments); } }',
    es5('return Parent.apply(this, arguments) || this;', 'Empty'),
    es5('return Parent.apply(this, arguments) || this;', 'Taking'),
    es5(`${copy} return Parent.call.apply(Parent, [this].concat(rest)) || this;`, 'Empty'),
    es5(`${copy} var self = Parent.call(this) || this; self.rest = rest;`, 'Empty'),
  ];
  const around =
    "import { EventEmitter } from 'node:events';\nclass Empty {}\nclass Taking { constructor(deps) { this.deps = deps; } }";
  const files = exported.map((made, number) => [
    `src/M${number}.mjs`,
    `${around}\nexport const __deps__ = { a: 'App_Gone$' };\nexport const Named = ${made};`,
  ]);
  const folder = project({ ...Object.fromEntries(files), 'judge.mjs': JUDGE });
  const codes = exported.map((_, number) => `App_M${number}__Named$`);
  const failures = JSON.parse(await succeed(process.execPath, ['judge.mjs', ...codes], { cwd: folder }));
  const red = (await problemsIn(folder, ...codes)).filter(({ code }) => code === 'E_NOT_FOUND').map(({ file }) => file);
  assert.deepEqual(
    files.map(([file]) => red.includes(file)),
    failures.map(Boolean),
  );
  assert.equal(red.length, 7);
});

test('a cycle that rests on a guess, and code too deep to read, are warnings', async () => {
  const problems = await problemsIn(
    project({
      'src/Guess.mjs':
        "export const __deps__ = { a: 'App_Between$' };\nexport default ({ a }) => a;\nexport class Part extends mixed() {}",
      'src/Between.mjs': "export const __deps__ = { a: 'App_Guess__Part$' };\nexport default ({ a }) => a;",
      'src/Deep.mjs': `const a0 = 'node:os';${Array.from({ length: 9000 }, (_, at) => `const a${at + 1} = a${at};`).join('')}
        export const __deps__ = { a: a9000 };\nexport default ({ a }) => a;`,
    }),
  );
  assert.deepEqual(
    [...new Set(problems.map(({ code, file }) => `${code} ${file}`))],
    ['W_UNREADABLE src/Deep.mjs', 'W_UNREADABLE src/Guess.mjs'],
  );
});
