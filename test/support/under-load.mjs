// Scenarios that run in a process of their own, under a heap cap. Each prints what happened.
import { factory, holder, memoryApp } from './memory.mjs';

const outcome = (promise) =>
  promise.then(
    () => 'ok',
    (error) => error.code ?? error.message,
  );
const generated = (make) => memoryApp(new Proxy({}, { get: (_, name) => make(name.slice('App_'.length)) }));
const range = (length, make) => Array.from({ length }, (_, index) => make(index));

const chain = (length, marker, make = () => ({})) =>
  generated((name) => {
    const index = Number(name.slice(1));
    return factory(make, index < length ? { next: `App_N${index + 1}${marker}` } : {});
  });

const scenarios = {
  length: () =>
    Promise.all(
      [1024, 1025].map((length) => outcome(generated(() => holder()).get(`${'App_'.padEnd(length - 1, 'x')}$`))),
    ),

  async depth() {
    const warm = chain(2000, '$$');
    await warm.get('App_N1$$');
    const deferred = chain(1999, '$$').provide('App_Top$', {
      factory: () => ({}),
      deps: { a: 'App_N1$$', b: 'lazy:App_N1$$' },
    });
    await deferred.get('App_Top$');
    await deferred.dispose();
    const fromBelow = chain(2001, '$');
    await fromBelow.get('App_N1000$');
    return Promise.all(
      [
        chain(2000, '$').get('App_N1$'),
        warm.get('App_N1$$'),
        chain(2000, '$$').createScope().get('App_N1$$'),
        chain(2000, '$', async () => ({})).get('App_N1$'),
        chain(2001, '$').get('App_N1$'),
        fromBelow.get('App_N1$'),
        chain(Infinity, '$').get('App_N1$'),
      ].map(outcome),
    );
  },

  async modules() {
    const leaf = holder();
    const wide = (count) =>
      generated((name) =>
        name === 'Main'
          ? factory(() => 1, Object.fromEntries(range(count - 1, (index) => [`d${index}`, `App_N${index}$`])))
          : leaf,
      );
    return [await outcome(wide(100_000).get('App_Main$')), await outcome(wide(100_001).get('App_Main$'))];
  },

  async objects() {
    let built = 0;
    const count = () => void built++;
    // Level n makes 2^(n+1) - 1 objects.
    const levels = (main) =>
      generated((name) => {
        const level = Number(name.slice(1));
        if (name === 'Main')
          return factory(count, Object.fromEntries(main.map((each, index) => [`d${index}`, `App_L${each}$$`])));
        return factory(count, level ? { left: `App_L${level - 1}$$`, right: `App_L${level - 1}$$` } : {});
      });
    const million = [18, 17, 16, 15, 13, 8, 5, 1, 1];
    const results = [await outcome(levels(million).get('App_Main$$')), built];
    built = 0;
    const over = levels([...million, 0]);
    for (const scope of [over.createScope(), over.createScope()]) results.push(await outcome(scope.get('App_Main$')));
    const huge = levels([200]);
    for (const code of ['App_Main$', 'App_L22$$']) results.push(await outcome(huge.createScope().get(code)));
    return [...results, built];
  },

  async scopes() {
    let closed = 0;
    const app = memoryApp({
      App_Db: holder(),
      App_Session: factory(
        (deps) => ({ ...deps, close: () => closed++ }),
        { db: 'App_Db$', later: 'lazy:App_Db$', user: 'App_User$' },
        { scoped: true, dispose: 'close' },
      ),
    }).provide('App_User$', { fromScope: true });
    for (let index = 0; index < 200_000; index++) {
      const scope = app.createScope({ App_User$: Array(100).fill(index) });
      await (await scope.get('App_Session$')).later();
      await scope.dispose();
    }
    return [closed];
  },

  async transients() {
    let built = 0;
    const app = memoryApp({
      App_Job: factory(
        (deps) => ({ ...deps, id: ++built, close() {} }),
        { part: 'App_Part$$', later: 'lazy:App_Part$$' },
        { dispose: 'close' },
      ),
      App_Part: factory(() => Array(20).fill(0)),
    });
    for (let index = 0; index < 1_000_000; index++) await app.get('App_Job$$');
    return [built];
  },

  async jobs() {
    let built = 0;
    const app = memoryApp({
      App_Main: holder({ next: 'lazy:App_Job$$' }),
      App_Job: factory(({ next }) => ({ next, load: Array(20).fill(++built) }), {
        next: 'lazy:App_Job$$',
        db: 'App_Db$',
      }),
      App_Db: holder(),
    });
    let job = await app.get('App_Main$');
    for (let index = 0; index < 200_000; index++) job = await job.next();
    await app.dispose();
    return [built];
  },

  async lazy() {
    let built = 0;
    const app = memoryApp({
      App_Main: holder({ job: 'lazy:App_Job$$$' }),
      App_Job: factory(() => Array(20).fill(++built), { db: 'App_Db$' }),
      App_Db: holder(),
    });
    const { job } = await app.get('App_Main$');
    for (let index = 0; index < 500_000; index++) await job();
    return [built];
  },
};

console.log((await scenarios[process.argv[2]]()).join(' '));
