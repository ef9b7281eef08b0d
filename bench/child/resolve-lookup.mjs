// Times a request whose scoped factory looks one user up in a Map: resolve-lookup.mjs SIZE [disowned]
import assert from 'node:assert/strict';
import { Container } from '../../src/node/main.mjs';
import { timePerCall } from '../graphs.mjs';

const size = Number(process.argv[2]);
const container = new Container()
  .provide('App_Id$', { fromScope: true })
  .provide('App_Users$', { factory: () => new Map(Array.from({ length: size }, (_, id) => [id, { id }])) })
  .provide('App_User$', {
    factory: ({ users, id }) => users.get(id),
    deps: { users: 'App_Users$', id: 'App_Id$' },
    scoped: true,
    ...(process.argv[3] === 'disowned' && { dispose: false }),
  });
await container.load('App_User$');

const ns = await timePerCall(async (count) => {
  for (let index = 0; index < count; index++) {
    const id = (index * 7919) % size;
    const scope = container.createScope({ App_Id$: id });
    assert.equal(scope.getSync('App_User$').id, id);
    await scope.dispose();
  }
});
console.log(JSON.stringify({ ns }));
