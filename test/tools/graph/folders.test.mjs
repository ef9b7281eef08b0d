import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { mainArrows, neighboursOf } from '../../../src/tools/graph/page/level.mjs';
import { modelOf } from '../../../src/tools/graph/page/model.mjs';

/** The page's model of `{code: [the codes that it needs]}`. */
const modelFor = (needs) =>
  modelOf(
    {
      entries: [],
      nodes: [...new Set(Object.entries(needs).flat(2))].map((code) => ({
        id: code,
        code,
        kind: code.startsWith('all:') ? 'collection' : 'singleton',
        deps: (needs[code] ?? []).map((to) => ({ to })),
        problems: [],
      })),
    },
    'project',
  );

const firstView = (...codes) =>
  modelFor({ App_Main$: codes })
    .root.items.map(({ id }) => id)
    .sort();

function reaches(arrows, start, end) {
  const reached = new Set(arrows.filter(({ from }) => from === start).map(({ to }) => to));
  for (const item of reached) for (const { from, to } of arrows) if (from === item) reached.add(to);
  return reached.has(end);
}

test('the first view opens the main namespace, and skips folders that hold one thing', () => {
  assert.deepEqual(
    firstView(
      'App_Web_A$',
      'App_Web_B$',
      'App_Only_One$',
      'App_Deep_Down_A$',
      'App_Deep_Down_B$',
      'Lib_A$',
      'Lib_B$',
      'node:fs',
    ),
    ['App_Deep_Down_', 'App_Main$', 'App_Only_One$', 'App_Web_', 'Lib_', 'node:'],
  );
});

test('a folder may have - and . in its name, and an export or a wrapper is no folder', () => {
  assert.deepEqual(firstView('App_user-api.v2_a$', 'App_user-api.v2_b$', 'App_Const__MAX_A', 'App_X$_wrap'), [
    'App_Const__MAX_A',
    'App_Main$',
    'App_X$_wrap',
    'App_user-api.v2_',
  ]);
});

test('plugins that use the folder whose collection holds them are no cycle', () => {
  const needs = { App_Core_Run$: ['all:App_Core_Steps'], App_Plugin_A$: ['App_Core_Log$'], App_Plugin_B$: [] };
  assert.equal(modelFor({ ...needs, 'all:App_Core_Steps': ['App_Plugin_A$'] }).cycles.length, 0);
  assert.equal(modelFor({ ...needs, App_Core_Run$: ['App_Plugin_A$'] }).cycles.length, 1);
});

test('a chain of twenty thousand codes in one folder is put in order', () => {
  const chain = Array.from({ length: 20_000 }, (_, index) => [`App_M${index}$`, [`App_M${index + 1}$`]]);
  const { arrows } = modelFor(Object.fromEntries(chain)).levels.get('');
  assert.deepEqual([arrows.length, arrows.filter(({ backward }) => backward).length], [20_000, 0]);
});

test('in any graph each link is counted, every cycle is marked, and the main arrows lose no path', () => {
  const code = fc
    .tuple(fc.array(fc.constantFrom(...'ABCDEFGHIJKLMNOPQR'), { maxLength: 2 }), fc.nat(3))
    .map(([folders, index]) => `${['App', ...folders, `M${index}`].join('_')}$`);
  const graphs = fc.dictionary(code, fc.array(code, { maxLength: 4 }), { minKeys: 2, maxKeys: 40, size: 'max' });
  fc.assert(
    fc.property(graphs, (needs) => {
      const { levels, wires, homes, nodes } = modelFor(needs);
      assert.equal(homes.size, nodes.length);
      const counted = [...levels.values()].flatMap(({ arrows }) => arrows.flatMap((arrow) => arrow.wires));
      assert.equal(counted.length, wires.filter(({ from, to }) => from !== to).length);
      for (const level of levels.values()) {
        const { items, arrows, cycles, folder } = level;
        const binding = arrows.filter(({ from, to }) => !from.gathered && !to.gathered);
        const uncut = binding.filter(({ closesCycle }) => !closesCycle);
        for (const item of items.filter((one) => one.items.length)) {
          assert.equal(cycles.flat().includes(item), reaches(binding, item, item));
          assert.ok(!reaches(uncut, item, item));
        }
        const main = mainArrows(level);
        for (const { from, to, backward } of arrows) assert.ok(backward || reaches(main, from, to));
        const inside = (id) => folder.members.some((node) => node.id === id);
        assert.equal(
          neighboursOf(level, wires).used.flatMap((arrow) => arrow.wires).length,
          wires.filter(({ from, to }) => inside(from) && !inside(to)).length,
        );
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});
