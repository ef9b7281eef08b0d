import assert from 'node:assert/strict';
import { test } from 'node:test';
import { boom, factory, failure, holder, memoryApp } from '../support/memory.mjs';

const below = (leafCode, modules = {}) =>
  memoryApp({ App_Main: holder({ checkout: 'App_Checkout$' }), App_Checkout: holder({ users: leafCode }), ...modules });

test('an error stands alone: the cause, the chain with the last name, and a hint', async () => {
  const error = await failure(
    below('App_User__Factroy$', { App_User: { Factory: class {} } }).get('App_Main$'),
    'E_NO_EXPORT',
  );
  assert.equal(
    error.message,
    [
      "Export 'Factroy' is not found in 'App_User'",
      '  App_Main$ → App_Checkout$ (users) → App_User__Factroy$',
      "  Did you mean 'Factory'?",
    ].join('\n'),
  );
  assert.deepEqual(
    [error.name, error.url, error.hint],
    ['LinkError', 'https://app.invalid/User', "Did you mean 'Factory'?"],
  );
});

test('every kind of fault carries the chain from the root', async () => {
  const cases = [
    ['App User', 'E_SYNTAX', /position 3/],
    ['lazy:App User', 'E_SYNTAX', /position 3/],
    ['Ap_User$', 'E_NO_ROOT', /Did you mean 'App_'/],
    ['Elsewhere_User$', 'E_NO_ROOT', /Known: App_/],
    ['App_Gone$', 'E_NOT_FOUND', /Cannot find module 'App_Gone' at https:/],
    ['App_Broken$', 'E_LOAD', /boom/],
    ['App_Throws$', 'E_BUILD', /boom/],
    ['App_Throws$$', 'E_BUILD', /boom/],
    ['App_Rejects$', 'E_BUILD', /boom/],
    ['App_Data$', 'E_BUILD', /'App_Data__default' to get it as it is/],
  ];
  const modules = {
    App_Broken: boom,
    App_Throws: factory(boom),
    App_Rejects: factory(async () => boom()),
    App_Data: { default: {} },
  };
  for (const [code, kind, message] of cases) {
    const error = await failure(below(code, modules).get('App_Main$'), kind, message);
    assert.deepEqual(error.chain, ['App_Main$', 'App_Checkout$', code]);
    if (/boom/.test(error.message)) assert.equal(error.cause.message, 'boom');
  }
});

test('a $$ that fails on a later build still has its whole chain', async () => {
  let builds = 0;
  const app = memoryApp({
    App_Main: holder({ mid: 'App_Mid$$' }),
    App_Mid: holder({ leaf: 'App_Leaf$$' }),
    App_Leaf: factory(() => (++builds > 2 ? boom() : {})),
  });
  await app.get('App_Main$$');
  await app.get('App_Main$$');
  await failure(() => app.getSync('App_Main$$'), 'E_BUILD', /App_Main\$\$ → App_Mid\$\$ \(leaf\) → App_Leaf\$\$/);
  assert.equal(app.state, 'failed');
});

test('anything can be thrown', async () => {
  for (const thrown of [undefined, null, 'text', Object.create(null), Symbol('s')]) {
    const error = await failure(
      memoryApp({
        App_X: factory(() => {
          throw thrown;
        }),
      }).get('App_X$'),
      'E_BUILD',
    );
    assert.equal(error.cause, thrown);
  }
});

test('get rejects, and never throws, on a code that is no string', async () => {
  for (const code of [undefined, 5, {}, Symbol('s')]) {
    const pending = memoryApp({}).get(code);
    await failure(pending, 'E_SYNTAX', /must be a string/);
  }
});

test('after a failure every request rejects with the first error as its cause', async () => {
  const app = memoryApp({ App_Fine: holder() });
  const failures = [];
  app.on('fail', ({ error }) => failures.push(error));
  await app.get('App_Fine$');
  app.getSync('App_Fine$');
  const scope = app.createScope();
  const first = await failure(app.get('App_Gone$'), 'E_NOT_FOUND');
  assert.equal(app.state, 'failed');
  const requests = [
    () => app.get('App_Fine$'),
    () => app.getSync('App_Fine$'),
    () => app.load(),
    () => app.has('App_Fine$'),
    () => app.construct('App_Fine$'),
    () => app.createScope(),
    () => app.start(),
    () => scope.get('App_Fine$'),
  ];
  for (const request of requests) assert.equal((await failure(request, 'E_FAILED', /failed state/)).cause, first);
  assert.deepEqual(failures, [first]);
  assert.equal(app.inspect().state, 'failed');
  assert.ok(await app.fork().get('App_Fine$'));
  await app.dispose();
  await failure(app.get('App_Fine$'), 'E_DISPOSED');
});

test('an error past a limit quotes the start of a long code or chain', async () => {
  const long = `App_${'x'.repeat(25_000)}$`;
  const links = Array.from({ length: 2100 }, (_, at) => [`App_M${at}`, holder({ next: `App_M${at + 1}$` })]);
  const modules = { ...Object.fromEntries(links), App_Long: holder({ [long]: long }) };
  for (const code of [long, `all:${long}`, `all:*${long}`, 'App_Long$']) {
    const { message, chain } = await failure(memoryApp(modules).get(code), 'E_LIMIT', /App_xxx+…/);
    assert.ok(message.length + chain.join().length < 600, message);
  }
  const { message, chain } = await failure(memoryApp(modules).get('App_M0$'), 'E_LIMIT');
  assert.match(message, /\n {2}App_M0\$ → App_M1\$ → .{50,100} → … 1990 more … → .{20,40} → App_M2000\$$/);
  assert.equal(chain.length, 2001);
});

test('the hint of E_LIFETIME names the scope values without which its advice would not work', async () => {
  const scoped = (deps) => holder(deps, { scoped: true });
  const hintFor = async (user) => {
    const app = memoryApp({
      App_Timer: holder({ rows: 'App_Rows$' }),
      App_Rows: scoped({ audit: 'App_Audit$$', again: 'App_Audit$$' }),
      App_Audit: holder({ user }),
    }).provide('App_User$', { fromScope: true });
    return (await failure(app.get('App_Timer$'), 'E_LIFETIME')).hint;
  };
  assert.match(await hintFor('App_User$'), /only in a scope that is given 'App_User\$'\. .*a job/);
  for (const user of ['optional:App_User$', 'lazy:App_User$']) assert.doesNotMatch(await hintFor(user), /App_User/);
});
