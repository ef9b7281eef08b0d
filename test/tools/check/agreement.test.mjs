import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import Container from 'latelink';
import { config, problemsIn, project } from '../../support/cli.mjs';

const SEED = Number(process.env.SEED ?? 5);
const GRAPHS = 400;
const SIZE = 5;

/** Mostly the first, so that about half of the graphs are sound. */
const mostly = (weight, usual, ...others) =>
  fc.oneof({ weight, arbitrary: fc.constantFrom(...usual) }, { weight: 1, arbitrary: fc.constantFrom(...others) });

/** Ways to declare the dependencies, which are given as the text of an object and of an array. */
const FORMS = {
  flat: (map) => `export const __deps__ = ${map};`,
  keyed: (map) => `export const __deps__ = { default: ${map} };`,
  frozen: (map) => `export const __deps__ = Object.freeze({ Named: ${map} });`,
  renamed: (map) => `const map = ${map}, keyed = { default: map, Named: { ...map } }; export { keyed as __deps__ };`,
  array: (_, list) => `export const __deps__ = ${list};`,
  keyedArray: (map, list) => `export const __deps__ = { default: ${map}, Named: [...${list}] };`,
  static: (map) => `Base.__deps__ = ${map};`,
  inherited: (_, list) => `Root.__deps__ = ${list};`,
  overruled: (map, list) => `Root.__deps__ = ${list}; export const __deps__ = { default: ${map} };`,
};

const dependency = fc.record({
  prefix: mostly(4, [''], 'optional:', 'lazy:'),
  // A step of 0 or less makes a cycle.
  step: mostly(14, [1, 2, 3], 0, -1),
  target: mostly(
    4,
    ['module'],
    'Gone',
    'Alias',
    'Hooked',
    'Provided',
    'all',
    'pattern',
    'node:path__join',
    'node:path__nope',
    'npm:left-out',
    'No_Root$',
    'm1',
  ),
  suffix: mostly(
    14,
    ['$', '$$', '$$$', '', '__Named$', '__value', '$_own', '$$_registered'],
    '__nope',
    '__value$',
    '$_nope',
    '$$$$',
  ),
});
const module = fc.record({
  deps: fc.array(dependency, { maxLength: 3 }),
  form: fc.constantFrom(...Object.keys(FORMS)),
  named: fc.constantFrom('() => 1', '(deps) => deps', '(deps = {}) => deps', 'class extends Base {}', 'class {}'),
  trait: mostly(
    5,
    [''],
    'scoped',
    'scopedStatic',
    'unparsable',
    'mixed',
    'badLink',
    'badStatic',
    'then',
    'badImport',
    'noDefault',
  ),
});
const graph = fc.array(module, { minLength: SIZE, maxLength: SIZE });

function codeOf({ prefix, step, target, suffix }, space, index, lazyAllowed) {
  const next = Math.max(0, index + step);
  const special = {
    module: next < SIZE ? `${space}M${next}${suffix}` : 'node:path',
    all: `all:${space}All`,
    // One module, every module but the holder, or none.
    pattern: `all:${space}${step > 0 ? `*${next}` : 'M*'}${suffix}`,
  };
  const code = special[target] ?? (/[:_]/.test(target) ? target : `${space}${target}$`);
  return (prefix !== 'lazy:' || (lazyAllowed && !code.startsWith('all:')) ? prefix : '') + code;
}

function sourceOf({ deps, form, named, trait }, space, index, lazyAllowed) {
  const codes = deps.map((dep) => codeOf(dep, space, index, lazyAllowed));
  const map = JSON.stringify(Object.fromEntries(codes.map((code, position) => [`d${position}`, code])));
  return [
    'class Root {}',
    'class Base extends Root { constructor(deps = {}) { super(); this.deps = deps; } }',
    trait === 'mixed'
      ? "export const __deps__ = { a: 'node:fs', default: {} };"
      : FORMS[form](map, JSON.stringify(codes)),
    trait === 'noDefault' ? '' : 'export default Base;',
    `export const Named = ${named}, value = 1, own = (wrapped) => wrapped;`,
    {
      scoped: 'export const __link__ = { default: { scoped: true } };',
      scopedStatic: 'Root.__link__ = { scoped: true };',
      badLink: "export const __link__ = { default: { scoped: 'yes' } };",
      badStatic: "Base.__link__ = { scoped: 'yes' };",
      unparsable: 'export {',
      then: 'export const then = 1;',
      badImport: "import './gone.mjs';",
    }[trait],
  ].join('\n');
}

/** The first failure of loading a code, and then all that its lazy links would load. */
async function failureOf(container, root) {
  const codes = new Set([root]);
  try {
    for (const code of codes) {
      await container.load(code);
      for (const dep of container.inspect().nodes.flatMap(({ deps }) => deps))
        if (dep.startsWith('lazy:')) codes.add(dep.slice('lazy:'.length));
    }
  } catch (error) {
    return error;
  }
}

test(`check reports a linking error exactly when load fails (seed ${SEED})`, async () => {
  // The graphs share one project and one run of the command. Each has a folder, and a line of the configuration, to itself.
  const graphs = fc.sample(graph, { seed: SEED, numRuns: GRAPHS });
  const files = {};
  const lines = graphs.map((modules, number) => {
    const space = `App_G${number}_`;
    // A scoped target behind lazy: fails at the call, which load never makes.
    const lazyAllowed = !modules.some(({ trait }) => trait.startsWith('scoped'));
    modules.forEach((one, index) => (files[`src/G${number}/M${index}.mjs`] = sourceOf(one, space, index, lazyAllowed)));
    return `\n.alias('${space}Alias', '${space}M4').contribute('${space}All', '${space}M3$').provide('${space}Provided$', { factory: () => 1, deps: { a: '${space}M2$$' } })`;
  });
  const hooks =
    ".addWrapper('registered', (value) => value).addPreprocess((id) => ({ ...id, moduleName: id.moduleName.replace('Hooked', 'M3') }))";
  const folder = project({ ...files, 'latelink.config.mjs': config(hooks + lines.join('')) });
  const roots = graphs.map((_, number) => `App_G${number}_M0$`);

  const reported = graphs.map(() => []);
  for (const { severity, code, file, line, message } of await problemsIn(folder, ...roots)) {
    const number = file === 'latelink.config.mjs' ? line - 2 : /G(\d+)/.exec(file ?? message)[1];
    if (severity === 'error') reported[number].push(code === 'E_CASE' ? 'E_NOT_FOUND' : code);
  }
  const configured = new Container().use((await import(pathToFileURL(join(folder, 'latelink.config.mjs')))).default);
  const outcomes = [];
  for (const [number, root] of roots.entries()) {
    const failure = await failureOf(configured.fork(), root);
    const sources = Object.entries(files)
      .filter(([path]) => path.startsWith(`src/G${number}/`))
      .flat()
      .join('\n');
    const agrees = failure ? reported[number].includes(failure.code) : !reported[number].length;
    assert.ok(agrees, `load: ${failure?.code} ${failure?.message}\ncheck: ${reported[number]}\n${sources}`);
    outcomes.push(failure?.code);
  }
  assert.ok(outcomes.filter((code) => !code).length > GRAPHS / 4, 'enough of the graphs are sound');
  assert.ok(new Set(outcomes).size > 10, `enough kinds of fault occur: ${[...new Set(outcomes)]}`);
});
