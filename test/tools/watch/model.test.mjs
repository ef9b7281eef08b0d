// Random applications under random edits. Modules come from memory, so that there can be thousands of reloads.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { Container } from '../../../src/node/main.mjs';
import { Reloader } from '../../../src/core/seam/reload.mjs';

const SIZE = 7;
const edge = fc.record({
  to: fc.nat(SIZE - 1),
  prefix: fc.constantFrom('', '', '', 'lazy:', 'optional:', 'inScope:'),
  marker: fc.constantFrom('$', '$', '$$'),
});
const edges = fc.array(edge, { maxLength: 3 });
const edit = fc.record({
  index: fc.nat(SIZE - 1),
  edges: fc.option(edges, { freq: 2 }),
  fault: fc.constantFrom('', '', '', '', 'load', 'build', 'start'),
  callsLazy: fc.boolean(),
});

/** Edges lead only to later modules, so there is no cycle. */
const sourceOf = (index, list, version, fault) => ({
  index,
  version,
  fault,
  edges: list.filter(({ to }) => to > index),
});

function moduleOf({ index, version, fault, edges: list }, objects) {
  if (fault === 'load') throw new Error('planned');
  class Part {
    steps = [];
    /** What its lazy links gave. */
    kept = [];
    constructor(deps) {
      if (fault === 'build') throw new Error('planned');
      Object.assign(this, { index, version, list, deps });
      objects.push(this);
    }
    get held() {
      return [...Object.values(this.deps).filter((dep) => typeof dep === 'object'), ...this.kept];
    }
    start() {
      if (fault === 'start') throw new Error('planned');
      this.steps.push('start');
    }
    stop() {
      this.steps.push('stop');
    }
    async close() {
      this.steps.push(this.held.some(({ steps }) => steps.includes('close')) ? 'late' : 'close');
    }
  }
  const deps = list.map(({ to, prefix, marker }, name) => [`d${name}`, `${prefix}App_M${to}${marker}`]);
  const link = { start: 'start', stop: 'stop', dispose: 'close', freeze: false };
  return { __deps__: { default: Object.fromEntries(deps) }, __link__: { default: link }, default: Part };
}

function reachable(root) {
  const found = new Set([root]);
  for (const object of found) for (const held of object.held) found.add(held);
  return found;
}

async function play(initial, edits) {
  const objects = [];
  let running = initial.map((list, index) => sourceOf(index, list, 0, ''));
  const saved = [...running];
  let imported = running;
  const indexAt = (url) => Number(/(\d+)\.js$/.exec(url)[1]);
  const container = new Container()
    .addNamespaceRoot('App_', 'memory:/')
    .enableRecovery()
    .setImporter(async (url) => moduleOf(imported[indexAt(url)], objects));
  const reloader = new Reloader(container, 'App_M0$');
  await container.get('App_M0$');
  await container.start();

  for (const [step, { index, edges: list, fault, callsLazy }] of edits.entries()) {
    const main = await container.get('App_M0$');
    for (const object of callsLazy ? reachable(main) : []) {
      for (const [name, { prefix }] of object.list.entries()) {
        if (prefix === 'lazy:')
          await object.deps[`d${name}`]().then(
            (got) => object.kept.push(got),
            () => {},
          );
      }
    }
    const before = reachable(main);
    saved[index] = sourceOf(index, list ?? saved[index].edges, step + 1, fault);
    const isStale = (at) => saved[at] !== running[at];
    imported = [...saved];
    const outcome = await reloader.reload(
      ({ url }) => isStale(indexAt(url)),
      () => (imported = running),
    );
    // Only a fault that had lain hidden behind a lazy link can fail the old code too.
    if (outcome.obstacle) break;
    if (!outcome.fault) running = imported;
    else
      assert.ok(
        saved.some((source) => source.fault),
        outcome.fault,
      );

    const now = reachable(await container.get('App_M0$'));
    for (const object of now) {
      assert.equal(object.version, running[object.index].version);
      assert.ok(!object.steps.includes('stop') && !object.steps.includes('close'), 'a stopped object is held');
    }
    if (outcome.fault && !outcome.touched) assert.deepEqual(now, before);
    const singletons = [...now].flatMap(({ list: own, deps }) =>
      own.flatMap(({ prefix, marker }, name) =>
        marker === '$' && /^(optional:)?$/.test(prefix) ? [deps[`d${name}`]] : [],
      ),
    );
    assert.equal(new Set(singletons).size, new Set(singletons.map((object) => object.index)).size);
    // One that needs nothing, did not change and is still wanted is the same object.
    for (const object of outcome.fault ? [] : singletons) {
      const twins = objects.filter(
        (other) => before.has(other) && other.index === object.index && other.steps[0] === 'start',
      );
      if (!object.list.length && twins[0]?.version === object.version) assert.equal(object, twins[0]);
    }
  }
  await container.dispose();
  for (const { steps } of objects) assert.match(steps.join(), /^(start,stop,)?close$/);
}

test('after any edits the graph is of one version, and every object is stopped and disposed once, in order', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(edges, { minLength: SIZE, maxLength: SIZE }),
      fc.array(edit, { maxLength: 10, size: 'max' }),
      play,
    ),
    {
      seed: 17,
      numRuns: Number(process.env.RUNS ?? 150),
    },
  ));
