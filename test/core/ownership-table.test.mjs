// The table of ai/concepts.md as a model: every way to come by a result, under every option, against the container.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { memoryApp } from '../support/memory.mjs';

const SEED = Number(process.env.SEED ?? 5);
const RUNS = Number(process.env.RUNS ?? 250);
const LARGE = 2500;

const KINDS = {
  map: {
    of: (items) => new Map(items.entries()),
    at: (map, index) => map.get(index),
    add: (map, item) => map.set(map.size, item),
  },
  set: { of: (items) => new Set(items), at: (set, index) => [...set][index], add: (set, item) => set.add(item) },
  array: { of: (items) => items, at: (list, index) => list[index], add: (list, item) => list.unshift(item) },
};

const setups = fc.record({
  route: fc.constantFrom('literal', 'helper', 'member', 'lookup', 'storedVisibly', 'storedByHelper', 'built'),
  kind: fc.constantFrom(...Object.keys(KINDS)),
  size: fc.constantFrom(3, 300, LARGE),
  hasSymbol: fc.boolean(),
  freeze: fc.constantFrom(undefined, undefined, true, false),
  dispose: fc.constantFrom(undefined, undefined, 'close', false),
  freezingDisabled: fc.constantFrom(false, false, true),
});
const histories = fc.record({
  place: fc.double({ min: 0, max: 0.999, noNaN: true }),
  earlier: fc.array(fc.constantFrom('null', 'fresh', 'another entry'), { maxLength: 3 }),
});

function expected({ route, size, hasSymbol, freeze, dispose, freezingDisabled }) {
  const isHandedOn = ['member', 'lookup', 'built'].includes(route);
  const calls = dispose ? ['close'] : dispose === undefined && hasSymbol && !isHandedOn ? ['symbol'] : [];
  if (!(freeze ?? (!freezingDisabled && dispose !== false))) return { frozen: false, calls };

  const isSearched = !['literal', 'member', 'built'].includes(route);
  const goesToTheEnd = hasSymbol && dispose === undefined && route !== 'storedVisibly';
  if (!isSearched || size < LARGE) return { frozen: route === 'literal' || route === 'helper', calls };
  return { frozen: goesToTheEnd ? route === 'helper' : freeze === true, calls };
}

async function observed({ route, kind, size, hasSymbol, freeze, dispose, freezingDisabled }, { place, earlier }) {
  const calls = new Map();
  const note = (object, call) => calls.set(object, [...(calls.get(object) ?? []), call]);
  const methods = Object.create(null);
  methods.close = function () {
    note(this, 'close');
  };
  if (hasSymbol) {
    methods[Symbol.dispose] = function () {
      note(this, 'symbol');
    };
  }
  const create = () => Object.create(methods);
  const { of, at, add } = KINDS[kind];
  const store = (hub, item) => (add(hub.items, item), item);

  let step;
  const unless = (usual) => (hub) =>
    step ? { null: () => null, fresh: create, 'another entry': () => at(hub.items, 0) }[step]() : usual(hub);
  const helpers = {
    helper: unless(create),
    lookup: unless((hub) => at(hub.items, 1 + Math.floor(place * (size - 1)))),
    storedByHelper: unless((hub) => store(hub, create())),
  };
  const factories = {
    literal: () => ({ __proto__: methods }),
    member: ({ hub }) => hub.first,
    built: ({ other }) => [other].pop(),
    storedVisibly: ({ hub }) => {
      const item = { __proto__: methods };
      add(hub.items, item);
      return item;
    },
  };
  const factory = factories[route] ?? (({ hub }) => helpers[route](hub));
  const app = memoryApp({})
    .provide('App_Hub$', { factory: () => ({ first: create(), items: of(Array.from({ length: size }, create)) }) })
    .provide('App_Other$', { factory: () => ({ __proto__: methods }), dispose: false })
    .provide('App_Subject$', {
      factory,
      deps: { hub: 'App_Hub$', other: 'App_Other$' },
      scoped: true,
      freeze,
      dispose,
    });
  if (freezingDisabled) app.disableFreezing();

  let subject;
  // A null has no method to name.
  for (step of [...(helpers[route] ? earlier : []).filter((name) => name !== 'null' || !dispose), undefined]) {
    const scope = app.createScope();
    subject = await scope.get('App_Subject$');
    await scope.dispose();
  }
  return { frozen: Object.isFrozen(subject), calls: calls.get(subject) ?? [] };
}

test("a result is frozen and disposed as the table says, whatever its place and its factory's earlier results", async () => {
  const property = fc.asyncProperty(setups, histories, async (setup, history) =>
    assert.deepEqual(await observed(setup, history), expected(setup)),
  );
  await fc.assert(property, { seed: SEED, numRuns: RUNS });
});
