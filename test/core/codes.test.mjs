import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { failure } from '../support/memory.mjs';
import { LinkError, parse } from '../support/subject.mjs';

const VALID = {
  App_Math: ['teq', 'App_Math', null, 'A', null],
  App_Math__sum: ['teq', 'App_Math', 'sum', 'A', null],
  App_User__default: ['teq', 'App_User', 'default', 'A', null],
  App_Const__MAX_SIZE: ['teq', 'App_Const', 'MAX_SIZE', 'A', null],
  App_User$: ['teq', 'App_User', 'default', 'F', 'S'],
  App_User__Factory$: ['teq', 'App_User', 'Factory', 'F', 'S'],
  App_User$$: ['teq', 'App_User', 'default', 'F', 'T'],
  App_User$$$: ['teq', 'App_User', 'default', 'F', null],
  App_User$$_wrapLog_wrapTrace: ['teq', 'App_User', 'default', 'F', 'T', 'wrapLog', 'wrapTrace'],
  'node:fs': ['node', 'fs', null, 'A', null],
  node_fs: ['node', 'fs', null, 'A', null],
  node_fs$: ['node', 'fs', null, 'F', 'S'],
  node_child_process: ['node', 'child_process', null, 'A', null],
  'node:fs/promises__readFile': ['node', 'fs/promises', 'readFile', 'A', null],
  'npm:@scope/pkg/sub__name': ['npm', '@scope/pkg/sub', 'name', 'A', null],
  'npm:lodash.debounce': ['npm', 'lodash.debounce', null, 'A', null],
  'npm:x__default$': ['npm', 'x', 'default', 'F', 'S'],
  npm_lodash: ['npm', 'lodash', null, 'A', null],
};

test('every form of code gives its DepId', () => {
  for (const [origin, [platform, moduleName, exportName, composition, life, ...wrappers]] of Object.entries(VALID)) {
    assert.deepEqual({ ...parse(origin) }, { platform, moduleName, exportName, composition, life, wrappers, origin });
  }
});

test('a DepId is frozen, wrappers included', () => {
  const id = parse('App_User$_wrapLog');
  assert.ok(Object.isFrozen(id) && Object.isFrozen(id.wrappers));
});

test('a malformed code is refused with the code, the position and what was expected', async () => {
  const cases = [
    ['', 0, 'a module name'],
    ['_App', 0, 'a module name'],
    ['App_', 3, 'the end'],
    ['App__', 5, 'an export name'],
    ['App__a__b', 6, 'the end'],
    ['App$$$$', 6, '_wrapper'],
    ['App$_', 4, '_wrapper'],
    ['App User', 3, '__Export'],
    ['App_../x', 3, 'the end'],
    ['App_Ünï', 3, 'the end'],
    ['teq:App', 3, 'the end'],
    ['node:', 5, 'a module name'],
    ['npm:./x', 4, 'a module name'],
    ['npm:/etc/x', 4, 'a module name'],
    ['npm:a/../b', 5, 'the end'],
    ['npm:a..b', 5, 'the end'],
    ['npm:file:///x', 8, 'the end'],
    ['npm:@scope', 4, 'a module name'],
    ['npm:a\\b', 5, 'the end'],
    ['lazy:App$', 4, 'the end'],
  ];
  for (const [code, position, expected] of cases) {
    const { message } = await failure(() => parse(code), 'E_SYNTAX');
    assert.ok(
      message.includes(`'${code}'`) && message.endsWith(`position ${position}`) && message.includes(expected),
      message,
    );
  }
  await failure(() => parse(42), 'E_SYNTAX', /string, not number/);
});

test('any text gives a DepId or a LinkError', () => {
  const pieces = fc.constantFrom(
    'App',
    'a',
    '9',
    '_',
    '__',
    '$',
    '$$',
    'node:',
    'npm:',
    'npm_',
    '@',
    '/',
    '.',
    '..',
    '-',
    ':',
    '\n',
    'é',
    '\\',
  );
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.string({ unit: pieces, maxLength: 7 }),
    fc.string({ unit: pieces, maxLength: 700, size: 'max' }),
  );
  let accepted = 0;
  fc.assert(
    fc.property(text, (code) => {
      try {
        const id = parse(code);
        accepted++;
        return id.origin === code && !/\.\.|^[./]|[\\:\n]/.test(id.moduleName);
      } catch (error) {
        return error instanceof LinkError;
      }
    }),
    { seed: 1, numRuns: 5000 },
  );
  assert.ok(accepted > 20);
});
