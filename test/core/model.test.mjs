import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { boom, memoryApp, turn } from '../support/memory.mjs';
import { LinkError } from '../support/subject.mjs';

const SIZE = 7;
const index = fc.nat(SIZE - 1);
const ticks = fc.oneof(fc.constant(0), fc.nat(12));
const marker = fc.constantFrom('$', '$', '$$', '$$', '$$$');
const rarely = (value, weight) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight }, { arbitrary: value, weight: 1 });

const edgeSpec = fc.record({
  to: index,
  marker,
  lazy: rarely(fc.constantFrom('later', 'inInit'), 3),
  byPattern: rarely(fc.constant(true), 3),
});

const moduleSpec = fc.record({
  scoped: rarely(fc.constant(true), 4),
  edges: fc.array(edgeSpec, { maxLength: 3 }),
  positional: fc.boolean(),
  declaredIn: fc.constantFrom('module', 'static', 'parent', 'provider'),
  delays: fc.record({ load: ticks, init: ticks, close: ticks }),
  fails: rarely(fc.constantFrom('load', 'construct', 'init', 'close'), 12),
});

const command = fc.record({
  kind: fc.constantFrom(
    'get',
    'get',
    'get',
    'get',
    'get',
    'get',
    'open',
    'open',
    'lazy',
    'lazy',
    'settle',
    'settle',
    'close',
    'sync',
    'start',
  ),
  pick: fc.nat(50),
  to: index,
  marker,
  delay: ticks,
});

async function wait(count) {
  while (count-- > 0) await undefined;
}

/** Each way to give a function its descriptors. It gives the module, or nothing where a provider serves the codes. */
const declare = {
  module: (make, __deps__, link) => ({ default: make, __deps__, __link__: { default: link } }),
  static: (make, __deps__, __link__) => ({ default: Object.assign(make, { __deps__, __link__ }) }),
  parent(make, __deps__, __link__) {
    const parent = Object.assign(() => {}, { __deps__, __link__ });
    return { default: Object.setPrototypeOf(make, parent) };
  },
  provider(make, deps, __link__, provide) {
    for (const marker of ['$', '$$', '$$$']) provide(marker, { factory: Object.assign(make, { __link__ }), deps });
  },
};

/** An application whose objects record their lives in `objects`. Eager edges point forward, so that most graphs link. */
function modelApp(specs, objects) {
  let clock = 0;
  const providers = [];
  const modules = specs.map(({ scoped, edges, positional, declaredIn, delays, fails }, position) => {
    const links = edges.filter(({ to, lazy }) => lazy || to > position);
    const codes = links.map(
      ({ lazy, byPattern, to, marker }) =>
        (lazy ? 'lazy:' : '') + (byPattern ? `all:App_M${to}*` : `App_M${to}`) + marker,
    );
    const phase = (name, done) => {
      const finish = () => (fails === name ? boom() : done?.());
      return delays[name] ? wait(delays[name]).then(finish) : finish();
    };
    const make = (...args) => {
      const injected = positional ? args : args[0];
      phase('construct');
      const self = { position, scoped, eager: [], lazy: [], calls: [], closes: 0, wiring: [] };
      const early = [];
      links.forEach(({ lazy, byPattern, to, marker }, at) => {
        const receive = (value) => {
          const targets = byPattern ? value : [value];
          self.wiring.push({
            got: targets.map((target) => target?.position),
            wanted: byPattern && to === position ? [] : [to],
          });
          for (const target of targets) (lazy ? self.lazy : self.eager).push({ marker, target });
        };
        if (!lazy) return receive(injected[at]);
        (lazy === 'inInit' ? early : self.calls).push(() => injected[at]().then(receive));
      });
      self.init = () => {
        const ready = () => phase('init', () => objects.push(self));
        return early.length ? Promise.allSettled(early.map((call) => call())).then(ready) : ready();
      };
      self.close = () => {
        self.closes++;
        self.closing = ++clock;
        if (delays.close) return phase('close').finally(() => (self.closed = ++clock));
        self.closed = ++clock;
        return phase('close');
      };
      return self;
    };
    const name = `App_M${position}`;
    const link = { scoped, freeze: false, init: 'init', dispose: 'close' };
    const provide = (marker, source) => providers.push([name + marker, source]);
    const module = declare[declaredIn](make, positional ? codes : { ...codes }, link, provide);
    return [name, async () => (await phase('load'), module)];
  });
  const patterns = Object.fromEntries(modules.map(([name]) => [`${name}*`, [name]]));
  const app = memoryApp(Object.fromEntries(modules)).useManifest({ version: 1, modules: {}, graph: {}, patterns });
  for (const [code, source] of providers) app.provide(code, source);
  return app.addPostprocess((object, { depId }) => Object.assign(object, { life: depId.life }));
}

const reaches = (from, to) => {
  const seen = new Set([from]);
  for (const object of seen) for (const { target } of [...object.eager, ...object.lazy]) seen.add(target);
  return seen.has(to);
};

function checkInvariants(objects, handed) {
  for (const { got, wanted } of objects.flatMap(({ wiring }) => wiring)) assert.deepEqual(got, wanted, 'wrongly wired');

  const singletons = objects.filter(({ life, scoped }) => life === 'S' && !scoped).map(({ position }) => position);
  assert.equal(new Set(singletons).size, singletons.length, 'a singleton was built twice');

  const owned = new Set([...objects.filter(({ life }) => life === 'S'), ...handed.toScopes]);
  for (const object of owned)
    for (const { marker, target } of [...object.eager, ...object.lazy]) if (marker === '$$') owned.add(target);
  for (const object of owned) assert.equal(object.closes, 1, 'something owned was not disposed exactly once');
  for (const object of handed.toCaller) assert.equal(object.closes, 0, "something of the caller's was disposed");
  for (const object of objects) assert.ok(object.closes <= 1);

  for (const object of owned) {
    const lazy = object.lazy.filter(({ target }) => !reaches(target, object));
    for (const { target } of [...object.eager, ...lazy]) {
      if (owned.has(target))
        assert.ok(object.closed < target.closing, 'a dependency was disposed before its dependant');
    }
  }
  return owned.size;
}

test('under random graphs, delays, failures and calls, all settles and all that is owned is disposed once, in order', async () => {
  const unhandled = [];
  const note = (reason) => unhandled.push(reason);
  process.on('unhandledRejection', note);
  let disposed = 0;

  const property = fc.asyncProperty(
    fc.array(moduleSpec, { minLength: SIZE, maxLength: SIZE }),
    fc.array(command, { minLength: 5, maxLength: 30, size: 'max' }),
    async (specs, commands) => {
      const objects = [];
      const app = modelApp(specs, objects);
      const scopes = [app];
      const handed = { toScopes: [], toCaller: [] };
      let open = 0;
      const attempt = async (action) => {
        open++;
        try {
          await action();
        } catch (error) {
          if (!(error instanceof LinkError || error instanceof AggregateError)) unhandled.push(error);
        }
        open--;
      };

      for (const { kind, pick, to, marker, delay } of commands) {
        const scope = scopes[pick % scopes.length];
        const keep = (object) => {
          if (marker === '$$$' || (marker === '$$' && scope === app)) handed.toCaller.push(object);
          else handed.toScopes.push(object);
        };
        if (kind === 'get') attempt(() => scope.get(`App_M${to}${marker}`).then(keep));
        if (kind === 'sync') attempt(() => keep(scope.getSync(`App_M${to}${marker}`)));
        if (kind === 'start') attempt(() => app.start());
        if (kind === 'open') attempt(() => scopes.push(scope.createScope()));
        if (kind === 'lazy') for (const call of objects[pick % objects.length]?.calls ?? []) attempt(call);
        if (kind === 'close' && (scope !== app || pick < 10)) attempt(() => scope.dispose());
        await (kind === 'settle' ? turn() : wait(delay));
      }
      attempt(() => app.dispose());
      // Every delay is made of microtasks, so whatever is still open after a turn of the event loop hangs.
      await turn();
      assert.equal(open, 0, 'a promise never settled');
      assert.deepEqual(unhandled, []);
      disposed += checkInvariants(objects, handed);
    },
  );

  try {
    await fc.assert(property, { seed: Number(process.env.SEED ?? 7), numRuns: Number(process.env.RUNS ?? 600) });
  } finally {
    process.off('unhandledRejection', note);
  }
  assert.ok(disposed > 500, `the model disposed only ${disposed} objects`);
});
