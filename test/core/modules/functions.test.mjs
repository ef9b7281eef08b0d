import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import { test } from 'node:test';
import { runInThisContext } from 'node:vm';
import { declaresParameter, isClass, makerOf, originOf } from '../../../src/core/seam/shared.mjs';

/** Functions are given as text, since a formatter would change the very thing under test. */
const evaluate = (source) =>
  runInThisContext(`(() => {
    'use strict';
    class Takes { constructor({ a } = {}) { this.a = a; } }
    class Empty {}
    const inherit = (Child, Parent) => (Object.setPrototypeOf(Child.prototype, Parent.prototype), Object.setPrototypeOf(Child, Parent));
    return (${source}\n);
  })()`);

function assertEach(question, expected, sources) {
  for (const source of sources) assert.equal(question(evaluate(source)), expected, source);
}

test('only what is written with class is a class', () => {
  assertEach(isClass, true, ['class{}', 'class/**/A extends Empty {}', 'class { static toString() { return ""; } }']);
  assertEach(isClass, false, [
    '({ class() {} }).class',
    '({ class /* a method */ () {} }).class',
    'classes => classes',
    'Object.defineProperty(function Babel() {}, "prototype", { writable: false })',
    'Empty.bind(null)',
    'Map',
    'null',
  ]);
  assert.equal(isClass(EventEmitter), false);
});

test('a parameter is found behind defaults, comments, strings and patterns', () => {
  assertEach(declaresParameter, true, [
    '({ a } = {}) => a',
    'async (/* ) */ deps = {}) => deps',
    '(...all) => all',
    'function /* () */ make(\n// )\n{ a } = {}) {}',
    '({ [String("key")]({ a } = {}) {} }).key',
    'class { text = "constructor()"; constructor({ a } = {}) {} }',
    'class { pattern = /[}"]/; label = `${{ a: "}" }.a}`; "constructor"({ a } = {}) {} }',
    'class { static constructor() {} constructor({ a } = {}) {} }',
    'class extends class { constructor() {} } { constructor({ a } = {}) { super(); } }',
    'class extends Takes { /* constructor() {} */ }',
    'class extends Takes { inner = class { constructor() {} }; }',
  ]);
});

test('no comment, string or inner function declares a parameter', () => {
  assertEach(declaresParameter, false, [
    '(/* deps */) => 1',
    'function (\n// deps\n/** nor * these */) { return "arguments"; }',
    'class { // Needs no constructor (nothing to inject).\n}',
    'class { text = "constructor(a)"; run(a) { return this.constructor(a); } }',
    'class { static constructor(a) {} static async constructor(a) {} }',
    'class { make() { return class { constructor(a) {} }; } }',
    'class { constructor() { this.arguments = function () { return arguments.length; }; } run() { arguments.length; } }',
    'function () { return { run() { return arguments.length; } }; }',
    'class extends Takes { constructor() { super({ a: 1 }); } }',
    'class extends Map {}',
    'class extends null {}',
    'async function () {}',
    'function () { return arguments[0]; }',
  ]);
});

test('a constructor that only passes its arguments on takes what its parent takes', () => {
  for (const source of [
    'class extends Parent { constructor() { super(...arguments); this.b = 1; } }',
    'class extends Parent { constructor(...args) { super(...args); this.args = 1; } }',
    'class extends Parent { constructor(...t) { super(...t), this.key = function (t) { return { t }.t; }("key"); } }',
    'inherit(function () { return Parent !== null && Parent.apply(this, arguments) || this; }, Parent)',
    'inherit(function A() { check(this, A); return callSuper(this, A, arguments); }, Parent)',
    'inherit(function () { for (var n = arguments.length, r = Array(n), i = 0; i < n; i++) r[i] = arguments[i]; return Parent.call.apply(Parent, [this].concat(r)); }, Parent)',
  ]) {
    assertEach(declaresParameter, true, [source.replaceAll('Parent', 'Takes')]);
    assertEach(declaresParameter, false, [source.replaceAll('Parent', 'Empty')]);
  }
});

test('a function that may use its arguments is given its dependencies', () => {
  assertEach(declaresParameter, true, [
    'function () { var a = (arguments.length > 0 && arguments[0] !== void 0 ? arguments[0] : {}).a; }',
    'function () { return inner.apply(this, arguments); }',
    'function () { return () => { use(...arguments); }; }',
    'class { class = 1; constructor() { use(...arguments); } }',
    'class extends Empty { constructor() { super(); Object.assign(this, ...arguments); } }',
    'class extends Empty { constructor(...args) { super(...args); this.get = function () { return args[0]; }; } }',
    'inherit(function () { var t = this, a = arguments.length ? arguments[0] : {}; Empty.call(this); }, Empty)',
    'inherit(function () { Empty.call(this); this.setUp.apply(this, arguments); }, Empty)',
    'inherit(function () { for (var r = [], i = 0; i < arguments.length; i++) r[i] = arguments[i]; var t = Empty.apply(this, r); t.a = r[0].a; }, Empty)',
    'Takes.bind(null)',
    'new Proxy(Takes, {})',
  ]);
});

const make = (source) => makerOf(evaluate(source))({ a: 1 });

test('a function gives what it returns, primitives and null too', () => {
  for (const value of ['"url"', '""', 'false', '0', 'null', '1n']) {
    for (const source of [
      `function () { return ${value}; }`,
      `function () { /* new.target */ "[native code]"; return ${value}; }`,
      `function () { function Inner() { new.target; } return ${value}; }`,
      `Object.freeze(function () { return ${value}; })`,
      `function (value) { return value; }.bind(null, ${value})`,
      `(() => ${value}).bind(null)`,
    ]) {
      assert.equal(make(source), evaluate(value), source);
    }
  }
});

test('a function that returns nothing gives its this, and a class is built with new', () => {
  for (const source of [
    'function ({ a }) { this.a = a; }',
    'function ({ a }) { this.a = a; return; }',
    'function A({ a }) { if (!(this instanceof A)) throw new TypeError(); this.a = a; }',
    'function ({ a }) { if (!new /**/ . target) throw new TypeError(); this.a = a; return 5; }',
    'function ({ a }) { this.a = (() => { return new.target && a; })(); }',
    'function ({ a }) { this.a = a; return 5; }.bind(null)',
    'class extends Takes {}',
    'Takes.bind(null)',
    'new Proxy(Takes, {})',
  ]) {
    const fn = evaluate(source);
    const made = makerOf(fn)({ a: 1 });
    assert.ok(made instanceof fn && made.a === 1, source);
  }
  assert.equal(make('() => {}'), undefined);
  assert.ok(make('Map.bind(null, [])') instanceof Map);
});

test("a built-in's constructor is not handed an empty object of dependencies", () => {
  const build = (source, deps = {}) => makerOf(evaluate(source))(deps);
  assert.equal(build('class extends (class extends Map {}) { field = 1; }').size, 0);
  assert.equal(build('class extends Array { constructor(...items) { super(...items); } }').length, 0);
  assert.equal(build('class extends Error {}').message, '');
  assert.equal(build('class extends Map { constructor({ a = 2 }) { super([["a", a]]); } }').get('a'), 2);
  assert.deepEqual([...build('class extends Array {}', { a: 1 })], [{ a: 1 }]);
});

test('a bound class runs once for each build, however blank its instance is', () => {
  for (const source of [
    'class { constructor(count) { count(); return; } }',
    'function (count) { count(); }',
    'function (count) { if (new.target) count(); return 1; }',
    'inherit(function (count) { count(); return this; }, Empty)',
  ]) {
    let runs = 0;
    const fn = evaluate(source);
    assert.ok(makerOf(fn.bind(null, () => runs++))({}) instanceof fn, source);
    assert.equal(runs, 1, source);
  }
});

const alwaysCreates = (fn) => ['new', 'local'].includes(originOf(fn));

test('a factory that returns only literals and new objects is known to create', () => {
  assertEach(alwaysCreates, true, [
    '({ a }) => ({ a, get() { return a; } })',
    'a => [a]',
    'async ({ a }) => new a.b.Pool({ a })',
    '({ a }) => (b, c) => a(b, c)',
    '({ a }) => async function run() { return a; }',
    '({ a }) => { if (a) return { a }; /* return a */ return new Map() }',
    'function ({ a }) { function get() { return a; } return ({ get, text: `return ${a}` }); }',
    'async ({ a }) => { const self = new Takes(); await self.open(); return self; }',
  ]);
});

test('a factory that may give another object is never taken to create', () => {
  assertEach(alwaysCreates, false, [
    '({ a }) => a',
    '({ a }) => ({ a }).a',
    '({ a }) => ({}, a)',
    '({ a }) => [a][0]',
    '({ a }) => [] && a',
    '({ a }) => (() => a)()',
    '({ a }) => (() => a, a)',
    '({ a }) => function () { return a; }()',
    '({ a }) => new Takes({ a }).a',
    '({ a }) => new Takes() ? a : a',
    '({ a }) => new Takes()`${a}`',
    '({ a }) => new Promise((resolve) => resolve(a))',
    '({ a = () => ({}) }) => a',
    '({ a }) => { if (a) return a; return {}; }',
    '({ a }) => { a()\n{ return a }\nreturn {}; }',
    '({ a }) => { try { a(); } catch (error) { return a; } return {}; }',
    '({ a }) => { switch (a) { case 1: return a; } return {}; }',
    '({ a }) => { if (a) /"/.test(a); else return a; /"/; return {}; }',
    '({ a }) => { return { a }\n.a }',
    '({ a }) => { let self = {}; self = a; return self; }',
    '({ a }) => { const self = { a }; return self.a; }',
    '({ a }) => { const self = {}; { const self = a; return self; } }',
    '({ a }) => { const self = {}; for (const self of a) return self; }',
    '({ a }) => { { const a = {}; } return a; }',
    '({ a }) => { const get = () => { const a = {}; }; return a; }',
    '(() => ({})).bind(null)',
    '({ a }) => a ? {} : a',
    '({ a }) => { const self = {}; try { a(); } catch (self) { return self; } }',
    '({ a }) => { let self = {}; ({ self } = a); return self; }',
    '({ a }) => { let self = {}; self &&= a; return self; }',
    '({ a }) => { let self = {}; a(() => { self = a; }); return self; }',
    '({ a }) => { a(), cached = {}; return cached; }',
    '({ a }) => { if (a) var a = {}; return a; }',
    '({ a }) => { var self = self; return self; }',
    '({ a }) => a.kept = a ? {} : []',
  ]);
});

test('a member is told from what a factory may have made', () => {
  assertEach(originOf, 'member', [
    '({ a }) => a.b',
    'deps => deps.a?.[deps.b]',
    '({ a: { b } }) => b',
    'async ({ a }) => { const { b } = await a; if (b) return b; return null; }',
  ]);
  assertEach(originOf, 'unknown', [
    'deps => deps',
    '(deps) => deps',
    '({ ...rest }) => rest',
    '({ a = {} }) => a',
    '() => kept',
    '({ a }) => a.b ?? {}',
    '({ a }) => a.b ??= []',
    '({ a }) => a?.().b',
    '({ a }) => a`b`.c',
  ]);
});
