import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import Container from 'latelink';
import V1Container from 'latelink/v1';
import Original1 from 'teqfw-di-1';
import Original2 from 'teqfw-di-2';
import { writeTree } from '../support/files.mjs';

const SEED = 20261220;
const RUNS = 150;
const SIZE = 7;

/** Modules that each ask for later ones, so that there is no cycle, and the codes to get. */
function graphs(suffixes, builtins) {
  const code = (from) => {
    const inside = fc
      .tuple(fc.integer({ min: Math.min(from, SIZE - 1), max: SIZE - 1 }), fc.constantFrom(...suffixes))
      .map(([index, suffix]) => `App_M${index}${suffix}`);
    return from < SIZE
      ? fc.oneof({ weight: 8, arbitrary: inside }, fc.constantFrom(...builtins))
      : fc.constantFrom(...builtins);
  };
  const codes = (from, minLength) => fc.uniqueArray(code(from), { minLength, maxLength: 4 });
  const modules = Array.from({ length: SIZE }, (_, index) =>
    fc.record({ main: codes(index + 1, 0), named: codes(index + 1, 0), variant: fc.boolean() }),
  );
  return fc.record({
    modules: fc.tuple(...modules),
    roots: fc.array(code(0), { minLength: 2, maxLength: 5 }),
    mocked: fc.subarray([2, 4, 6]),
  });
}

/** Plain data that shows what each value is, and which are the same object. */
function snapshot(value, seen = new Map()) {
  if (Object(value) !== value) return value;
  if (seen.has(value)) return `same as ${seen.get(value)}`;
  seen.set(value, seen.size);
  // Loaded by require(), a module also has `__esModule`.
  if (value[Symbol.toStringTag] === 'Module')
    return `module of ${Object.keys(value).filter((name) => name !== '__esModule')}`;
  if (typeof value === 'function') return `function ${value.name}`;
  return {
    ...(value.built && { frozen: Object.isFrozen(value) }),
    entries: Object.entries(value).map(([name, item]) => [name, snapshot(item, seen)]),
  };
}

/** Links the roots one after another. Constructors and hooks write to the log. */
async function observe(container, { roots, mocked }) {
  const log = (globalThis.buildLog = []);
  container.enableTestMode();
  for (const index of mocked) container.register(`App_M${index}$`, { mock: index });
  const values = [];
  for (const code of roots) values.push(await container.get(code));
  return { log, values: snapshot(values) };
}

const writeModules = ({ modules }, sourceOf) =>
  writeTree(Object.fromEntries(modules.map((module, index) => [`M${index}.mjs`, sourceOf(module, `M${index}`)])));

test('random graphs give the same objects, sharing and build order as @teqfw/di 2.5.1', async () => {
  const byName = (codes) => Object.fromEntries(codes.map((code, index) => [`d${index}`, code]));
  const sourceOf = ({ main, named, variant }, name) => `
    export const __deps__ = ${JSON.stringify(variant ? { default: byName(main), Factory: byName(named) } : byName(main))};
    export default class { constructor(deps) { buildLog.push('${name}'); Object.assign(this, deps, { built: '${name}' }); } }
    export const Factory = (${variant ? 'deps' : ''}) => (buildLog.push('${name}.Factory'), { ${variant ? '...deps, ' : ''}built: '${name}.Factory' });
    export const wrapTag = (inner) => (buildLog.push('${name}.wrapTag'), { inner, built: 'wrapper' });`;

  // Listed differences are kept out: the original shares a `$$` within one get, builds `__name`, and mocks only what get is given.
  const isSharedByOriginal = ({ modules, roots }) =>
    roots.some((root) => {
      const seen = new Set();
      const visit = (code) => {
        if (seen.has(code)) return code.includes('$$');
        seen.add(code);
        const module = modules[/\d/.exec(code)?.[0]];
        return (
          Boolean(module) && (code.includes('Factory') ? (module.variant ? module.named : []) : module.main).some(visit)
        );
      };
      return visit(root);
    });

  const suffixes = [
    '$',
    '$',
    '$$',
    '$$$',
    '__default$',
    '__Factory$',
    '__Factory$$',
    '$_wrapTag',
    '$$_wrapTag_wrapTag',
  ];
  const arbitrary = graphs(suffixes, ['node:path', 'node:fs/promises']);
  await fc.assert(
    fc.asyncProperty(
      arbitrary.filter((graph) => !isSharedByOriginal(graph)),
      async (graph) => {
        const folder = writeModules(graph, sourceOf);
        const outcomes = [];
        for (const container of [new Container(), new Original2()]) {
          container.addNamespaceRoot('App_', folder, '.mjs');
          container.addPostprocess((value) => (value.built && globalThis.buildLog.push(`after ${value.built}`), value));
          outcomes.push(await observe(container, { ...graph, mocked: [] }));
        }
        assert.deepEqual(...outcomes);
      },
    ),
    { seed: SEED, numRuns: RUNS },
  );
});

test('random graphs give the same objects, sharing, build order and chunk calls as @teqfw/di 1.2.0', async () => {
  const pattern = (codes) => `{${codes.map((code, index) => `'${code}': d${index}`)}}`;
  const fields = (codes) => codes.map((_, index) => `d${index}, `).join('');
  const sourceOf = ({ main, named, variant }, name) => `
    export default class { constructor(${pattern(main)}) { buildLog.push('${name}'); Object.assign(this, { ${fields(main)}built: '${name}' }); } }
    export ${variant ? 'async ' : ''}function make(${pattern(named)}) { buildLog.push('${name}.make'); return { ${fields(named)}built: '${name}.make' }; }
    export const settings = { built: '${name}.settings' };
    export const data = { of: '${name}' };`;

  const suffixes = [
    '',
    '$',
    '$',
    '$$',
    '.default$',
    '#make$',
    '.make$$',
    '.settings$',
    '.settings$$',
    '.data',
    '#data',
    '$(tag)',
    '.make$$(tag,other)',
  ];
  await fc.assert(
    fc.asyncProperty(graphs(suffixes, ['node:path', 'node:path.sep', 'os']), async (graph) => {
      const folder = writeModules(graph, sourceOf);
      const outcomes = [];
      for (const container of [new V1Container(), new Original1()]) {
        container.getResolver().addNamespaceRoot('App_', folder, 'mjs');
        container
          .getPreProcessor()
          .addChunk({ modify: (id) => (id.moduleName === 'App_M5' ? { ...id, moduleName: 'App_M6' } : id) });
        container.getPostProcessor().addChunk({
          modify(value, id, stack) {
            globalThis.buildLog.push({ ...id, stack });
            return id.wrappers.includes('tag') ? { inner: value, built: 'chunk' } : value;
          },
        });
        outcomes.push(await observe(container, graph));
      }
      assert.deepEqual(...outcomes);
    }),
    { seed: SEED, numRuns: RUNS },
  );
});
