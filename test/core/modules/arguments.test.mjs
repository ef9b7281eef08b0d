import assert from 'node:assert/strict';
import { test } from 'node:test';
import { failure, memoryApp, turn } from '../../support/memory.mjs';

const appWith = (factory, deps) =>
  memoryApp({})
    .provide('App_One$', { value: 1 })
    .provide('App_Two$', { factory: async () => (await turn(), 2) })
    .provide('App_Subject$$', { factory, deps });

class Takes {
  constructor(...args) {
    this.args = args;
  }
}

test('every kind of class and function gets an array of dependencies as its arguments', async () => {
  const kinds = {
    class: Takes,
    derived: class extends Takes {},
    bound: Takes.bind(null),
    arrow: (...args) => ({ args }),
    async: async (...args) => ({ args }),
    function: function (...args) {
      this.args = args;
    },
  };
  for (const [kind, factory] of Object.entries(kinds)) {
    const { args } = await appWith(factory, ['App_One$', 'App_Two$', 'optional:App_Absent$']).get('App_Subject$$');
    assert.deepEqual(args, [1, 2, undefined], kind);
    assert.deepEqual((await appWith(factory, []).get('App_Subject$$')).args, [], kind);
  }
});

test('construct overrides arguments by index, may add more, and refuses a name', async () => {
  const app = appWith(Takes, ['App_Absent$', 'App_Two$']);
  assert.deepEqual((await app.construct('App_Subject$$', { 0: 'first', 2: 'third' })).args, ['first', 2, 'third']);
  await failure(app.construct('App_Subject$$', { 0: 1, store: 1 }), 'E_CONFIG', /by position, so 'store'/);
  assert.equal(app.state, 'active');
});
