import assert from 'node:assert/strict';
import { test } from 'node:test';
import { inspect } from 'node:util';
import { intercept, logged, timed } from 'latelink/wrappers';
import { boom, factory, failure, gate, memoryApp, turn } from '../support/memory.mjs';

/** What the container gives for `make` under one wrapper, and the warnings that it cost. */
async function wrapped(wrapper, make, link) {
  const container = memoryApp({ App_Subject: factory(make, {}, link) }).addWrapper('wrap', wrapper);
  const subject = await container.get('App_Subject$_wrap');
  assert.deepEqual(container.inspect().warnings, []);
  return subject;
}

const spy = (calls) => intercept((call, next) => calls.push(call) && next());

class Account {
  #balance = 0;

  constructor() {
    this.owner = 'shop';
    this.assigned = (amount) => this.deposit(amount);
  }

  get balance() {
    return this.#balance;
  }

  set balance(amount) {
    this.#balance = amount;
  }

  deposit(amount) {
    return (this.#balance += amount);
  }

  async later(amount) {
    await turn();
    return this.deposit(amount);
  }

  reset() {
    this.#balance = 0;
    return this;
  }

  *[Symbol.iterator]() {
    yield this.#balance;
  }
}

const recording = (observe) => (calls) => observe((call) => calls.push(call));

for (const [name, make] of Object.entries({ intercept: spy, timed: recording(timed), logged: recording(logged) })) {
  for (const [kind, create] of Object.entries({
    'a class': Account,
    'an already frozen object': () => Object.freeze(new Account()),
  })) {
    test(`${name} sees prototype, assigned and async methods of ${kind}, and keeps #private fields and instanceof`, async () => {
      const calls = [];
      const account = await wrapped(make(calls), create);
      assert.deepEqual(
        [account.deposit(1), account.assigned(2), await account.later(3), account.balance],
        [1, 3, 6, 6],
      );
      assert.deepEqual(
        calls.map(({ method }) => method),
        ['deposit', 'assigned', 'later'],
      );
      assert.equal(calls[0].code, 'App_Subject$_wrap');
      assert.ok(account instanceof Account && account.constructor === Account && Object.isFrozen(account));
      assert.throws(() => (account.owner = 'other'), TypeError);
    });
  }
}

test('around may change the arguments or the result, skip the method or repeat it', async () => {
  const around = (fn) => wrapped(intercept(fn), Account);
  assert.equal((await around(({ args }, next) => next([args[0] * 10]) + 1)).deposit(2), 21);
  assert.equal((await around((call, next) => next() + next())).deposit(2), 6);
  const skipped = await around(() => 'cached');
  assert.deepEqual([skipped.deposit(2), skipped.balance], ['cached', 0]);
  const wrong = await around((call, next) => next(2));
  await failure(() => wrong.deposit(1), 'E_CONFIG', /array of arguments/);
});

test('a method keeps its identity, name and length, works detached, and chains through the wrapper', async () => {
  const calls = [];
  const account = await wrapped(spy(calls), Account);
  const { deposit } = account;
  assert.deepEqual([deposit === account.deposit, deposit.name, deposit.length, deposit(5)], [true, 'deposit', 1, 5]);
  assert.equal(account.reset().deposit(1), 1);
  assert.deepEqual([...account, String(account)], [1, '[object Object]']);
  assert.deepEqual(
    calls.map(({ method, args }) => [method, ...args]),
    [['deposit', 5], ['reset'], ['deposit', 1]],
  );
});

test('an unfrozen object is read, changed and printed through its wrapper', async () => {
  const calls = [];
  const raw = new Account();
  const account = await wrapped(spy(calls), () => raw, { freeze: false });
  assert.match(inspect(account), /owner: 'shop'/);
  Object.assign(account, { balance: 7, added: () => 'new' });
  assert.deepEqual([raw.balance, account.added(), calls[0].method], [7, 'new', 'added']);
  assert.ok(
    'owner' in account &&
      'deposit' in account &&
      delete account.owner &&
      !('owner' in raw) &&
      Object.isExtensible(account),
  );
  Object.defineProperty(account, 'fixed', { value: 1, enumerable: true });
  assert.deepEqual([Object.keys(account), JSON.stringify(account)], [['assigned', 'added', 'fixed'], '{"fixed":1}']);
  Object.setPrototypeOf(account, null);
  assert.equal(Object.getPrototypeOf(raw), null);

  Object.preventExtensions(account);
  delete raw.added;
  assert.deepEqual(Object.keys(account), ['assigned', 'fixed']);
});

test('functions, classes, built-ins and primitives can be wrapped', async () => {
  const calls = [];
  const wrap = (value) => wrapped(spy(calls), () => value);
  const double = await wrap(Object.assign((value) => value * 2, { twice: (value) => value * 4, Account }));
  assert.deepEqual([double(1), double.call(null, 2), double.twice(1), double.Account], [2, 4, 4, Account]);
  assert.equal((await wrap(new Map([['key', 1]]))).get('key'), 1);
  assert.deepEqual(
    calls.map(({ method }) => method),
    ['', '', 'twice', 'get'],
  );

  const Wrapped = await wrap(class extends Account {});
  assert.deepEqual([new Wrapped().deposit(1), new (class extends Wrapped {})() instanceof Account], [1, true]);
  const list = await wrap([1, 2]);
  assert.deepEqual(
    [Array.isArray(list), list.length, list.includes(2), await wrap(5), await wrap(null)],
    [true, 2, true, 5, null],
  );
});

test('wrappers stack, the last outermost, and disposal goes past them', async () => {
  const log = [];
  const named = (name) => intercept((call, next) => log.push(name) && next());
  const db = () => ({ query: () => log.push('query'), close: () => log.push('close') });
  const container = memoryApp({ App_Db: factory(db, {}, { dispose: 'close' }) })
    .addWrapper('inner', named('inner'))
    .addWrapper('outer', named('outer'));
  (await container.get('App_Db$_inner_outer')).query();
  await container.dispose();
  assert.deepEqual(log, ['outer', 'inner', 'query', 'close']);
});

test('timed and logged report when a call is over, and pass its outcome on', async () => {
  const [timings, entries] = [[], []];
  const { opened, open } = gate();
  const error = new Error('refused');
  const make = () => ({
    wait: () => opened,
    reject: () => Promise.reject(error),
    fail() {
      throw error;
    },
  });
  const both = (value, context) => recording(timed)(timings)(recording(logged)(entries)(value, context), context);
  const service = await wrapped(both, make);

  const waiting = service.wait('secret');
  await turn();
  assert.deepEqual([timings, entries], [[], []]);
  open('value');
  assert.equal(await waiting, 'value');
  await assert.rejects(service.reject(), error);
  assert.throws(() => service.fail(), error);

  const plain = ({ duration, code, ...rest }) => duration >= 0 && code === 'App_Subject$_wrap' && rest;
  const failures = [
    { method: 'reject', failed: true, error },
    { method: 'fail', failed: true, error },
  ];
  assert.deepEqual(timings.map(plain), [{ method: 'wait', failed: false }, ...failures]);
  assert.deepEqual(entries.map(plain), [
    { method: 'wait', args: ['secret'], failed: false, result: 'value' },
    ...failures.map((each) => ({ ...each, args: [] })),
  ]);
});

test('an observer that fails breaks nothing, and a thenable result is not run', async () => {
  const query = { then: boom };
  for (const observer of [boom, async () => boom()])
    assert.equal((await wrapped(timed(observer), () => ({ find: () => query }))).find(), query);
  await turn();
});

test('wrong arguments are refused', async () => {
  for (const make of [intercept, timed, logged])
    await failure(() => make(console), 'E_CONFIG', new RegExp(`${make.name}\\(\\) takes a function`));
  await failure(() => timed(boom)({}), 'E_CONFIG', /addWrapper/);
});

test('a function that a getter gives is a value, and comes back untouched', async () => {
  const calls = [];
  const callback = function () {
    return this;
  };
  class Base {
    #handler = callback;
    get inherited() {
      return this.#handler;
    }
    set inherited(handler) {
      this.#handler = handler;
    }
    get shadowed() {
      return callback;
    }
  }
  const make = () => Object.defineProperties(new Base(), { own: { get: () => callback }, shadowed: { value() {} } });
  const container = memoryApp({ App_Subject: factory(make) }).addWrapper('spy', spy(calls));
  for (const code of ['App_Subject$_spy', 'App_Subject$_spy_spy']) {
    const subject = await container.get(code);
    assert.deepEqual([subject.own, subject.inherited], [callback, callback]);
    assert.equal(subject.own.call(calls), calls);
    subject.inherited = boom;
    assert.equal(subject.inherited, boom);
    subject.shadowed();
  }
  assert.deepEqual(
    calls.map(({ method }) => method),
    ['shadowed', 'shadowed', 'shadowed'],
  );
});
