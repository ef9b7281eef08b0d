// Two settings that concern one code: which of them counts, and that the other is never dropped in silence.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { factory, failure, memoryApp } from '../support/memory.mjs';

const gives = (value) => factory(() => value);

const SETTINGS = {
  provide: (app) => app.provide('App_Ink$', { value: 'provided' }),
  provideModule: (app) => app.provide('App_Ink', { value: gives('provided module') }),
  provideTarget: (app) => app.provide('App_Black$', { value: 'provided target' }),
  alias: (app) => app.alias('App_Ink', 'App_Black'),
  otherAlias: (app) => app.alias('App_Ink', 'App_Red'),
  mock: (app) => app.register('App_Ink$', 'mock'),
  mockModule: (app) => app.register('App_Ink', gives('mock module')),
  mockTarget: (app) => app.register('App_Black$', 'mock target'),
  root: (app) => app.addNamespaceRoot('App_', 'https://other.invalid/', ''),
  sameRoot: (app) => app.addNamespaceRoot('App_', 'https://app.invalid/', ''),
  longerRoot: (app) => app.addNamespaceRoot('App_I', 'https://app.invalid/Long/', ''),
};

const inkApp = () =>
  memoryApp({ App_Ink: gives('file'), App_Black: gives('black'), App_Red: gives('red'), App_Long_nk: gives('longer') })
    .enableTestMode()
    .contribute('App_Inks', 'App_Ink$');

const warningsOf = (app) => app.inspect().warnings.map(({ message }) => message);

const UNUSED_PROVIDER = /provider of 'App_Ink\$?' is never used: a later alias sends 'App_Ink' to/;

/** The settings in the order of their calls, what `App_Ink$` then gives, and the warning. `+` means in either order. */
const TABLE = [
  ['alias, provide', 'provided'],
  ['alias, provideModule', 'provided module'],
  ['provide, alias', 'black', UNUSED_PROVIDER],
  ['provideModule, alias', 'black', UNUSED_PROVIDER],
  ['alias, provide, otherAlias', 'red', UNUSED_PROVIDER],
  ['alias, otherAlias', 'red'],
  ['alias + provideTarget', 'provided target'],
  ['provide + provideModule', 'provided'],
  ['provide + mock', 'mock'],
  ['provide + mockModule', 'mock module'],
  ['provideModule + mock', 'mock'],
  ['provideModule + mockModule', 'mock module'],
  ['mock + mockModule', 'mock'],
  ['alias + mock', 'mock'],
  ['alias + mockModule', 'mock module'],
  ['alias + mockTarget', 'mock target'],
  ['alias, provide, mock', 'mock'],
  ['alias, provide, mockModule', 'mock module'],
  ['alias, provideModule, mockModule', 'mock module'],
  ['alias, provide, mockTarget', 'provided'],
  ['alias, mock, mockTarget', 'mock target', /mock of 'App_Ink\$' is never used.*later mock of 'App_Black\$'/],
  ['root', 'file', /root 'App_' for https:\/\/other\.invalid\/\* is never used/],
  ['sameRoot', 'file'],
  ['longerRoot', 'longer'],
  ['longerRoot + provide', 'provided'],
  ['longerRoot + alias', 'black'],
  ['longerRoot + mock', 'mock'],
];

for (const [calls, expected, warning] of TABLE) {
  test(`after ${calls}, a code and a collection of it give '${expected}'${warning ? ', with a warning' : ''}`, async () => {
    const names = calls.split(/, | \+ /);
    for (const order of calls.includes('+') ? [names, [...names].reverse()] : [names]) {
      // It makes no difference whether the later calls are made on a fork.
      for (const next of [(app) => app, (app) => app.fork()]) {
        const app = order.reduce((earlier, name) => SETTINGS[name](next(earlier)), inkApp());
        assert.deepEqual([await app.get('App_Ink$'), await app.get('all:App_Inks')], [expected, [expected]]);
        assert.equal(warningsOf(app).length, warning ? 1 : 0, `${warningsOf(app)}`);
        if (warning) assert.match(warningsOf(app)[0], warning);
      }
    }
  });
}

test('a provider after an alias serves its own code, also wrapped or through another alias, and no other', async () => {
  const app = SETTINGS.provide(SETTINGS.alias(inkApp()))
    .alias('App_Pen', 'App_Ink')
    .addWrapper('loud', (text) => `${text}!`);
  const values = await Promise.all(
    ['App_Pen$', 'App_Ink$_loud', 'App_Ink$$', 'App_Black$'].map((code) => app.get(code)),
  );
  assert.deepEqual(values, ['provided', 'provided!', 'black', 'black']);
});

test('a provider on a fork replaces the singleton that it borrowed, under wrappers too', async () => {
  const parent = inkApp().addWrapper('loud', (text) => `${text}!`);
  await Promise.all([parent.get('App_Ink$'), parent.get('App_Ink$_loud')]);
  const fork = SETTINGS.provide(parent.fork({ shareSingletons: true }));
  assert.deepEqual([await fork.get('App_Ink$'), await fork.get('App_Ink$_loud')], ['provided', 'provided!']);
});

test('a collection and a module may share a name', async () => {
  const app = inkApp().provide('App_Inks', { value: 'module' }).contribute('App_Inks', 'App_Red$');
  assert.deepEqual([await app.get('App_Inks'), await app.get('all:App_Inks')], ['module', ['file', 'red']]);
});

test('before and after follow aliases, and one that misses its member by the marker gets a warning', async () => {
  const aliased = SETTINGS.alias(inkApp()).contribute('App_Inks', 'App_Red$', {
    before: ['App_Black$', 'App_Absent$'],
  });
  assert.deepEqual([await aliased.get('all:App_Inks'), warningsOf(aliased)], [['red', 'black'], []]);
  for (const before of ['App_Ink', 'App_Ink$$']) {
    const app = inkApp().contribute('App_Inks', 'App_Red$', { before });
    assert.deepEqual(await app.get('all:App_Inks'), ['file', 'red']);
    assert.match(warningsOf(app)[0], /which is no member\. Did you mean 'App_Ink\$'/);
  }
  await failure(inkApp().contribute('App_Inks', 'App_Red$', { after: 'a b' }).get('all:App_Inks'), 'E_SYNTAX');
});

test('a code with a prefix or a star cannot be provided, aliased or mocked, and the error says why', async () => {
  for (const [code, hint] of [
    ['all:App_Inks', /Name its members/],
    ['lazy:App_Ink', /Leave out the prefix/],
    ['App_*', /only after 'all:'/],
  ]) {
    await failure(() => inkApp().provide(code, { value: 1 }), 'E_SYNTAX', hint);
    await failure(() => inkApp().alias(code, 'App_Red'), 'E_SYNTAX', hint);
    await failure(() => inkApp().register(code, 1), 'E_SYNTAX', hint);
  }
});

test('after disableFreezing, a mock is frozen only if register says so', async () => {
  const app = inkApp().disableFreezing().fork().register('App_A$', {}).register('App_B$', {}, { freeze: true });
  assert.deepEqual([await app.get('App_A$'), await app.get('App_B$')].map(Object.isFrozen), [false, true]);
  await failure(() => app.disableFreezing(), 'E_LOCKED');
});
