// A generated application whose objects record their lives, and the rules that those records must obey.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { boom, factory, memoryApp } from './memory.mjs';

export const SIZE = 6;
const index = fc.nat(SIZE - 1);
const ticks = fc.oneof(fc.constant(0), fc.constant(0), fc.nat(8));
const marker = fc.constantFrom('$', '$', '$$', '$$', '$$$');
const rarely = (value, weight) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight }, { arbitrary: value, weight: 1 });

const edgeSpec = fc.record({
  to: index,
  marker,
  via: fc.constantFrom('', '', '', '', 'all:', 'lazy:', '~', 'construct:', 'inScope:'),
});

export const moduleSpecs = fc.array(
  fc.record({
    scoped: rarely(fc.constant(true), 4),
    edges: fc.array(edgeSpec, { maxLength: 3 }),
    // What it gives: an object of its own, or another's, by one of five routes.
    gives: rarely(fc.constantFrom('dependency', 'hidden', 'export', 'member', 'given'), 3),
    shape: fc.constantFrom('class', 'class', 'arrow', 'async', 'emitter', 'thenable'),
    disposer: fc.constantFrom('named', 'symbol', 'none'),
    unfrozen: rarely(fc.constant(true), 4),
    service: rarely(fc.constant(true), 2),
    init: rarely(fc.constantFrom('promise', 'thenable'), 2),
    delay: ticks,
    // It fails on one attempt only, so that a request which comes later can succeed.
    fails: rarely(
      fc.record({ at: fc.constantFrom('load', 'construct', 'init', 'init', 'close'), attempt: fc.nat(1) }),
      4,
    ),
  }),
  { minLength: SIZE, maxLength: SIZE },
);

export const commands = fc.array(
  fc.record({
    kind: fc.constantFrom(...'get get get get get sync sync open open call call call settle close start'.split(' ')),
    pick: fc.nat(50),
    to: index,
    marker,
    delay: ticks,
  }),
  { minLength: 8, maxLength: 30, size: 'max' },
);

const isEager = ({ via }) => via === '' || via === 'all:';

export async function wait(count) {
  while (count-- > 0) await undefined;
}

/** `records` maps each object that a factory created to what has happened to it. */
export function modelApp(specs) {
  const records = new Map();
  const touched = [];
  const foreignObject = () => ({ [Symbol.dispose]: () => touched.push('disposed') });
  const foreign = { export: foreignObject(), member: foreignObject(), given: foreignObject() };
  let clock = 0;

  const modules = specs.map((spec, position) => {
    const { scoped, gives, shape, disposer, unfrozen, service, init, delay, fails } = spec;
    const edges = spec.edges.filter((edge) => edge.to > position || !isEager(edge));
    const codeOf = ({ to, marker, via }) =>
      via === 'all:' ? `all:App_L${to}N${marker.length}` : `${via}App_M${to}${marker}`;
    const deps = Object.fromEntries(edges.map((edge, at) => [at, codeOf(edge)]));
    const attempts = {};
    const attempt = (at) => fails?.at === at && fails.attempt === (attempts[at] = (attempts[at] ?? -1) + 1) && boom();
    const eagerOf = (injected) =>
      edges.flatMap((edge, at) =>
        isEager(edge) ? { ...edge, target: edge.via ? injected[at][0] : injected[at] } : [],
      );

    if (gives) {
      const handOn = (injected) => {
        const first = eagerOf(injected)[0]?.target ?? foreign.given;
        if (gives === 'dependency') return first;
        if (gives === 'hidden') return records.get(first)?.eager[0]?.target ?? first;
        return { export: injected.library.export, member: injected.library.deep.member, given: injected.given }[gives];
      };
      return factory(handOn, { ...deps, library: 'App_Library', given: 'App_Given$' }, { scoped });
    }

    const create = (self, injected) => {
      attempt('construct');
      const record = {
        position,
        spec,
        eager: eagerOf(injected),
        called: [],
        calls: [],
        closes: 0,
        stops: 0,
        starts: 0,
      };
      records.set(self, Object.assign(record, { ready: !init }));
      for (const { target } of record.eager)
        assert.notEqual(records.get(target)?.ready, false, 'injected before its init');
      edges.forEach((edge, at) => {
        const { via } = edge;
        const note = (target) => void record.called.push({ ...edge, target });
        const call = {
          'lazy:': () => injected[at]().then(note),
          '~': () => injected[at].resolve().then(note),
          'construct:': () => injected[at]().then(note),
          'inScope:': () => injected[at]({}, (target) => wait(delay).then(() => note(target))),
        }[via];
        if (call) record.calls.push(call);
      });
      const close = () => {
        record.closes++;
        record.closing = ++clock;
        const end = () => ((record.closed = ++clock), attempt('close'));
        return delay ? wait(delay).then(end) : void end();
      };
      self.init = () => {
        const done = wait(delay).then(() => (attempt('init'), (record.ready = true)));
        return init === 'thenable' ? { then: (...callbacks) => done.then(...callbacks) } : done;
      };
      self.start = () => {
        record.starting = ++clock;
        return wait(delay).then(() => (record.starts++, (record.started = ++clock)));
      };
      self.stop = () => {
        record.stopping = ++clock;
        return wait(delay).then(() => (record.stops++, (record.stopped = ++clock)));
      };
      if (disposer !== 'none') self[disposer === 'named' ? 'close' : Symbol.dispose] = close;
      if (shape === 'emitter') Object.assign(self, { on() {}, emit() {} });
      if (shape === 'thenable') self.then = () => touched.push('then');
      return self;
    };
    const makers = {
      class: class {
        constructor(injected) {
          create(this, injected);
        }
      },
      async: async (injected) => (await wait(delay), create({}, injected)),
    };
    const link = {
      scoped,
      freeze: unfrozen && false,
      init: init && 'init',
      dispose: disposer === 'named' ? 'close' : undefined,
      ...(service && { start: 'start', stop: 'stop' }),
    };
    const module = factory(makers[shape] ?? ((injected) => create({}, injected)), deps, link);
    return async () => (await wait(delay), attempt('load'), module);
  });

  const library = { export: foreign.export, deep: { member: foreign.member } };
  const app = memoryApp({
    ...Object.fromEntries(modules.map((module, at) => [`App_M${at}`, module])),
    App_Library: library,
  });
  app.provide('App_Given$', { value: foreign.given });
  for (const to of specs.keys())
    for (const length of [1, 2, 3]) app.contribute(`App_L${to}N${length}`, `App_M${to}${'$'.repeat(length)}`);
  return { app, records, foreign, touched };
}

/**
 * @param requests What each request that succeeded asked for, of which scope, and what it got.
 * @returns How many objects were disposed.
 */
export function checkRules({ app, records, foreign, touched }, specs, requests) {
  assert.deepEqual(touched, [], 'something foreign was disposed, or a thenable was run');
  for (const object of Object.values(foreign)) assert.ok(Object.isExtensible(object), 'something foreign was frozen');

  for (const [object, { spec, ready, closes, stops, starts }] of records) {
    assert.ok(closes <= 1 && stops <= 1 && starts <= 1, 'something was started, stopped or disposed twice');
    assert.equal(
      Object.isFrozen(object),
      ready && !spec.unfrozen && spec.shape !== 'emitter',
      'frozen or not, wrongly',
    );
    assert.ok(ready || !closes, 'something was disposed though its init failed');
    assert.equal(stops, starts, 'what was started was not stopped, or the other way round');
  }

  // The reference model of ownership: follow every request down the edges by which its objects were created.
  const owned = new Set();
  const singletons = new Map();
  const visit = ({ target, marker, to, via }, scopeOwns, seen) => {
    const record = records.get(target);
    if (!record || record.position !== to) return;
    const shared = marker === '$' && via !== 'construct:';
    if (shared && !specs[to].scoped) {
      assert.equal(singletons.get(to) ?? target, target, 'a singleton was built twice');
      singletons.set(to, target);
    }
    const isOwned = shared || (marker === '$$' && via !== 'construct:' && (scopeOwns || via === 'inScope:'));
    if (isOwned) owned.add(record);
    else assert.equal(record.closes, 0, "something of the caller's was disposed");
    if (seen.has(record)) return;
    seen.add(record);
    for (const edge of [...record.eager, ...record.called]) visit(edge, isOwned, seen);
  };
  const seen = new Set();
  for (const request of requests) visit(request, request.scope !== app, seen);

  const reaches = (from, to) => {
    const met = new Set([from]);
    for (const position of met) for (const edge of specs[position].edges) met.add(edge.to);
    return met.has(to);
  };
  for (const record of owned) {
    assert.equal(record.closes, record.spec.disposer === 'none' ? 0 : 1, 'something owned was not disposed');
    assert.ok(!record.stops || !record.closes || record.stopped < record.closing, 'disposed before it had stopped');
    const called = record.called.filter(({ to, via }) => via !== 'inScope:' && !reaches(to, record.position));
    for (const edge of [...record.eager, ...called]) {
      const dependency = records.get(edge.target);
      if (!owned.has(dependency)) continue;
      assert.ok(!(record.closed > dependency.closing), 'a dependency was disposed before its dependant');
      assert.ok(!(record.stopped > dependency.stopping), 'a dependency was stopped before its dependant');
      if (record.eager.includes(edge))
        assert.ok(!(record.starting < dependency.started), 'started before its dependency');
    }
  }
  return [...owned].filter(({ closes }) => closes).length;
}
