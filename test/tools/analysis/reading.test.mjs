import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ProjectModel } from '../../../src/tools/analysis/model/model.mjs';
import { findProject } from '../../../src/tools/analysis/project/setup.mjs';
import { config, project } from '../../support/cli.mjs';

/** Checks each `[codes, source, hint?]` as a module of one project. */
async function expectEach(rows, { ext = '.mjs', files = {}, ending = '' } = {}) {
  const modules = rows.map(([, source], index) => [`src/M${index}${ext}`, `${source}\n${ending}`]);
  const folder = project({ 'latelink.config.mjs': config('', ext), ...files, ...Object.fromEntries(modules) });
  const problems = await (await ProjectModel.open(findProject(folder))).problems();
  for (const [index, [codes, source, hint]] of rows.entries()) {
    const own = problems.filter(({ at }) => at.file.path.endsWith(`M${index}${ext}`));
    assert.equal(`${[...new Set(own.map(({ code }) => code))]}`, codes, source);
    if (hint) assert.match(own[0].hint, hint, source);
  }
}

test('a __deps__ is in doubt only where something may change it before the module has loaded', () => {
  const after = (statement) => `export const __deps__ = { default: { os: 'node:os' } };\n${statement}`;
  const harmless = [
    'const copy = { ...__deps__.default }; copy.more = 1;',
    'const { os } = __deps__.default; use(os);',
    'for (const name in __deps__) use(name, JSON.stringify(__deps__), typeof __deps__);',
    "__deps__.hasOwnProperty('default'); Object.assign({}, __deps__);",
    'class Later { static deps = __deps__; field = use(__deps__); method() { use(__deps__); } }',
    'function one() { other(); use(__deps__); } function other() { one(); }',
    'function shadowed(__deps__) { __deps__.more = 1; } shadowed({});',
    'try {} catch (__deps__) { use(__deps__); }',
  ];
  const doubtful = [
    'use({ ...__deps__ });',
    'use([...[__deps__]]);',
    'const { default: inner } = __deps__;',
    'for (const map of [__deps__]) use(map);',
    'use(process.pid ? __deps__ : null);',
    'use(other || __deps__);',
    'globalThis.kept = __deps__;',
    'use(__deps__[process.env.NAME]);',
    'use(Object.seal(__deps__));',
    'const give = () => __deps__; use(give());',
    'class Early { constructor() { use(__deps__); } } new Early();',
    'delete __deps__.default.os;',
  ];
  return expectEach(
    [...harmless.map((one) => ['', after(one)]), ...doubtful.map((one) => ['W_UNREADABLE', after(one)])],
    { ending: 'export default (deps) => deps;' },
  );
});

test('values are read as minifiers write them, and from JSON and namespaces', () =>
  expectEach(
    [
      ['', 'export const __link__ = { default: { scoped: !0, freeze: !1, init: void 0 } };'],
      ['E_DESCRIPTOR', 'export const __link__ = { default: { init: (0, !0) } };', /Write __deps__/],
      ['E_DESCRIPTOR', 'export const __link__ = { default: { unheard: 1 } };', /^Known: scoped/],
      ['W_UNREADABLE', 'export const __link__ = { default: { scoped: -1 } };'],
      ['E_NOT_FOUND', "let kept; export const __deps__ = (kept = { a: 'App_Gone$' });"],
      [
        'E_NOT_FOUND',
        "import codes from '../lib/codes.json' with { type: 'json' }; export const __deps__ = { ...codes };",
      ],
      ['E_NOT_FOUND', "import { all } from '../lib/index.mjs'; export const __deps__ = { a: all.GONE };"],
      ['E_NOT_FOUND', "import whole from '../lib/codes.cjs'; export const __deps__ = { a: whole.GONE };"],
      ['W_UNREADABLE', "import { EOL } from 'node:os'; export const __deps__ = { a: EOL };"],
      ['E_LOAD', "export const __deps__ = { a: 'npm:kit/missing.js' };", /Name a file that the package exports/],
    ],
    {
      ending: 'export default (deps) => deps;',
      files: {
        'lib/codes.json': { a: 'App_Gone$' },
        'lib/codes.mjs': "export const GONE = 'App_Gone$';",
        'lib/codes.cjs': "exports.GONE = 'App_Gone$';",
        'lib/index.mjs': "export * as all from './codes.mjs';",
        'node_modules/kit/package.json': { exports: './index.js' },
      },
    },
  ));

test('CommonJS is read through require, and what it may add unseen is in doubt', () =>
  expectEach(
    [
      ['', "const Base = require('../lib/base.cjs'); module.exports = class extends Base {};"],
      [
        'E_UNDECLARED',
        "const Base = require('../lib/base.cjs'); module.exports = class extends Base { static __deps__ = {}; };",
      ],
      [
        'E_UNDECLARED',
        "const base = __importDefault(require('../lib/base.cjs')); module.exports = class extends base.default { static __deps__ = {}; };",
      ],
      [
        '',
        "const { EventEmitter } = require('events'); module.exports = class extends EventEmitter { use() { this.n = 1; } };",
      ],
      [
        'E_NOT_FOUND',
        "module.exports = (deps) => deps; module.exports.__deps__ = { ...require('../lib/codes.json') };",
      ],
      [
        'E_NOT_FOUND',
        "module.exports = class { static get __deps__() { return { a: 'App_Gone$' }; } constructor(deps) { use(deps); } };",
      ],
      ['W_UNREADABLE', "exports.default = () => 1; exports['__de' + 'ps__'] = {}; // __deps__"],
      ['W_UNREADABLE', 'exports.default = () => 1; Object.assign(exports, more); // __deps__'],
      ['W_UNREADABLE', 'exports.default = () => 1; Object.assign(exports, { ...more }); // __deps__'],
      ['W_UNEXPORTED', 'const __deps__ = {}; exports.default = () => 1;', /exports.__deps__/],
      ['', "if (!process.pid) return; require('left-out'); require(process.env.NAME); Object.freeze(exports);"],
      ['E_LOAD', "require('../lib/base');", /Did you mean '..\/lib\/base.cjs'/],
      ['E_LOAD', 'module.exports = {{'],
    ],
    {
      ext: '.cjs',
      files: {
        'lib/base.cjs':
          "module.exports = class { static __deps__ = { db: 'node:fs' }; constructor({ db }) { this.db = db; } };",
        'lib/codes.json': { a: 'App_Gone$' },
      },
    },
  ));

test('an import that Node refuses says what to write instead', () =>
  expectEach(
    [
      ['W_UNREADABLE', "import 'https://cdn.invalid/kit.js';"],
      ['E_LOAD', "import '#nowhere';", /Fix its name/],
      ['E_LOAD', "import '../lib/';", /Did you mean '..\/lib\/index.mjs'/],
      ['E_LOAD', "import data from '../lib/data.json' with { type: 'css' };", /^Write with/],
      ['E_LOAD', "import whole from '../lib/index.mjs';", /^Known: one/],
      ['E_LOAD', "import { Shape } from '../lib/index.mjs';", /^Known/],
      ['E_LOAD', "import { hidden } from '../lib/relay.cjs';", /Import the default/],
      ['', "import { seen } from '../lib/relay.cjs';"],
    ],
    {
      files: {
        'lib/index.mjs': 'export const one = 1;',
        'lib/data.json': {},
        'lib/relay.cjs': "module.exports = require('./seen.cjs');",
        'lib/seen.cjs': 'exports.seen = 1;',
      },
    },
  ));

test('TypeScript that stands for code is refused by a Node that strips types, and a type needs its keyword', () => {
  const refused = process.features.typescript ? 'E_LOAD' : '';
  return expectEach(
    [
      [refused, 'enum Colour { Red }'],
      [refused, 'namespace Outer.Inner { export const one = 1; }'],
      ['', 'declare namespace Ambient { enum Colour { Red } } namespace Types { export type Name = string; }'],
      ['E_LOAD', 'class Counter { accessor n = 0; }', /getter/],
      ['E_LOAD', '@sealed class Sealed {}', /compile/],
      ['E_LOAD', 'interface Local {} export { Local };', /type Local/],
      ['E_LOAD', "import type { Shape } from '../lib/shapes.ts'; export { Shape };", /type Shape/],
      ['E_LOAD', "import { Shape } from '../lib/shapes.ts';", /It is a type/],
      ['E_LOAD', "import '../lib/shapes.js';", /shapes.ts/],
    ],
    { ext: '.ts', files: { 'package.json': { type: 'module' }, 'lib/shapes.ts': 'export interface Shape {}' } },
  );
});

test('under a bundler, a .js file may hold JSX', () =>
  expectEach(
    [
      ['', 'export default () => <b />;'],
      ['E_LOAD', 'export default () => <b;'],
    ],
    { ext: '.js', files: { 'package.json': { type: 'commonjs', devDependencies: { next: '*' } } } },
  ));
