import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runInThisContext } from 'node:vm';
import fc from 'fast-check';
import { minify_sync as minify } from 'terser';
import { memoryApp } from '../../support/memory.mjs';

const SEED = Number(process.env.SEED ?? 3);
const RUNS = Number(process.env.RUNS ?? 120);

// Each is a list of statements. `let` stands for any way to declare, and `«»` for brackets that change nothing.
const BODIES = {
  literal: ['return «{ ...parts }»'],
  instance: ['return «new Thing(parts)»'],
  named: ['let thing = «new Thing(parts)»', 'return thing'],
  guarded: ['if (!hub) return null', 'if (hub.off) return new Thing(hub)', 'return «{ ...parts }»'],
  withClosure: ['let read = () => { return hub.first }', 'return «{ ...parts, read, again: read }»'],
  prepared: ['let thing = { ...parts }', 'use(thing)', 'return «thing»'],
  stored: ['let thing = «{ ...parts }»', 'hub.items.push(thing)', 'return thing'],
  reassigned: ['var thing = { ...parts }', 'if (hub) thing = hub.items.at(-1)', 'return thing'],
  member: ['return «hub.hidden»'],
  memberByName: ['let { hidden } = hub', 'return «hidden»'],
  memberOrNot: ['if (hub.off) return null', 'let key = hub.key', 'return «hub[key]»'],
  lookup: ['return «hub.items.at(-1)»'],
  helper: ['return «use(new Thing(parts))»'],
};

const styles = fc.record({
  end: fc.constantFrom(';', '\n', ' // return hub\n', ' /* ; */;\n'),
  declare: fc.constantFrom('const', 'let', 'var'),
  brackets: fc.boolean(),
  head: fc.constantFrom('({ hub }) => {', 'function ({ hub }) {', 'async ({ hub }) => {'),
  minified: fc.boolean(),
});
const PLAIN = { end: ';', declare: 'const', brackets: false, head: '({ hub }) => {', minified: false };

function spell(statements, { end, declare, brackets, head, minified }) {
  const body = statements.map((statement) => statement.replace(/^let/, declare) + end).join('');
  const source = `use(${head}${body.replaceAll('«', brackets ? '(' : '').replaceAll('»', brackets ? ')' : '')}})`;
  return minified ? minify(source).code : source;
}

async function fateOf(source, size) {
  let disposed = false;
  const parts = { [Symbol.dispose]: () => (disposed = true) };
  const hidden = { ...parts };
  const hub = Object.create({ hidden, key: 'hidden' });
  hub.items = [...Array(size).keys(), { ...parts }];
  class Thing {
    constructor(members) {
      Object.assign(this, members);
    }
  }
  const factory = runInThisContext(`(use, parts, Thing) => ${source}`)((value) => value, parts, Thing);
  const app = memoryApp({})
    .provide('App_Hub$', { factory: () => hub })
    .provide('App_Subject$', { factory, deps: { hub: 'App_Hub$' } });
  const frozen = Object.isFrozen(await app.get('App_Subject$'));
  await app.dispose();
  return `${frozen ? 'frozen' : 'left alone'}, ${disposed ? 'disposed' : 'kept'}`;
}

test('each way to write a factory has the fate that the rules give it', async () => {
  const fates = {
    'frozen, disposed': ['literal', 'instance', 'named', 'guarded', 'withClosure', 'prepared', 'helper'],
    'left alone, disposed': ['stored'],
    'left alone, kept': ['reassigned', 'member', 'memberByName', 'memberOrNot', 'lookup'],
  };
  for (const [fate, names] of Object.entries(fates))
    for (const name of names) assert.equal(await fateOf(spell(BODIES[name], PLAIN), 3), fate, name);
});

test('neither formatting nor minification changes whether a result is frozen or disposed', async () => {
  const names = fc.constantFrom(...Object.keys(BODIES));
  const property = fc.asyncProperty(names, styles, fc.constantFrom(3, 3000), async (name, style, size) => {
    const source = spell(BODIES[name], style);
    assert.equal(await fateOf(source, size), await fateOf(spell(BODIES[name], PLAIN), size), source);
  });
  await fc.assert(property, { seed: SEED, numRuns: RUNS });
});
