import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { turn } from '../support/memory.mjs';
import { SIZE, checkRules, commands, modelApp, moduleSpecs, wait } from '../support/model.mjs';
import { LinkError } from '../support/subject.mjs';

const SEED = Number(process.env.SEED ?? 11);
const RUNS = Number(process.env.RUNS ?? 400);
const modes = fc.record({ recovery: fc.boolean(), concurrency: fc.boolean() });

const isLeaked = ({ ready, spec, closes }) => ready && spec.disposer !== 'none' && !closes;

/** Runs the commands, and gives all that can be seen of the run. */
async function play(specs, steps, { recovery, concurrency }, listening, finale) {
  const model = modelApp(specs);
  const { app, records } = model;
  if (recovery) app.enableRecovery();
  if (concurrency) app.enableConcurrency();
  if (listening)
    for (const name of ['load', 'build', 'start', 'stop', 'dispose', 'fail', 'warn']) app.on(name, () => {});
  const scopes = [{ scope: app }];
  const requests = [];
  const outcomes = [];
  const attempt = async (action) => {
    const at = outcomes.push('never settled') - 1;
    try {
      await action();
      outcomes[at] = 'done';
    } catch (error) {
      const expected =
        error instanceof AggregateError ||
        (error instanceof LinkError && !error.cause?.generatedMessage && error.cause?.code !== 'ERR_ASSERTION');
      outcomes[at] = expected ? (error.code ?? 'disposers failed') : `unexpected ${error.stack}`;
    }
  };

  for (const { kind, pick, to, marker, delay } of steps) {
    const parent = scopes[pick % scopes.length];
    const { scope } = parent;
    const keep = (target) => void requests.push({ target, to, marker, scope });
    if (kind === 'get') attempt(() => scope.get(`App_M${to}${marker}`).then(keep));
    if (kind === 'sync') attempt(() => keep(scope.getSync(`App_M${to}${marker}`)));
    if (kind === 'start') attempt(() => app.start());
    if (kind === 'open') attempt(() => scopes.push({ scope: scope.createScope(), parent }));
    if (kind === 'call') for (const call of [...records.values()][pick % records.size]?.calls ?? []) attempt(call);
    if (kind === 'close' && (scope !== app || pick < 10)) attempt(() => scope.dispose());
    await (kind === 'settle' ? turn() : wait(delay));
    for (const { scope: inner, parent: outer } of scopes) {
      assert.ok(outer?.scope.state !== 'disposed' || inner.state === 'disposed', 'a scope outlived its parent');
      assert.ok(!recovery || inner.state !== 'failed', 'a failure stopped more than its request');
    }
  }
  await finale?.(app, records);
  attempt(() => app.dispose());
  // Every delay is made of microtasks, so whatever is still open after a turn of the event loop hangs.
  await turn();
  assert.deepEqual(
    outcomes.filter((outcome) => /^never|^unexpected/.test(outcome)),
    [],
  );
  const disposed = checkRules(model, specs, requests);
  return {
    disposed,
    outcomes,
    leaked: [...records.values()].filter(isLeaked).length,
    lives: [...records.values()].map(({ position, closing }) => [position, closing]),
  };
}

test('each object is built once, and stopped and disposed once by its owner, in order; nothing foreign is touched', async () => {
  let disposed = 0;
  const property = fc.asyncProperty(moduleSpecs, commands, modes, async (specs, steps, mode) => {
    const silent = await play(specs, steps, mode, false);
    assert.deepEqual(await play(specs, steps, mode, true), silent, 'a listener changed an outcome');
    disposed += silent.disposed;
  });
  await fc.assert(property, { seed: SEED, numRuns: RUNS });
  assert.ok(disposed > 300, `the model disposed only ${disposed} objects`);
});

test('where the caller owns nothing, all that was built is disposed, whatever failed on the way', async () => {
  const keptByScopes = (spec) => ({
    ...spec,
    edges: spec.edges.map((edge) => ({
      ...edge,
      marker: edge.marker.slice(0, 2),
      via: edge.via.replace('construct:', ''),
    })),
  });
  const property = fc.asyncProperty(moduleSpecs, commands, modes, async (specs, steps, mode) => {
    const shared = steps.map((step) => ({ ...step, marker: '$' }));
    assert.equal((await play(specs.map(keptByScopes), shared, mode, false)).leaked, 0);
  });
  await fc.assert(property, { seed: SEED, numRuns: RUNS / 2 });
});

test('under recovery, the parts of what failed are disposed at once, and it links in the end', async () => {
  let retries = 0;
  const finale = async (app, records) => {
    await turn();
    for (const { eager } of [...records.values()].filter(({ ready }) => !ready)) {
      for (const { marker, to, target } of eager) {
        const part = records.get(target);
        assert.ok(
          marker !== '$$' || part?.position !== to || !isLeaked(part),
          'a part of a failed build is still open',
        );
      }
    }
    const scope = app.createScope();
    for (let position = 0, tries = 0; position < SIZE; tries++) {
      const code = await scope.get(`App_M${position}$$`).then(
        () => {},
        (error) => error.code,
      );
      assert.ok(tries < 3 * SIZE, `still ${code}`);
      if (code === 'E_LOAD' || code === 'E_BUILD') retries++;
      else position++;
    }
  };
  const property = fc.asyncProperty(moduleSpecs, commands, fc.boolean(), async (specs, steps, concurrency) => {
    const open = steps.filter(({ kind }) => kind !== 'close');
    await play(specs, open, { recovery: true, concurrency }, false, finale);
  });
  await fc.assert(property, { seed: SEED, numRuns: RUNS });
  assert.ok(retries > 5, `only ${retries} requests were tried again`);
});
