// The property that a rename keeps: a generated project prints what it printed before, or the place is listed.
import assert from 'node:assert/strict';
import { posix } from 'node:path';
import fc from 'fast-check';
import { config, project } from '../../support/cli.mjs';
import { succeed } from '../../support/files.mjs';
import { rename } from './renaming.mjs';

const NAMES = ['App_A', 'App_Lib_A', 'App_Lib_C', 'App_Lib_index', 'App_Lib_Deep_B', 'App_Web_A'];

const pathOf = (name) => name.replace('App_', '').replaceAll('_', '/');
const importing = (specifier) => `import { tag } from '${specifier}'; export default () => ({ tag });`;
const requiring = (specifier) =>
  `import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);
  export default () => ({ tag: require('${specifier}').tag });`;

/** Each way in which a probe can get at a module. It is given the module's name, and a relative way to it with no extension. */
export const NODE_FORMS = [
  ({ way, ext }) => importing(way + ext),
  ({ way }) => requiring(way.replace(/\/index$/, '/')),
  ({ name }) => importing(`#src/${pathOf(name)}`),
  ({ name }) => importing(name.startsWith('App_Lib_') ? `#lib/${pathOf(name).slice(4)}` : `#src/${pathOf(name)}`),
  ({ name }) => importing(`#key${NAMES.indexOf(name)}`),
  ({ name }) => importing(`app/key${NAMES.indexOf(name)}`),
  ({ way, ext }) => `export default () => import('${way + ext}').then((module) => ({ tag: module.tag }));`,
  ({ way, ext }) => `import * as all from '${way + ext}'; export default () => ({ tag: [all][0].tag });`,
  ({ way, ext }) =>
    `const url = new URL('${way + ext}', import.meta.url); export default async () => (await import(url)).default();`,
  ({ way, ext }) =>
    `const name = '${posix.basename(way)}'; export default async () => (await import(\`${posix.dirname(way)}/\${name}${ext}\`)).default();`,
  ({ name }) => `export const __deps__ = { tag: '${name}__tag' }; export default ({ tag }) => ({ tag });`,
  ({ name }) => `export default class { static __deps__ = ['${name}$']; constructor(one) { this.tag = one.tag; } }`,
  ({ name }) =>
    `export const __deps__ = ['all:${name.replace(/[^_]*$/, '')}*$']; export default (all) => ({ tag: all.map(({ tag }) => tag).join() });`,
];

/** Those that only TypeScript or a bundler resolves. */
export const TOOL_FORMS = [
  ({ way }) => importing(`${way}.js`),
  ({ way }) => importing(way.replace(/\/index$/, '/')),
  ({ name }) => importing(`@/${pathOf(name)}.js`),
  ({ name }) => importing(`@/${pathOf(name).replace(/\/index$/, '')}`),
  ({ name }) => importing(`@key${NAMES.indexOf(name)}`),
];

const anyRename = fc.oneof(
  fc.tuple(fc.constantFrom(...NAMES), fc.constantFrom('App_Z', 'App_Lib', 'App_Lib_B', 'App_Lib_Z', 'App_Web_index')),
  fc.tuple(
    fc.constantFrom('App_Lib_', 'App_Lib_Deep_', 'App_Web_'),
    fc.constantFrom('App_Z_', 'App_Lib_Y_Z_', 'App_Web_Z_'),
  ),
  fc.constantFrom(...NAMES).map((name) => [`${name}__tag`, `${name}__label`]),
);

function projectOf(probes, ext) {
  const keys = (prefix, wrap = (target) => target) =>
    Object.fromEntries(NAMES.map((name, index) => [`${prefix}key${index}`, wrap(`./src/${pathOf(name)}${ext}`)]));
  const modules = NAMES.map((name, index) => [
    `src/${pathOf(name)}${ext}`,
    `export const tag = 'module ${index}'; export default () => ({ 'tag': tag });`,
  ]);
  const sources = probes.map(({ form, name, folder }, index) => {
    const way = posix.relative(folder, `src/${pathOf(name)}`).replace(/^(?!\.)/, './');
    return [`${folder}/P${index}${ext}`, form({ name, way, ext })];
  });
  const codes = probes.map(({ folder }, index) => `${folder.replace('src', 'App').replaceAll('/', '_')}_P${index}$`);
  return project({
    ...Object.fromEntries([...modules, ...sources]),
    'package.json': {
      name: 'app',
      type: 'module',
      imports: { '#src/*': `./src/*${ext}`, '#lib/*': `./src/Lib/*${ext}`, ...keys('#') },
      exports: keys('./'),
    },
    'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'], ...keys('@', (target) => [target]) } } },
    'latelink.config.mjs': config('', ext),
    'main.mjs': `import Container from 'latelink'; import configure from './latelink.config.mjs';
      for (const code of ${JSON.stringify(codes)})
        console.log(await configure(new Container()).get(code).then(({ tag }) => tag, () => 'failed'));`,
  });
}

/** Every form is in every project, each aimed at a random module from a random folder. */
export function checkRenames({ runtime, ext, forms, numRuns }) {
  const place = {
    name: fc.constantFrom(...NAMES),
    folder: fc.constantFrom('src/Probe', 'src/Lib/Probe', 'src/Web/Probe'),
  };
  const anyProbes = fc.tuple(
    ...[...forms, ...forms, ...forms].map((form) => fc.record({ ...place, form: fc.constant(form) })),
  );
  const property = fc.asyncProperty(anyProbes, anyRename, async (probes, [from, to]) => {
    const folder = projectOf(probes, ext);
    const output = async () => (await succeed(runtime, ['main.mjs'], { cwd: folder })).trim().split('\n');
    const before = await output();
    assert.equal(before.filter((line) => line.startsWith('module')).length, probes.length, before.join());
    const notes = await rename(folder, from, to);
    const after = await output();
    for (const index of probes.keys()) {
      const isListed = notes.some((note) => note.includes(`/P${index}${ext}: `));
      if (!isListed)
        assert.equal(
          after[index],
          before[index],
          `Probe ${index}, of ${probes[index].name}, after ${from} became ${to}`,
        );
    }
    assert.ok(notes.length < probes.length / 3, `Too much is left to the user:\n${notes.join('\n')}`);
  });
  return fc.assert(property, { seed: 25, numRuns: Number(process.env.RENAME_RUNS ?? numRuns), endOnFailure: true });
}
